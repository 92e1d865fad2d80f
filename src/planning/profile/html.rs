//! The page of a profile: forecast beside measurement, and each re-planning.

use std::io::{self, Write};

use super::findings::Findings;
use crate::planning::html::{Bar, chart, escaped, page, table};
use crate::planning::words::brief;

const AXIOMS: usize = 25;
const CLASSES: usize = 10;

fn bar(label: &str, value: f64) -> Bar {
    Bar { label: label.to_owned(), value, caption: brief(value), is_alarming: false }
}

pub fn write(out: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    page(out, &format!("Profile of {}", findings.title), |out| {
        writeln!(
            out,
            "<p>Strategy {}, task {}. {}</p>",
            findings.strategy,
            findings.task,
            escaped(&findings.verdict())
        )?;
        let kinds: Vec<_> = findings.kinds.iter().map(|&(kind, steps)| bar(kind, steps as f64)).collect();
        let classes = findings.classes.iter().take(CLASSES).map(|(name, steps)| bar(name, *steps as f64));
        writeln!(out, "<div class=\"charts\">")?;
        chart(out, "Steps by kind of work", &kinds, false)?;
        chart(out, "Costliest classes", &classes.collect::<Vec<_>>(), false)?;
        writeln!(out, "</div>")?;
        axioms(out, findings)?;
        if !findings.rules.is_empty() {
            writeln!(out, "<h2>{}</h2>", findings.rules_heading())?;
            table(out, &findings.rule_rows(AXIOMS), 0..3)?;
        }
        plans(out, findings)
    })
}

fn axioms(out: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    writeln!(out, "<h2>Costliest axioms</h2>")?;
    let mut rows = vec![
        ["Share", "Steps", "Forecast", "Axiom", "Why", "What to try", "Where"].map(String::from).to_vec(),
    ];
    for blamed in findings.axioms.iter().take(AXIOMS) {
        rows.push(vec![
            findings.share(blamed.steps),
            brief(blamed.steps as f64),
            brief(blamed.forecast),
            blamed.axiom.to_string(),
            blamed.why.clone(),
            blamed.advice.to_owned(),
            blamed.axiom.location().map_or(String::new(), ToString::to_string),
        ]);
    }
    table(out, &rows, 0..3)
}

fn plans(out: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    writeln!(out, "<h2>Forecast and measurement</h2>\n<div class=\"charts\">")?;
    for (number, plan) in (1..).zip(&findings.plans) {
        let pairs = plan.operators.iter().flat_map(|&(operator, forecast, steps)| {
            let measured = Bar { is_alarming: true, ..bar("measured", steps.round()) };
            [bar(&format!("{operator}, forecast"), forecast), measured]
        });
        let title = format!(
            "Plan {number}: {} forecast, {} measured",
            brief(plan.forecast),
            brief(plan.steps as f64)
        );
        chart(out, &title, &pairs.collect::<Vec<_>>(), true)?;
    }
    writeln!(out, "</div>\n<h2>Re-planning</h2>")?;
    if findings.trials.is_empty() {
        return writeln!(out, "<p>No other plan was tried.</p>");
    }
    writeln!(out, "<ol>")?;
    for trial in &findings.trials {
        let weights = findings.plans[trial.tried].corrections();
        writeln!(out, "<li>{} <span class=\"aside\">Weights: {weights}</span></li>", findings.story(trial))?;
    }
    writeln!(out, "</ol>")
}
