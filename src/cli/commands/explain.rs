//! `absorb explain`.

use std::path::PathBuf;

use absorb::{Format, Task};
use clap::Args;

use crate::cli::flags::{ExplanationFormat, FindingsOutput};
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::session::Session;

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb explain pizza.owl                      the inconsistency, or else the root unsatisfiable classes
  absorb explain pizza.owl IceCream             why this class is unsatisfiable
  absorb explain pizza.owl Margherita VegetarianPizza --max 3
  absorb explain family.owl carl Man            why this individual is in this class
  absorb explain family.owl ann hasUncle carl   why this individual has this value; sameAs asks about an equality
  absorb explain pizza.owl American VegetarianPizza --counter-example
  absorb explain pizza.owl --format markdown -o report.md")]
pub struct Explain {
    /// An ontology document in any supported syntax; - is standard input
    file: PathBuf,
    /// A class, a class expression in Manchester syntax, or an individual
    sub: Option<String>,
    /// A class or expression that SUB is a subclass or a member of, or a property [default: owl:Nothing]
    #[arg(value_name = "SUPER")]
    sup: Option<String>,
    /// An individual or literal that SUB has as a value of the property SUPER
    #[arg(conflicts_with = "counter_example", allow_negative_numbers = true)]
    value: Option<String>,
    /// A further document to merge with FILE; may be repeated
    #[arg(long, value_name = "FILE")]
    merge: Vec<PathBuf>,
    /// If the claim does not follow, show part of a checked model in which it is false
    #[arg(long, requires = "sub")]
    counter_example: bool,
    #[command(flatten)]
    report: FindingsOutput<ExplanationFormat>,
}

impl Explain {
    pub fn run(self, session: &Session) -> Outcome {
        let files = [std::slice::from_ref(&self.file), &self.merge].concat();
        let (output, most) = (self.report.prepare(&files)?, self.report.max.get());
        let task = if self.sub.is_some() { Task::Consistency } else { Task::Classify };
        let is_drawing = output.format() == Format::Dot && self.counter_example;
        let output = match output.format() {
            Format::Dot if !is_drawing && self.report.format.is_some() => {
                return Err(Failure::Refused(
                    "only a counter-example can be drawn\n  hint: add --counter-example".into(),
                ));
            }
            Format::Dot if !is_drawing => output.with_format(Format::Text),
            _ => output,
        };
        let reasoner = session.reasoner(&session.load(&files)?, task)?;
        let Some(sub) = &self.sub else {
            return output.write(&reasoner.diagnose(most)?).map(|()| Answer::Yes);
        };
        let sup = self.sup.as_deref().unwrap_or(NOTHING);
        if self.counter_example
            && let Some(counter_example) = reasoner.counter_example(sub, sup)?
        {
            return output.write(&counter_example).map(|()| Answer::No);
        }
        if is_drawing {
            session.note(&"the claim follows, so there is no counter-example to draw");
            return Ok(Answer::Yes);
        }
        let findings = match &self.value {
            Some(value) => reasoner.justify_value(sub, sup, value, most)?,
            None => reasoner.justify(sub, sup, most)?,
        };
        output.write(&findings)?;
        Ok((!findings.is_empty()).into())
    }
}
