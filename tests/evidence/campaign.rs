//! One test for each family: generate, check, shrink on failure, and report what was covered.

use std::cell::RefCell;
use std::path::Path;

use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};

use crate::checks::{Verdict, check, default_settings};
use crate::facts::{Fact, show_all};
use crate::generate::{Case, Grammar, families};
use crate::subject;

/// A number from the environment.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}

#[derive(Debug, Default)]
struct Totals {
    ontologies: usize,
    unanswered: usize,
    inconsistent: usize,
    confirmed: usize,
    agreeing_runs: usize,
    skipped_runs: usize,
}

impl Totals {
    fn add(&mut self, verdict: &Verdict) {
        self.ontologies += 1;
        self.unanswered += usize::from(verdict.facts.is_none());
        self.inconsistent +=
            usize::from(verdict.facts.iter().any(|facts| facts.contains(&Fact::INCONSISTENT)));
        self.confirmed += usize::from(verdict.is_confirmed);
        self.agreeing_runs += verdict.agreeing_runs;
        self.skipped_runs += verdict.skipped_runs;
    }
}

/// Writes an ontology with its answer in a comment, for a comparison with other reasoners.
fn export(path: &Path, case: &Case, verdict: &Verdict) {
    let facts = verdict.facts.as_ref().map(|facts| show_all(facts, &case.ontology().vocabulary));
    let status = if verdict.is_confirmed { "confirmed" } else { "unconfirmed" };
    let heading = facts.map_or("unanswered:".into(), |facts| format!("{status}: {facts}"));
    std::fs::write(path, format!("# {heading}{case:?}")).expect("ABSORB_EXPORT is a writable folder");
}

fn run(name: &str, family: &str) {
    let seed = setting("ABSORB_SEED", 1);
    let mut runner = TestRunner::new(Config {
        cases: setting("ABSORB_CASES", 12) as u32,
        rng_seed: RngSeed::Fixed(
            name.bytes().fold(seed, |seed, byte| seed.wrapping_mul(131) ^ u64::from(byte)),
        ),
        failure_persistence: None,
        max_shrink_iters: 5_000,
        ..Config::default()
    });
    let totals = RefCell::new(Totals::default());
    let outcome = runner.run(&Grammar::new(&[families::COMMON, family]), |case| {
        if setting("ABSORB_FIND_SLOW", 0) == 1 {
            let answer = subject::ask(subject::in_bulk, &case.ontology(), &default_settings());
            return answer.map(drop).ok_or_else(|| TestCaseError::fail("no answer in time"));
        }
        let verdict = check(&case).map_err(TestCaseError::fail)?;
        let mut totals = totals.borrow_mut();
        totals.add(&verdict);
        if let Some(folder) = std::env::var_os("ABSORB_EXPORT") {
            export(
                &Path::new(&folder).join(format!("{name}-{seed}-{}.ofn", totals.ontologies)),
                &case,
                &verdict,
            );
        }
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{name}, seed {seed}: {failure}");
    }
    let totals = totals.into_inner();
    println!("{name}: {totals:?}");
    assert!(
        totals.ontologies == 0 || totals.agreeing_runs > 0,
        "nothing was answered, so nothing was checked"
    );
}

macro_rules! campaigns {
    ($($name:ident $family:ident)*) => {$(
        #[test]
        fn $name() {
            run(stringify!($name), families::$family);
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
}
