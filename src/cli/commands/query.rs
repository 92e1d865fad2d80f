//! `absorb query`.

use std::io::{self, Write};

use absorb_domains::Task;
use absorb_kb::syntax::Entity;
use absorb_kb::{ClassId, Interrupt};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Depth;
use clap::{Args, ValueEnum};
use serde_json::{Map, Value};

use crate::Name;
use crate::cli::arguments::Input;
use crate::cli::findings::{name_as_json, write_json};
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::process::output::Destination;
use crate::cli::session::Session;
use crate::expression::Expressions;

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A label or short name on each line
    Text,
    /// A full IRI on each line
    Iris,
    /// A list of IRIs and labels for each relation
    Json,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb query pizza.owl 'hasTopping some FishTopping'
  absorb query pizza.owl Margherita --superclasses --direct
  absorb query family.ttl \"Person and 'has age' some xsd:integer[>= 18]\" --instances")]
pub struct Query {
    #[command(flatten)]
    input: Input,
    /// A class expression in Manchester syntax; a label with spaces goes in single quotes
    expression: String,
    /// List the satisfiable classes strictly below it [default, with --equivalents]
    #[arg(long)]
    subclasses: bool,
    /// List the classes strictly above it
    #[arg(long)]
    superclasses: bool,
    /// List the classes that are equivalent to it
    #[arg(long)]
    equivalents: bool,
    /// List its named individuals
    #[arg(long)]
    instances: bool,
    /// List only what has no named class in between
    #[arg(long)]
    direct: bool,
    /// How to print the lists
    #[arg(long, default_value = "text")]
    format: Format,
}

impl Query {
    pub fn run(mut self, session: &Session) -> Outcome {
        if !(self.subclasses || self.superclasses || self.equivalents || self.instances) {
            (self.subclasses, self.equivalents) = (true, true);
        }
        let inquiry = session.inquiry(session.load(&self.input.files)?, Task::Classify)?;
        let mut expressions = Expressions::new(inquiry.ontology());
        let expression = expressions.parse(&self.expression)?;
        let query = inquiry.query(expressions.names(), &expression)?.ok_or(Failure::Inconsistent)?;
        session.report_datatypes(query.reasoner().data_warnings())?;
        if !query.is_satisfiable()? {
            session.warn(&"the expression is unsatisfiable");
        }
        let renderer = Renderer::new(inquiry.ontology());
        let named = |(title, entities)| (title, Name::sorted(expressions.names(), &renderer, entities));
        let lists: Vec<_> = self.lists(&query)?.into_iter().map(named).collect();
        Destination::STDOUT.write(|out| self.write(out, &lists))?;
        Ok(Answer::Yes)
    }

    fn lists(&self, query: &absorb_reasoner::Query) -> Result<Vec<(&'static str, Vec<Entity>)>, Interrupt> {
        let depth = if self.direct { Depth::Direct } else { Depth::All };
        let classes = |ids: Vec<ClassId>| ids.into_iter().map(Entity::Class).collect();
        let mut lists = Vec::new();
        if self.superclasses {
            lists.push(("superclasses", classes(query.superclasses(depth)?)));
        }
        if self.equivalents {
            lists.push(("equivalents", classes(query.equivalents()?)));
        }
        if self.subclasses {
            lists.push(("subclasses", classes(query.subclasses(depth)?)));
        }
        if self.instances {
            lists.push(("instances", query.instances(depth)?.into_iter().map(Entity::Individual).collect()));
        }
        Ok(lists)
    }

    fn write(&self, out: &mut dyn Write, lists: &[(&str, Vec<Name>)]) -> io::Result<()> {
        let show: fn(&Name) -> String = match self.format {
            Format::Text => Name::to_string,
            Format::Iris => |name| name.iri().to_owned(),
            Format::Json => {
                let entry = |(title, names): &(&str, Vec<Name>)| {
                    (title.to_string(), names.iter().map(name_as_json).collect::<Value>())
                };
                return write_json(out, &lists.iter().map(entry).collect::<Map<_, _>>().into());
            }
        };
        // A single list has no heading, so that it can be piped on.
        let indent = if lists.len() > 1 { "  " } else { "" };
        for (title, names) in lists {
            if lists.len() > 1 {
                writeln!(out, "{title}:{}", if names.is_empty() { " none" } else { "" })?;
            }
            let mut lines: Vec<_> = names.iter().map(show).collect();
            lines.sort();
            lines.iter().try_for_each(|line| writeln!(out, "{indent}{line}"))?;
        }
        Ok(())
    }
}
