//! The compiled tables and their look-ups.

use absorb_datatypes::{Bound, Constraint, Solver};
use absorb_kb::{Concept, Concepts, Disjointness, IndividualId, MultiMap, Options, Role, RoleBox, Shape};

use crate::crossings::Crossings;
use crate::{DataTriggers, Individuals, Keys, Letters, PassiveConcepts};

/// One step of a universal restriction: `filler` holds across every edge whose role is in `letters`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forall {
    /// The roles to cross.
    pub letters: Letters,
    /// What holds on the other side.
    pub filler: Concept,
}

/// What a concept asks of the graph, beyond the concepts that it implies at its own node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Nothing.
    Inert,
    /// One of [`Program::disjuncts`].
    Or,
    /// At least so many neighbours with a concept.
    AtLeast(u32, Role, Concept),
    /// At most so many neighbours with a concept.
    AtMost(u32, Role, Concept),
    /// A concept at all neighbours.
    Forall(Forall),
    /// To be this individual.
    Nominal(IndividualId),
    /// An edge to itself.
    Loop(Role),
    /// Data values that meet [`Program::data_constraint`].
    Data,
}

/// A conjunctive rule as seen from one trigger: it is worth a closer look where `partner` is present.
#[derive(Clone, Copy, Debug)]
pub struct Watch {
    /// The rarest of the other triggers.
    pub partner: Concept,
    /// What the rule adds.
    pub head: Concept,
    /// The key of [`Program::further_triggers`].
    pub(crate) further: u32,
}

/// Facts about the whole rule set, from which the engines choose their methods.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// A rule can make an anonymous element equal to an individual.
    pub rules_have_nominals: bool,
    /// A rule or an assertion can.
    pub has_nominals: bool,
    /// Nothing below an anonymous node can add to the nodes above it.
    pub is_top_down: bool,
    /// A node can be asked for an edge to itself.
    pub has_loops: bool,
    /// The number of active at-least restrictions.
    pub at_least_count: usize,
}

pub(crate) mod flag {
    pub const CLOSED: u8 = 1;
    pub const QUALIFIER: u8 = 2;
    pub const GLUE: u8 = 4;
    pub const SENDABLE: u8 = 8;
    pub const DOMAIN: u8 = 16;
}

/// Where the edges of a set of letters can occur.
#[derive(Clone, Debug)]
pub(crate) struct LetterSet {
    pub downward: bool,
    pub upward: bool,
    pub countable: bool,
}

/// A rule set, a role box and the assertions, indexed for reasoning.
pub struct Program {
    /// Every concept, including the names that stand for automaton states.
    pub concepts: Concepts,
    /// The role hierarchy.
    pub roles: RoleBox,
    /// The solver for data restrictions.
    pub data: Solver,
    /// The triggers that ask for a data value in a range.
    pub data_triggers: DataTriggers,
    /// The concepts that a core may leave out where they meet no rule.
    pub passive: PassiveConcepts,
    /// The assertions.
    pub individuals: Individuals,
    /// The keys.
    pub keys: Keys,
    /// The individuals that a rule or an assertion can make another element equal to.
    pub nominals: Vec<IndividualId>,
    /// The optimisations in use.
    pub options: Options,
    /// Facts about the whole rule set.
    pub traits: Traits,
    /// The class names that may hold where a finished label lacks them, each with the marker, if any, that
    /// such a label must have.
    pub unlisted_classes: Vec<(Concept, Option<Concept>)>,
    pub(crate) ops: Vec<Op>,
    pub(crate) flags: Vec<u8>,
    pub(crate) implied: MultiMap<Concept>,
    pub(crate) watches: MultiMap<Watch>,
    pub(crate) further_triggers: MultiMap<Concept>,
    pub(crate) disjunctions_with: MultiMap<Concept>,
    pub(crate) upward_senders: MultiMap<Concept>,
    pub(crate) letter_sets: Vec<LetterSet>,
    pub(crate) crossings: Crossings,
    pub(crate) domains: Vec<Concept>,
    pub(crate) loop_concepts: MultiMap<Concept>,
    pub(crate) disjointness: Disjointness<Role>,
    pub(crate) is_countable: Vec<bool>,
}

impl Program {
    /// What `concept` asks of the graph.
    #[inline]
    pub fn op(&self, concept: Concept) -> Op {
        self.ops[concept.index()]
    }

    /// The concepts that hold wherever `concept` does. Those of `⊤` are the general axioms.
    #[inline]
    pub fn implied(&self, concept: Concept) -> &[Concept] {
        self.implied.get(concept.index())
    }

    /// The conjunctive rules that `trigger` takes part in, sorted by partner.
    #[inline]
    pub fn watches(&self, trigger: Concept) -> &[Watch] {
        self.watches.get(trigger.index())
    }

    /// Those of `watches` that have `partner`.
    pub fn watches_with(watches: &[Watch], partner: Concept) -> &[Watch] {
        let rest = &watches[watches.partition_point(|watch| watch.partner < partner)..];
        &rest[..rest.iter().take_while(|watch| watch.partner == partner).count()]
    }

    /// Whether looking each concept of a label up in `watches` beats looking each watch up in the label.
    #[inline]
    pub fn is_popular(watches: &[Watch], label_size: usize) -> bool {
        watches.len() > 12 * label_size
    }

