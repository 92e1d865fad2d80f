//! What an operator proposes to do with a clause, before its weight is applied.

use absorb_absorption::{Conditions, Rewriter, conjuncts, property_guard};
use absorb_kb::Concept;
use smallvec::SmallVec;

use super::cost::Model;
use super::triggers::{Fit, Trigger};
use crate::readings::{Preconditions, merge};

/// Which conditions of a clause go to the left of its rule. Each field is a set of [bits](Self::bit).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Split {
    /// The conditions to trigger on, as far as the readings allow.
    pub taken: u64,
    /// Those of `taken` for which only the [`property_guard`] is wanted.
    pub by_property: u64,
    /// Those that the operator treats in a way of its own.
    pub singled_out: u64,
}

impl Split {
    /// The bit of the condition at `position`. The last bit stands for all later conditions too.
    #[inline]
    pub fn bit(position: usize) -> u64 {
        1 << position.min(63)
    }

    /// The split in which the conditions take part as `fits` says.
    pub fn new(fits: impl Iterator<Item = Option<Fit>>) -> Self {
        let mut this = Self::default();
        for (position, fit) in fits.enumerate() {
            this.taken |= if fit.is_some() { Self::bit(position) } else { 0 };
            this.by_property |= if fit == Some(Fit::Property) { Self::bit(position) } else { 0 };
        }
        this
    }

    /// The exact conditions to trigger on, and the head. `weaken` gives what triggers of a taken condition.
    pub fn sides<'a>(
        self,
        rewriter: &mut Rewriter<'a>,
        conditions: &[Concept],
        weaken: impl Fn(&mut Rewriter<'a>, Concept) -> Concept,
    ) -> (Conditions, Concept) {
        let (mut body, mut disjuncts) = (Conditions::new(), Conditions::new());
        for (position, &condition) in conditions.iter().enumerate() {
            let weaker = match Self::bit(position) {
                bit if self.by_property & bit != 0 => property_guard(rewriter.concepts, condition),
                bit if self.taken & bit == 0 => Concept::TOP,
                _ => weaken(rewriter, condition),
            };
            body.extend_from_slice(conjuncts(rewriter.concepts, &weaker));
            if weaker != condition {
                disjuncts.push(!condition);
            }
        }
        (body, if let [only] = disjuncts[..] { only } else { rewriter.concepts.or(disjuncts) })
    }
}

/// A rewrite of one clause.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proposal {
    pub split: Split,
    pub preconditions: Preconditions,
    pub work: f32,
    /// The markers that it sends.
    pub markers: f32,
    /// The successors that it sends something down to.
    pub cores: f32,
    /// The number of disjuncts in the head; above 1, the rule is not Horn.
    pub disjuncts: u32,
    /// Whether anything is left to choose, at any depth of the head.
    pub is_choice: bool,
}

impl Proposal {
    /// One rule, with a trigger or none for each of the `conditions`, unless their preconditions clash.
    pub fn rule(model: &Model<'_>, conditions: &[Concept], triggers: &[Option<&Trigger>]) -> Option<Self> {
        let taken = || triggers.iter().flatten();
        let mut preconditions = Preconditions::new();
        taken().flat_map(|it| &it.preconditions).for_each(|&it| preconditions.push(it));
        if !merge(&mut preconditions) {
            return None;
        }
        let fits = || triggers.iter().map(|trigger| trigger.map(|it| it.estimate.fit));
        let kept = conditions.iter().zip(fits()).filter(|&(_, fit)| fit != Some(Fit::Exact));
        let disjuncts: Conditions = kept.map(|(&condition, _)| !condition).collect();
        let estimates: SmallVec<[_; 8]> = taken().map(|trigger| trigger.estimate).collect();
        Some(Self {
            split: Split::new(fits()),
            preconditions,
            work: model.rule_work(&estimates, &disjuncts),
            markers: estimates.iter().map(|estimate| estimate.markers).sum(),
            cores: model.rule_cores(&estimates, &disjuncts),
            disjuncts: disjuncts.len() as u32,
            is_choice: model.is_choice(&disjuncts),
        })
    }
}
