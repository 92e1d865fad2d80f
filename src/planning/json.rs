//! A plan for programs.

use std::io::{self, Write};

use absorb_domains::{Alternative, ClausePlan, NameChoice};
use serde_json::{Map, Value, json};

use super::account::Account;
use super::charges::reading_name;
use super::words::task_name;

const COSTLIEST: usize = 20;

/// Writes one object, with a line for each field and for each step.
pub fn write(out: &mut dyn Write, account: &Account<'_>) -> io::Result<()> {
    writeln!(out, "{{")?;
    for (key, value) in summary(account) {
        writeln!(out, "  \"{key}\": {value},")?;
    }
    write!(out, "  \"steps\": [")?;
    for (position, one) in account.plan.clauses.iter().enumerate() {
        write!(out, "{}\n    {}", if position == 0 { "" } else { "," }, step(account, one))?;
    }
    writeln!(out, "\n  ]\n}}")
}

fn summary(account: &Account<'_>) -> [(&'static str, Value); 23] {
    let Account { plan, settings, expressivity, .. } = account;
    let operators: Map<_, _> = account
        .operators()
        .iter()
        .map(|share| (share.operator.name().to_owned(), share.clauses.into()))
        .collect();
    let name = |choice: &NameChoice| json!({ "name": account.concept(choice.name), "reading": reading_name(choice.reading), "cost": choice.cost });
    let costliest = account.costliest(COSTLIEST).into_iter().map(|(axiom, advice)| {
        let origin = axiom.axiom();
        let ((file, line), why) = (account.source(origin), account.why(&axiom));
        json!({ "axiom": account.axiom(origin), "file": file, "line": line, "cost": axiom.work, "why": why, "advice": advice })
    });
    let swrl_rules = account.swrl_rules().into_iter().map(|(rule, is_applied)| {
        let (file, line) = account.source(rule);
        json!({ "rule": account.axiom(rule), "file": file, "line": line, "applied": is_applied })
    });
    [
        ("strategy", settings.strategy.name().into()),
        ("task", task_name(settings.task).into()),
        ("expressivity", expressivity.to_string().into()),
        ("el", expressivity.is_el().into()),
        ("horn", expressivity.is_horn().into()),
        ("axioms", plan.clauses.len().into()),
        ("remaining", plan.remaining().into()),
        ("cost", plan.cost.into()),
        ("lower_bound", plan.lower_bound.into()),
        ("optimal", plan.optimal.into()),
        ("saved_by_incumbents", plan.saved_by_incumbents.into()),
        ("saved_by_search", plan.saved_by_search.into()),
        ("planning_ms", (plan.planning_time.as_micros() as f64 / 1e3).into()),
        ("components", plan.components.into()),
        ("contested_names", plan.contested_names.into()),
        ("expanded_states", plan.expanded_states.into()),
        ("synonyms", plan.synonyms.len().into()),
        ("split_definitions", account.split_definitions().into()),
        ("operators", operators.into()),
        ("names", plan.names.iter().map(name).collect()),
        ("costliest", costliest.collect()),
        ("other_rules", account.other_rules().into()),
        ("swrl_rules", swrl_rules.collect()),
    ]
}

/// One step, as in the JSON report and the HTML page.
pub fn step(account: &Account<'_>, step: &ClausePlan) -> Value {
    let (file, line) = account.source(step.clause.origin);
    let mut object = json!({
        "file": file,
        "line": line,
        "before": account.before(step),
        "operator": step.operator.name(),
        "triggers": account.concepts(&step.triggers),
        "after": account.after(step),
        "disjuncts": step.disjuncts,
        "cost": step.cost,
    });
    if let Some(reason) = account.reason(step) {
        object["reason"] = reason.into();
    }
    let alternative = |lost: &Alternative| {
        let (operator, triggers) = (lost.operator.name(), account.concepts(&lost.triggers));
        json!({ "operator": operator, "triggers": triggers, "cost": lost.cost, "lost": account.loss(step, lost) })
    };
    if account.verbose {
        object["alternatives"] = step.alternatives.iter().map(alternative).collect();
    }
    object
}
