//! The result of absorption: the terminology as rules that fire lazily.

use crate::Concept;

/// Where a name holds in the model that a finished graph stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Only where `A` is in the label. `A` may trigger rules.
    #[default]
    Positive,
    /// Wherever `¬A` is not in the label. `¬A` may trigger rules.
    Negative,
    /// Where its definition holds. It triggers nothing but its own unfolding.
    Defined,
    /// Where `A` is in the label, and where a rule on `¬A` would fail without it. Both `A` and `¬A` may
    /// trigger rules, and the resolvents of those rules are rules too.
    Resolved,
}

/// `T1 ⊓ … ⊓ Tn ⊑ head`, applied where every trigger is present.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Each is a name, a negated name, `{a}`, `∃r.Self`, `∃r.⊤` or `∃d.R`. The last two are present wherever
    /// the property or one below it has such a value. With no trigger, the rule is general.
    pub triggers: smallvec::SmallVec<[Concept; 4]>,
    /// What the rule adds.
    pub head: Concept,
}

/// `name ≡ body`, unfolded as `name ⊑ body` and `¬name ⊑ ¬body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    /// A name with the reading [`Reading::Defined`].
    pub name: Concept,
    /// What it stands for.
    pub body: Concept,
    /// A positive name that the rules derive wherever `body` holds, so that its absence from a finished
    /// label rules `name` out. Without one, `name` is a possible subsumer of everything.
    pub candidate_marker: Option<Concept>,
}

/// A conservative extension of a knowledge base's inclusions and equivalences.
///
/// The engines fire a rule on whatever triggers it has, and rely on this for completeness: a finished,
/// clash-free graph is a model when each name is given its reading.
#[derive(Clone, Debug, Default)]
pub struct RuleSet {
    /// The rules.
    pub rules: Vec<Rule>,
    /// The names with the reading [`Reading::Defined`].
    pub definitions: Vec<Definition>,
    /// The names with the reading [`Reading::Negative`].
    pub negative_names: Vec<Concept>,
    /// The names with the reading [`Reading::Resolved`]. A name that is in no list is positive.
    pub resolved_names: Vec<Concept>,
}
