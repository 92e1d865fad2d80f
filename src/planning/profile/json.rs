//! A profile for programs.

use std::io::{self, Write};

use absorb_reasoner::{RuleWork, Trial, TrialEnd};
use serde_json::{Map, Value, json};

use super::findings::{BlamedAxiom, Findings, PlanSummary};
use crate::Statement;
use crate::report::write_json;

pub fn write(out: &mut dyn Write, findings: &Findings) -> io::Result<()> {
    let kinds: Map<_, _> =
        findings.kinds.iter().map(|&(kind, steps)| (kind.to_owned(), steps.into())).collect();
    let classes = findings.classes.iter().map(|(name, steps)| json!({ "name": name, "steps": steps }));
    let profile = json!({
        "strategy": findings.strategy,
        "task": findings.task,
        "finished": findings.interruption.is_none(),
        "steps": findings.steps,
        "kinds": kinds,
        "axioms": findings.axioms.iter().map(axiom).collect::<Value>(),
        "classes": classes.collect::<Value>(),
        "plans": findings.plans.iter().map(plan).collect::<Value>(),
        "trials": findings.trials.iter().map(trial).collect::<Value>(),
        "swrl_rounds": findings.rounds,
        "swrl_rules": findings.rules.iter().map(rule).collect::<Value>(),
    });
    write_json(out, &profile)
}

fn axiom(blamed: &BlamedAxiom) -> Value {
    let place = blamed.axiom.location();
    json!({
        "axiom": blamed.axiom.to_string(),
        "file": place.map(|place| place.file()),
        "line": place.and_then(|place| place.line()),
        "steps": blamed.steps,
        "forecast": blamed.forecast,
        "why": blamed.why,
        "advice": blamed.advice,
    })
}

fn rule((rule, work): &(Statement, RuleWork)) -> Value {
    json!({
        "rule": rule.to_string(),
        "file": rule.location().map(|place| place.file()),
        "line": rule.location().and_then(|place| place.line()),
        "matches": work.matches,
        "facts": work.facts,
        "clauses": work.clauses,
    })
}

fn plan(plan: &PlanSummary) -> Value {
    let weights: Map<_, _> =
        plan.corrections.iter().map(|&(name, weight)| (name.to_owned(), weight.into())).collect();
    let operator = |&(name, forecast, steps): &(&str, f64, f64)| {
        (name.to_owned(), json!({ "forecast": forecast, "steps": steps as u64 }))
    };
    let operators: Map<_, _> = plan.operators.iter().map(operator).collect();
    json!({ "forecast": plan.forecast, "steps": plan.steps, "weights": weights, "operators": operators })
}

fn trial(trial: &Trial) -> Value {
    json!({
        "paused": trial.paused,
        "after_steps": trial.after_steps,
        "corrected_cost": trial.corrected_cost,
        "tried": trial.tried,
        "steps": trial.steps,
        "end": match trial.end {
            TrialEnd::Answered => "answered",
            TrialEnd::TookOver => "took-over",
            TrialEnd::Dropped => "dropped",
        },
    })
}
