//! The ontology and the task that `plan`, `profile`, `compare` and `rewrite` work on.

use std::path::PathBuf;

use absorb::Task;
use clap::{Args, ValueHint};

use crate::cli::outcome::Failure;

/// The files and `--task`, which go together because a file may follow a task that takes no class.
#[derive(Args)]
pub struct Subject {
    /// Ontology documents in any supported syntax, merged; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "task", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The work to plan for: classify, realize, consistent, or sat CLASS [default: classify]
    #[arg(long, num_args = 1..=2, action = clap::ArgAction::Set, value_names = ["TASK", "CLASS"])]
    task: Vec<String>,
}

impl Subject {
    /// The documents to read. Fails if there are none, or if the task is ill-formed.
    pub fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let refuse = |text: String| Err(Failure::Refused(text));
        let mut files = self.files.clone();
        match (self.task.first().map(String::as_str), self.task.get(1)) {
            (None, _) | (Some("sat"), Some(_)) => {}
            (Some("classify" | "realize" | "consistent"), file) => files.extend(file.map(PathBuf::from)),
            (Some("sat"), None) => return refuse("--task sat needs a CLASS".to_owned()),
            (Some(other), _) => {
                return refuse(format!(
                    "unknown task `{other}`; expected classify, realize, consistent or sat CLASS"
                ));
            }
        }
        if files.is_empty() { refuse("no FILE was given".to_owned()) } else { Ok(files) }
    }

    /// The task.
    pub fn task(&self) -> Task {
        match &self.task[..] {
            [task, class] if task == "sat" => Task::Satisfiability(class.clone()),
            [task, ..] if task == "consistent" => Task::Consistency,
            [task, ..] if task == "realize" => Task::Realize,
            _ => Task::Classify,
        }
    }
}
