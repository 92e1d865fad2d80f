//! All checks on one ontology.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use absorb_domains::{SearchMode, Strategy};
use absorb_kb::syntax::{Axiom, Location, Ontology};
use absorb_kb::{Interrupt, Optimisation};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Settings;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::facts::{Fact, Facts, show_all};
use crate::generate::Case;
use crate::oracle::{small_models, type_elimination};
use crate::setting;
use crate::subject::{self, Method, ask};

/// After this many runs without an answer, the remaining ones with an optimisation off are skipped.
const PATIENCE: usize = 2;

/// A run that may go without an answer gets this much less than the budget, since it often spends all it has.
const HANDICAPPED_SHARE: u64 = 20;

/// How much is checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// The answer with and without the checker, and the planted model.
    Checked,
    /// The oracles too, and every other way to the answer.
    Thorough,
}

/// What was learnt from an ontology that passed.
#[derive(Default)]
pub struct Findings {
    /// The answer.
    pub facts: Facts,
    /// Whether an oracle agreed on every fact, the entailed ones and the others.
    pub is_confirmed: bool,
    /// The other runs that gave the same answer.
    pub agreeing_runs: usize,
    /// The runs with an optimisation off that ran out of steps, or were not started.
    pub skipped_runs: usize,
}

/// Fails with a description of the first disagreement, rejected model, panic, or missing answer.
pub fn check(case: &Case, depth: Depth) -> Result<Findings, String> {
    let ontology = case.ontology();
    let steps = setting("ABSORB_STEPS", 100_000) * ontology.axioms.len().max(10) as u64;
    let mut first = verified_settings();
    // Tests of small ontologies are so cheap that the checker would otherwise never see a guess.
    if case.seed.is_multiple_of(2) {
        first.plan.options = first.plan.options.without(Optimisation::TestsFirst);
    }
    let facts = ask(subject::in_bulk, &ontology, &first, steps).map_err(|stop| stop.to_string())?;
    let compare = |other: &Facts, source: &str| {
        let only = |these: &Facts, those| match these.contains(&Fact::INCONSISTENT) && these != those {
            true => "inconsistent".into(),
            false => show_all(these.difference(those), &ontology.vocabulary),
        };
        let (ours, theirs) = (only(&facts, other), only(other, &facts));
        if facts == *other {
            Ok(())
        } else {
            Err(format!("only by default: [{ours}]; only by {source}: [{theirs}]"))
        }
    };
    let mut findings = Findings::default();
    if let Some(unrefuted) = case.plant.and_then(|plant| plant.unrefuted(&ontology, case.seed)) {
        compare(&facts.intersection(&unrefuted).copied().collect(), "the planted model")?;
    }
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &case.seed.to_le_bytes().repeat(4));
    let mut runs = vec![
        Run::new("classify and realize", subject::in_bulk)
            .with("unchecked", |run| run.settings.verify = None),
    ];
    if depth == Depth::Thorough {
        if let Some(entailed) = type_elimination::entailed(&ontology) {
            compare(&entailed, "type elimination")?;
            findings.is_confirmed = true;
        }
        let unrefuted = small_models::unrefuted(&ontology);
        if small_models::is_complete_for(&ontology) || !facts.is_subset(&unrefuted) {
            compare(&unrefuted, "small models")?;
        }
        findings.is_confirmed |= facts == unrefuted;
        runs.extend(other_runs(&mut random));
    }
    for run in runs {
        // A run that decides each fact on its own has a budget for each.
        let steps = steps * if run.is_fact_by_fact { 10 } else { 1 };
        let steps = steps / if run.is_handicapped { HANDICAPPED_SHARE } else { 1 };
        let answer = catch_unwind(AssertUnwindSafe(|| match run.is_shuffled {
            _ if run.is_handicapped && findings.skipped_runs >= PATIENCE => Err(Interrupt::OutOfSteps),
            true => ask_shuffled(&run, &ontology, steps, &mut random),
            false => ask(run.method, &ontology, &run.settings, steps),
        }));
        match answer.map_err(|_| format!("a panic in {}", run.name))? {
            Ok(other) => compare(&other, &run.name).map(|()| findings.agreeing_runs += 1)?,
            Err(Interrupt::OutOfSteps | Interrupt::Limit(_)) if run.is_handicapped => {
                findings.skipped_runs += 1
            }
            Err(stop) => return Err(format!("{}: {stop}", run.name)),
        }
    }
    Ok(Findings { facts, ..findings })
}

