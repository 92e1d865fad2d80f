//! The engines under one plan, and the questions that one test answers.

use std::sync::OnceLock;

use absorb_checker::{Model, PreModel};
use absorb_kb::syntax::Vocabulary;
use absorb_kb::{
    Concept, Control, IndividualId, Interrupt, KnowledgeBase, Optimisation, Options, Phase, RuleSet,
};
use absorb_program::Program;
use absorb_saturation::{Graph, NominalMask, Saturator};
use absorb_tableau::{AboxModel, Context, ModelCache, Subject, Tableau};

use crate::evidence::{Audit, Exhibit, Scene, Verifier};
use crate::lazy::Lazy;

const ANYTHING: Subject = Subject::Element([Concept::TOP; 2]);

/// The compiled rules of one plan, with what the engines have built on them.
pub(crate) struct Engines {
    pub program: Program,
    pub saturation: Option<Graph>,
    cache: ModelCache,
    /// `None` inside if the ontology is inconsistent.
    consistency: Lazy<Option<Consistency>>,
    abox_model: Lazy<Option<AboxModel>>,
    /// Under verification, with what this plan has found: it has evidence for nothing else.
    verifier: Option<(Verifier, Known)>,
}

/// How an ontology was found to be consistent.
#[derive(Clone, Copy)]
struct Consistency {
    /// The nominals at which the saturation is not a model.
    changed: NominalMask,
    /// Whether the saturation finished every individual.
    is_saturated: bool,
}

impl Engines {
    /// Compiles `rules`, which stand for the inclusions and equivalences of `kb`.
    pub fn new(
        mut kb: KnowledgeBase,
        rules: RuleSet,
        vocabulary: &Vocabulary,
        options: Options,
        audit: Option<&Audit>,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        (kb.inclusions, kb.equivalences) = Default::default();
        let verifier = audit.map(|audit| Verifier::new(audit, &kb, &rules)).transpose()?;
        let program = Program::new(kb, rules, vocabulary, options, control)?;
        Ok(Self {
            saturation: options.uses(Optimisation::Saturation).then(|| Graph::new(&program)),
            program,
            cache: ModelCache::default(),
            consistency: Lazy::default(),
            abox_model: Lazy::default(),
            verifier: verifier.map(|verifier| (verifier, Known::default())),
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
    /// What tests have found, as far as this run may use it.
    pub(crate) fn known(&self) -> &Known {
        self.engines.verifier.as_ref().map_or(self.known, |verifier| &verifier.1)
    }

    pub(crate) fn verifier(&self) -> Option<&Verifier> {
        self.engines.verifier.as_ref().map(|verifier| &verifier.0)
    }

    /// What the models of tests rest on.
    pub(crate) fn scene(&self) -> Scene<'_> {
        let base = self.engines.abox_model.get().and_then(|model| model.as_ref()?.snapshot());
        Scene {
            program: &self.program,
            saturation: self.saturation.as_ref(),
            base: base.map(|base| &**base),
            control: &self.control,
        }
    }

    /// What finished saturation nodes rest on: the model by which the ontology is consistent.
    pub(crate) fn saturated_scene(&self) -> Scene<'_> {
        let is_saturated = self.consistency.get().copied().flatten().is_some_and(|it| it.is_saturated);
        Scene { base: self.scene().base.filter(|_| !is_saturated), ..self.scene() }
    }

    /// Under verification, hands over the models that a tableau has found.
    pub(crate) fn submit_models(&self, tableau: &mut Tableau) -> Result<(), Interrupt> {
        self.verifier().map_or(Ok(()), |verifier| verifier.submit(self.scene(), tableau.take_models()))
    }

    /// Whether some element can have both `concepts`.
    pub(crate) fn are_compatible(&self, concepts: [Concept; 2]) -> Result<bool, Interrupt> {
        Ok(self.find_element(concepts, |_, _, _| ())?.is_some())
    }

    /// Looks for an element with both `concepts`. Under verification, `read` is shown the checked model and the
    /// element's node, and what it makes of them is returned.
    pub(crate) fn find_element<T>(
        &self,
        concepts: [Concept; 2],
        read: impl FnOnce(&mut Model, &PreModel, u32) -> T,
    ) -> Result<Option<Option<T>>, Interrupt> {
        let Some(changed) = self.changed_nominals()? else { return Ok(None) };
        self.control.enter(Phase::Classifying, 0);
        let mut found = None;
        if let Some(graph) = &self.saturation {
            let mut core = smallvec::SmallVec::from_buf(concepts);
            absorb_saturation::normalise_core(&mut core);
            let id = self.saturator(graph).saturate(&core)?;
            let node = graph.node(id);
            if node.is_clashed {
                return Ok(None);
            }
            let is_finished = node.status.is_finished(changed) && !node.is_nominal;
            found = is_finished.then(|| (self.saturated_scene(), Exhibit::Saturated(id)));
        }
        if found.is_none() {
            let mut tableau = self.class_tableau()?;
            if tableau.test(Subject::Element(concepts))?.is_none() {
                return Ok(None);
            }
            found =
                tableau.take_models().pop().map(|model| (self.scene(), Exhibit::Tested(model.1, model.2)));
        }
        let Some(verifier) = self.verifier() else { return Ok(Some(None)) };
        let (scene, exhibit) = found.expect("under verification a tableau keeps its models");
        verifier.inspect(scene, &[exhibit], |model, pre_model, foci| {
            verifier.require(model, pre_model, foci[0], concepts)?;
            Ok(Some(Some(read(model, pre_model, foci[0]))))
        })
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
            keeps_evidence: self.verifier().is_some(),
        }
    }

