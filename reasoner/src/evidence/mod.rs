//! Verification: every "no entailment" rests on a pre-model that the independent checker has accepted.
//!
//! An accepted model bounds the classes that an element can be entailed to have. An answer stands only if it lists
//! every class within the bounds of all models that were found for its subject.
//!
//! An ontology with SWRL rules takes the same path without verification too, since the rules must see each model.

mod assembly;
mod readings;
mod report;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use absorb_checker::{Checker, Model, PreModel};
use absorb_kb::syntax::{Axiom, Ontology, Vocabulary};
use absorb_kb::{
    AxiomId, ClassId, Concept, Control, Counter, IndividualId, Interrupt, KnowledgeBase, RuleSet, Statistics,
    Violation, for_each_role_inclusion,
};
use absorb_program::Program;
use absorb_saturation::{Graph, SaturatedNodeId};
use absorb_tableau::{Snapshot, Subject};
pub(crate) use assembly::Exhibit;
use assembly::{Sources, assemble};
use readings::Readings;
use rustc_hash::FxHashMap;

use crate::rules::Grounder;

/// Models that leave the individuals alone are checked together, once they have this many nodes.
const BATCH_NODES: usize = 1 << 18;

/// Puts an axiom of an ontology into words.
pub type Phrasing = fn(&Ontology, &Axiom) -> String;

/// What answers are checked against, under any plan.
#[derive(Clone)]
pub(crate) struct Audit {
    ontology: Arc<Ontology>,
    /// The axioms outside OWL 2 DL, sorted.
    left_out: Vec<AxiomId>,
    phrasing: Phrasing,
    /// Whether the models are checked. If not, they are put together only for `rules`.
    is_checked: bool,
    rules: Option<Arc<Grounder>>,
}

impl Audit {
    pub fn new(ontology: &Ontology, violations: &[Violation], phrasing: Phrasing) -> Self {
        let left_out = violations.iter().map(|violation| violation.axiom).collect();
        Self { ontology: Arc::new(ontology.clone()), left_out, phrasing, is_checked: true, rules: None }
    }

    /// Shows each model to `rules`, and checks it first if there is a phrasing to `verify` with.
    pub fn of_rules(
        ontology: Arc<Ontology>,
        violations: &[Violation],
        verify: Option<Phrasing>,
        rules: Arc<Grounder>,
    ) -> Self {
        let left_out = violations.iter().map(|violation| violation.axiom).collect();
        let phrasing = verify.unwrap_or(|_, axiom| format!("{axiom:?}"));
        Self { ontology, left_out, phrasing, is_checked: verify.is_some(), rules: Some(rules) }
    }

    /// Whether the checker is given an axiom. It needs some to read a pre-model at all.
    fn uses(&self, id: AxiomId) -> bool {
        let axiom = &self.ontology.axioms[id.index()];
        let mut gives_meaning = matches!(
            axiom,
            Axiom::SubDataPropertyOf(..) | Axiom::EquivalentDataProperties(_) | Axiom::DatatypeDefinition(..)
        );
        for_each_role_inclusion(axiom, |_, _| gives_meaning = true);
        (self.is_checked || gives_meaning) && self.left_out.binary_search(&id).is_err()
    }
}

/// Whose classes a model bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Holder {
    Class(ClassId),
    Individual(IndividualId),
}

/// The engines of one plan, as far as their models depend on them.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub program: &'a Program,
    pub saturation: Option<&'a Graph>,
    /// The model of the assertions, unless that of the saturation is meant.
    pub base: Option<&'a Snapshot>,
    pub control: &'a Control,
}

impl Scene<'_> {
    /// The pre-model of the individuals, unchecked. Only its edges and values have a meaning.
    pub fn skeleton(self, names: &Vocabulary) -> Result<PreModel, Interrupt> {
        let Self { program, saturation, base, control } = self;
        let readings = &Readings::default();
        Ok(assemble(Sources { names, program, saturation, readings, base, control }, &[])?.0)
    }
}

