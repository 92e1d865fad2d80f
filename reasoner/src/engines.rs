//! The engines under one plan, and the questions that one test answers.

use std::sync::OnceLock;

use absorb_kb::syntax::Vocabulary;
use absorb_kb::{Concept, Control, Interrupt, KnowledgeBase, Optimisation, Options, Phase, RuleSet};
use absorb_program::Program;
use absorb_saturation::{Graph, NominalMask, Saturator};
use absorb_tableau::{AboxModel, Context, ModelCache, Subject, Tableau};

use crate::lazy::Lazy;

/// The compiled rules of one plan, with what the engines have built on them.
pub(crate) struct Engines {
    pub program: Program,
    pub saturation: Option<Graph>,
    cache: ModelCache,
    /// For a consistent ontology, the nominals at which the saturation is not a model.
    consistency: Lazy<Option<NominalMask>>,
    abox_model: Lazy<Option<AboxModel>>,
}

impl Engines {
    /// Compiles `rules`, which stand for the inclusions and equivalences of `kb`.
    pub fn new(
        mut kb: KnowledgeBase,
        rules: RuleSet,
        vocabulary: &Vocabulary,
        options: Options,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        (kb.inclusions, kb.equivalences) = Default::default();
        let program = Program::new(kb, rules, vocabulary, options, control)?;
        Ok(Self {
            saturation: options.uses(Optimisation::Saturation).then(|| Graph::new(&program)),
            program,
            cache: ModelCache::default(),
            consistency: Lazy::default(),
            abox_model: Lazy::default(),
        })
    }
}

/// The sorted subsumers of a class that was tested, or `None` if it is unsatisfiable.
pub(crate) type TestedClass = OnceLock<Option<Box<[Concept]>>>;

/// What tests have found. It is about the author's names alone, so it holds under every plan.
#[derive(Default)]
pub(crate) struct Known {
    /// By class.
    pub subsumers: OnceLock<Vec<TestedClass>>,
    /// By individual, all its classes.
    pub types: OnceLock<Vec<OnceLock<Vec<Concept>>>>,
}

/// The work on one question under one plan.
pub(crate) struct Run<'a> {
    pub engines: &'a Engines,
    pub known: &'a Known,
    pub threads: usize,
    pub control: Control,
}

impl std::ops::Deref for Run<'_> {
    type Target = Engines;

    fn deref(&self) -> &Engines {
        self.engines
    }
}

impl Run<'_> {
    /// Whether some element can have both `concepts`.
    pub(crate) fn are_compatible(&self, concepts: [Concept; 2]) -> Result<bool, Interrupt> {
        let Some(changed) = self.changed_nominals()? else { return Ok(false) };
        self.control.enter(Phase::Classifying, 0);
        if let Some(graph) = &self.saturation {
            let mut core = smallvec::SmallVec::from_buf(concepts);
            absorb_saturation::normalise_core(&mut core);
            let node = graph.node(self.saturator(graph).saturate(&core)?);
            if node.is_clashed || node.status.is_finished(changed) && !node.is_nominal {
                return Ok(!node.is_clashed);
            }
        }
        Ok(self.class_tableau()?.test(Subject::Element(concepts))?.is_some())
    }

    pub(crate) fn saturator<'a>(&'a self, graph: &'a Graph) -> Saturator<'a> {
        Saturator::new(&self.program, graph, &self.control)
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context {
            program: &self.program,
            saturation: self.saturation.as_ref(),
            cache: &self.cache,
            control: &self.control,
            keeps_evidence: false,
        }
    }

    /// Checks consistency, by the saturation alone if that finishes every individual.
    pub(crate) fn changed_nominals(&self) -> Result<Option<NominalMask>, Interrupt> {
        let check = || {
            self.control.enter(Phase::Consistency, 0);
            if let Some(graph) = &self.saturation {
                let mut saturator = self.saturator(graph);
                saturator.saturate_individuals()?;
                let anything = (self.program.individuals.count() == 0)
                    .then(|| saturator.saturate(&[Concept::TOP]))
                    .transpose()?;
                let individuals =
                    self.program.individuals.ids().filter_map(|individual| graph.individual(individual));
                let nodes: Vec<_> = individuals.chain(anything).map(|node| graph.node(node)).collect();
                if nodes.iter().any(|node| node.is_clashed) {
                    return Ok(None);
                }
                if nodes.iter().all(|node| !node.status.is_critical) {
                    let patches = self.program.options.uses(Optimisation::Patching);
                    return Ok(Some(if patches { NominalMask::default() } else { NominalMask::ALL }));
                }
            }
            Ok(self.abox_model()?.map(AboxModel::changed_nominals))
        };
        self.consistency.get_or_try(check).copied()
    }

    pub(crate) fn abox_model(&self) -> Result<Option<&AboxModel>, Interrupt> {
        self.abox_model.get_or_try(|| Tableau::find_abox_model(self.context())).map(Option::as_ref)
    }

    /// The model that tests of classes start from. Without nominals they can ignore the individuals.
    pub(crate) fn nominal_model(&self) -> Result<Option<&AboxModel>, Interrupt> {
        if self.program.traits.rules_have_nominals { self.abox_model() } else { Ok(None) }
    }

    /// Each further thread must load the individuals, which pays only for enough tests.
    pub(crate) fn test_threads(&self, tests: usize, model: Option<&AboxModel>) -> usize {
        self.threads.min(1 + tests / model.map_or(1, |model| model.load_cost().max(1)))
    }

    /// A tableau for the classes of a consistent ontology.
    pub(crate) fn class_tableau(&self) -> Result<Tableau<'_>, Interrupt> {
        match self.nominal_model()? {
            Some(model) => Tableau::with_individuals(self.context(), model),
            None => Ok(Tableau::new(self.context())),
        }
    }
}
