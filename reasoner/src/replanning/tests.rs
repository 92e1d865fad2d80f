//! Runs that are reviewed early, under weights that make the first plan a poor one.

use absorb_domains::{PlanSettings, Weights};
use absorb_kb::syntax::{Axiom, ClassExpr, Location, Ontology};
use absorb_kb::{ClassId, Control, Counter, Interrupt, KnowledgeBase, Optimisation, Options};

use super::TrialEnd;
use crate::{Reasoner, Settings};

/// `Kit ⊓ ∀r.Fi ⊑ Mi` for each standard, and many parts that are no kits.
fn standards(count: usize, parts: usize) -> Ontology {
    let mut ontology = Ontology::default();
    let role = ontology.vocabulary.object_properties.intern("r").role();
    let mut class = |name: String| ClassExpr::Class(ontology.vocabulary.classes.intern(&name));
    let (kit, mut axioms) = (class("Kit".into()), Vec::new());
    for standard in 0..count {
        let only = ClassExpr::AllValuesFrom(role, class(format!("F{standard}")).into());
        let sub = ClassExpr::IntersectionOf([kit.clone(), only].into());
        axioms.push(Axiom::SubClassOf(class(format!("K{standard}")), sub.clone()));
        axioms.push(Axiom::SubClassOf(sub, class(format!("M{standard}"))));
    }
    axioms.extend(
        (1..parts).map(|part| Axiom::SubClassOf(class(format!("P{part}")), class(format!("P{}", part / 2)))),
    );
    axioms.into_iter().for_each(|axiom| _ = ontology.push(axiom, Location::default()));
    ontology
}

/// Negative names look free, so that each part has to be tested for each standard.
fn misled(options: Options, threads: usize) -> Settings {
    let mut weights = Weights::default();
    weights.set("unmarked", 0.001).unwrap();
    let options = options.without(Optimisation::ModelMerging).without(Optimisation::Guessing);
    let plan = PlanSettings { weights, options, first_review: Some(20_000), ..PlanSettings::default() };
    Settings { plan, threads, ..Settings::default() }
}

fn hierarchy(ontology: &Ontology, settings: &Settings) -> (Vec<Vec<ClassId>>, Reasoner) {
    let reasoner = Reasoner::profiled(KnowledgeBase::new(ontology), ontology, settings).unwrap();
    let taxonomy = reasoner.classify().unwrap().unwrap();
    (ontology.vocabulary.classes.ids().map(|class| taxonomy.parents(class).to_vec()).collect(), reasoner)
}

#[test]
fn a_better_plan_is_found_by_measuring_and_changes_no_answer() {
    let ontology = standards(50, 1500);
    let stubborn = misled(Options::default().without(Optimisation::Replanning), 1);
    let expected = hierarchy(&ontology, &stubborn).0;
    assert_eq!(stubborn.control.statistics().get(Counter::PlanTrials), 0);
    for threads in [1, 3] {
        let settings = misled(Options::default(), threads);
        let (found, reasoner) = hierarchy(&ontology, &settings);
        let history = reasoner.history().unwrap().unwrap();
        assert_eq!(found, expected);
        assert_ne!(history.trials.last().unwrap().end, TrialEnd::Dropped);
        assert!(history.plans[history.current].plan.names.len() < history.plans[0].plan.names.len());
        let [steps, unreviewed] = [&settings, &stubborn].map(|it| it.control.statistics().steps());
        assert!(3 * steps < unreviewed, "{steps} steps against {unreviewed} on {threads} threads");
    }
}

#[test]
fn a_run_within_its_forecast_is_left_alone() {
    let plan = PlanSettings { first_review: Some(0), ..PlanSettings::default() };
    let history = hierarchy(&standards(20, 1500), &Settings { plan, ..Settings::default() }).1.history();
    assert_eq!(history.unwrap().unwrap().plans.len(), 1);
}

#[test]
fn trials_draw_on_the_budget_of_the_caller() {
    let settings =
        Settings { control: Control::default().with_budget(21_000), ..misled(Options::default(), 1) };
    let reasoner = Reasoner::new(&standards(20, 1500), &settings).unwrap();
    assert_eq!(reasoner.classify().err(), Some(Interrupt::OutOfSteps));
}
