//! The tests that a tableau runs: of the assertions, of a class, and of an individual.

use std::sync::Arc;

use absorb_kb::{Cause, Concept, Counter, IndividualId, Interrupt, Optimisation};
use rustc_hash::FxHashMap;

use crate::graph::{CompletionGraph, NodeId, Reason};
use crate::memberships::Certainty;
use crate::reuse::{Reuse, reliance_on_individuals};
use crate::rules::assertions;
use crate::search::{Patience, Search};
use crate::stop::{Applied, Stop};
use crate::{AboxModel, Context, Memberships, PseudoModel, Snapshot};

/// With fewer candidates than this, testing them is quicker than merging pseudo-models.
const MIN_MERGE_CANDIDATES: usize = 4;

/// A batch gives up once it has met or repeated this many times more clashes and individuals than it has goals and
/// individuals. Its goals then obstruct each other, and smaller batches do better.
const BATCH_PATIENCE: u64 = 8;

/// Guessing a model of a class takes about as long as so many steps, so tests go first while they take fewer on average.
const STEPS_OF_A_GUESS: u64 = 1000;
/// The first tests also fill the caches for later ones, and get the steps of so many guesses for that.
const HEAD_START: u64 = 50;

/// What a test is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Some element with both concepts.
    Element([Concept; 2]),
    /// An individual that the saturation left open.
    Individual(IndividualId),
}

/// A graph with its search and caches. It serves many tests, one after another.
pub struct Tableau<'a> {
    context: Context<'a>,
    graph: CompletionGraph<'a>,
    reuse: Reuse<'a>,
    search: Search<'a>,
    /// The model that the individuals come from.
    abox_model: Option<&'a AboxModel>,
    /// The subject of the finished graph, and the node that was made for it.
    subject: Option<(Subject, NodeId)>,
    /// For a class, the pseudo-model of its complement.
    complements: FxHashMap<Concept, Option<PseudoModel>>,
    /// If evidence is wanted, the models found so far, each with its subject and that one's position.
    models: Vec<(Subject, Arc<Snapshot>, usize)>,
}

impl<'a> Tableau<'a> {
    /// A tableau with no individuals; enough for classes when the rules have no nominals.
    pub fn new(context: Context<'a>) -> Self {
        let mut graph = CompletionGraph::new(context.program, context.keeps_evidence);
        // This tells the counters whether their causes are wanted.
        graph.report(context.control);
        Self {
            context,
            graph,
            reuse: Reuse::new(context),
            search: Search::new(context.control),
            abox_model: None,
            subject: None,
            complements: FxHashMap::default(),
            models: Vec::new(),
        }
    }

    /// A model of the ontology, or `None` if it is inconsistent. A saturation must have its individuals.
    pub fn find_abox_model(context: Context<'a>) -> Result<Option<AboxModel>, Interrupt> {
        let mut tableau = Self::new(context);
        let start = tableau.load_assertions();
        let Self { graph, reuse, search, .. } = &mut tableau;
        if start.is_ok() {
            graph.open_level(None);
            // A domain is never empty. An individual that the saturation finished shows that as well.
            if context.program.individuals.count() == 0 {
                graph.create_root();
            }
        }
        if !search.run(graph, reuse, start)? {
            return Ok(None);
        }
        let snapshot = reuse.stand_ins.cache_model(graph, &reuse.blocking);
        let model = AboxModel::new(graph, &reuse.blocking, context.saturation, snapshot);
        model.keep_base(graph);
        Ok(Some(model))
    }

    /// A tableau with the individuals, which stay as `model` has them until a test disturbs them.
    pub fn with_individuals(context: Context<'a>, model: &'a AboxModel) -> Result<Self, Interrupt> {
        let mut tableau = Self::new(context);
        match model.take_base() {
            Some(mut base) => tableau.graph.swap_base(&mut base),
            None => match tableau.load_assertions() {
                Err(Stop::Interrupted(interrupt)) => return Err(*interrupt),
                loaded => loaded.expect("assertions that have a model load without a clash"),
            },
        }
        if tableau.graph.uses(Optimisation::DormantIndividuals) {
            tableau.graph.fall_dormant(&model.baseline);
        }
        tableau.abox_model = Some(model);
        Ok(tableau)
    }

    /// Draws from the assertions what needs no choice and no new node.
    fn load_assertions(&mut self) -> Applied {
        assertions::load(&mut self.graph, self.context)?;
        self.search.settle(&mut self.graph, &mut self.reuse)
    }

