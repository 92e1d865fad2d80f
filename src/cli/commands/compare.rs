//! `absorb compare`.

use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use absorb_domains::{Strategy, Task, plan};
use absorb_kb::syntax::{Entity, Ontology};
use absorb_kb::{Control, Interrupt, KnowledgeBase, Phase};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{Reasoner, Settings};
use clap::{Args, ValueEnum};

use super::plan::report_format;
use crate::cli::arguments::seconds;
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::planning::comparison::{Comparison, Finding, Forecast, Run};
use crate::cli::planning::task::{Subject, title};
use crate::cli::process::output::Destination;
use crate::cli::session::Session;

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// A table
    #[default]
    #[value(alias = "txt")]
    Text,
    /// One object
    Json,
    /// A line for each strategy
    Csv,
    /// One page with charts
    #[value(alias = "htm")]
    Html,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb compare galen.owl
  absorb compare pizza.owl --task sat IceCream --format csv
  absorb compare go.obo --strategies greedy,planned --limit 60 -o strategies.html")]
pub struct Compare {
    #[command(flatten)]
    subject: Subject,
    /// The strategies to run [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    strategies: Vec<Strategy>,
    /// The time that each strategy gets
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    limit: Duration,
    /// Write to this file
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format [default: by the extension of OUT, or else text]
    #[arg(long)]
    format: Option<Format>,
}

impl Compare {
    pub fn run(self, session: &Session) -> Outcome {
        let files = self.subject.files()?;
        let destination = Destination::new(self.output.as_deref(), &files)?;
        let format = report_format(self.format, self.output.as_deref())?;
        let ontology = &*session.load(&files)?;
        let mut settings = session.settings(self.subject.task(ontology)?)?;
        let kb = session.normalise(ontology)?;
        let strategies = if self.strategies.is_empty() { Strategy::ALL } else { &self.strategies };
        let mut comparison = Comparison {
            title: title(&files),
            task: settings.plan.task,
            limit: self.limit,
            runs: Vec::new(),
        };
        session.control.enter(Phase::Classifying, strategies.len());
        for &strategy in strategies {
            settings.plan.strategy = strategy;
            comparison.runs.push(self.measure(session, ontology, &kb, &mut settings)?);
            session.control.advance(1);
        }
        session.control.enter(Phase::Writing, 0);
        destination.write(|out| match format {
            Format::Text => comparison.write_text(out),
            Format::Json => comparison.write_json(out),
            Format::Csv => comparison.write_csv(out),
            Format::Html => comparison.write_html(out),
        })?;
        conclude(&comparison, ontology)
    }

    /// Plans once for the forecast, then runs the task; each within the limit.
    fn measure(
        &self,
        session: &Session,
        ontology: &Ontology,
        kb: &KnowledgeBase,
        settings: &mut Settings,
    ) -> Result<Run, Failure> {
        let control = Control::default();
        let planned = within(self.limit, &control, || plan(&mut kb.clone(), &settings.plan, &control)).ok();
        let forecast = planned.map(|plan| Forecast {
            remaining: plan.remaining(),
            cost: plan.cost,
            planning: plan.planning_time,
        });
        let (compiling, compiling_since) = channel();
        settings.control = Control::observed(move |phase| {
            if phase == Phase::Compiling {
                let _ = compiling.send(Instant::now());
            }
        });
        // The reasoner is handed back so that freeing it is not timed.
        let (result, end) = within(self.limit, &settings.control, || {
            let reasoner = Reasoner::new(ontology, settings);
            (
                reasoner.map(|reasoner| (find(&reasoner, ontology, settings.plan.task), reasoner)),
                Instant::now(),
            )
        });
        if let Ok((_, reasoner)) = &result {
            session.report_datatypes(reasoner.data_warnings())?;
        }
        let finding = result.and_then(|(finding, _)| finding).map_err(|interrupt| match interrupt {
            Interrupt::Cancelled => "time limit".to_owned(),
            other => other.to_string(),
        });
        let reasoning = compiling_since.try_recv().map_or(Duration::ZERO, |start| end - start);
        let statistics = settings.control.statistics();
        session.control.record(&mut statistics.clone());
        Ok(Run { strategy: settings.plan.strategy, forecast, reasoning, statistics, finding })
    }
}