/// With the checker, and on one thread so that a failure repeats.
fn verified_settings() -> Settings {
    Settings {
        threads: 1,
        verify: Some(|ontology, axiom| Renderer::new(ontology).axiom(axiom)),
        ..Settings::default()
    }
}

/// Another way to the answer.
struct Run {
    name: String,
    method: Method,
    settings: Settings,
    is_shuffled: bool,
    is_fact_by_fact: bool,
    /// Whether it lacks something that small inputs may need to finish in time.
    is_handicapped: bool,
}

impl Run {
    fn new(name: &str, method: Method) -> Self {
        Self {
            name: name.into(),
            method,
            settings: verified_settings(),
            is_shuffled: false,
            is_fact_by_fact: false,
            is_handicapped: false,
        }
    }

    fn with(mut self, name: &str, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        Self { name: format!("{}, {name}", self.name), ..self }
    }

    fn without(self, off: Optimisation) -> Self {
        self.with(&format!("without {}", off.name()), |run| {
            run.settings.plan.options = run.settings.plan.options.without(off);
            run.is_handicapped = true;
        })
    }

    fn under(self, strategy: Strategy) -> Self {
        self.with(&format!("strategy {strategy}"), |run| {
            run.settings.plan.strategy = strategy;
            run.is_handicapped = true;
        })
    }
}

/// The runs that are likely to be quick come first.
fn other_runs(random: &mut TestRng) -> Vec<Run> {
    let bulk = || Run::new("classify and realize", subject::in_bulk);
    let shuffled = || bulk().with("shuffled", |run| run.is_shuffled = true);
    let fact_by_fact = |name, method| Run { is_fact_by_fact: true, ..Run::new(name, method) };
    let mut runs = vec![
        fact_by_fact("pairwise tests", subject::pair_by_pair),
        fact_by_fact("consistency of counter-examples", subject::by_consistency),
        fact_by_fact("entailment", subject::by_entailment),
        fact_by_fact("entailment", subject::by_entailment)
            .with("unchecked", |run| run.settings.verify = None),
        bulk().with("guessed at once", |run| {
            run.settings.plan.options = run.settings.plan.options.without(Optimisation::TestsFirst);
        }),
        bulk().with("2 threads", |run| run.settings.threads = 2),
        bulk().with("ordinary search", |run| run.settings.plan.search = SearchMode::Ordinary),
        bulk().with("re-planned at once", |run| {
            run.settings.plan.first_review = Some(0);
            for weight in ["critical", "branch", "candidate", "unmarked"] {
                run.settings.plan.weights.set(weight, 0.001).expect("a weight");
            }
        }),
        shuffled(),
        shuffled(),
    ];
    runs.extend(Optimisation::ALL.iter().map(|&off| bulk().without(off)));
    runs.extend(Strategy::ALL.iter().rev().map(|&strategy| bulk().under(strategy)));
    // Several switches at once reach code that any one optimisation would otherwise bypass.
    for _ in 0..3 {
        let run = shuffled().under(Strategy::ALL[random.random_range(0..Strategy::ALL.len())]);
        runs.push(
            Optimisation::ALL.iter().filter(|_| random.random_ratio(1, 3)).copied().fold(run, Run::without),
        );
    }
    runs
}

fn shuffle<T>(items: &mut [T], random: &mut TestRng) {
    (1..items.len()).for_each(|last| items.swap(last, random.random_range(0..=last)));
}

/// Numbers the names in another order, reorders the axioms, and translates the answer back.
fn ask_shuffled(
    run: &Run,
    ontology: &Ontology,
    steps: u64,
    random: &mut TestRng,
) -> Result<Facts, Interrupt> {
    let names = &ontology.vocabulary;
    let mut axioms = ontology.axioms.clone();
    let mut entities: Vec<_> = axioms.iter().flat_map(Axiom::entities).collect();
    shuffle(&mut axioms, random);
    shuffle(&mut entities, random);
    let mut shuffled = Ontology::default();
    for entity in entities {
        shuffled.vocabulary.adopt(names, entity);
    }
    for axiom in &axioms {
        let axiom = shuffled.vocabulary.import(names, axiom);
        shuffled.push(axiom, Location::default());
    }
    let answer = ask(run.method, &shuffled, &run.settings, steps)?;
    let shown: HashSet<_> = answer.iter().map(|fact| fact.show(&shuffled.vocabulary)).collect();
    Ok(Fact::candidates(names).into_iter().filter(|fact| shown.contains(&fact.show(names))).collect())
}
