//! What an operator says about itself.

use absorb_absorption::{Clause, Conditions, Repertoire, Rewriter};
use absorb_kb::{Concept, Concepts, DataRangeId, Reading, Shape};

use crate::estimates::{Fit, Model, Proposal, Resolvable, Split};
use crate::readings::Readings;

/// A clause, and the conditions of it that a rule would trigger on.
pub(crate) struct Selection<'a> {
    pub concepts: &'a Concepts,
    pub clause: &'a Clause,
    /// The number of all conditions.
    pub width: usize,
    pub taken: &'a [(Concept, Fit)],
}

impl Selection<'_> {
    /// The shape of the one taken condition, if there is just one.
    pub fn only(&self) -> Option<Shape<'_>> {
        if let [(condition, _)] = self.taken { Some(self.concepts.shape(*condition)) } else { None }
    }

    /// Whether the shape of some taken condition passes `test`.
    pub fn any(&self, test: impl Fn(Shape<'_>) -> bool) -> bool {
        self.taken.iter().any(|&(condition, _)| test(self.concepts.shape(condition)))
    }

    /// Whether something is taken, and all of it triggers on a property alone.
    pub fn is_about_properties(&self) -> bool {
        let is_about_property = |&(condition, fit): &(Concept, Fit)| {
            use Shape::{DataAtLeast, HasSelf, Some};
            fit == Fit::Property
                || matches!(
                    self.concepts.shape(condition),
                    Some(_, Concept::TOP) | HasSelf(_) | DataAtLeast(_, _, DataRangeId::LITERAL)
                )
        };
        !self.taken.is_empty() && self.taken.iter().all(is_about_property)
    }
}

/// Whether an operator wants the rule on a [`Selection`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    Yes,
    /// Only if another of the same precedence is missing or has a higher weight.
    AsSecondChoice,
    No,
}

impl From<bool> for Claim {
    fn from(is_wanted: bool) -> Self {
        if is_wanted { Self::Yes } else { Self::No }
    }
}

/// What an operator may look at when it makes proposals of its own.
pub(crate) struct Situation<'a> {
    pub model: &'a Model<'a>,
    pub resolvable: &'a Resolvable,
    pub clause: &'a Clause,
    pub conditions: &'a [Concept],
    /// Whether the clause is Horn while all names are positive.
    pub is_horn: bool,
}

/// The work that a reading of a class brings, apart from the rules that it triggers, if the class can have it.
type ReadingWork = fn(&Model<'_>, &Resolvable, u32) -> Option<f32>;

/// An operator. It gets clauses in two ways: it claims some of the rules that come from combining the triggers
/// of a clause's conditions, or it proposes rewrites of its own.
pub(crate) struct Specification {
    pub name: &'static str,
    pub description: &'static str,
    /// The default multiplier of its work.
    pub weight: f32,
    /// Whether the strategy `greedy` has it.
    pub is_greedy: bool,
    /// What it lets all operators of a strategy do.
    pub brings: fn(&mut Repertoire),
    pub claims: fn(&Selection<'_>) -> Claim,
    /// Of the operators that claim a rule, only those with the highest precedence count. It is the higher,
    /// the more the name tells about the rule.
    pub precedence: u8,
    pub proposes: fn(&Situation<'_>, &mut dyn FnMut(Proposal)),
    /// A reading that its rules need, and whose work its weight multiplies.
    pub reading: Option<(Readings, ReadingWork)>,
    /// Writes the rules for a clause.
    pub rewrite: fn(&mut Rewriter<'_>, &Clause, Split),
}

impl Specification {
    /// The defaults: an operator that gets no clause, and would write one rule.
    pub const PLAIN: Self = Self {
        name: "",
        description: "",
        weight: 1.0,
        is_greedy: true,
        brings: |_| {},
        claims: |_| Claim::No,
        precedence: 0,
        proposes: |_, _| {},
        reading: None,
        rewrite: |rewriter, clause, split| {
            let (body, head) = sides(rewriter, clause, split);
            add_rule(rewriter, &body, head);
        },
    };
}

/// The exact conditions to trigger on, and the head with names for its nested unions.
pub(super) fn sides(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) -> (Conditions, Concept) {
    let (body, head) = split.sides(rewriter, &clause.conditions(rewriter.concepts), Rewriter::relax);
    (body, rewriter.name_nested_unions(head))
}

/// Adds `body ⊑ head`, with markers for the conditions that are no triggers.
pub(super) fn add_rule(rewriter: &mut Rewriter<'_>, body: &[Concept], head: Concept) {
    let triggers = rewriter.triggers(body);
    rewriter.add(triggers, head);
}

/// Sends the head itself back from a single condition, so that the condition needs no marker.
pub(super) fn rewrite_directly(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) {
    match sides(rewriter, clause, split) {
        (body, head) if body.len() == 1 => rewriter.send_back(body[0], head),
        (body, head) => add_rule(rewriter, &body, head),
    }
}

/// Triggers on a resolved name too. The head says where that name holds, and so stays in the author's terms.
pub(super) fn rewrite_resolving(rewriter: &mut Rewriter<'_>, clause: &Clause, split: Split) {
    let (body, head) = split.sides(rewriter, &clause.conditions(rewriter.concepts), |rewriter, condition| {
        if rewriter.reading(condition) == Reading::Resolved { condition } else { rewriter.relax(condition) }
    });
    add_rule(rewriter, &body, head);
}
