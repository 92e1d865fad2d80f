//! Whether a formula is certain at a node: true of every element that the node stands for.

mod counting;
mod paths;
mod support;

use absorb_kb::Role;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automaton::State;
use crate::formula::{Form, Formula};
use crate::frame::{Frame, NodeSet};
use crate::theory::Language;

/// Remembered answers are dropped between axioms once there are this many.
const MAX_REMEMBERED: usize = 1 << 22;
/// At a node with fewer edges, looking at them again is as quick as remembering the answer.
const MIN_REMEMBERED_DEGREE: usize = 32;

pub(crate) struct Evaluator<'c, 'm> {
    pub language: &'c mut Language,
    pub frame: &'c Frame<'m>,
    memory: &'c mut Memory,
}

/// What has been found out about one pre-model.
#[derive(Default)]
pub(crate) struct Memory {
    /// Whether data that is not interpreted leaves a formula open, instead of getting the benefit of the doubt.
    is_strict: bool,
    certain: FxHashMap<(Formula, u32), bool>,
    supports: FxHashMap<Formula, Option<NodeSet>>,
    /// For an existential restriction, the points from which no path leads to its filler.
    barren: FxHashSet<(Formula, u32, State)>,
}

impl Memory {
    pub fn strict() -> Self {
        Self { is_strict: true, ..Self::default() }
    }
}

impl<'c, 'm> Evaluator<'c, 'm> {
    pub fn new(language: &'c mut Language, frame: &'c Frame<'m>, memory: &'c mut Memory) -> Self {
        if memory.certain.len() + memory.barren.len() > MAX_REMEMBERED {
            (memory.certain, memory.barren) = Default::default();
        }
        Self { language, frame, memory }
    }

    #[inline]
    pub fn is_possible(&mut self, formula: Formula, node: u32) -> bool {
        !self.is_certain(!formula, node)
    }

    #[inline]
    pub fn is_certain(&mut self, formula: Formula, node: u32) -> bool {
        let holds = match *self.language.formulas.form(formula) {
            Form::True => true,
            Form::Listed(class) => self.frame.node(node).classes.binary_search(&class).is_ok(),
            Form::Nominal(individual) => self.frame.roots[individual.index()] == node,
            _ => return self.is_complex_certain(formula, node),
        };
        holds != formula.is_negated()
    }

    fn is_complex_certain(&mut self, formula: Formula, node: u32) -> bool {
        let formulas = &self.language.formulas;
        let is_remembered = match *formulas.form(formula) {
            Form::AtLeast(_, _, filler) => {
                !formulas.is_atomic(filler) || self.frame.degree(node) >= MIN_REMEMBERED_DEGREE
            }
            Form::And(ref parts) => parts.len() == 1 || parts.len() >= MIN_REMEMBERED_DEGREE,
            _ => false,
        };
        if is_remembered && let Some(&known) = self.memory.certain.get(&(formula, node)) {
            return known;
        }
        let answer = crate::with_stack(|| self.evaluate(formula, node));
        if is_remembered {
            self.memory.certain.insert((formula, node), answer);
        }
        answer
    }

    fn evaluate(&mut self, formula: Formula, node: u32) -> bool {
        match (self.language.formulas.form(formula).clone(), formula.is_negated()) {
            (Form::And(parts), false) => parts.iter().all(|&part| self.is_certain(part, node)),
            (Form::And(parts), true) => {
                parts.iter().any(|&part| self.is_certain(!part, node))
                    || self.is_certain_by_cases(formula, node)
            }
            (Form::AtLeast(count, role, filler), false) => {
                self.has_at_least(count, role, filler, node)
                    || count == 1
                        && !self.language.roles.is_simple(role)
                        && self.must_reach(role, filler, node)
            }
            (Form::AtLeast(1, role, filler), true) if !self.language.roles.is_simple(role) => {
                !self.may_reach(!formula, role, filler, node)
            }
            (Form::AtLeast(count, role, filler), true) => self.has_at_most(count - 1, role, filler, node),
            (Form::Loop(role), false) => self.frame.loops(node).any(|it| self.is_below(it, role)),
            (Form::Loop(role), true) => {
                self.language.roles.is_simple(role)
                    && !self.frame.possible_loops(node).any(|it| self.is_below(it, role))
            }
            (Form::DataAtLeast(count, property, range), is_negated) => {
                let (known, possible) = self.count_values(property, range, node);
                let values = if is_negated == self.memory.is_strict { possible } else { known };
                (values >= count.into()) != is_negated
            }
            (Form::True | Form::Listed(_) | Form::Nominal(_), _) => self.is_certain(formula, node),
        }
    }

    #[inline]
    pub fn is_below(&self, sub: Role, sup: Role) -> bool {
        self.language.roles.hierarchy.is_below(sub, sup)
    }

    /// Whether a disjunction holds in every case of those of its pivots that the node leaves open.
    fn is_certain_by_cases(&mut self, formula: Formula, node: u32) -> bool {
        let mut open = self.language.formulas.pivots(formula).to_vec();
        open.retain(|&pivot| self.is_possible(pivot, node) && self.is_possible(!pivot, node));
        !open.is_empty() && self.holds_in_all_cases(formula, node, &open, &mut Vec::new())
    }

    fn holds_in_all_cases(
        &mut self,
        formula: Formula,
        node: u32,
        open: &[Formula],
        case: &mut Vec<Formula>,
    ) -> bool {
        let mut known = case.iter().flat_map(|&literal| [(literal, true), (!literal, false)]).collect();
        if self.holds_given(formula, node, &mut known) {
            return true;
        }
        let Some((&pivot, rest)) = open.split_first() else { return false };
        [pivot, !pivot].into_iter().all(|literal| {
            case.push(literal);
            let holds = crate::with_stack(|| self.holds_in_all_cases(formula, node, rest, case));
            case.pop();
            holds
        })
    }

    /// Whether `formula` holds of all the node's elements that have what is `known` to hold.
    fn holds_given(&mut self, formula: Formula, node: u32, known: &mut FxHashMap<Formula, bool>) -> bool {
        if let Some(&holds) = known.get(&formula) {
            return holds;
        }
        let Form::And(parts) = self.language.formulas.form(formula).clone() else {
            return self.is_certain(formula, node);
        };
        let mut verdicts =
            parts.iter().map(|&part| crate::with_stack(|| self.holds_given(formula.sign(part), node, known)));
        let holds = if formula.is_negated() { verdicts.any(|it| it) } else { verdicts.all(|it| it) };
        known.insert(formula, holds);
        holds
    }
}
