//! The one table of counters.

use crate::ledger::Cause;

macro_rules! counters {
    ($($variant:ident $name:literal $description:literal)*) => {
        /// Something that the engines count.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Counter {
            $(#[doc = $description] $variant,)*
        }

        impl Counter {
            /// Every counter.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in `--stats`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

counters! {
    SaturationNodes "saturation-nodes" "Nodes of the saturation graph."
    CriticalNodes "critical-nodes" "Saturation nodes that the saturation could not finish."
    SaturationFacts "saturation-facts" "Concepts that the saturation derived."
    PlanTrials "plan-trials" "Plans from corrected costs that were tried beside a paused run."
    PlanChanges "plan-changes" "Those of them that answered or took over."
    OfferedMarkers "offered-markers" "Times that the saturation asked whether a node needs a marker."
    GuessedNodes "guessed-nodes" "Saturation nodes that rest on choices."
    GuessedClasses "guessed-classes" "Critical classes that needed no test, since guessed models refute all other subsumers."
    Tests "tests" "Runs of the tableau."
    Nodes "nodes" "Tableau nodes created."
    Facts "facts" "Facts that the tableau derived."
    Branches "branches" "Choices made."
    Clashes "clashes" "Contradictions met."
    SkippedBranches "skipped-branches" "Choices that backjumping undid without trying their alternatives."
    SemanticBranches "semantic-branches" "Complements of refuted concepts that were added."
    UnitPropagations "unit-propagations" "Disjuncts added as the last possible one."
    MomsBranches "moms-branches" "Disjuncts chosen by their frequency in the shortest disjunctions."
    JeroslowWangBranches "jeroslow-wang-branches" "Disjuncts chosen by their Jeroslow-Wang weight."
    Nogoods "nogoods" "Entries made in the unsatisfiability cache."
    GroundNogoods "ground-nogoods" "Clashes that were kept for particular individuals."
    Restarts "restarts" "Times that a test started again."
    NogoodHits "nogood-hits" "Facts and clashes that came from the unsatisfiability cache."
    CachedSuccessors "cached-successors" "Successors that came from the satisfiability cache."
    SaturatedSuccessors "saturated-successors" "Successors that the saturation had finished or refuted."
    SharedSuccessors "shared-successors" "Successors that were another node of the same graph."
    EarlySuccessors "early-successors" "Successors built while a disjunction was waiting."
    BlockedSuccessors "blocked-successors" "Successors put off because their predecessor seemed blocked."
    Merges "merges" "Pairs of nodes merged."
    PoolMerges "pool-merges" "Merges tried into a pool of distinct neighbours."
    ArithmeticProblems "arithmetic-problems" "Systems of cardinalities solved."
    ArithmeticKinds "arithmetic-kinds" "Kinds of neighbour that those systems weighed."
    PrunedNominals "pruned-nominals" "Individuals struck from an enumeration by a difference."
    WokenIndividuals "woken-individuals" "Individuals that a test expanded again."
    PatchedNodes "patched-nodes" "Classes that depend on individuals and still needed no test."
    ModelMerges "model-merges" "Possible subsumers ruled out by model merging."
    RuleRounds "rule-rounds" "Times that the engines were started on more instances of SWRL rules."
    RuleInstances "rule-instances" "Assertions that those instances became."
    CheckedModels "checked-models" "Pre-models that the checker accepted."
    CheckedNodes "checked-nodes" "Nodes of those pre-models."
}

/// A value for every [`Counter`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statistics {
    counts: [u64; Counter::ALL.len()],
    cause: Cause,
    /// The steps by cause, and their sum, if they are wanted.
    charges: Option<(Vec<(Cause, u64)>, u64)>,
}

impl Default for Statistics {
    fn default() -> Self {
        Self { counts: [0; Counter::ALL.len()], cause: Cause::default(), charges: None }
    }
}

impl Statistics {
    /// The value of one counter.
    pub fn get(&self, counter: Counter) -> u64 {
        self.counts[counter as usize]
    }

    /// The work that the counters stand for, in units of one derived fact. It does not depend on the machine.
    pub fn steps(&self) -> u64 {
        use Counter::*;
        /// Making a node or a choice, or tracing a clash, takes about as long as deriving so many facts.
        const EVENT: u64 = 10;
        let events = [SaturationNodes, Tests, Nodes, Branches, Clashes, ArithmeticProblems];
        self.get(SaturationFacts)
            + self.get(ArithmeticKinds)
            + self.get(OfferedMarkers)
            + self.get(ModelMerges)
            + self.get(Facts)
            + EVENT * events.map(|it| self.get(it)).iter().sum::<u64>()
    }

    /// Raises one counter.
    #[inline]
    pub fn add(&mut self, counter: Counter, amount: usize) {
        self.counts[counter as usize] += amount as u64;
    }

    /// Puts the steps from now on down to `cause`.
    #[inline]
    pub fn attribute(&mut self, cause: Cause) {
        if self.charges.is_some() && cause != self.cause {
            self.settle();
        }
        self.cause = cause;
    }

    /// Charges the current cause with the steps that are not yet charged.
    pub(crate) fn settle(&mut self) {
        let steps = self.steps();
        if let Some((charges, charged)) = self.charges.as_mut().filter(|it| it.1 < steps) {
            charges.push((self.cause, steps - std::mem::replace(charged, steps)));
        }
    }

    pub(crate) fn charges(&self) -> &[(Cause, u64)] {
        self.charges.as_ref().map_or(&[], |it| &it.0)
    }

    /// Sets the counters to 0. The cause stays.
    pub(crate) fn restart(&mut self, wants_causes: bool) {
        *self = Self { cause: self.cause, charges: wants_causes.then(Default::default), ..Self::default() };
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        for (total, count) in self.counts.iter_mut().zip(other.counts) {
            *total += count;
        }
    }
}
