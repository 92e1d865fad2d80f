//! For each role, the minimal deterministic automaton of the paths that imply it.
//!
//! The alphabet is the roles that an edge can actually have. A role's automaton is built from its own chains
//! and the finished automata of the roles below it, so a chain that no edge can start costs nothing.

use std::rc::Rc;

use absorb_kb::{Control, Interrupt, Role, RoleBox, RoleSet};
use rustc_hash::FxHashMap;

/// The most states that the automaton of one role may have at any stage.
const MAX_STATES: usize = 100_000;

/// State 0 is the start. Every state leads to an accepting one, unless the language is empty.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub accepts: bool,
    /// Sorted by role.
    pub moves: Vec<(Role, usize)>,
}

pub(crate) struct Automata<'a> {
    roles: &'a RoleBox,
    /// Sorted by rank in the hierarchy.
    alphabet: &'a [Role],
    control: &'a Control,
    /// The told chains and their mirror images, sorted by the rank of their results.
    chains: Vec<(Vec<Role>, Role)>,
    built: FxHashMap<Role, Rc<Automaton>>,
}

const START: usize = 0;
const END: usize = 1;

/// A nondeterministic automaton from `START` to `END`; `None` is the empty move.
struct Nfa(Vec<Vec<(Option<Role>, usize)>>);

impl<'a> Automata<'a> {
    pub fn new(roles: &'a RoleBox, alphabet: &'a [Role], control: &'a Control) -> Self {
        let both_ways = roles.chains.iter().flat_map(|chain| {
            let mirrored = chain.roles.iter().rev().map(|role| role.inverse()).collect();
            [(chain.roles.clone(), chain.sup), (mirrored, chain.sup.inverse())]
        });
        let mut chains: Vec<_> = both_ways.collect();
        chains.sort_by_key(|chain| roles.hierarchy.rank(chain.1));
        Self { roles, alphabet, control, chains, built: FxHashMap::default() }
    }

    pub fn of(&mut self, role: Role) -> Result<Rc<Automaton>, Interrupt> {
        if let Some(automaton) = self.built.get(&role) {
            return Ok(automaton.clone());
        }
        let nfa = self.nfa(role)?;

        let automaton = Rc::new(minimise(&determinise(&nfa, self.control)?, self.control)?);
        self.built.insert(role, automaton.clone());
        Ok(automaton)
    }

    fn nfa(&mut self, role: Role) -> Result<Nfa, Interrupt> {
        let roles = self.roles;
        let letters = roles.hierarchy.select_below(role, self.alphabet, |&letter| letter);
        let mut nfa = Nfa(vec![letters.map(|&letter| (Some(letter), END)).collect(), Vec::new()]);
        let mut included = RoleSet::default();
        let below: Vec<_> =
            roles.hierarchy.select_below(role, &self.chains, |chain| chain.1).cloned().collect();
        for (chain, sup) in below {
            if !roles.are_equivalent(sup, role) {
                if included.insert(sup) {
                    self.add_path(&mut nfa, START, &[sup], END)?;
                }
                continue;
            }
            let inner = roles.inner_roles(&chain, sup);
            let (from, to) = match chain.len() - inner.len() {
                0 => (START, END),
                1 if roles.are_equivalent(chain[0], sup) => (END, END),
                1 => (START, START),
                _ => (END, START),
            };
            self.add_path(&mut nfa, from, inner, to)?;
        }
        Ok(nfa)
    }

    fn add_path(&mut self, nfa: &mut Nfa, from: usize, path: &[Role], to: usize) -> Result<(), Interrupt> {
        let mut ends = vec![from];
        for &role in path {
            let (part, offset) = (self.of(role)?, nfa.0.len());
            within_limit(offset)?;
            ends.drain(..).for_each(|end| nfa.0[end].push((None, offset)));
            for (number, state) in part.states.iter().enumerate() {
                nfa.0.push(state.moves.iter().map(|&(letter, next)| (Some(letter), next + offset)).collect());
                ends.extend(state.accepts.then_some(number + offset));
            }
        }
        ends.into_iter().for_each(|end| nfa.0[end].push((None, to)));
        Ok(())
    }
}

fn within_limit(states: usize) -> Result<(), Interrupt> {
    if states <= MAX_STATES {
        return Ok(());
    }
    Err(Interrupt::Limit(format!("the property chains need an automaton of more than {MAX_STATES} states")))
}

impl Nfa {
    fn useful_states(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.0.len()];
        for (state, moves) in self.0.iter().enumerate() {
            moves.iter().for_each(|&(_, next)| sources[next].push(state));
        }
        let (mut useful, mut open) = (vec![false; self.0.len()], vec![END]);
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut useful[state], true) {
                open.extend(&sources[state]);
            }
        }
        useful
    }

    /// The states that empty moves reach from `open`, sorted; only those that accept or read a letter.
    fn closure(&self, mut open: Vec<usize>, is_seen: &mut [bool]) -> Vec<usize> {
        let mut closed = Vec::new();
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut is_seen[state], true) {
                closed.push(state);
                open.extend(self.0[state].iter().filter(|step| step.0.is_none()).map(|step| step.1));
            }
        }
        closed.iter().for_each(|&state| is_seen[state] = false);
        closed.retain(|&state| state == END || self.0[state].iter().any(|step| step.0.is_some()));
        closed.sort_unstable();
        closed
    }
}

