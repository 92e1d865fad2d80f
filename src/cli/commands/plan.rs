//! `absorb plan`.

use std::path::{Path, PathBuf};

use absorb_domains::{Exporter, plan, plan_with_alternatives};
use absorb_kb::{Expressivity, Phase};
use absorb_owl::manchester::Renderer;
use clap::{Args, ValueEnum};

use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::planning::account::Account;
use crate::cli::planning::task::{Subject, title};
use crate::cli::planning::{dot, html, json, text};
use crate::cli::process::output::Destination;
use crate::cli::session::Session;

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// One screen
    #[default]
    #[value(alias = "txt")]
    Text,
    /// Every step, for programs
    Json,
    /// Graphviz: the triggers of the costliest clauses
    #[value(alias = "gv")]
    Dot,
    /// One page with charts and a searchable table
    #[value(alias = "htm")]
    Html,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb plan galen.owl
  absorb plan galen.owl --verbose --strategy greedy
  absorb plan pizza.owl --task sat IceCream --weight branch=20
  absorb plan pizza.owl -o plan.html")]
pub struct Plan {
    #[command(flatten)]
    subject: Subject,
    /// Show each axiom before and after, and the alternatives that lost
    #[arg(long, short)]
    verbose: bool,
    /// Write to this file
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format [default: by the extension of OUT, or else text]
    #[arg(long)]
    format: Option<Format>,
}

/// The format that was asked for, or else the one that the extension of `output` names.
pub(super) fn report_format<F: ValueEnum + Default>(
    asked: Option<F>,
    output: Option<&Path>,
) -> Result<F, Failure> {
    match (asked, output.and_then(Path::extension)) {
        (Some(format), _) => Ok(format),
        (None, None) => Ok(F::default()),
        (None, Some(extension)) => F::from_str(&extension.to_string_lossy(), true).map_err(|_| {
            Failure::Refused(format!("no report ends in .{}\n  hint: give --format", extension.display()))
        }),
    }
}

impl Plan {
    pub fn run(self, session: &Session) -> Outcome {
        let files = self.subject.files()?;
        let destination = Destination::new(self.output.as_deref(), &files)?;
        let format = report_format(self.format, self.output.as_deref())?;
        let ontology = session.load(&files)?;
        let settings = session.settings(self.subject.task(ontology)?)?.plan;
        let mut kb = session.normalise(ontology)?;
        let expressivity = Expressivity::new(ontology, &kb);
        session.control.enter(Phase::Planning, 0);
        let planner = if self.verbose { plan_with_alternatives } else { plan };
        let plan = planner(&mut kb, &settings, &session.control)?;
        session.control.enter(Phase::Writing, 0);
        let account = Account {
            title: title(&files),
            plan: &plan,
            settings: &settings,
            expressivity,
            classes: kb.concepts.class_count() - 2,
            exporter: Exporter::new(&kb, &mut ontology.vocabulary),
            ontology,
            renderer: Renderer::new(ontology),
            verbose: self.verbose,
        };
        destination.write(|out| match format {
            Format::Text => text::write(out, &account),
            Format::Json => json::write(out, &account),
            Format::Dot => dot::write(out, &account),
            Format::Html => html::write(out, &account),
        })?;
        Ok(Answer::Yes)
    }
}
