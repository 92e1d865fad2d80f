//! The result of running several strategies, in each format.

use std::io::{self, Write};
use std::time::Duration;

use absorb_domains::{Strategy, Task};
use absorb_kb::{ClassId, Control, Counter, Phase, Statistics};
use serde_json::{Value, json};

use super::html::{self, Bar};
use super::table;
use super::words::{brief, clipped, counted, task_name};
use crate::report::write_checked;
use crate::{Format, Ontology, Report};

/// What a task found, in a form that strategies must agree on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The classes of each individual.
    Types(Vec<Vec<ClassId>>),
    /// The answer to a question, in a word.
    Word(&'static str),
    /// For each class, the leader of its equivalents and its direct parents.
    Hierarchy(Vec<(ClassId, Vec<ClassId>)>),
}

/// What planning said before the run.
#[derive(Clone, Copy, Debug)]
pub struct Forecast {
    pub remaining: usize,
    pub cost: f64,
    pub planning: Duration,
}

/// The run of one strategy.
#[derive(Clone, Debug)]
pub struct Run {
    pub strategy: Strategy,
    /// Missing if planning itself reached the limit.
    pub forecast: Option<Forecast>,
    pub reasoning: Duration,
    pub statistics: Statistics,
    /// Or else why there is none.
    pub answer: Result<Answer, String>,
}

/// The runs of several strategies on one task: what `absorb compare` prints.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(super) ontology: Ontology,
    pub(super) task: Task,
    pub(super) limit: Duration,
    pub(super) runs: Vec<Run>,
    pub(super) control: Control,
}

impl Report for Comparison {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Csv, Format::Html]
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.control.enter(Phase::Writing, 0);
        write_checked(self, format, || match format {
            Format::Json => self.write_json(out),
            Format::Csv => self.write_csv(out),
            Format::Html => self.write_html(out),
            _ => self.write_text(out),
        })
    }
}

const COLUMNS: [&str; 12] = [
    "strategy",
    "remaining",
    "cost",
    "planning_ms",
    "reasoning_ms",
    "tests",
    "branches",
    "nodes",
    "facts",
    "critical_share",
    "finished",
    "answer",
];

fn milliseconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1e3
}

impl Run {
    fn count(&self, counter: Counter) -> u64 {
        self.statistics.get(counter)
    }

    /// The share of the saturation's nodes that it could not finish, if it ran.
    fn critical_share(&self) -> Option<f64> {
        let nodes = self.count(Counter::SaturationNodes);
        (nodes > 0).then(|| self.count(Counter::CriticalNodes) as f64 / nodes as f64)
    }

    fn answer_text(&self) -> String {
        match &self.answer {
            Ok(Answer::Word(word)) => (*word).to_owned(),
            Ok(Answer::Types(types)) => counted(types.iter().map(Vec::len).sum(), "type"),
            Ok(Answer::Hierarchy(classes)) => {
                let leaders = (0..).map(ClassId).zip(classes).filter(|(class, (leader, _))| class == leader);
                format!(
                    "{} direct subsumptions",
                    leaders.map(|(_, (_, parents))| parents.len()).sum::<usize>()
                )
            }
            Err(cause) => format!("none: {cause}"),
        }
    }

    fn values(&self) -> [Value; COLUMNS.len()] {
        let forecast = self.forecast;
        [
            self.strategy.name().into(),
            forecast.map(|it| it.remaining).into(),
            forecast.map(|it| it.cost).into(),
            forecast.map(|it| milliseconds(it.planning)).into(),
            milliseconds(self.reasoning).into(),
            self.count(Counter::Tests).into(),
            self.count(Counter::Branches).into(),
            self.count(Counter::Nodes).into(),
            (self.count(Counter::SaturationFacts) + self.count(Counter::Facts)).into(),
            self.critical_share().into(),
            self.answer.is_ok().into(),
            self.answer.is_ok().then(|| self.answer_text()).into(),
        ]
    }

    fn reasoning_text(&self) -> String {
        format!("{}{:.1} ms", if self.answer.is_ok() { "" } else { "> " }, milliseconds(self.reasoning))
    }

