//! One benchmark for each phase between reading and writing.

use std::fmt::Write;
use std::hint::black_box;

use absorb_domains::PlanSettings;
use absorb_kb::syntax::Ontology;
use absorb_kb::{Control, KnowledgeBase, Options};
use absorb_program::Program;
use absorb_reasoner::{Reasoner, Settings};
use criterion::{BatchSize, Criterion};

const CLASSES: usize = 10_000;

/// A tree of classes with parts and definitions, and as many individuals, followed by `more` axioms.
fn ontology(individuals: usize, more: &str) -> Ontology {
    let mut text =
        String::from("Prefix(:=<http://example.org/bench#>) Ontology(TransitiveObjectProperty(:partOf)");
    for class in 1..CLASSES {
        let (parent, part) = ((class - 1) / 4, format!("ObjectSomeValuesFrom(:partOf :C{})", class / 7));
        let _ = match class % 5 {
            0 => write!(text, " EquivalentClasses(:C{class} ObjectIntersectionOf(:C{parent} {part}))"),
            1 => write!(text, " SubClassOf(:C{class} ObjectIntersectionOf(:C{parent} {part}))"),
            _ => write!(text, " SubClassOf(:C{class} :C{parent})"),
        };
    }
    for individual in 0..individuals {
        let (class, whole) = (individual * 31 % CLASSES, individual / 3);
        let _ = write!(text, " ClassAssertion(:C{class} :i{individual})");
        let _ = write!(text, " ObjectPropertyAssertion(:partOf :i{individual} :i{whole})");
    }
    let text = format!("{text} {more})");
    absorb_owl::load_bytes(text.as_bytes(), "generated", &Default::default())
        .expect("it is well formed")
        .ontology
}

fn preparing(criterion: &mut Criterion) {
    let (ontology, control, settings) = (ontology(0, ""), Control::default(), PlanSettings::default());
    let plan =
        |kb: &mut KnowledgeBase| absorb_domains::absorb(kb, &settings, &control).expect("nothing cancels it");
    criterion
        .bench_function("normalise", |bencher| bencher.iter(|| KnowledgeBase::new(black_box(&ontology))));
    let mut kb = KnowledgeBase::new(&ontology);
    criterion.bench_function("plan", |bencher| {
        bencher.iter_batched_ref(|| kb.clone(), plan, BatchSize::LargeInput)
    });
    let rules = plan(&mut kb);
    let compile = |(kb, rules)| Program::new(kb, rules, &ontology.vocabulary, Options::default(), &control);
    criterion.bench_function("compile", |bencher| {
        bencher.iter_batched(|| (kb.clone(), rules.clone()), compile, BatchSize::LargeInput);
    });
}

fn reasoning(criterion: &mut Criterion) {
    const COVERING: &str = "SubClassOf(:C0 ObjectUnionOf(:Left :Right))";
    let classify: fn(&mut Reasoner) -> bool = |reasoner| matches!(reasoner.classify(), Ok(Some(_)));
    let check: fn(&mut Reasoner) -> bool = |reasoner| reasoner.is_consistent() == Ok(true);
    let realize: fn(&mut Reasoner) -> bool = |reasoner| matches!(reasoner.realize(), Ok(Some(_)));
    for (name, ontology, task) in [
        ("classify/saturation", ontology(0, ""), classify),
        ("classify/tableau", ontology(0, COVERING), classify),
        ("consistency", ontology(2_000, COVERING), check),
        ("realize", ontology(2_000, COVERING), realize),
    ] {
        let prepare = || Reasoner::new(&ontology, &Settings::default()).expect("nothing cancels it");
        criterion.bench_function(name, |bencher| {
            bencher.iter_batched_ref(prepare, |reasoner| assert!(task(reasoner)), BatchSize::LargeInput);
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    preparing(&mut criterion);
    reasoning(&mut criterion);
    criterion.final_summary();
}