    /// The classes of `subject` in some model, or `None` if it is unsatisfiable.
    pub fn test(&mut self, subject: Subject) -> Result<Option<Memberships>, Interrupt> {
        self.subject = None;
        self.avoid(subject, &[])
    }

    /// Puts off guessing until tests turn out dearer.
    pub fn start_with_tests(&mut self) {
        self.graph.report(self.context.control);
        let may_guess = self.graph.uses(Optimisation::Guessing) && !self.context.program.traits.is_top_down;
        self.graph.steps_before_guessing =
            (may_guess && self.graph.uses(Optimisation::TestsFirst)).then_some(HEAD_START * STEPS_OF_A_GUESS);
    }

    /// The result of [`Self::test`], unless it is time to guess.
    pub fn test_if_cheap(&mut self, subject: Subject) -> Result<Option<Option<Memberships>>, Interrupt> {
        let Some(left) = &mut self.graph.steps_before_guessing else { return Ok(None) };
        *left += STEPS_OF_A_GUESS;
        self.subject = None;
        self.avoid_within(subject, &[], Patience::UntilGuessing)
    }

    /// Those of `possible` that `subject`, which must be satisfiable, is entailed to have, sorted.
    ///
    /// Each round looks for a model that lacks as many of them as it can. Avoiding the first is the first
    /// choice, so that one is either avoided or known.
    pub fn entailed(&mut self, subject: Subject, possible: Vec<Concept>) -> Result<Vec<Concept>, Interrupt> {
        let mut classes = Memberships { known: Vec::new(), possible };
        while let Some(&first) = classes.possible.first() {
            let found =
                self.avoid(subject, &classes.possible)?.expect("a satisfiable subject stays satisfiable");
            classes.narrow(&found);
            debug_assert!(classes.possible.first() != Some(&first), "{first:?} is neither avoided nor known");
        }
        Ok(classes.known)
    }

    /// Looks for a model in which `subject` lacks as many of `classes` as it can, the first above all.
    fn avoid(&mut self, subject: Subject, classes: &[Concept]) -> Result<Option<Memberships>, Interrupt> {
        Ok(self.avoid_within(subject, classes, Patience::Endless)?.expect("no search outlasts this patience"))
    }

    fn avoid_within(
        &mut self,
        subject: Subject,
        classes: &[Concept],
        patience: Patience,
    ) -> Result<Option<Option<Memberships>>, Interrupt> {
        self.graph.attribute(match subject {
            Subject::Element([first, second]) => {
                Cause::Test(if first == Concept::TOP { second } else { first })
            }
            Subject::Individual(_) => Cause::Individuals,
        });
        let (node, start) = match self.subject.take() {
            Some((current, node)) if current == subject => {
                self.graph.backtrack(1);
                (node, Ok(()))
            }
            _ => self.begin(subject),
        };
        let Self { graph, reuse, search, .. } = self;
        graph.set_goals(classes.iter().map(|&class| (node, !class)));
        match search.run_within(graph, reuse, start, patience)? {
            None => return Ok(None),
            Some(false) => return Ok(Some(None)),
            Some(true) => {}
        }
        self.subject = Some((subject, node));
        let snapshot = reuse.stand_ins.cache_model(graph, &reuse.blocking);
        self.models.extend(snapshot.map(|snapshot| (subject, snapshot, graph.survivor(node))));
        let certainty = Certainty::new(graph);
        Ok(Some(Some(certainty.memberships(certainty.equals(node)))))
    }

    /// The classes of some open individuals in one model that gives them as few as it can of the classes listed with
    /// them; `None` if that takes too long. The very first class is either avoided or known.
    pub fn avoid_together(
        &mut self,
        batch: &[(IndividualId, &[Concept])],
    ) -> Result<Option<Vec<Memberships>>, Interrupt> {
        self.open_test();
        let Self { graph, reuse, search, .. } = self;
        let node = |individual| graph.representative(individual).expect("an open individual is loaded").0;
        let nodes: Vec<_> = batch.iter().map(|entry| node(entry.0)).collect();
        let by_node = nodes.iter().zip(batch);
        let goals: Vec<_> =
            by_node.flat_map(|(&node, entry)| entry.1.iter().map(move |&class| (node, !class))).collect();
        graph.set_batch(&goals);
        // Where no individual is dormant, none is resumed.
        let urgent = if graph.uses(Optimisation::DormantIndividuals) { 1 } else { goals.len() };
        graph.set_goals(goals.iter().copied().take(urgent));
        let size = goals.len() + graph.invalidated().count();
        let patience = if batch.len() > 1 {
            Patience::Setbacks(BATCH_PATIENCE * size as u64)
        } else {
            Patience::Endless
        };
        let Some(is_satisfiable) = search.run_within(graph, reuse, Ok(()), patience)? else {
            return Ok(None);
        };
        assert!(is_satisfiable, "consistent assertions stay consistent");
        let snapshot = reuse.stand_ins.cache_model(graph, &reuse.blocking);
        self.models
            .extend(snapshot.map(|it| (Subject::Individual(batch[0].0), it, graph.survivor(nodes[0]))));
        let certainty = Certainty::new(graph);
        Ok(Some(nodes.into_iter().map(|node| certainty.memberships(certainty.equals(node))).collect()))
    }

