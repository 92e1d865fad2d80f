//! Boolean gates on top of a SAT solver.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

pub struct Circuit {
    solver: BasicSolver,
    truth: Lit,
}

impl Circuit {
    pub fn new() -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub fn inputs(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| Lit::new(self.solver.new_var_default(), true)).collect()
    }

    pub fn require_any(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
    }

    pub fn require_implied(&mut self, premises: &[Lit], conclusions: &[Lit]) {
        premises
            .iter()
            .zip(conclusions)
            .for_each(|(&premise, &conclusion)| self.require_any([!premise, conclusion]));
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        let parts: Vec<_> = parts.into_iter().filter(|&part| part != self.truth).collect();
        match parts[..] {
            [] => self.truth,
            [only] => only,
            _ if parts.contains(&!self.truth) => !self.truth,
            _ => {
                let gate = self.inputs(1)[0];
                parts.iter().for_each(|&part| self.require_any([!gate, part]));
                self.require_any(parts.iter().map(|&part| !part).chain([gate]));
                gate
            }
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(parts.into_iter().map(|part| !part))
    }

    /// Whether at least `n` positions are true in both.
    pub fn share(&mut self, n: u32, first: &[Lit], second: &[Lit]) -> Lit {
        let mut reached = vec![!self.truth; n as usize + 1];
        reached[0] = self.truth;
        for (&a, &b) in first.iter().zip(second) {
            let both = self.and([a, b]);
            for count in (1..reached.len()).rev() {
                let one_more = self.and([reached[count - 1], both]);
                reached[count] = self.or([reached[count], one_more]);
            }
        }
        reached[n as usize]
    }

    pub fn is_satisfiable(&mut self) -> bool {
        self.solver.solve_limited(&[]) == lbool::TRUE
    }

    /// The value in the last model.
    pub fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
