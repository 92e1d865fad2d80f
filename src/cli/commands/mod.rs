//! The commands. Each is a struct of its arguments with a `run` method.

mod check;
mod classify;
mod compare;
mod decide;
mod explain;
mod manual;
mod plan;
mod profile;
mod query;
mod realize;
mod reason;
mod rewrite;

use clap::{CommandFactory, Parser, Subcommand};

use super::flags::Flags;
use super::outcome::Outcome;
use super::session::Session;

const EXAMPLES: &str = "\
Examples:
  absorb classify pizza.owl                     print the class hierarchy
  absorb classify pizza.owl -o inferred.ofn     write it as OWL
  absorb plan pizza.owl                         show how the axioms are absorbed
  absorb profile pizza.owl                      show what makes it slow
  absorb explain pizza.owl                      say why classes are unsatisfiable
  absorb query pizza.owl 'hasTopping some Fish' list the subclasses of an expression

Exit status:
  0  done, or yes
  1  no: inconsistent, unsatisfiable, not entailed, or a failed check
  2  bad usage or input, or the output could not be written
  3  a limit was reached, so there is no answer";

/// An OWL 2 DL reasoner that plans its absorption
#[derive(Parser)]
#[command(name = "absorb", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub flags: Flags,
}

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
    /// Check the ontology, add the inferences and write all of it back, as `robot reason` does
    Reason(reason::Reason),
    /// Show how the axioms are absorbed, and which will cost the most
    Plan(plan::Plan),
    /// Run a task, and show which axioms and classes its work went to
    Profile(profile::Profile),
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
            Self::Reason(command) => command.run(session),
            Self::Plan(command) => command.run(session),
            Self::Profile(command) => command.run(session),
            Self::Compare(command) => command.run(session),
            Self::Rewrite(command) => command.run(session),
            Self::Optimisations(command) => command.run(),
            Self::Completions(command) => command.run(Arguments::command()),
            Self::Man(command) => command.run(&Arguments::command()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_command_line_is_well_formed() {
        Arguments::command().debug_assert();
    }
}
