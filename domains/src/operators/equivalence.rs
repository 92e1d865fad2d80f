//! Equivalence absorption: `A ≡ C` is kept whole and unfolded both ways, and its clauses need no rules.
//!
//! `A` must be read as defined. Every class that gets its candidate marker is then tested for it.

use absorb_absorption::Definable;
use absorb_kb::{ClassId, Concept};
use smallvec::smallvec;

use super::specification::{Situation, Specification};
use crate::estimates::{Factor, Model, Proposal};
use crate::readings::{Precondition, Readings};

pub(super) const OPERATOR: Specification = Specification {
    name: "equivalence",
    description: "Keep a definition whole and unfold it both ways.",
    proposes,
    reading: Some((Readings::DEFINED, |model, _, class| work(model, class))),
    rewrite: |_, _, _| {},
    ..Specification::PLAIN
};

fn proposes(&Situation { model, clause, .. }: &Situation<'_>, propose: &mut dyn FnMut(Proposal)) {
    for name in model.definables.covering(model.concepts, clause) {
        let preconditions =
            smallvec![Precondition { name: name.pair_index() as u32, readings: Readings::DEFINED }];
        propose(Proposal { preconditions, disjuncts: 1, ..Proposal::default() });
    }
}

fn work(model: &Model<'_>, class: u32) -> Option<f32> {
    let position = model.definables.get(Concept::class(ClassId(class)))?;
    let Definable { name, body } = model.definables.ordered()[position];
    let tests = model.candidates[position].map_or(model.unmarked_work(), |nodes| {
        nodes.min(model.frequencies.classified) * model.factors[Factor::Candidate]
            + nodes * model.factors[Factor::Marker]
    });
    let unfolding = |literal, head| model.frequencies.literal(literal) * model.head_work(&[head]);
    // A Horn half keeps the cost of its natural action.
    let forward = if model.is_choice(&[body]) { unfolding(name, body) } else { 0.0 };
    Some(tests + forward + unfolding(!name, !body))
}
