//! One test for each family: generate, check, shrink on failure, and report what was covered.

use std::cell::RefCell;
use std::path::Path;

use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};

use crate::checks::{Depth, Findings, check};
use crate::facts::{Fact, show_all};
use crate::generate::{Case, Grammar, families};
use crate::oracle::planted::Plant;
use crate::setting;

#[derive(Debug, Default)]
struct Totals {
    ontologies: usize,
    axioms: usize,
    inconsistent: usize,
    confirmed: usize,
    agreeing_runs: usize,
    skipped_runs: usize,
    failed: usize,
}

impl Totals {
    fn add(&mut self, case: &Case, findings: &Findings) {
        self.ontologies += 1;
        self.axioms += case.axioms.len();
        self.inconsistent += usize::from(findings.facts.contains(&Fact::INCONSISTENT));
        self.confirmed += usize::from(findings.is_confirmed);
        self.agreeing_runs += findings.agreeing_runs;
        self.skipped_runs += findings.skipped_runs;
    }
}

/// Writes an ontology under a comment, for a closer look or a comparison with other reasoners.
fn export(folder: &Path, name: &str, case: &Case, heading: &str) {
    let text = format!("# {}{case:?}", heading.replace('\n', " "));
    std::fs::write(folder.join(format!("{name}-{:x}.ofn", case.seed)), text).expect("the folder is writable");
}

fn run(name: &str, grammar: &Grammar, depth: Depth, cases: u64) {
    let seed = setting("ABSORB_SEED", 1);
    let own_seed =
        name.bytes().chain([depth as u8]).fold(seed, |seed, byte| seed.wrapping_mul(131) ^ u64::from(byte));
    let mut runner = TestRunner::new(Config {
        cases: cases as u32,
        rng_seed: RngSeed::Fixed(own_seed),
        failure_persistence: None,
        max_shrink_iters: setting("ABSORB_SHRINK", 5_000) as u32,
        ..Config::default()
    });
    let folder = |variable| std::env::var_os(variable).map(std::path::PathBuf::from);
    let totals = RefCell::new(Totals::default());
    let outcome = runner.run(grammar, |case| {
        match (check(&case, depth), folder("ABSORB_FAILURES")) {
            (Ok(findings), _) => {
                totals.borrow_mut().add(&case, &findings);
                if let Some(folder) = folder("ABSORB_EXPORT") {
                    export(&folder, name, &case, &show_all(&findings.facts, &case.ontology().vocabulary));
                }
            }
            (Err(failure), Some(folder)) => {
                totals.borrow_mut().failed += 1;
                export(&folder, name, &case, &failure);
            }
            (Err(failure), None) => return Err(TestCaseError::fail(failure)),
        }
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{name}, seed {seed}: {failure}");
    }
    let totals = totals.into_inner();
    println!("{name}: {totals:?}");
    assert_eq!((totals.failed, totals.ontologies as u64), (0, cases));
}

macro_rules! campaigns {
    ($($name:ident $family:ident)*) => {$(
        #[test]
        fn $name() {
            let grammar = Grammar::new(&[families::COMMON, families::$family]);
            run(stringify!($name), &grammar, Depth::Checked, setting("ABSORB_CASES", 300));
            run(stringify!($name), &grammar, Depth::Thorough, setting("ABSORB_THOROUGH_CASES", 6));
        }
    )*};
}

campaigns! {
    alci ALCI
    shi SHI
    blocking BLOCKING
    cycles CYCLES
    nominals NOMINALS
    chains CHAINS
    abox ABOX
    counting COUNTING
    loops LOOPS
    keys KEYS
    data DATA
    horn HORN
    merges MERGES
    readings READINGS
    sroiq SROIQ
    closed CLOSED
    asserted_nominals ASSERTED_NOMINALS
    ranges_with_blocking RANGES_WITH_BLOCKING
    merges_after_choices MERGES_AFTER_CHOICES
    keys_with_coverings KEYS_WITH_COVERINGS
    nn_rule_with_cycles NN_RULE_WITH_CYCLES
    guesses_with_markers GUESSES_WITH_MARKERS
    counted_subclasses COUNTED_SUBCLASSES
    puzzles PUZZLES
}

/// The mid-sized ontologies take about this many times as long as the small ones.
const PLANTED_COST: u64 = 20;

fn run_planted(name: &str, plant: Plant) {
    let grammar = Grammar::new(&[families::COMMON, families::PLANTED]).planted(plant);
    run(name, &grammar, Depth::Checked, setting("ABSORB_CASES", 300) / PLANTED_COST);
}

#[test]
fn planted_finite() {
    run_planted("planted_finite", Plant::Finite);
}

#[test]
fn planted_unravelled() {
    run_planted("planted_unravelled", Plant::Unravelled);
}