/// Checks the models of one plan.
pub(crate) struct Verifier {
    audit: Audit,
    readings: Readings,
    checker: Mutex<Checker>,
    /// The models that wait for their check, and how many nodes they have.
    pending: Mutex<(Vec<(Subject, Exhibit)>, usize)>,
    /// The models of classes that the saturation has guessed.
    guesses: Mutex<Vec<(Subject, Exhibit)>>,
    /// The classes that each holder has in all accepted models, sorted.
    bounds: Mutex<FxHashMap<Holder, Vec<ClassId>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Verifier {
    pub fn new(audit: &Audit, kb: &KnowledgeBase, rules: &RuleSet) -> Result<Self, Interrupt> {
        let mut readings = Readings::new(kb, rules);
        readings.definitions.extend(audit.rules.iter().flat_map(|rules| rules.probes.clone()));
        let checker = Checker::new(&audit.ontology, |axiom| audit.uses(axiom), &readings.definitions)
            .map_err(|rejection| report::rejected(audit, &PreModel::default(), rejection))?;
        let (pending, guesses, bounds) = Default::default();
        Ok(Self { audit: audit.clone(), readings, checker: Mutex::new(checker), pending, guesses, bounds })
    }

    /// The pre-model of the individuals and `exhibits`, unchecked, with the node of each exhibit.
    pub fn pre_model(&self, scene: Scene, exhibits: &[Exhibit]) -> Result<(PreModel, Vec<u32>), Interrupt> {
        let Scene { program, saturation, base, control } = scene;
        let names = &self.audit.ontology.vocabulary;
        assemble(Sources { names, program, saturation, readings: &self.readings, base, control }, exhibits)
    }

    /// Checks the pre-model of the individuals and `exhibits`, and lets `read` look at it and at their nodes.
    pub fn inspect<T>(
        &self,
        scene: Scene,
        exhibits: &[Exhibit],
        read: impl FnOnce(&mut Model, &PreModel, &[u32]) -> Result<T, Interrupt>,
    ) -> Result<T, Interrupt> {
        let (pre_model, foci) = self.pre_model(scene, exhibits)?;
        let mut checker = lock(&self.checker);
        let mut model = (checker.check(&pre_model, scene.control))
            .map_err(|rejection| report::rejected(&self.audit, &pre_model, rejection))?;
        if self.audit.is_checked {
            let mut counts = Statistics::default();
            counts.add(Counter::CheckedModels, 1);
            counts.add(Counter::CheckedNodes, pre_model.nodes.len());
            scene.control.record(&mut counts);
        }
        if let Some(rules) = &self.audit.rules {
            rules.inspect(&mut model, &pre_model)?;
        }
        read(&mut model, &pre_model, &foci)
    }

    /// Fails unless the element at `node` has both `concepts`, which are classes or their complements.
    pub fn require(
        &self,
        model: &mut Model,
        pre_model: &PreModel,
        node: u32,
        concepts: [Concept; 2],
    ) -> Result<(), Interrupt> {
        for concept in concepts.into_iter().filter(|_| self.audit.is_checked) {
            let class = ClassId(concept.pair_index() as u32);
            if model.is_in(node, class) != Some(!concept.is_negated()) {
                return Err(report::misses_subject(
                    &self.audit,
                    pre_model,
                    node,
                    class,
                    concept.is_negated(),
                ));
            }
        }
        Ok(())
    }

    /// Checks `models` as one, and tightens the bounds of their subjects. If `bounds_individuals` is set, it tightens
    /// those of all individuals too.
    pub fn accept(
        &self,
        scene: Scene,
        models: Vec<(Subject, Exhibit)>,
        bounds_individuals: bool,
    ) -> Result<(), Interrupt> {
        let (subjects, exhibits): (Vec<_>, Vec<_>) = models.into_iter().unzip();
        self.inspect(scene, &exhibits, |model, pre_model, foci| {
            if !self.audit.is_checked {
                return Ok(());
            }
            let mut holders = Vec::new();
            for (&subject, &node) in subjects.iter().zip(foci) {
                if let Subject::Element(concepts @ [class, _]) = subject {
                    self.require(model, pre_model, node, concepts)?;
                    holders.extend(
                        (!class.is_negated())
                            .then_some((Holder::Class(ClassId(class.pair_index() as u32)), node)),
                    );
                }
            }
            for (id, node) in (0..).zip(&pre_model.nodes).filter(|_| bounds_individuals) {
                holders
                    .extend(node.individuals.iter().map(|&individual| (Holder::Individual(individual), id)));
            }
            let possible = model.possible_classes(&holders.iter().map(|holder| holder.1).collect::<Vec<_>>());
            let mut bounds = lock(&self.bounds);
            for (holder, node) in holders {
                let here = &possible[&node];
                let tighten = |bound: &mut Vec<_>| bound.retain(|class| here.binary_search(class).is_ok());
                bounds.entry(holder).and_modify(tighten).or_insert_with(|| here.clone());
            }
            Ok(())
        })
    }

    /// Takes the models that tests have found. One that has changed an individual is checked at once.
    pub fn submit(
        &self,
        scene: Scene,
        models: Vec<(Subject, Arc<Snapshot>, usize)>,
    ) -> Result<(), Interrupt> {
        for (subject, snapshot, position) in models {
            let (size, has_individuals) =
                (snapshot.nodes.len(), snapshot.nodes.values().any(|it| !it.individuals.is_empty()));
            let model = (subject, Exhibit::Tested(snapshot, position));
            if has_individuals {
                self.accept(scene, vec![model], !matches!(subject, Subject::Element(_)))?;
                continue;
            }
            let mut pending = lock(&self.pending);
            pending.0.push(model);
            pending.1 += size;
            if pending.1 >= BATCH_NODES {
                drop(pending);
                self.flush(scene)?;
            }
        }
        Ok(())
    }

    /// Keeps a guessed model, to be checked with the finished nodes that it shares most of its successors with.
    pub fn note_guess(&self, subject: Subject, node: SaturatedNodeId) {
        lock(&self.guesses).push((subject, Exhibit::Saturated(node)));
    }

    /// The guessed models so far.
    pub fn guesses(&self) -> Vec<(Subject, Exhibit)> {
        lock(&self.guesses).clone()
    }

    /// Checks the models that wait. They stay if the check is interrupted.
    pub fn flush(&self, scene: Scene) -> Result<(), Interrupt> {
        let mut pending = lock(&self.pending);
        if !pending.0.is_empty() {
            self.accept(scene, pending.0.clone(), false)?;
            *pending = Default::default();
        }
        Ok(())
    }

    /// Fails unless accepted models show that `holder` is not entailed to have any class but the sorted `claimed`.
    pub fn confirm(&self, holder: Holder, claimed: &[ClassId]) -> Result<(), Interrupt> {
        match lock(&self.bounds)
            .get(&holder)
            .map(|bound| bound.iter().find(|it| claimed.binary_search(it).is_err()))
        {
            Some(None) => Ok(()),
            _ if !self.audit.is_checked => Ok(()),
            unrefuted => Err(report::unsupported(&self.audit, holder, unrefuted.flatten().copied())),
        }
    }

    /// The number of individuals that the author wrote.
    pub fn individual_count(&self) -> usize {
        self.audit.ontology.vocabulary.individuals.len()
    }
}
