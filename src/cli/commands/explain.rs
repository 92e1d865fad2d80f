//! `absorb explain`.

use std::path::PathBuf;

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Inquiry;
use clap::Args;

use crate::cli::findings::{Finder, Kind, Report, ReportFlags};
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::session::Session;
use crate::expression::Expressions;

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb explain pizza.owl                      the inconsistency, or else the root unsatisfiable classes
  absorb explain pizza.owl IceCream             why this class is unsatisfiable
  absorb explain pizza.owl Margherita VegetarianPizza --max 3
  absorb explain pizza.owl --format markdown -o report.md")]
pub struct Explain {
    /// An ontology document in any supported syntax; - is standard input
    file: PathBuf,
    /// A class, or a class expression in Manchester syntax
    sub: Option<String>,
    /// A class or expression that SUB is a subclass of [default: owl:Nothing]
    #[arg(value_name = "SUPER")]
    sup: Option<String>,
    /// A further document to merge with FILE; may be repeated
    #[arg(long, value_name = "FILE")]
    merge: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportFlags,
}

impl Explain {
    pub fn run(self, session: &Session) -> Outcome {
        let files = [std::slice::from_ref(&self.file), &self.merge].concat();
        let destination = self.report.destination(&files)?;
        let task = if self.sub.is_some() { Task::Consistency } else { Task::Classify };
        let inquiry = session.inquiry(session.load(&files)?, task)?;
        let (answer, report) = match &self.sub {
            Some(sub) => self.subsumption(inquiry, sub)?,
            None => {
                let mut finder = Finder::new(inquiry, inquiry.ontology(), &self.report);
                finder.find_incoherence()?;
                (true, finder.report("The ontology is consistent, and every class is satisfiable."))
            }
        };
        destination.write(|out| self.report.write(out, &report))?;
        Ok(answer.into())
    }

    fn subsumption(&self, inquiry: &Inquiry, sub: &str) -> Result<(bool, Report), Failure> {
        let mut expressions = Expressions::new(inquiry.ontology());
        let sub = expressions.parse(sub)?;
        let sup = self.sup.as_ref().map_or(Ok(ClassExpr::NOTHING), |sup| expressions.parse(sup))?;
        let kind = if sup == ClassExpr::NOTHING { Kind::Unsatisfiable } else { Kind::Subsumption };
        let claim = Axiom::SubClassOf(sub, sup);
        let mut finder = Finder::new(inquiry, expressions.context(), &self.report);
        let follows = finder.find_inconsistency()? || finder.justify(kind, &claim)?;
        let claim = Renderer::new(expressions.context()).axiom(&claim);
        Ok((follows, finder.report(&format!("This does not follow: {claim}"))))
    }
}
