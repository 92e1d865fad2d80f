//! Evidence that the answers are right: random ontologies, checked against independent procedures and against
//! the reasoner's other ways to the same answer. `docs/testing.md` describes the methods and the settings.

mod campaign;
mod checks;
mod facts;
mod generate;
mod oracle;
mod regressions;
mod subject;

/// A number from the environment.
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}
