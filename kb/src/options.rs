//! The one table of optimisations. Switching any of them off changes no answer.

macro_rules! optimisations {
    ($($variant:ident $name:literal $description:literal)*) => {
        /// A technique that can be switched off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Optimisation {
            $(#[doc = $description] $variant,)*
        }

        impl Optimisation {
            /// Every optimisation.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What the optimisation does, in one sentence.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }
    };
}

optimisations! {
    Synonyms "synonyms" "Plan with one name for classes that are told to be equivalent."
    ToldCycles "told-cycles" "Treat the classes on a cycle of told subclass axioms as synonyms."
    HornPricing "horn-pricing" "Price the rewrites of a Horn clause that would send something down into successors."
    Replanning "replanning" "When a run goes far past its forecast, correct the costs by what was measured and try another plan."

    Modules "modules" "Decide an entailment on the locality module of its names."
    ToldEntailments "told-entailments" "Accept a conclusion's axiom that the premise states, without a test."

    Saturation "saturation" "Derive what needs no case analysis first, and read finished classes off."
    SharedLabels "shared-labels" "Start a saturation node from the label of a told parent."
    CoreReduction "core-reduction" "Leave out of a successor's core what its filler implies anyway."
    LazyMarkers "lazy-markers" "Leave a marker out of a successor's core unless it can fire a rule at or below that successor."
    DomainsFirst "domains-first" "Send domains and ranges along the asserted edges before anything else, to find an inconsistency early."
    IndividualMerging "individual-merging" "Merge the individuals that are equal without case analysis in the saturation, and derive their edges."
    SharedWitnesses "shared-witnesses" "Give a restriction no successor in the saturation if another neighbour meets it."
    Guessing "guessing" "Look for models of critical saturation nodes by choices without backtracking."
    TestsFirst "tests-first" "Put off guessing for as long as the tests of critical classes are cheaper than guesses."
    SaturationTransfer "saturation-transfer" "Let the tableau take consequences and clashes from the saturation, and stop at its finished nodes."
    Patching "patching" "Finish the saturation nodes that depend only on individuals which the model of the assertions left alone."
    ModelMerging "model-merging" "Rule out a subsumer when a model of its complement merges with a model of the class."
    Backjumping "backjumping" "After a clash, skip the choices that played no part in it."
    SemanticBranching "semantic-branching" "Add the complement of a refuted concept to the label, instead of only trying the next disjunct."
    UnitPropagation "unit-propagation" "Add the last possible disjunct of a disjunction as soon as the others are refuted."
    Moms "moms" "After a clash, branch on the disjunct that is most frequent in the shortest open disjunctions."
    JeroslowWang "jeroslow-wang" "After a clash, weigh a disjunct by all the open disjunctions that have it, short ones most."
    UnsatisfiabilityCaching "unsatisfiability-caching" "Keep the sets of concepts that were found to clash, and refute every label that has one."
    PreciseCaching "precise-caching" "Cache only the concepts that a clash depends on, instead of the whole label."
    SatisfiabilityCaching "satisfiability-caching" "Reuse a successor from an earlier model instead of building it again."
    NodeSharing "node-sharing" "Let restrictions that ask for the same successor share one node."
    WeakBlocking "weak-blocking" "Block a node by any that could take its place, not only by one that looks the same."
    RuleOrder "rule-order" "Build successors before branching if they can add to their predecessors."
    PoolMerging "pool-merging" "Merge surplus neighbours into a pool of distinct ones, instead of trying all pairs."
    Arithmetic "arithmetic" "Let one node stand for many, and weigh at-least against at-most restrictions by arithmetic."
    ListedUnions "listed-unions" "Derive a union of classes that an at-most restriction counts, instead of choosing it at every neighbour."
    ValueSearch "value-search" "Meet many data ranges or patterns by looking for values in intervals and automata, before counting."
    GroundNogoods "ground-nogoods" "Keep the clashes that span several individuals and their successors."
    Restarts "restarts" "Start a test again at growing intervals, with the clashes that it has learnt and the other order of the rules."
    FiniteDomains "finite-domains" "Strike from an enumeration the individuals that its node is known to differ from."
    PhaseSaving "phase-saving" "In a wide disjunction, try first the disjunct that was last chosen from it."
    BatchedRealisation "batched-realisation" "Test the possible classes of many individuals in one model."
    DormantIndividuals "dormant-individuals" "Expand an individual again only if a test departs from the model of the assertions."

    SharedMarkers "shared-markers" "Test the possible edges to many individuals with one marker, and then only those that it cannot rule out."
    RuleChaining "rule-chaining" "Follow the heads of SWRL rules to further matches within one round."
    CertainBodies "certain-bodies" "Leave out of an instance of a SWRL rule the atoms that hold in every model."
    RuleFreeClasses "rule-free-classes" "Test classes without the SWRL rules if no nominal lets them reach an individual."
}

impl Optimisation {
    /// The names of techniques that are gone. Switching one off is still accepted.
    pub const RETIRED: &[&str] = &["torn-names"];

    /// The optimisation called `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|optimisation| optimisation.name() == name)
    }
}

/// Which optimisations are on. By default all are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    off: u64,
}

impl Options {
    /// These options with `optimisation` off.
    #[must_use]
    pub fn without(self, optimisation: Optimisation) -> Self {
        Self { off: self.off | 1 << optimisation as u32 }
    }

    /// Whether `optimisation` is on.
    #[inline]
    pub fn uses(self, optimisation: Optimisation) -> bool {
        self.off >> optimisation as u32 & 1 == 0
    }
}
