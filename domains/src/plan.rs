//! The account of a plan.

use std::ops::Range;
use std::time::Duration;

use absorb_absorption::Clause;
use absorb_kb::{Concept, Reading, RuleSet};

use crate::operators::Operator;

/// A rule set, how it came about, and what it should cost. A cost of 1 is one concept added to one label.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The result.
    pub rules: RuleSet,
    /// One for each clause.
    pub clauses: Vec<ClausePlan>,
    /// The names that are not positive.
    pub names: Vec<NameChoice>,
    /// Pairs of a class and the synonym that stands for it in the clauses.
    pub synonyms: Vec<(Concept, Concept)>,
    /// The cost of all clauses and names.
    pub cost: f64,
    /// No plan with the strategy's operators costs less.
    pub lower_bound: f64,
    /// Whether the cost is proved to be the least.
    pub optimal: bool,
    /// How much less it costs than with the greedy readings, thanks to the incumbents.
    pub saved_by_incumbents: f64,
    /// How much A* saved beyond that.
    pub saved_by_search: f64,
    /// The number of separate searches.
    pub components: usize,
    /// The number of names whose reading was searched for.
    pub contested_names: usize,
    /// The states that the searches expanded.
    pub expanded_states: usize,
    /// The time that [`absorb`](crate::absorb) takes to make the rules.
    pub planning_time: Duration,
}

/// What was done with one clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClausePlan {
    /// The clause.
    pub clause: Clause,
    /// The operator that took it.
    pub operator: Operator,
    /// The conditions that it is triggered on, wholly or in part.
    pub triggers: Vec<Concept>,
    /// The names whose reading it relies on.
    pub needs: Vec<Concept>,
    /// For [`Operator::Equivalence`], the position of the definition that covers it.
    pub definition: Option<usize>,
    /// The number of disjuncts left; above 1, the rule is a choice.
    pub disjuncts: usize,
    /// Whether it leaves anything to choose, at any depth.
    pub is_choice: bool,
    /// The estimated number of markers that it sends.
    pub markers: f64,
    /// The estimated number of successors that it sends something down to.
    pub cores: f64,
    /// The estimated work.
    pub cost: f64,
    /// The positions of its rules. A shared marker's rules belong to the first clause that needs them.
    pub rules: Range<usize>,
    /// What in the clause as written makes the reasoner search, if anything does.
    pub burden: Option<Burden>,
    /// Why it stayed general, if it did.
    pub obstacle: Option<Obstacle>,
    /// The best other action of each operator, cheapest first, if they were asked for.
    pub alternatives: Vec<Alternative>,
}

/// What keeps a clause from being a Horn rule on positive names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Burden {
    /// Its left side has something that cannot trigger: a universal restriction, a complement or a cardinality.
    OpenCondition,
    /// Its left side is `⊤`.
    Unconditional,
    /// It gives a property a union as its domain or range.
    PropertyUnion,
    /// Its right side is a union.
    Union,
    /// Its right side has a union inside.
    NestedUnion,
}

/// Why a clause stayed general.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Nothing in it can trigger a rule.
    NoTrigger,
    /// The strategy lacks the operator that could absorb it.
    Strategy,
    /// These literals could trigger it, but other readings were chosen for their names.
    Readings(Vec<Concept>),
    /// By the weights given, absorbing it costs more.
    Cheapest,
}

/// An action that was not taken.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// Its operator.
    pub operator: Operator,
    /// The conditions that it would be triggered on.
    pub triggers: Vec<Concept>,
    /// What it would cost.
    pub cost: f64,
    /// The readings that it needs and the plan does not give. If there are none, it lost on cost.
    pub lacks: Vec<(Concept, Reading)>,
}

/// A name with a reading other than positive.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NameChoice {
    /// The name.
    pub name: Concept,
    /// Its reading.
    pub reading: Reading,
    /// The tests and unfoldings that the reading brings.
    pub cost: f64,
}

impl Plan {
    /// The number of rules that apply at every node: the general clauses, and resolvents without a trigger.
    pub fn remaining(&self) -> usize {
        self.rules.rules.iter().filter(|rule| rule.triggers.is_empty()).count()
    }

    /// Whether this plan and `other`, for the same knowledge base, decide everything alike.
    pub fn decides_like(&self, other: &Self) -> bool {
        let names = |plan: &Self| plan.names.iter().map(|it| (it.name, it.reading)).collect::<Vec<_>>();
        let is_alike = |(a, b): (&ClausePlan, &ClausePlan)| {
            (a.operator, &a.triggers, a.disjuncts) == (b.operator, &b.triggers, b.disjuncts)
        };
        names(self) == names(other) && self.clauses.iter().zip(&other.clauses).all(is_alike)
    }

    /// The clauses that stayed general.
    pub fn general_clauses(&self) -> impl Iterator<Item = &ClausePlan> {
        self.clauses.iter().filter(|it| it.operator == Operator::General)
    }
}
