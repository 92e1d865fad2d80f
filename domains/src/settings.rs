//! What the caller can choose.

use std::fmt;
use std::str::FromStr;

use absorb_kb::Options;

use crate::estimates::Task;
use crate::operators::{Operator, Operators};
use crate::weights::Weights;

/// How the rewrites are chosen. Every strategy leads to the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The cheapest plan that the search finds, over all operators.
    #[default]
    Planned,
    /// No search: names are positive, or defined where their definition cannot be absorbed, and each
    /// clause takes the best rewrite that this allows.
    Greedy,
    /// No absorption: every axiom applies at every node.
    None,
    /// The cheapest plan with [`Operator::Unfold`] and this one operator.
    Only(Operator),
}

impl Strategy {
    /// Every strategy, from no absorption to full planning.
    pub const ALL: &[Self] = &{
        // Every operator but the last, `General`, has a strategy of its own.
        let mut all = [Self::None; Operator::ALL.len() + 2];
        let mut index = 1;
        while index < Operator::ALL.len() {
            all[index] = Self::Only(Operator::ALL[index - 1]);
            index += 1;
        }
        (all[index], all[index + 1]) = (Self::Greedy, Self::Planned);
        all
    };

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Planned => "planned",
            Self::Greedy => "greedy",
            Self::None => "none",
            Self::Only(operator) => operator.name(),
        }
    }

    pub(crate) fn operators(self) -> Operators {
        match self {
            Self::Planned => Operators::of(Operator::ALL.iter().copied()),
            Self::Greedy => {
                Operators::of(Operator::ALL.iter().copied().filter(|it| it.specification().is_greedy))
            }
            Self::None => Operators::of([]),
            Self::Only(operator) => Operators::of([Operator::Unfold, operator]),
        }
    }
}

/// How much of the plan one step of the search decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SearchMode {
    /// A step fixes the reading of a name, and with it the group of clauses that contest the name.
    #[default]
    Scalable,
    /// A step picks the action of one clause.
    Ordinary,
}

impl SearchMode {
    /// Both modes.
    pub const ALL: &[Self] = &[Self::Scalable, Self::Ordinary];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalable => "scalable",
            Self::Ordinary => "ordinary",
        }
    }
}

/// A name that is not that of a [`Strategy`] or [`SearchMode`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {kind} `{name}`; expected one of {known}")]
pub struct UnknownName {
    kind: &'static str,
    name: String,
    known: String,
}

macro_rules! named {
    ($($type:ident $kind:literal)*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = UnknownName;

            fn from_str(name: &str) -> Result<Self, UnknownName> {
                Self::ALL.iter().copied().find(|known| known.name() == name).ok_or_else(|| {
                    let known: Vec<_> = Self::ALL.iter().map(|known| known.name()).collect();
                    UnknownName { kind: $kind, name: name.to_owned(), known: known.join(", ") }
                })
            }
        }
    )*};
}

named!(Strategy "strategy" SearchMode "search mode");

/// Everything that governs planning.
#[derive(Clone, Debug)]
pub struct PlanSettings {
    /// How the rewrites are chosen.
    pub strategy: Strategy,
    /// The work to make cheap.
    pub task: Task,
    /// The optimisations that are on.
    pub options: Options,
    /// The weights of the cost model.
    pub weights: Weights,
    /// What one step of the search decides.
    pub search: SearchMode,
    /// The most states to expand for one component. In a component of more than 32 clauses a state counts
    /// once for every 32 of them.
    pub budget: usize,
    /// The steps of reasoning after which the plan is first reviewed, if not in proportion to the input.
    pub first_review: Option<u64>,
}

impl Default for PlanSettings {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            task: Task::default(),
            options: Options::default(),
            weights: Weights::default(),
            search: SearchMode::default(),
            budget: 500,
            first_review: None,
        }
    }
}