    /// Checks consistency, by the saturation alone if that finishes every individual.
    pub(crate) fn changed_nominals(&self) -> Result<Option<NominalMask>, Interrupt> {
        self.check_consistency(false)
    }

    /// Checks consistency, unless that is done. `keeps_graph` spares [`Self::model_of_assertions`] a second search.
    pub(crate) fn check_consistency(&self, keeps_graph: bool) -> Result<Option<NominalMask>, Interrupt> {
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
                    if let Some(verifier) = self.verifier() {
                        let element = anything.map(|node| (ANYTHING, Exhibit::Saturated(node)));
                        verifier.accept(
                            Scene { base: None, ..self.scene() },
                            element.into_iter().collect(),
                            true,
                        )?;
                    }
                    let changed = if patches { NominalMask::default() } else { NominalMask::ALL };
                    return Ok(Some(Consistency { changed, is_saturated: true }));
                }
            }
            if keeps_graph && self.verifier().is_none() {
                self.abox_model.get_or_try(|| self.abox_model_with_graph())?;
            }
            Ok(self
                .abox_model()?
                .map(|model| Consistency { changed: model.changed_nominals(), is_saturated: false }))
        };
        Ok(self.consistency.get_or_try(check)?.map(|consistency| consistency.changed))
    }

    /// The edges and values of a model of the assertions; `None` if there is none. Under verification it is the one
    /// that was checked.
    pub(crate) fn model_of_assertions(&self, names: &Vocabulary) -> Result<Option<PreModel>, Interrupt> {
        self.changed_nominals()?;
        let Some(Some(Consistency { is_saturated, .. })) = self.consistency.get() else { return Ok(None) };
        if *is_saturated || self.scene().base.is_some() {
            return self.saturated_scene().skeleton(names).map(Some);
        }
        let model = self.abox_model_with_graph()?.expect("the ontology is consistent");
        Scene { base: model.snapshot().map(|base| &**base), ..self.scene() }.skeleton(names).map(Some)
    }

    /// It has a cache of its own, since the other tableaux keep no evidence of what they cache.
    fn abox_model_with_graph(&self) -> Result<Option<AboxModel>, Interrupt> {
        let cache = &ModelCache::default();
        Tableau::find_abox_model(Context { cache, keeps_evidence: true, ..self.context() })
    }

    pub(crate) fn abox_model(&self) -> Result<Option<&AboxModel>, Interrupt> {
        let find = || {
            let model = Tableau::find_abox_model(self.context())?;
            if let (Some(verifier), Some(base)) =
                (self.verifier(), model.as_ref().and_then(AboxModel::snapshot))
            {
                // Without individuals, the first node shows that the domain is not empty.
                let element = (self.program.individuals.count() == 0)
                    .then(|| (ANYTHING, Exhibit::Tested(base.clone(), 0)));
                verifier.accept(
                    Scene { base: Some(base), ..self.scene() },
                    element.into_iter().collect(),
                    true,
                )?;
            }
            Ok(model)
        };
        self.abox_model.get_or_try(find).map(Option::as_ref)
    }

    /// The classes that `individual` has without a choice in the model of the assertions, if that has been built.
    pub(crate) fn known_classes(&self, individual: IndividualId) -> &[Concept] {
        let memberships = self.abox_model.get().and_then(|model| model.as_ref()?.memberships(individual));
        memberships.map_or(&[], |memberships| &memberships.known)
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
