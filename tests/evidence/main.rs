//! Evidence that the answers are right: random ontologies, checked against independent procedures and against
//! the reasoner's other ways to the same answer. `docs/testing.md` describes the methods and the settings.

mod campaign;
mod checks;
mod facts;
mod generate;
mod oracle;
mod regressions;
mod subject;
