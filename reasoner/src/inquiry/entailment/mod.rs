//! Whether axioms follow from an ontology.
//!
//! An axiom follows if nothing can be a counterexample to it. Nearly every counterexample is a class
//! expression, so one reasoner over the premise and some fresh names decides a whole conclusion.

mod anonymous;
mod goals;
mod keys;
mod rules;
mod sketch;

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology, Vocabulary};
use absorb_kb::{ClassId, Concept, IndividualId, Interrupt, Optimisation, Phase};
use rustc_hash::FxHashSet;

use super::excerpt::{Excerpt, Extend};
use super::{Inquiry, InquiryError, step_settings};
use crate::{Phrasing, Reasoner, Settings};
use goals::{Goal, Goals};
use sketch::Sketcher;
pub use sketch::{Sketch, SketchedEdge, SketchedElement};

/// Whether a conclusion follows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    /// The position of the first axiom that does not follow; none if all do.
    pub unentailed: Option<usize>,
    /// What was not interpreted in the conclusion, and in the part of the premise that bears on it.
    pub data_warnings: Vec<absorb_datatypes::Warning>,
}

impl Inquiry {
    /// Decides whether all of `conclusion` follows.
    ///
    /// Anonymous individuals are existential. The axioms that share them stand or fall together.
    pub fn entails(&self, names: &Vocabulary, conclusion: &[Axiom]) -> Result<Verdict, InquiryError> {
        if !self.reasoner.is_consistent()? {
            return Ok(Verdict::default());
        }
        let (prover, positions) = self.prover(names, conclusion, &self.settings)?;
        let mut verdict =
            Verdict { unentailed: None, data_warnings: prover.reasoner.data_warnings().to_vec() };
        for (claim, position) in positions.into_iter().enumerate() {
            if !prover.proves(claim)? {
                verdict.unentailed = Some(position);
                break;
            }
            self.settings.control.advance(1);
        }
        Ok(verdict)
    }

    /// The position of the first axiom of `conclusion` that does not follow, and the telling part of a checked model in
    /// which it is false. The sketch has the ids of `names`.
    pub fn counter_example(
        &self,
        names: &Vocabulary,
        conclusion: &[Axiom],
        phrasing: Phrasing,
    ) -> Result<Option<(usize, Sketch)>, InquiryError> {
        if !self.reasoner.is_consistent()? {
            return Ok(None);
        }
        // On one thread the model is the same in every run.
        let settings = Settings { verify: Some(phrasing), threads: 1, ..self.settings.clone() };
        let (prover, positions) = self.prover(names, conclusion, &settings)?;
        for (claim, position) in positions.into_iter().enumerate() {
            if let Some(refutation) = prover.refute(claim)? {
                return Ok(Some((position, prover.sketch(names, &conclusion[position], refutation)?)));
            }
        }
        Ok(None)
    }

    /// For each of `claims`, whether it follows from the consistent ontology.
    pub(super) fn entails_each(&self, claims: &[Axiom]) -> Result<Vec<bool>, InquiryError> {
        let (prover, positions) = self.prover(&self.ontology.vocabulary, claims, &self.settings)?;
        let mut entailed = vec![true; claims.len()];
        for (claim, position) in positions.into_iter().enumerate() {
            entailed[position] = prover.proves(claim)?;
            self.settings.control.advance(1);
        }
        Ok(entailed)
    }

    /// A prover for the `claims` that the ontology does not state, and their positions.
    fn prover(
        &self,
        names: &Vocabulary,
        claims: &[Axiom],
        settings: &Settings,
    ) -> Result<(Prover, Vec<usize>), InquiryError> {
        self.settings.control.enter(Phase::Querying, 0);
        let mut untold: FxHashSet<_> = claims.iter().collect();
        // Some rules can be decided in no other way.
        let accepts_told = self.settings.plan.options.uses(Optimisation::ToldEntailments);
        let told = self.usable_axioms().filter(|(_, axiom)| accepts_told || matches!(axiom, Axiom::Rule(_)));
        told.for_each(|(_, axiom)| _ = untold.remove(axiom));
        let is_open = |claim| untold.contains(claim) || !anonymous::mentions(claim, names).is_empty();
        let positions: Vec<_> = (0..claims.len()).filter(|&position| is_open(&claims[position])).collect();
        let open: Vec<_> = positions.iter().map(|&position| claims[position].clone()).collect();
        self.settings.control.enter(Phase::Querying, open.len());
        match Prover::new(self.excerpt(names, &open, settings), &open, settings) {
            Err(InquiryError::OutsideDl { position, reason }) => {
                Err(InquiryError::OutsideDl { position: positions[position], reason })
            }
            prover => Ok((prover?, positions)),
        }
    }
}

