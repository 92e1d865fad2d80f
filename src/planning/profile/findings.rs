//! A profile in the ontology's own words. Every format is written from this.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use absorb_domains::{PlanSettings, Work};
use absorb_kb::syntax::Entity;
use absorb_kb::{AxiomId, ClassId, Concept};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{History, MeasuredPlan, RuleReport, RuleWork, Trial, TrialEnd};
use ordered_float::OrderedFloat;

use crate::planning::charges::{Charge, charges};
use crate::planning::words::{brief, clipped, counted, task_name};
use crate::{Ontology, Statement};

/// The most axioms and classes that a profile lists.
const LISTED: usize = 100;

/// An axiom of a [`Profile`](crate::Profile).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlamedAxiom {
    /// The axiom.
    pub axiom: Statement,
    /// The steps that it caused.
    pub steps: u64,
    /// The steps that the first plan expected of it.
    pub forecast: f64,
    /// What it made the reasoner do.
    pub why: String,
    /// What to try.
    pub advice: &'static str,
}

/// One plan that ran.
pub struct PlanSummary {
    pub forecast: f64,
    pub steps: u64,
    /// The weights in which it differs from the first plan.
    pub corrections: Vec<(&'static str, f32)>,
    /// For each operator, the forecast and the measured steps; those of all readings come last.
    pub operators: Vec<(&'static str, f64, f64)>,
}

pub struct Findings {
    pub title: String,
    pub strategy: &'static str,
    pub task: &'static str,
    pub interruption: Option<String>,
    pub steps: u64,
    /// The steps by kind of work, the most first.
    pub kinds: Vec<(&'static str, u64)>,
    pub axioms: Vec<BlamedAxiom>,
    /// The classes with the most steps of their own.
    pub classes: Vec<(String, u64)>,
    pub plans: Vec<PlanSummary>,
    pub trials: Vec<Trial>,
    /// How often the engines were started on more instances of SWRL rules. The steps are those of the last time.
    pub rounds: u64,
    /// The SWRL rules, those with the most matches first.
    pub rules: Vec<(Statement, RuleWork)>,
}

impl Findings {
    pub fn new(
        ontology: &Ontology,
        settings: &PlanSettings,
        history: &History,
        RuleReport { rounds, mut rules }: RuleReport,
        interruption: Option<String>,
    ) -> Self {
        let renderer = Renderer::new(ontology.syntax());
        let mut classes = BTreeMap::<ClassId, f64>::new();
        for &(class, steps) in leading(history).flat_map(|it| &it.blame.classes) {
            *classes.entry(class).or_default() += steps;
        }
        let steps = history.plans.iter().map(|it| it.steps).sum();
        rules.sort_by_key(|work| Reverse(work.matches));
        let stated = |work: RuleWork| (Statement::new(ontology.syntax(), &renderer, work.rule), work);
        Self {
            rounds,
            rules: rules.into_iter().take(LISTED).map(stated).collect(),
            title: ontology.title().to_owned(),
            strategy: settings.strategy.name(),
            task: task_name(settings.task),
            interruption,
            steps,
            kinds: kinds(history, steps),
            axioms: axioms(ontology, &renderer, history),
            classes: largest(classes)
                .map(|(class, steps)| (renderer.name(Entity::Class(class)), steps as u64))
                .collect(),
            plans: history.plans.iter().map(|plan| summary(plan, settings)).collect(),
            trials: history.trials.clone(),
        }
    }

    /// The part of all steps that `steps` are, in percent.
    pub fn share(&self, steps: u64) -> String {
        format!("{:.1}%", 100.0 * steps as f64 / self.steps.max(1) as f64)
    }

    /// The measured steps beside the forecast, and how the run ended.
    pub fn verdict(&self) -> String {
        let (steps, forecast) = (brief(self.steps as f64), brief(self.plans[0].forecast));
        let end = self.interruption.as_ref().map_or(String::new(), |cause| format!(" Unfinished: {cause}."));
        format!("{steps} steps; the first plan forecast {forecast}.{end}")
    }

    /// The heading over the SWRL rules.
    pub fn rules_heading(&self) -> String {
        format!("SWRL rules in {}; the steps are those of the last", counted(self.rounds as usize, "round"))
    }

    /// The `most` busiest SWRL rules as a table with a head.
    pub fn rule_rows(&self, most: usize) -> Vec<Vec<String>> {
        let rows = self.rules.iter().take(most).map(|(rule, work)| {
            let counts = [work.matches, work.facts, work.clauses].map(|count| brief(count as f64));
            counts.into_iter().chain([clipped(&format!("{rule:#}"), usize::MAX)]).collect()
        });
        [["matches", "facts", "clauses", "rule"].map(String::from).to_vec()].into_iter().chain(rows).collect()
    }

    /// One sentence on `trial`. Plans are numbered from 1.
    pub fn story(&self, trial: &Trial) -> String {
        let end = match trial.end {
            TrialEnd::Answered => "answered",
            TrialEnd::TookOver => "took over",
            TrialEnd::Dropped => "was dropped",
        };
        format!(
            "Plan {} was paused after {} steps, and its cost corrected to {}. Plan {}, forecast at {}, {end} after {} steps.",
            trial.paused + 1,
            brief(trial.after_steps as f64),
            brief(trial.corrected_cost),
            trial.tried + 1,
            brief(self.plans[trial.tried].forecast),
            brief(trial.steps as f64),
        )
    }
}

impl PlanSummary {
    /// The corrected weights, as `--weight` would take them.
    pub fn corrections(&self) -> String {
        let shown = self.corrections.iter().map(|(name, weight)| format!("{name}={weight:.1}"));
        shown.collect::<Vec<_>>().join(", ")
    }
}

/// The plans but those that were only tried and dropped, whose work is no fault of the author's.
fn leading(history: &History) -> impl Iterator<Item = &MeasuredPlan> {
    let has_led =
        |plan| plan == 0 || history.trials.iter().any(|it| it.tried == plan && it.end != TrialEnd::Dropped);
    history.plans.iter().enumerate().filter(move |&(position, _)| has_led(position)).map(|(_, plan)| plan)
}

fn largest<K>(totals: BTreeMap<K, f64>) -> impl Iterator<Item = (K, f64)> {
    let mut totals: Vec<_> = totals.into_iter().filter(|entry| entry.1 >= 1.0).collect();
    totals.sort_by_key(|entry| Reverse(OrderedFloat(entry.1)));
    totals.into_iter().take(LISTED)
}

fn kinds(history: &History, steps: u64) -> Vec<(&'static str, u64)> {
    let (mut rules, mut names, mut starts, mut assertions) = (Work::default(), Work::default(), 0.0, 0.0);
    for MeasuredPlan { blame, .. } in leading(history) {
        blame.clauses.iter().for_each(|&work| rules += work);
        blame.names.iter().for_each(|&work| names += work);
        (starts, assertions) = (starts + blame.test_starts, assertions + blame.assertions);
    }
    let kinds = [
        ("choices", rules.choices),
        ("successors", rules.successors),
        ("what is sent down into successors", rules.cores),
        ("definitions and negative names", names.total()),
        ("starting tests", starts),
        ("individuals", assertions),
        ("plans that were dropped", (steps - leading(history).map(|it| it.steps).sum::<u64>()) as f64),
    ];
    let mut kinds = kinds.map(|(kind, steps)| (kind, steps as u64)).to_vec();
    kinds.push(("saturating classes", steps.saturating_sub(kinds.iter().map(|kind| kind.1).sum())));
    kinds.retain(|kind| kind.1 * 1000 > steps);
    kinds.sort_by_key(|kind| Reverse(kind.1));
    kinds
}

fn axioms(ontology: &Ontology, renderer: &Renderer, history: &History) -> Vec<BlamedAxiom> {
    let mut totals = BTreeMap::<AxiomId, f64>::new();
    // An axiom is explained by the plan under which it cost the most.
    let mut worst = BTreeMap::<AxiomId, (Charge<'_>, Work)>::new();
    for MeasuredPlan { plan, blame, .. } in leading(history) {
        for charge in charges(plan, |it| blame.clauses[it].total(), |it| blame.names[it].total()) {
            *totals.entry(charge.axiom()).or_default() += charge.work;
            if worst.get(&charge.axiom()).is_none_or(|known| known.0.work < charge.work) {
                let work = blame.clauses[charge.position];
                worst.insert(charge.axiom(), (charge, work));
            }
        }
    }
    let first = &history.plans[0].plan;
    let forecasts = charges(first, |it| first.clauses[it].cost, |it| first.names[it].cost);
    let forecasts: BTreeMap<_, _> = forecasts.iter().map(|charge| (charge.axiom(), charge.work)).collect();
    let show = |name: Concept| renderer.name(Entity::Class(ClassId(name.pair_index() as u32)));
    let blamed = |(axiom, steps): (AxiomId, f64)| {
        let (charge, work) = &worst[&axiom];
        let is_search = charge.name.is_some() || work.choices >= work.cores.max(work.successors);
        let (why, advice) = match charge.advice() {
            Some(advice) if is_search => (charge.why(show), advice),
            _ if is_search && charge.clause.is_choice => (
                charge.why(show),
                "nothing in the axiom, which other weights or another strategy make a rule",
            ),
            _ if is_search => (
                "its cardinality makes the reasoner try which neighbours are the same".to_owned(),
                "say which of the neighbours are different, or of disjoint classes",
            ),
            _ if work.cores > work.successors => (
                "it is sent down into successors, which then need nodes of their own".to_owned(),
                "say it of a more specific class, or with a property that has no inverse in use",
            ),
            _ => ("its successors are built again and again".to_owned(), "say it of a more specific class"),
        };
        let (forecast, axiom) = (
            forecasts.get(&axiom).copied().unwrap_or(0.0),
            Statement::new(ontology.syntax(), renderer, axiom),
        );
        BlamedAxiom { axiom, steps: steps as u64, forecast, why, advice }
    };
    largest(totals).map(blamed).collect()
}

fn summary(
    MeasuredPlan { plan, weights, steps, blame, .. }: &MeasuredPlan,
    settings: &PlanSettings,
) -> PlanSummary {
    let mut operators = BTreeMap::<_, (f64, f64)>::new();
    for (clause, work) in plan.clauses.iter().zip(&blame.clauses) {
        let (forecast, measured) = operators.entry(clause.operator).or_default();
        (*forecast, *measured) = (*forecast + clause.cost, *measured + work.total());
    }
    let mut operators: Vec<_> = operators
        .into_iter()
        .map(|(operator, (forecast, measured))| (operator.name(), forecast, measured))
        .collect();
    if !plan.names.is_empty() {
        operators.push((
            "readings",
            plan.names.iter().map(|it| it.cost).sum(),
            blame.names.iter().map(Work::total).sum(),
        ));
    }
    PlanSummary {
        forecast: plan.cost,
        steps: *steps,
        corrections: weights.changes_from(&settings.weights),
        operators,
    }
}