fn determinise(nfa: &Nfa, control: &Control) -> Result<Vec<State>, Interrupt> {
    let useful = nfa.useful_states();
    let mut is_seen = vec![false; nfa.0.len()];
    let mut subsets = vec![nfa.closure(vec![START], &mut is_seen)];
    let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
    let mut numbers_by_targets = FxHashMap::<Vec<usize>, usize>::default();
    let (mut states, mut steps, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(subset) = subsets.get(states.len()) {
        control.check()?;
        within_limit(subsets.len())?;
        steps.clear();
        let all = subset.iter().flat_map(|&state| &nfa.0[state]);
        steps.extend(all.filter(|step| useful[step.1]).filter_map(|step| Some((step.0?, step.1))));
        steps.sort_unstable();
        steps.dedup();
        let mut state = State { accepts: subset.contains(&END), moves: Vec::new() };
        for by_letter in steps.chunk_by(|a, b| a.0 == b.0) {
            targets.clear();
            targets.extend(by_letter.iter().map(|step| step.1));
            let number = numbers_by_targets.get(&targets).copied().unwrap_or_else(|| {
                let number =
                    *numbers.entry(nfa.closure(targets.clone(), &mut is_seen)).or_insert_with_key(|subset| {
                        subsets.push(subset.clone());
                        subsets.len() - 1
                    });
                numbers_by_targets.insert(targets.clone(), number);
                number
            });
            state.moves.push((by_letter[0].0, number));
        }
        states.push(state);
    }
    Ok(states)
}
/// Moore's partition refinement. Blocks are numbered by their first state, so the start stays 0.
fn minimise(states: &[State], control: &Control) -> Result<Automaton, Interrupt> {
    let mut block_of = vec![0; states.len()];
    loop {
        control.check()?;
        let mut numbers = FxHashMap::default();
        let mut blocks = Vec::new();
        let refined: Vec<usize> = (states.iter())
            .map(|state| {
                let moves: Vec<_> =
                    state.moves.iter().map(|&(letter, next)| (letter, block_of[next])).collect();
                *numbers.entry((state.accepts, moves)).or_insert_with_key(|(accepts, moves)| {
                    blocks.push(State { accepts: *accepts, moves: moves.clone() });
                    blocks.len() - 1
                })
            })
            .collect();
        if refined == block_of {
            return Ok(Automaton { states: blocks });
        }
        block_of = refined;
    }
}

#[cfg(test)]
mod tests {
    use absorb_kb::KnowledgeBase;
    use absorb_kb::syntax::{Axiom, Location, Ontology};

    use super::*;

    const PART_OF: Role = Role(4);
    const LOCATED_IN: Role = Role(6);

    fn automaton(role: Role, alphabet: &[Role]) -> Rc<Automaton> {
        let mut ontology = Ontology::default();
        for name in ["partOf", "locatedIn"] {
            ontology.vocabulary.object_properties.intern(name);
        }
        ontology.push(Axiom::TransitiveObjectProperty(PART_OF), Location::default());
        ontology
            .push(Axiom::SubPropertyChainOf([LOCATED_IN, PART_OF].into(), LOCATED_IN), Location::default());
        let roles = KnowledgeBase::new(&ontology).roles;
        let mut alphabet: Vec<_> = alphabet.iter().flat_map(|&role| [role, role.inverse()]).collect();
        alphabet.sort_by_key(|&role| roles.hierarchy.rank(role));
        Automata::new(&roles, &alphabet, &Control::default()).of(role).unwrap()
    }

    fn accepts(automaton: &Automaton, path: &[Role]) -> bool {
        let step = |state: usize, role: &Role| {
            automaton.states[state].moves.iter().find(|it| it.0 == *role).map(|it| it.1)
        };
        path.iter().try_fold(0, step).is_some_and(|state| automaton.states[state].accepts)
    }

    #[test]
    fn an_inverse_reads_its_chains_backwards() {
        let (has_part, location_of) = (PART_OF.inverse(), LOCATED_IN.inverse());
        let automaton = automaton(location_of, &[PART_OF, LOCATED_IN]);
        assert!(accepts(&automaton, &[has_part, has_part, location_of]));
        assert!(!accepts(&automaton, &[location_of, has_part]));
        assert_eq!(automaton.states.len(), 2);
    }

    #[test]
    fn a_chain_that_no_edge_can_start_has_no_moves() {
        assert!(automaton(LOCATED_IN, &[PART_OF]).states[0].moves.is_empty());
    }
}
