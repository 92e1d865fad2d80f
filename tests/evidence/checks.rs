//! All checks on one ontology.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use absorb_domains::{SearchMode, Strategy};
use absorb_kb::Optimisation;
use absorb_kb::syntax::{Axiom, Location, Ontology};
use absorb_reasoner::Settings;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::facts::{Fact, Facts, show_all};
use crate::generate::Case;
use crate::oracle::{small_models, type_elimination};
use crate::subject::{self, Method, ask};

/// After this many runs without an answer, the remaining ones for the ontology are skipped.
const PATIENCE: usize = 2;

/// What was learnt from an ontology that passed.
#[derive(Default)]
pub struct Verdict {
    /// The answer under the default settings, if it came in time.
    pub facts: Option<Facts>,
    /// Whether an oracle agreed on every fact, the entailed ones and the others.
    pub is_confirmed: bool,
    /// The other runs that gave the same answer.
    pub agreeing_runs: usize,
    /// The other runs that gave none, or were not started.
    pub skipped_runs: usize,
}

/// Fails with a description of the first disagreement.
pub fn check(case: &Case) -> Result<Verdict, String> {
    let ontology = case.ontology();
    let Some(facts) = ask(subject::in_bulk, &ontology, &default_settings()) else {
        return Ok(Verdict::default());
    };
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
    let mut verdict = Verdict::default();
    if let Some(entailed) = type_elimination::entailed(&ontology) {
        compare(&entailed, "type elimination")?;
        verdict.is_confirmed = true;
    }
    let unrefuted = small_models::unrefuted(&ontology);
    if small_models::is_complete_for(&ontology) || !facts.is_subset(&unrefuted) {
        compare(&unrefuted, "small models")?;
    }
    verdict.is_confirmed |= facts == unrefuted;

    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &case.seed.to_le_bytes().repeat(4));
    for run in runs(&mut random) {
        let answer = catch_unwind(AssertUnwindSafe(|| match run.is_shuffled {
            _ if verdict.skipped_runs >= PATIENCE => None,
            true => ask_shuffled(&run, &ontology, &mut random),
            false => ask(run.method, &ontology, &run.settings),
        }));
        match answer.map_err(|_| format!("a panic in {}", run.name))? {
            Some(other) => compare(&other, &run.name).map(|()| verdict.agreeing_runs += 1)?,
            None => verdict.skipped_runs += 1,
        }
    }
    Ok(Verdict { facts: Some(facts), ..verdict })
}

/// One thread, so that a failure repeats.
pub fn default_settings() -> Settings {
    Settings { threads: 1, ..Settings::default() }
}

/// Another way to the answer.
struct Run {
    name: String,
    method: Method,
    settings: Settings,
    is_shuffled: bool,
}

impl Run {
    fn new(name: &str, method: Method) -> Self {
        Self { name: name.into(), method, settings: default_settings(), is_shuffled: false }
    }

    fn with(mut self, name: &str, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        Self { name: format!("{}, {name}", self.name), ..self }
    }

    fn without(self, off: Optimisation) -> Self {
        self.with(&format!("without {}", off.name()), |run| {
            run.settings.plan.options = run.settings.plan.options.without(off)
        })
    }

    fn under(self, strategy: Strategy) -> Self {
        self.with(&format!("strategy {strategy}"), |run| run.settings.plan.strategy = strategy)
    }
}

/// The runs that are likely to be quick come first.
fn runs(random: &mut TestRng) -> Vec<Run> {
    let bulk = || Run::new("classify and realize", subject::in_bulk);
    let shuffled = || bulk().with("shuffled", |run| run.is_shuffled = true);
    let mut runs = vec![
        Run::new("pairwise tests", subject::pair_by_pair),
        Run::new("consistency of counter-examples", subject::by_consistency),
        Run::new("entailment", subject::by_entailment),
        bulk().with("2 threads", |run| run.settings.threads = 2),
        bulk().with("ordinary search", |run| run.settings.plan.search = SearchMode::Ordinary),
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
fn ask_shuffled(run: &Run, ontology: &Ontology, random: &mut TestRng) -> Option<Facts> {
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
    let answer = ask(run.method, &shuffled, &run.settings)?;
    let shown: HashSet<_> = answer.iter().map(|fact| fact.show(&shuffled.vocabulary)).collect();
    Some(Fact::candidates(names).into_iter().filter(|fact| shown.contains(&fact.show(names))).collect())
}
