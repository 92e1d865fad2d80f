//! The commands. Each is a struct of its arguments with a `run` method.

mod check;
mod classify;
mod compare;
mod decide;
mod explain;
mod manual;
mod plan;
mod query;
mod realize;
mod rewrite;

use clap::Subcommand;

use super::outcome::Outcome;
use super::session::Session;

#[derive(Subcommand)]
pub enum Command {
    /// Compute the class hierarchy
    Classify(classify::Classify),
    /// Compute the types of the individuals
    Realize(realize::Realize),
    /// Say whether the ontology has a model
    Consistent(decide::Consistent),
    /// Say whether a class can have a member
    Sat(decide::Sat),
    /// Say whether the axioms of another document follow
    Entails(decide::Entails),
    /// List the classes or individuals around a class expression
    Query(query::Query),
    /// Show the axioms behind an inconsistency, an unsatisfiable class or a subsumption
    Explain(explain::Explain),
    /// Fail on inconsistency, unsatisfiable classes or empty properties; for CI
    Check(check::Check),
    /// Show how the axioms are absorbed, and which will cost the most
    Plan(plan::Plan),
    /// Run a task under each strategy, and compare the work
    Compare(compare::Compare),
    /// Write the absorbed ontology as OWL
    Rewrite(rewrite::Rewrite),
    /// List the optimisations that --disable switches off
    Optimisations(manual::Optimisations),
    /// Print a shell completion script
    Completions(manual::Completions),
    /// Print the man page
    Man(manual::Man),
}

impl Command {
    pub fn run(self, session: &Session) -> Outcome {
        match self {
            Self::Classify(command) => command.run(session),
            Self::Realize(command) => command.run(session),
            Self::Consistent(command) => command.run(session),
            Self::Sat(command) => command.run(session),
            Self::Entails(command) => command.run(session),
            Self::Query(command) => command.run(session),
            Self::Explain(command) => command.run(session),
            Self::Check(command) => command.run(session),
            Self::Plan(command) => command.run(session),
            Self::Compare(command) => command.run(session),
            Self::Rewrite(command) => command.run(session),
            Self::Optimisations(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
