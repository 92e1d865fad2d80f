//! A plan as a Graphviz graph: each trigger points to the clauses that it sets off.

use std::collections::BTreeSet;
use std::io::{self, Write};

use absorb_domains::Operator;
use absorb_kb::Concept;

use super::account::Account;
use super::charges::burden;
use super::words::{brief, counted};
use crate::escape::dot_label as label;

/// Graphviz cannot lay out much more so that anyone can read it.
const SHOWN: usize = 60;

/// Writes the costliest steps, or under `--verbose` all.
pub fn write(out: &mut dyn Write, account: &Account<'_>) -> io::Result<()> {
    let mut steps: Vec<_> = account.plan.clauses.iter().enumerate().collect();
    steps.sort_by(|(_, a), (_, b)| b.cost.total_cmp(&a.cost));
    let mut caption = format!("cost {}", account.verdict());
    if !account.verbose && steps.len() > SHOWN {
        caption += &format!("; the costliest {SHOWN} of {}", counted(steps.len(), "clause"));
        steps.truncate(SHOWN);
    }
    writeln!(out, "digraph plan {{\n  rankdir=LR; labelloc=t; label={};", label(&[account.title, &caption]))?;
    let mut drawn = BTreeSet::new();
    for (number, step) in steps {
        let fill = match (step.operator, step.disjuncts) {
            (Operator::General, _) => "mistyrose",
            (_, 2..) => "lemonchiffon",
            _ => "aliceblue",
        };
        let text = label(&[&account.before(step), &format!("{}; cost {}", burden(step), brief(step.cost))]);
        writeln!(out, "  clause{number} [shape=box, style=filled, fillcolor={fill}, label={text}];")?;
        for &trigger in if step.triggers.is_empty() { &[Concept::TOP][..] } else { &step.triggers } {
            if drawn.insert(trigger) {
                writeln!(out, "  trigger{} [label={}];", trigger.0, label(&[&account.concept(trigger)]))?;
            }
            writeln!(out, "  trigger{} -> clause{number};", trigger.0)?;
        }
    }
    writeln!(out, "}}")
}