    fn open_test(&mut self) {
        self.subject = None;
        self.graph.backtrack(0);
        self.graph.set_batch(&[]);
        self.reuse.blocking.reset();
        self.graph.open_level(None);
    }

    fn begin(&mut self, subject: Subject) -> (NodeId, Applied) {
        self.open_test();
        let graph = &mut self.graph;
        match subject {
            Subject::Element(concepts) => {
                let node = graph.create_root();
                (node, concepts.into_iter().try_for_each(|concept| graph.add(node, concept, Reason::GIVEN)))
            }
            Subject::Individual(individual) => {
                let (node, _) = graph.representative(individual).expect("an open individual is loaded");
                graph.examine(node);
                (node, Ok(()))
            }
        }
    }

    /// The models found since the last call, each with its subject and that one's position. There are none
    /// unless evidence is kept.
    pub fn take_models(&mut self) -> Vec<(Subject, Arc<Snapshot>, usize)> {
        std::mem::take(&mut self.models)
    }

    /// The pseudo-model of the subject of the last test, if that was a satisfiable element that needs no individual.
    pub fn pseudo_model(&self) -> Option<PseudoModel> {
        let (graph, node) = (&self.graph, self.graph.survivor(self.subject?.1));
        let position = node.checked_sub(graph.base_count())?;
        reliance_on_individuals(graph, &self.reuse.blocking)[position].as_ref().filter(|it| it.is_empty())?;
        PseudoModel::new(graph.program(), graph[node].label.entries().iter().map(|entry| entry.0))
    }

    /// Whether so many possible subsumers are worth [`Self::drop_mergeable`]. Evidence takes real models.
    pub fn is_worth_merging(&self, possible: &[Concept]) -> bool {
        let is_unlisted = |class: &&Concept| !self.context.program.is_false_unless_listed(**class);
        self.graph.uses(Optimisation::ModelMerging)
            && !self.context.keeps_evidence
            && possible.iter().filter(is_unlisted).count() >= MIN_MERGE_CANDIDATES
    }

    /// Drops from `possible` each class whose complement merges with `model`.
    pub fn drop_mergeable(
        &mut self,
        model: &PseudoModel,
        possible: &mut Vec<Concept>,
    ) -> Result<(), Interrupt> {
        for &class in possible.iter().filter(|&&class| !model.contains(class)) {
            if !self.complements.contains_key(&class) {
                let found = self.pseudo_model_of(!class)?;
                self.complements.insert(class, found);
            }
        }
        let program = self.context.program;
        possible.retain(|&class| {
            let merges = matches!(self.complements.get(&class), Some(Some(other)) if other.merges_with(model, program));
            self.graph.attribute(Cause::Subsumer(class));
            self.graph.count(Counter::ModelMerges, usize::from(merges));
            !merges
        });
        self.graph.report_if_due(self.context.control);
        Ok(())
    }

    fn pseudo_model_of(&mut self, concept: Concept) -> Result<Option<PseudoModel>, Interrupt> {
        if let (Some(node), Some(saturation)) =
            (self.reuse.stand_ins.finished_node(concept)?, self.context.saturation)
        {
            return Ok(PseudoModel::new(self.context.program, saturation.label(node)));
        }
        Ok(self.test(Subject::Element([concept, Concept::TOP]))?.and_then(|_| self.pseudo_model()))
    }
}

impl Drop for Tableau<'_> {
    fn drop(&mut self) {
        if let Some(model) = self.abox_model.filter(|_| !std::thread::panicking()) {
            model.keep_base(&mut self.graph);
        }
        self.graph.report(self.context.control);
    }
}
