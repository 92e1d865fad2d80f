//! Universal restrictions and domains as single steps along edges.
//!
//! `∀r.C` runs the automaton of `r`: each pair of a state and the filler is a fresh name that implies one
//! [`Forall`] for each next state, and `C` if the state accepts.

use std::collections::BTreeMap;
use std::rc::Rc;

use absorb_kb::{Concept, Interrupt, Role, RoleSet};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::automaton::{Automata, Automaton};
use crate::tables::Tables;
use crate::{Forall, Letters, Op};

/// The most names that the automaton states of all universal restrictions may take together.
const MAX_STATE_NAMES: usize = 20_000_000;

/// An automaton state with its moves grouped by target.
struct Stage {
    accepts: bool,
    moves: Vec<(Letters, usize)>,
}

pub(crate) struct Universals<'a> {
    automata: Automata<'a>,
    stages: FxHashMap<Role, Rc<[Stage]>>,
    numbers: FxHashMap<RoleSet, Letters>,
    pub letter_sets: Vec<RoleSet>,
    state_names: usize,
}

/// The concepts that stand for the states and moves of one automaton with one filler.
struct Run<'a> {
    stages: &'a [Stage],
    filler: Concept,
    states: SmallVec<[Option<Concept>; 4]>,
    steps: SmallVec<[((Letters, usize), Concept); 4]>,
    unexpanded: SmallVec<[(usize, Concept); 4]>,
}

impl<'a> Run<'a> {
    fn new(stages: &'a [Stage], filler: Concept) -> Self {
        let states = smallvec::smallvec![None; stages.len()];
        Self { stages, filler, states, steps: SmallVec::new(), unexpanded: SmallVec::new() }
    }

    fn state(&mut self, tables: &mut Tables, state: usize) -> Concept {
        if self.stages[state].moves.is_empty() {
            return self.filler;
        }
        *self.states[state].get_or_insert_with(|| {
            let name = tables.fresh_glue();
            self.unexpanded.push((state, name));
            name
        })
    }

    fn define_step(&mut self, tables: &mut Tables, step: (Letters, usize), concept: Concept) {
        self.steps.push((step, concept));
        let filler = self.state(tables, step.1);
        tables.set_op(concept, Op::Forall(Forall { letters: step.0, filler }));
    }

    fn expand(&mut self, tables: &mut Tables) {
        while let Some((state, name)) = self.unexpanded.pop() {
            if self.stages[state].accepts {
                tables.imply(name, self.filler);
            }
            for &step in &self.stages[state].moves {
                let known = self.steps.iter().find(|known| known.0 == step).map(|known| known.1);
                let concept = known.unwrap_or_else(|| {
                    let concept = tables.concepts.fresh_name();
                    self.define_step(tables, step, concept);
                    concept
                });
                tables.imply(name, concept);
            }
        }
    }
}

impl<'a> Universals<'a> {
    pub fn new(automata: Automata<'a>) -> Self {
        let (stages, numbers) = Default::default();
        Self { automata, stages, numbers, letter_sets: Vec::new(), state_names: 0 }
    }

    /// Gives `concept`, which is `∀role.filler`, its meaning.
    pub fn define(
        &mut self,
        tables: &mut Tables,
        concept: Concept,
        role: Role,
        filler: Concept,
    ) -> Result<(), Interrupt> {
        if !self.stages.contains_key(&role) {
            let automaton = self.automata.of(role)?;
            let stages = self.group(&automaton, |_| true);
            self.stages.insert(role, stages.into());
        }
        let stages = &self.stages[&role];
        self.state_names += stages.len();
        if self.state_names > MAX_STATE_NAMES {
            let limit =
                format!("the restrictions on property chains need more than {MAX_STATE_NAMES} states");
            return Err(Interrupt::Limit(limit));
        }
        let mut run = Run::new(stages, filler);
        match stages[0].moves[..] {
            [step] => run.define_step(tables, step, concept),
            _ => run.unexpanded.push((0, concept)),
        }
        run.expand(tables);
        Ok(())
    }

    /// For `∃role.⊤ ⊑ head`: pairs of an edge role and a concept that holds at the start of such an edge.
    ///
    /// This is `⊤ ⊑ ∀role⁻.head` with the first step already taken. A later step that only does what a first
    /// step does anyway is left out, so the domain of a transitive role never travels.
    pub fn domain(
        &mut self,
        tables: &mut Tables,
        role: Role,
        head: Concept,
    ) -> Result<Vec<(Role, Concept)>, Interrupt> {
        let automaton = self.automata.of(role.inverse())?;
        let first_steps = &automaton.states[0].moves;
        let stages = self.group(&automaton, |step| first_steps.binary_search(step).is_err());
        let mut run = Run::new(&stages, head);
        let needed =
            first_steps.iter().filter(|step| stages[step.1].accepts || !stages[step.1].moves.is_empty());
        let starts = needed.map(|&(letter, state)| (letter.inverse(), run.state(tables, state))).collect();
        run.expand(tables);
        Ok(starts)
    }

    /// The stages of `automaton` with the moves that `keep` allows, less those that now lead nowhere.
    fn group(&mut self, automaton: &Automaton, keep: impl Fn(&(Role, usize)) -> bool) -> Vec<Stage> {
        let mut live: Vec<bool> = automaton.states.iter().map(|state| state.accepts).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (number, state) in automaton.states.iter().enumerate().rev() {
                if !live[number] && state.moves.iter().any(|step| live[step.1] && keep(step)) {
                    (live[number], changed) = (true, true);
                }
            }
        }
        let stages = automaton.states.iter().map(|state| {
            let mut by_target = BTreeMap::<usize, RoleSet>::new();
            for &(letter, target) in state.moves.iter().filter(|step| live[step.1] && keep(step)) {
                by_target.entry(target).or_default().insert(letter);
            }
            let moves = by_target.into_iter().map(|(target, roles)| (self.number(roles), target)).collect();
            Stage { accepts: state.accepts, moves }
        });
        stages.collect()
    }

    fn number(&mut self, roles: RoleSet) -> Letters {
        *self.numbers.entry(roles).or_insert_with_key(|roles| {
            self.letter_sets.push(roles.clone());
            Letters(self.letter_sets.len() as u32 - 1)
        })
    }
}