/// A premise, extended so that each of some claims can be decided.
pub(super) struct Prover {
    ontology: Ontology,
    reasoner: Reasoner,
    settings: Settings,
    /// For each claim, what must hold for it to follow.
    goals: Vec<Vec<Goal>>,
}

impl Prover {
    /// `claims` are in the ids of the premise's source.
    pub fn new(mut premise: Excerpt, claims: &[Axiom], settings: &Settings) -> Result<Self, InquiryError> {
        let claims: Vec<_> = claims.iter().map(|claim| premise.translate(claim)).collect();
        let mut builder = Goals::new(premise.ontology, claims.len());
        anonymous::add_claims(&mut builder, &claims)?;
        let task = match builder.by_claim.as_slice() {
            [goals] if goals.len() == 1 => goals[0].task(),
            _ => Task::Classify,
        };
        let reasoner = Reasoner::new(&builder.ontology, &step_settings(settings, task))?;
        if let Some(position) = reasoner.violations().iter().find_map(|broken| builder.claim_of(broken.axiom))
        {
            return Err(InquiryError::OutsideDl { position, reason: COMPOSITE_ROLE });
        }
        let settings = step_settings(settings, Task::Consistency);
        Ok(Self { ontology: builder.ontology, reasoner, settings, goals: builder.by_claim })
    }

    pub fn proves(&self, claim: usize) -> Result<bool, Interrupt> {
        Ok(self.refute(claim)?.is_none())
    }

    fn refute(&self, claim: usize) -> Result<Option<Refutation>, Interrupt> {
        self.goals[claim].iter().find_map(|goal| self.miss(goal).transpose()).transpose()
    }

    fn miss(&self, goal: &Goal) -> Result<Option<Refutation>, Interrupt> {
        Ok(match goal {
            &Goal::Subclass(sub, sup) => {
                let holds = match sup {
                    ClassId::NOTHING => !self.reasoner.is_satisfiable(sub)?,
                    _ => self.reasoner.is_subclass(sub, sup)?,
                };
                (!holds).then_some(Refutation::Element(sub, sup))
            }
            Goal::Inhabited(class) => {
                let mut emptied = self.ontology.clone();
                emptied.add(Axiom::SubClassOf(ClassExpr::Class(*class), ClassExpr::NOTHING));
                let is_possible = Reasoner::new(&emptied, &self.settings)?.is_consistent()?;
                is_possible.then(|| Refutation::Model(emptied.into(), Vec::new()))
            }
            Goal::Key(key) => key
                .twins(&self.ontology, &self.settings)?
                .map(|twins| Refutation::Model(twins.ontology.into(), twins.pair.into())),
            Goal::Rule(rule) => rule
                .breach(&self.ontology, &self.settings)?
                .map(|(ontology, members)| Refutation::Model(ontology.into(), members)),
        })
    }

    /// The prover must verify, and have the ids of `names`.
    fn sketch(&self, names: &Vocabulary, claim: &Axiom, refutation: Refutation) -> Result<Sketch, Interrupt> {
        let found = match refutation {
            Refutation::Element(sub, sup) => {
                let sketcher = Sketcher::new(names, &self.ontology, claim);
                let concepts = [Concept::class(sub), !Concept::class(sup)];
                self.reasoner.read_element(concepts, |model, pre_model, node| {
                    sketcher.sketch(model, pre_model, &[node])
                })?
            }
            Refutation::Model(ontology, mut members) => {
                members.extend(claim.entities().into_iter().filter_map(|entity| match entity {
                    Entity::Individual(individual) if !names.is_anonymous(individual) => Some(individual),
                    _ => None,
                }));
                let sketcher = Sketcher::new(names, &ontology, claim);
                Reasoner::new(&ontology, &self.settings)?.read_element(
                    [Concept::TOP; 2],
                    |model, pre_model, any| {
                        let roots: Vec<_> = members.iter().map(|&member| model.root(member)).collect();
                        sketcher.sketch(
                            model,
                            pre_model,
                            if roots.is_empty() { std::slice::from_ref(&any) } else { &roots },
                        )
                    },
                )?
            }
        };
        found.ok_or_else(|| Interrupt::Bug("a claim that was refuted has no counter-example".into()))
    }
}

/// What shows that a goal is missed.
enum Refutation {
    /// An element of the first class that is outside the second.
    Element(ClassId, ClassId),
    /// Any model of this extension of the premise, in which these individuals matter.
    Model(Box<Ontology>, Vec<IndividualId>),
}

pub(super) const COMPOSITE_ROLE: &str =
    "a property that is transitive or implied by a chain stands under a cardinality or Self";
