//! The commands that answer yes or no: `absorb consistent`, `absorb sat` and `absorb entails`.

use std::path::{Path, PathBuf};

use absorb::{Format, Task};
use clap::Args;

use crate::cli::flags::{ExplanationFormat, Input, text_unless_told};
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::process::output::Destination;
use crate::cli::session::{Session, keep};

fn answer(is_yes: bool, yes: &str, no: &str) -> Outcome {
    Destination::STDOUT.write(|out| writeln!(out, "{}", if is_yes { yes } else { no }))?;
    Ok(is_yes.into())
}

#[derive(Args)]
#[command(after_help = "Example:\n  absorb consistent schema.owl data.ttl")]
pub struct Consistent {
    #[command(flatten)]
    input: Input,
}

impl Consistent {
    pub fn run(self, session: &Session) -> Outcome {
        let reasoner = session.lean_reasoner(session.load(&self.input.files)?, Task::Consistency)?;
        answer(reasoner.is_consistent()?, "consistent", "inconsistent")
    }
}

#[derive(Args)]
#[command(after_help = "Examples:\n  absorb sat pizza.owl IceCream\n  absorb sat go.obo 'cell cycle'")]
pub struct Sat {
    #[command(flatten)]
    input: Input,
    /// A full IRI, a prefixed name, a unique local name or a label
    class: String,
}

impl Sat {
    pub fn run(self, session: &Session) -> Outcome {
        let ontology = session.load(&self.input.files)?;
        let class = ontology.class_iri(&self.class)?.to_owned();
        let reasoner = session.lean_reasoner(ontology, Task::Satisfiability(class.clone()))?;
        let is_satisfiable = reasoner.is_satisfiable(&class)?;
        if !is_satisfiable && !reasoner.is_consistent()? {
            session.warn(&"the ontology is inconsistent, so no class is satisfiable");
        }
        answer(is_satisfiable, "satisfiable", "unsatisfiable")
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb entails ontology.owl expected-inferences.ofn
  absorb entails ontology.owl expected-inferences.ofn --counter-example -o why-not.dot")]
pub struct Entails {
    #[command(flatten)]
    input: Input,
    /// A document whose logical axioms should all follow
    #[arg(value_name = "CONCLUSION-FILE")]
    conclusion: PathBuf,
    /// If an axiom does not follow, show part of a checked model in which it is false
    #[arg(long)]
    counter_example: bool,
    /// The form of the counter-example [default: by the extension of OUT, or else text]
    #[arg(long, requires = "counter_example")]
    format: Option<ExplanationFormat>,
    /// Write the counter-example to this file
    #[arg(long, short, value_name = "OUT", requires = "counter_example")]
    output: Option<PathBuf>,
}

impl Entails {
    pub fn run(self, session: &Session) -> Outcome {
        if self.conclusion == Path::new("-") && self.input.files.contains(&self.conclusion) {
            return Err(Failure::Refused("standard input cannot be both premise and conclusion".to_owned()));
        }
        let inputs = [&self.input.files[..], std::slice::from_ref(&self.conclusion)].concat();
        let output = text_unless_told(self.format, self.output.as_deref(), &inputs)?;
        let premise = session.load(&self.input.files)?;
        let conclusion = keep(session.loader().load_conclusion(&self.conclusion, &premise)?);
        let reasoner = session.reasoner(&premise, Task::Consistency)?;
        if !reasoner.is_consistent()? {
            session.warn(&"the premise is inconsistent, so it entails everything");
        }
        let unentailed = reasoner.first_unentailed(conclusion)?;
        let is_wanted = self.counter_example && unentailed.is_some();
        let counter_example = if is_wanted { reasoner.counter_example_to(conclusion)? } else { None };
        if let (Some(axiom), None) = (&unentailed, &counter_example) {
            session.note(&format!("this does not follow: {axiom}"));
        }
        // JSON or DOT on standard output is for a program, and the status has the answer.
        if output.format() == Format::Text || !output.is_stdout() {
            answer(unentailed.is_none(), "entailed", "not entailed")?;
        }
        counter_example.iter().try_for_each(|counter_example| output.write(counter_example))?;
        Ok(unentailed.is_none().into())
    }
}
