//! A profile for the terminal.

use std::io::{self, Write};

use super::findings::Findings;
use crate::planning::table;
use crate::planning::words::{brief, clipped};

const AXIOMS: usize = 10;
const CLASSES: usize = 5;
const WIDTH: usize = 100;

pub fn write(out: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    let Findings { title, strategy, task, .. } = findings;
    writeln!(out, "Profile of {} (strategy {strategy}, task {task})", clipped(title, usize::MAX))?;
    writeln!(out, "{}\n", clipped(&findings.verdict(), usize::MAX))?;
    let row = |name: &str, steps: u64| vec![findings.share(steps), brief(steps as f64), clipped(name, WIDTH)];
    table::write(
        out,
        &findings.kinds.iter().map(|&(kind, steps)| row(kind, steps)).collect::<Vec<_>>(),
        0..2,
    )?;
    if !findings.axioms.is_empty() {
        writeln!(out, "\nCostliest axioms")?;
    }
    for blamed in findings.axioms.iter().take(AXIOMS) {
        // A place is never cut short, so that an editor can follow it.
        let place = blamed.axiom.location().map_or(String::new(), |place| format!("{place}: "));
        writeln!(out, "{:>7}  {}", findings.share(blamed.steps), clipped(&blamed.axiom.to_string(), WIDTH))?;
        writeln!(out, "         {}{}", clipped(&place, usize::MAX), clipped(&blamed.why, 2 * WIDTH))?;
        writeln!(out, "         try: {}", blamed.advice)?;
    }
    if !findings.classes.is_empty() {
        writeln!(out, "\nCostliest classes")?;
    }
    for (class, steps) in findings.classes.iter().take(CLASSES) {
        writeln!(out, "{:>7}  {}", findings.share(*steps), clipped(class, WIDTH))?;
    }
    if !findings.rules.is_empty() {
        writeln!(out, "\n{}", findings.rules_heading())?;
        table::write(out, &findings.rule_rows(AXIOMS), 0..3)?;
    }
    if !findings.trials.is_empty() {
        writeln!(out, "\nRe-planning")?;
    }
    for trial in &findings.trials {
        writeln!(
            out,
            "  {}\n    weights: {}",
            findings.story(trial),
            findings.plans[trial.tried].corrections()
        )?;
    }
    Ok(())
}