    /// All triggers of a rule that has more than two; otherwise none.
    #[inline]
    pub fn further_triggers(&self, watch: &Watch) -> &[Concept] {
        self.further_triggers.get(watch.further as usize)
    }

    /// The operands of a disjunction.
    #[inline]
    pub fn disjuncts(&self, disjunction: Concept) -> &[Concept] {
        match self.concepts.shape(disjunction) {
            Shape::Or(disjuncts) => disjuncts,
            _ => &[],
        }
    }

    /// The active disjunctions that have `disjunct`.
    #[inline]
    pub fn disjunctions_with(&self, disjunct: Concept) -> &[Concept] {
        self.disjunctions_with.get(disjunct.index())
    }

    /// The universal steps that can send `filler` to a predecessor.
    pub fn upward_senders(&self, filler: Concept) -> &[Concept] {
        self.upward_senders.get(filler.index())
    }

    /// Whether `concept` is false wherever a finished label lacks it.
    #[inline]
    pub fn is_false_unless_listed(&self, concept: Concept) -> bool {
        self.flags[concept.index()] & flag::CLOSED != 0
    }

    /// Whether some at-most restriction counts the neighbours that have `concept`.
    #[inline]
    pub fn is_qualifier(&self, concept: Concept) -> bool {
        self.flags[concept.index()] & flag::QUALIFIER != 0
    }

    /// Whether `concept` is the filler of a universal step.
    #[inline]
    pub fn is_sendable(&self, concept: Concept) -> bool {
        self.flags[concept.index()] & flag::SENDABLE != 0
    }

    /// Whether `forall` carries the domain or range of a property along one of its chains.
    pub fn carries_domain(&self, forall: Forall) -> bool {
        self.flags[forall.filler.index()] & flag::DOMAIN != 0
    }

    /// Whether `concept` only bundles the concepts that it implies.
    #[inline]
    pub fn is_glue(&self, concept: Concept) -> bool {
        self.flags[concept.index()] & flag::GLUE != 0
    }

    /// Whether `forall` crosses an edge of `role`.
    #[inline(always)]
    pub fn crosses(&self, forall: Forall, role: Role) -> bool {
        self.crossings.row(role).has(forall.letters)
    }

    /// What `steps` send across an edge of `role`.
    #[inline]
    pub fn fillers_across<'a>(
        &'a self,
        steps: &'a [Forall],
        role: Role,
    ) -> impl Iterator<Item = Concept> + 'a {
        let row = self.crossings.row(role);
        steps.iter().filter(move |step| row.has(step.letters)).map(|step| step.filler)
    }

    /// Whether `forall` can reach an anonymous successor.
    #[inline]
    pub fn reaches_successors(&self, forall: Forall) -> bool {
        self.letter_set(forall).downward
    }

    /// Whether `forall` can reach the predecessor of an anonymous node.
    #[inline]
    pub fn reaches_predecessors(&self, forall: Forall) -> bool {
        self.letter_set(forall).upward
    }

    /// Whether `forall` can cross an edge that [`Self::is_countable`].
    #[inline]
    pub fn crosses_countable(&self, forall: Forall) -> bool {
        self.letter_set(forall).countable
    }

    #[inline]
    fn letter_set(&self, forall: Forall) -> &LetterSet {
        &self.letter_sets[forall.letters.0 as usize]
    }

    /// Whether some at-most restriction can count an edge.
    pub fn counts_edges(&self) -> bool {
        self.is_countable.contains(&true)
    }

    /// Whether some at-most restriction can count an edge of `role`, from either end.
    #[inline]
    pub fn is_countable(&self, role: Role) -> bool {
        self.is_countable[role.index()]
    }

    /// What holds at the start of an edge of `role`.
    #[inline]
    pub fn domain(&self, role: Role) -> Concept {
        self.domains[role.index()]
    }

    /// The concepts `∃s.Self` that hold at a node with a loop of `role`.
    pub fn loop_concepts(&self, role: Role) -> &[Concept] {
        self.loop_concepts.get(role.index())
    }

    /// Whether two edges from one node to another cannot have these roles.
    #[inline]
    pub fn are_disjoint(&self, first: Role, second: Role) -> bool {
        self.disjointness.are_disjoint(first, second)
    }

    /// Whether `role` is disjoint from any role.
    #[inline]
    pub fn has_disjoint(&self, role: Role) -> bool {
        self.disjointness.excludes_any(role)
    }

    /// Whether it matters that an edge of `role` is a loop, or runs beside another edge.
    pub fn is_shape_sensitive(&self, role: Role) -> bool {
        self.has_disjoint(role) || !self.loop_concepts(role).is_empty()
    }

    /// The constraint of a data restriction.
    pub fn data_constraint(&self, concept: Concept) -> Option<Constraint> {
        let (bound, property, range) = match self.concepts.shape(concept) {
            Shape::DataAtLeast(n, property, range) => (Bound::AtLeast(n), property, range),
            Shape::DataAtMost(n, property, range) => (Bound::AtMost(n), property, range),
            _ => return None,
        };
        Some(Constraint { bound, property, range })
    }
}
