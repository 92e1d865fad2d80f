//! `absorb check`.

use absorb_domains::Task;
use absorb_kb::ClassId;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_reasoner::Taxonomy;
use clap::{Args, ValueEnum};
use petgraph::unionfind::UnionFind;

use crate::cli::arguments::Input;
use crate::cli::findings::{Finder, Kind, ReportFlags};
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Allowed {
    /// Any
    All,
    /// None
    None,
    /// Only those that EquivalentClasses axioms state
    AssertedOnly,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb check ontology.owl
  absorb check edit.obo --equivalent-classes-allowed asserted-only --format markdown -o report.md")]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Which equivalences between named classes pass
    #[arg(long, short, value_name = "WHICH", default_value = "all")]
    equivalent_classes_allowed: Allowed,
    #[command(flatten)]
    report: ReportFlags,
}

impl Check {
    pub fn run(self, session: &Session) -> Outcome {
        let destination = self.report.destination(&self.input.files)?;
        let inquiry = session.inquiry(session.load(&self.input.files)?, Task::Classify)?;
        let ontology = inquiry.ontology();
        let mut finder = Finder::new(inquiry, ontology, &self.report);
        finder.find_incoherence()?;
        if let Some(taxonomy) = inquiry.reasoner().classify()? {
            for claim in inquiry.empty_properties()? {
                finder.justify(Kind::EmptyProperty, &claim)?;
            }
            let mut allowed = UnionFind::new(ontology.vocabulary.classes.len());
            if self.equivalent_classes_allowed == Allowed::AssertedOnly {
                ontology.axioms.iter().for_each(|axiom| join_asserted(&mut allowed, axiom));
            }
            if self.equivalent_classes_allowed != Allowed::All {
                for claim in equivalences_beyond(allowed, taxonomy) {
                    finder.justify(Kind::Equivalence, &claim)?;
                }
            }
        }
        let mut report =
            finder.report("The ontology is consistent, with no unsatisfiable class or empty property.");
        let passed = report.judge(&session.warnings());
        destination.write(|out| self.report.write(out, &report))?;
        Ok(passed.into())
    }
}

fn join_asserted(groups: &mut UnionFind<u32>, axiom: &Axiom) {
    let Axiom::EquivalentClasses(members) = axiom else { return };
    let mut named = members.iter().filter_map(|member| match member {
        ClassExpr::Class(class) => Some(class.0),
        _ => None,
    });
    if let Some(first) = named.next() {
        named.for_each(|other| _ = groups.union(first, other));
    }
}

/// The fewest equivalences that, with the `allowed` ones, make up the satisfiable groups of `taxonomy`.
fn equivalences_beyond(mut allowed: UnionFind<u32>, taxonomy: &Taxonomy) -> Vec<Axiom> {
    let leaders = taxonomy.leaders().filter(|&leader| leader != ClassId::NOTHING);
    let pairs =
        leaders.flat_map(|leader| taxonomy.equivalents(leader).iter().map(move |&member| [leader, member]));
    let beyond = pairs.filter(|[leader, member]| allowed.union(leader.0, member.0));
    beyond.map(|pair| Axiom::EquivalentClasses(pair.map(ClassExpr::Class).into())).collect()
}
