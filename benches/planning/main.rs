//! The experiments of Wu's thesis on plan-based absorption, and the growth of planning time.

mod generators;

use std::time::Duration;

use absorb_domains::{PlanSettings, SearchMode, Strategy, Task, absorb};
use absorb_kb::syntax::Ontology;
use absorb_kb::{Control, KnowledgeBase};
use absorb_owl::LoadOptions;
use absorb_reasoner::{Reasoner, Settings};
use criterion::{BatchSize, Bencher, BenchmarkId, Criterion, Throughput};
use generators::{absorb_or_death, circuit, disguised_horn};

fn load(text: &str) -> Ontology {
    absorb_owl::load_bytes(text.as_bytes(), "generated", &LoadOptions::default()).unwrap().ontology
}

fn goal(ontology: &Ontology) -> Task {
    Task::Satisfiability(ontology.vocabulary.classes.get("urn:bench#Goal").unwrap())
}

/// Times planning alone.
fn time_planning(bencher: &mut Bencher<'_>, ontology: &Ontology, settings: &PlanSettings) {
    let kb = KnowledgeBase::new(ontology);
    let plan = |kb: &mut KnowledgeBase| absorb(kb, settings, &Control::default()).unwrap();
    bencher.iter_batched_ref(|| kb.clone(), plan, BatchSize::LargeInput);
}

/// Times planning and the task that was planned for.
fn time_task(bencher: &mut Bencher<'_>, ontology: &Ontology, plan: &PlanSettings) {
    bencher.iter(|| {
        let reasoner =
            Reasoner::new(ontology, &Settings { plan: plan.clone(), ..Settings::default() }).unwrap();
        match plan.task {
            Task::Satisfiability(class) => reasoner.is_satisfiable(class).unwrap(),
            _ => reasoner.classify().unwrap().is_some(),
        }
    });
}

fn absorb_or_death_series(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("absorb-or-death");
    for copies in [1, 5, 30, 100, 250] {
        let (ontology, settings) = (load(&absorb_or_death(copies)), PlanSettings::default());
        group.bench_function(BenchmarkId::new("plan", copies), |it| time_planning(it, &ontology, &settings));
        group.bench_function(BenchmarkId::new("classify", copies), |it| time_task(it, &ontology, &settings));
    }
}

/// The inputs are small enough for every strategy to finish.
fn planner_against_single_operators(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("strategies");
    let (death, horn) = (load(&absorb_or_death(5)), load(&disguised_horn(30)));
    for (name, ontology, task) in
        [("absorb-or-death-5", &death, Task::Classify), ("horn-30", &horn, goal(&horn))]
    {
        for &strategy in Strategy::ALL {
            let settings = PlanSettings { strategy, task, ..PlanSettings::default() };
            group.bench_function(BenchmarkId::new(name, strategy), |it| time_task(it, ontology, &settings));
        }
    }
}

fn ordinary_against_scalable(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("search");
    let inputs = [
        ("absorb-or-death-30", absorb_or_death(30)),
        ("horn-10", disguised_horn(10)),
        ("horn-30", disguised_horn(30)),
    ];
    for (name, text) in inputs {
        let ontology = load(&text);
        for &search in SearchMode::ALL {
            let settings =
                PlanSettings { search, task: goal(&ontology), budget: 100_000, ..PlanSettings::default() };
            group
                .bench_function(BenchmarkId::new(name, search), |it| time_planning(it, &ontology, &settings));
        }
    }
}

fn varied_weights(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("weights");
    let variations = [
        "label=1",
        "branch=50",
        "critical=0",
        "marker=100",
        "concept-negative=100",
        "binary=100",
        "general=0.1",
    ];
    for (name, text) in [("circuit-16", circuit(16, 4)), ("horn-30", disguised_horn(30))] {
        let ontology = load(&text);
        for variation in variations {
            let mut settings = PlanSettings { task: goal(&ontology), ..PlanSettings::default() };
            let (weight, value) = variation.split_once('=').unwrap();
            settings.weights.set(weight, value.parse().unwrap()).unwrap();
            group.bench_function(BenchmarkId::new(name, variation), |it| time_task(it, &ontology, &settings));
        }
    }
}

/// Many small components, and one that has them all.
fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("growth");
    for axioms in [1_000, 10_000, 100_000] {
        group.throughput(Throughput::Elements(axioms as u64));
        for (name, text) in
            [("absorb-or-death", absorb_or_death(axioms / 4)), ("horn", disguised_horn(axioms / 3))]
        {
            let ontology = load(&text);
            let settings = PlanSettings { task: goal(&ontology), ..PlanSettings::default() };
            group
                .bench_function(BenchmarkId::new(name, axioms), |it| time_planning(it, &ontology, &settings));
        }
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    absorb_or_death_series(&mut criterion);
    planner_against_single_operators(&mut criterion);
    ordinary_against_scalable(&mut criterion);
    varied_weights(&mut criterion);
    growth(&mut criterion);
    criterion.final_summary();
}