    fn cells(&self) -> Vec<String> {
        let forecast = |cell: fn(Forecast) -> String| self.forecast.map_or("-".to_owned(), cell);
        vec![
            self.strategy.to_string(),
            forecast(|it| it.remaining.to_string()),
            forecast(|it| brief(it.cost)),
            forecast(|it| format!("{:.1} ms", milliseconds(it.planning))),
            self.reasoning_text(),
            brief(self.count(Counter::Tests) as f64),
            brief(self.count(Counter::Branches) as f64),
            brief(self.count(Counter::Nodes) as f64),
            self.critical_share().map_or("-".to_owned(), |share| format!("{:.0}%", 100.0 * share)),
            self.answer_text(),
        ]
    }
}

impl Comparison {
    /// The runs that came to an answer, with it.
    pub(super) fn answers(&self) -> impl Iterator<Item = (Strategy, &Answer)> {
        self.runs.iter().filter_map(|run| Some((run.strategy, run.answer.as_ref().ok()?)))
    }

    /// Two strategies that answered differently, if there are such.
    pub(super) fn disagreement(&self) -> Option<[(Strategy, &Answer); 2]> {
        let mut answers = self.answers();
        let first = answers.next()?;
        answers.find(|other| other.1 != first.1).map(|other| [first, other])
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let head = [
            "strategy",
            "general",
            "cost",
            "planning",
            "reasoning",
            "tests",
            "branches",
            "nodes",
            "critical",
            "answer",
        ];
        std::iter::once(head.map(String::from).to_vec()).chain(self.runs.iter().map(Run::cells)).collect()
    }

    fn conclusion(&self) -> String {
        let (task, limit) = (task_name(self.task), self.limit.as_secs_f64());
        let agreement = match (self.disagreement(), self.answers().count()) {
            (Some([first, second]), _) => format!("; {} AND {} ANSWER DIFFERENTLY", first.0, second.0),
            (None, 0 | 1) => String::new(),
            (None, _) => ", and they agree".to_owned(),
        };
        format!(
            "Task {task}: {} of {} answered within {limit} s{agreement}.",
            self.answers().count(),
            self.runs.len()
        )
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "Strategies on {}\n", clipped(self.ontology.title(), usize::MAX))?;
        table::write(out, &self.rows(), 1..9)?;
        writeln!(out, "\n{}", self.conclusion())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let object = |run: &Run| COLUMNS.into_iter().zip(run.values()).collect::<Value>();
        let report = json!({
            "task": task_name(self.task),
            "limit_seconds": self.limit.as_secs_f64(),
            "agree": self.disagreement().is_none(),
            "strategies": self.runs.iter().map(object).collect::<Value>(),
        });
        writeln!(out, "{report:#}")
    }

    /// No field holds text from the ontology, so none needs quotes.
    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", COLUMNS.join(","))?;
        let field = |value| match value {
            Value::String(text) => text,
            Value::Null => String::new(),
            other => other.to_string(),
        };
        self.runs.iter().try_for_each(|run| writeln!(out, "{}", run.values().map(field).join(",")))
    }

    fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let bars = |measure: &dyn Fn(&Run) -> (f64, String)| -> Vec<Bar> {
            let bar = |run: &Run| {
                let (value, caption) = measure(run);
                Bar { label: run.strategy.to_string(), value, caption, is_alarming: run.answer.is_err() }
            };
            self.runs.iter().map(bar).collect()
        };
        let times = bars(&|run| (milliseconds(run.reasoning), run.reasoning_text()));
        let costs = bars(&|run| run.forecast.map_or((0.0, "-".to_owned()), |it| (it.cost, brief(it.cost))));
        html::page(out, &format!("Strategies on {}", self.ontology.title()), |out| {
            writeln!(out, "<p>{} A red bar marks a strategy without an answer.</p>", self.conclusion())?;
            writeln!(out, "<div class=\"charts\">")?;
            html::chart(out, "Reasoning time", &times, true)?;
            html::chart(out, "Predicted cost", &costs, true)?;
            writeln!(out, "</div>\n<h2>Measurements</h2>")?;
            html::table(out, &self.rows(), 1..9)
        })
    }
}
