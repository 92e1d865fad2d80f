//! The state of one tableau.

use absorb_kb::{Concept, Control, Interrupt, Optimisation, Statistics};
use absorb_program::Program;
use absorb_saturation::{Graph, Saturator};
use rustc_hash::FxHashMap;

use crate::agenda::Agenda;
use crate::analysis::Analysis;
use crate::arithmetic::Kinds;
use crate::blocking::Blocking;
use crate::disjunction::Branching;
use crate::dormancy::Dormancy;
use crate::fact::{Fact, FactId, NodeId, Reasons};
use crate::node::Node;
use crate::nogoods::Nogoods;
use crate::stand_in::Successors;
use crate::trail::{Level, Undo};
use crate::{ModelCache, Subject};

/// What the tableaux of all threads share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The rules.
    pub program: &'a Program,
    /// The saturation, unless it is switched off.
    pub saturation: Option<&'a Graph>,
    /// Successors from earlier models.
    pub cache: &'a ModelCache,
    /// Cancellation and counters.
    pub control: &'a Control,
}

/// Why a rule did not run to its end.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The facts in [`Tableau::conflict`] contradict each other.
    Clash,
    Interrupted(Box<Interrupt>),
}

impl From<Interrupt> for Stop {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(Box::new(interrupt))
    }
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

/// Whether a waiting fact has been dealt with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    /// Something changed; look at the fact again after propagating.
    Again,
}

/// A graph with its trail and caches. It serves many tests, one after another.
pub struct Tableau<'a> {
    pub(crate) program: &'a Program,
    pub(crate) context: Context<'a>,
    pub(crate) saturator: Option<Saturator<'a>>,
    /// The first `node_count` exist; the rest only lend their buffers.
    pub(crate) nodes: Vec<Node>,
    pub(crate) node_count: usize,
    /// The nodes below this are individuals.
    pub(crate) base_count: usize,
    pub(crate) individual_nodes: Vec<Option<NodeId>>,
    pub(crate) facts: Vec<Fact>,
    pub(crate) reasons: Reasons,
    /// How many facts have had their consequences drawn.
    pub(crate) propagated: usize,
    pub(crate) undo: Vec<Undo>,
    /// Level 0 holds the assertions, level 1 the test, and each further one a choice.
    pub(crate) levels: Vec<Level>,
    pub(crate) agenda: Agenda,
    pub(crate) conflict: Vec<FactId>,
    /// The at-least restrictions that borrow a node, with that node.
    pub(crate) loans: Vec<(FactId, NodeId)>,
    pub(crate) subject: Option<(Subject, NodeId)>,
    /// Concepts to keep from the subject if possible, and how many have been tried.
    pub(crate) avoid: Vec<Concept>,
    pub(crate) avoided: usize,
    pub(crate) analysis: Analysis,
    pub(crate) branching: Branching,
    pub(crate) nogoods: Nogoods,
    pub(crate) successors: Successors,
    pub(crate) blocking: Blocking,
    pub(crate) kinds: Kinds,
    pub(crate) dormancy: Option<Dormancy<'a>>,
    pub(crate) next_serial: u64,
    pub(crate) counts: Statistics,
    pub(crate) complement_summaries: FxHashMap<Concept, Option<crate::Summary>>,
}

impl<'a> Tableau<'a> {
    /// A tableau with no individuals; enough for classes when the rules have no nominals.
    pub fn new(context: Context<'a>) -> Self {
        let program = context.program;
        let graph = context.saturation.filter(|_| program.options.uses(Optimisation::SaturationTransfer));
        Self {
            program,
            context,
            saturator: graph.map(|graph| Saturator::new(program, graph, context.control)),
            nodes: Vec::new(),
            node_count: 0,
            base_count: 0,
            individual_nodes: Vec::new(),
            facts: Vec::new(),
            reasons: Reasons::default(),
            propagated: 0,
            undo: Vec::new(),
            levels: Vec::new(),
            agenda: Agenda::default(),
            conflict: Vec::new(),
            loans: Vec::new(),
            subject: None,
            avoid: Vec::new(),
            avoided: 0,
            analysis: Analysis::default(),
            branching: Branching::default(),
            nogoods: Nogoods::new(program.concepts.index_bound()),
            successors: Successors::default(),
            blocking: Blocking::default(),
            kinds: Kinds::default(),
            dormancy: None,
            next_serial: 0,
            counts: Statistics::default(),
            complement_summaries: FxHashMap::default(),
        }
    }

    #[inline]
    pub(crate) fn uses(&self, optimisation: Optimisation) -> bool {
        self.program.options.uses(optimisation)
    }

    #[inline]
    pub(crate) fn node_of(&self, fact: FactId) -> NodeId {
        self.facts[fact.index()].node as NodeId
    }

    #[inline]
    pub(crate) fn level_of(&self, fact: FactId) -> usize {
        self.facts[fact.index()].level as usize
    }

    /// Reports that `facts` contradict each other.
    pub(crate) fn clash<T>(&mut self, facts: impl IntoIterator<Item = FactId>) -> Step<T> {
        self.conflict.clear();
        self.conflict.extend(facts);
        Err(Stop::Clash)
    }
}

impl Drop for Tableau<'_> {
    fn drop(&mut self) {
        if let Some(model) =
            self.dormancy.as_ref().map(|dormancy| dormancy.model).filter(|_| !std::thread::panicking())
        {
            self.retire_base(model);
        }
        self.context.control.record(&mut self.counts);
    }
}
