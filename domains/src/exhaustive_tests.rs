//! Compares the planner, with all its pruning, against trying every reading of every name.

use absorb_kb::syntax::{Axiom, ClassExpr, Location, Ontology};
use absorb_kb::{ClassId, Control, KnowledgeBase, Role};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::actions::{as_work, cheapest};
use crate::pipeline::Decisions;
use crate::readings::Readings;
use crate::{Plan, PlanSettings, SearchMode, Strategy as Planning, Task, plan};

const CLASSES: std::ops::Range<u32> = 2..7;

fn name() -> impl Strategy<Value = ClassExpr> {
    CLASSES.prop_map(|class| ClassExpr::Class(ClassId(class)))
}

fn expression() -> impl Strategy<Value = ClassExpr> {
    let literal = prop_oneof![2 => name(), 1 => name().prop_map(|name| ClassExpr::ComplementOf(name.into()))];
    literal.prop_recursive(2, 6, 3, |part| {
        let parts = prop::collection::vec(part.clone(), 2..4).prop_map(Vec::into_boxed_slice);
        prop_oneof![
            parts.clone().prop_map(ClassExpr::IntersectionOf),
            parts.prop_map(ClassExpr::UnionOf),
            part.clone().prop_map(|filler| ClassExpr::SomeValuesFrom(Role(4), filler.into())),
            part.prop_map(|filler| ClassExpr::AllValuesFrom(Role(4), filler.into())),
        ]
    })
}

fn knowledge_base() -> impl Strategy<Value = KnowledgeBase> {
    let axiom = prop_oneof![
        3 => (expression(), expression()).prop_map(|(sub, sup)| Axiom::SubClassOf(sub, sup)),
        1 => expression().prop_map(|sup| Axiom::SubClassOf(ClassExpr::THING, sup)),
        2 => (name(), expression()).prop_map(|(name, body)| Axiom::EquivalentClasses([name, body].into())),
    ];
    prop::collection::vec(axiom, 1..7).prop_map(with_axioms)
}

fn with_axioms(axioms: Vec<Axiom>) -> KnowledgeBase {
    let mut ontology = Ontology::default();
    ontology.vocabulary.object_properties.intern("r");
    for class in CLASSES {
        ontology.vocabulary.classes.intern(&format!("C{class}"));
    }
    for axiom in axioms {
        ontology.push(axiom, Location::default());
    }
    KnowledgeBase::new(&ontology)
}

fn least_cost(mut kb: KnowledgeBase, settings: &PlanSettings) -> f64 {
    let decisions = Decisions::new(&mut kb, settings, &Control::default()).unwrap();
    let problem = decisions.problem(&kb, settings);
    let menus: Vec<_> = decisions.terminology.clauses.iter().map(|clause| problem.actions(clause)).collect();
    let mut assignments = vec![vec![Readings::POSITIVE; 2]];
    for class in CLASSES {
        let readings = Readings::ANY.each().filter(|&reading| problem.reading_cost(class, reading).is_some());
        assignments = (readings
            .flat_map(|reading| assignments.iter().map(move |earlier| [earlier, &[reading][..]].concat())))
        .collect();
    }
    let cost = |readings: &Vec<Readings>| {
        let names: u64 =
            CLASSES.map(|class| problem.reading_cost(class, readings[class as usize]).unwrap()).sum();
        names + menus.iter().map(|menu| cheapest(menu, readings).cost).sum::<u64>()
    };
    as_work(assignments.iter().map(cost).min().unwrap())
}

fn planned(kb: &KnowledgeBase, settings: &PlanSettings) -> Plan {
    plan(&mut kb.clone(), settings, &Control::default()).unwrap()
}

fn compare_with_exhaustive_search(kb: &KnowledgeBase, task: Task) -> Result<(), TestCaseError> {
    let settings = PlanSettings { task, budget: usize::MAX, ..PlanSettings::default() };
    let least = least_cost(kb.clone(), &settings);
    for &search in SearchMode::ALL {
        let plan = planned(kb, &PlanSettings { search, ..settings.clone() });
        prop_assert_eq!((plan.cost, plan.lower_bound, plan.optimal), (least, least, true));
    }
    let hurried = planned(kb, &PlanSettings { budget: 1, ..settings.clone() });
    let greedy = planned(kb, &PlanSettings { strategy: Planning::Greedy, ..settings });
    for plan in [&hurried, &greedy] {
        prop_assert!(plan.lower_bound <= least && least <= plan.cost);
        prop_assert_eq!(plan.optimal, plan.lower_bound == plan.cost);
    }
    prop_assert!(hurried.cost <= greedy.cost);
    Ok(())
}

/// Negative names take this clause past the number of combinations that are offered in full.
#[test]
fn a_wide_menu_has_all_that_greedy_is_offered() {
    let [a, b, c, d] = [2, 3, 4, 5].map(|class| ClassExpr::Class(ClassId(class)));
    let not = |name: &ClassExpr| ClassExpr::ComplementOf(name.clone().into());
    let some_a = ClassExpr::SomeValuesFrom(Role(4), a.clone().into());
    let sub = ClassExpr::IntersectionOf([a.clone(), not(&b), some_a].into());
    let union = |cases: &[&ClassExpr]| ClassExpr::UnionOf(cases.iter().copied().cloned().collect());
    let kb = with_axioms(vec![
        Axiom::SubClassOf(union(&[&a, &b]), union(&[&a, &b, &c])),
        Axiom::SubClassOf(sub, union(&[&not(&a), &b, &d])),
    ]);
    compare_with_exhaustive_search(&kb, Task::Classify).unwrap();
}

/// The same cases in every run, unless `PROPTEST_RNG_SEED` asks for others.
fn seed() -> RngSeed {
    match ProptestConfig::default().rng_seed {
        RngSeed::Random => RngSeed::Fixed(1),
        given => given,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, rng_seed: seed(), ..ProptestConfig::default() })]

    #[test]
    fn both_searches_find_the_least_cost(
        kb in knowledge_base(),
        task in prop_oneof![Just(Task::Classify), Just(Task::Consistency)],
    ) {
        compare_with_exhaustive_search(&kb, task)?;
    }

    #[test]
    fn every_strategy_gives_a_complete_rule_set(kb in knowledge_base()) {
        for &strategy in Planning::ALL {
            let settings = PlanSettings { strategy, task: Task::Consistency, ..PlanSettings::default() };
            // Planning checks its own result.
            let plan = planned(&kb, &settings);
            prop_assert!(plan.clauses.iter().all(|it| strategy.operators().contains(it.operator)));
        }
    }
}