/// Runs `work`, and cancels `control` if it takes longer than `limit`.
fn within<T>(limit: Duration, control: &Control, work: impl FnOnce() -> T) -> T {
    let (working, done) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if done.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                control.cancel();
            }
        });
        let _until_done = working;
        work()
    })
}

fn find(reasoner: &Reasoner, ontology: &Ontology, task: Task) -> Result<Finding, Interrupt> {
    let word = |is_yes, yes, no| Finding::Word(if is_yes { yes } else { no });
    Ok(match task {
        Task::Consistency => word(reasoner.is_consistent()?, "consistent", "inconsistent"),
        Task::Satisfiability(class) => word(reasoner.is_satisfiable(class)?, "satisfiable", "unsatisfiable"),
        Task::Classify => reasoner.classify()?.map_or(Finding::Word("inconsistent"), |taxonomy| {
            let place = |class| {
                let mut parents = taxonomy.parents(class).to_vec();
                parents.sort_unstable();
                (taxonomy.leader(class), parents)
            };
            Finding::Hierarchy(ontology.vocabulary.classes.ids().map(place).collect())
        }),
    })
}

/// Fails if two strategies disagree, or if none has an answer.
fn conclude(comparison: &Comparison, ontology: &Ontology) -> Outcome {
    if let Some([(first, one), (second, other)]) = comparison.disagreement() {
        let mut text = format!("the strategies {first} and {second} answer differently");
        if let (Finding::Hierarchy(one), Finding::Hierarchy(other)) = (one, other) {
            let mut classes = ontology.vocabulary.classes.ids();
            if let Some(class) = classes.find(|class| one[class.index()] != other[class.index()]) {
                text += &format!(" on the place of {}", Renderer::new(ontology).name(Entity::Class(class)));
            }
        }
        return Err(Failure::Bug(text));
    }
    match comparison.answers().next() {
        Some(_) => Ok(Answer::Yes),
        None => Err(Failure::Limit("no strategy finished; --limit gives each more time".to_owned())),
    }
}

#[cfg(test)]
mod tests {
    use absorb_kb::{ClassId, Statistics};

    use super::*;

    fn concluded(findings: [Result<Finding, String>; 3]) -> Outcome {
        let run = |(strategy, finding)| Run {
            strategy,
            forecast: None,
            reasoning: Duration::ZERO,
            statistics: Statistics::default(),
            finding,
        };
        let runs = [Strategy::None, Strategy::Greedy, Strategy::Planned]
            .into_iter()
            .zip(findings)
            .map(run)
            .collect();
        conclude(
            &Comparison { title: String::new(), task: Task::Classify, limit: Duration::ZERO, runs },
            &Ontology::default(),
        )
    }

    #[test]
    fn different_answers_fail_and_missing_ones_do_not() {
        let hierarchy = |leader| Ok(Finding::Hierarchy(vec![(ClassId::THING, vec![]), (leader, vec![])]));
        let timeout = || Err("time limit".to_owned());
        assert!(concluded([timeout(), hierarchy(ClassId::NOTHING), hierarchy(ClassId::NOTHING)]).is_ok());
        assert!(matches!(concluded([timeout(), timeout(), timeout()]), Err(Failure::Limit(_))));
        let Err(Failure::Bug(text)) =
            concluded([timeout(), hierarchy(ClassId::NOTHING), hierarchy(ClassId::THING)])
        else {
            panic!("the disagreement went unnoticed");
        };
        assert!(text.contains("greedy and planned") && text.contains("Nothing"), "{text}");
    }
}
