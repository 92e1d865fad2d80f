//! A plan, as the library's users see it.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use absorb_domains::{Exporter, plan, plan_with_alternatives};
use absorb_kb::{Expressivity, KnowledgeBase, Phase, syntax};
use absorb_owl::manchester::Renderer;

use super::account::Account;
use super::{dot, html, json, text};
use crate::ontology::names_of;
use crate::report::write_checked;
use crate::stack::{Deep, deep};
use crate::{Format, Ontology, Report, Result, Settings, Statement, Warning};

/// How the axioms of an ontology are absorbed. A reasoner with the same settings starts on the same plan.
///
/// ```
/// use absorb::{Ontology, Plan, Settings};
///
/// let ontology = Ontology::parse("Ontology(SubClassOf(ObjectIntersectionOf(<urn:a> <urn:b>) <urn:c>))")?;
/// let planned = Plan::new(&ontology, &Settings::new())?;
/// let unplanned = Plan::new(&ontology, &Settings::new().strategy("none")?)?;
/// assert_eq!((planned.general().len(), unplanned.general().len()), (0, 1));
/// assert!(planned.is_optimal() && planned.cost() < unplanned.cost());
/// # Ok::<(), absorb::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan(Arc<Content>);

struct Content {
    ontology: Ontology,
    kb: Deep<KnowledgeBase>,
    plan: absorb_domains::Plan,
    engine: absorb_reasoner::Settings,
    expressivity: Expressivity,
    is_verbose: bool,
    general: Vec<Statement>,
    warnings: Vec<Warning>,
}

/// What a [`Plan`] does with one clause of an axiom. All text is in Manchester syntax.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanStep {
    /// The axiom that the clause is part of.
    pub axiom: Statement,
    /// The clause.
    pub before: String,
    /// The name of the operator that took it.
    pub operator: &'static str,
    /// The conditions that it is triggered on.
    pub triggers: Vec<String>,
    /// The rules that it became, or the definition that covers it.
    pub after: Vec<String>,
    /// The estimated work, as a part of [`Plan::cost`].
    pub cost: f64,
}

impl Plan {
    /// Plans for the task of `settings`, without reasoning.
    pub fn new(ontology: &Ontology, settings: &Settings) -> Result<Self> {
        Self::make(ontology, settings, false)
    }

    /// Like [`new`](Self::new), for a report that shows every step with the alternatives that lost.
    pub fn verbose(ontology: &Ontology, settings: &Settings) -> Result<Self> {
        Self::make(ontology, settings, true)
    }

    fn make(ontology: &Ontology, settings: &Settings, is_verbose: bool) -> Result<Self> {
        deep(|| {
            let engine = settings.engine_for(ontology)?;
            let (mut kb, warnings) = settings.normalise(ontology)?;
            let expressivity = Expressivity::new(ontology.syntax(), &kb);
            engine.control.enter(Phase::Planning, 0);
            let planner = if is_verbose { plan_with_alternatives } else { plan };
            let plan = planner(&mut kb, &engine.plan, &engine.control)?;
            let general = general_axioms(&plan, ontology.syntax());
            let (ontology, kb) = (ontology.clone(), Deep::new(kb));
            Ok(Self(Arc::new(Content {
                ontology,
                kb,
                plan,
                engine,
                expressivity,
                is_verbose,
                general,
                warnings,
            })))
        })
    }

    /// The name of each operator that was used, and how many clauses it took.
    pub fn operators(&self) -> impl Iterator<Item = (&str, usize)> {
        let mut operators = BTreeMap::new();
        self.0.plan.clauses.iter().for_each(|step| *operators.entry(step.operator.name()).or_default() += 1);
        operators.into_iter()
    }

    /// A step for each clause.
    pub fn steps(&self) -> Result<Vec<PlanStep>> {
        let steps = |account: &Account<'_>| {
            let shown = account.plan.clauses.iter().map(|step| PlanStep {
                axiom: Statement::new(account.ontology, &account.renderer, step.clause.origin),
                before: account.before(step),
                operator: step.operator.name(),
                triggers: account.concepts(&step.triggers),
                after: account.after(step),
                cost: step.cost,
            });
            shown.collect()
        };
        deep(|| Ok(self.with_account(steps)))
    }

    /// The axioms of which some part stayed general, and so applies to every node of every test.
    pub fn general(&self) -> &[Statement] {
        &self.0.general
    }

    /// The estimated work of reasoning. Only its ratio to that of another plan means anything.
    pub fn cost(&self) -> f64 {
        self.0.plan.cost
    }

    /// No plan with the strategy's operators costs less than this.
    pub fn lower_bound(&self) -> f64 {
        self.0.plan.lower_bound
    }

    /// Whether the cost is proved to be the least.
    pub fn is_optimal(&self) -> bool {
        self.0.plan.optimal
    }

    /// What the readers ignored, and the axioms that were left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    fn with_account<T>(&self, reader: impl FnOnce(&Account<'_>) -> T) -> T {
        let Content { ontology, kb, plan, engine, expressivity, is_verbose, .. } = &*self.0;
        let mut names = names_of(ontology.syntax());
        reader(&Account {
            title: ontology.title(),
            plan,
            settings: &engine.plan,
            expressivity: *expressivity,
            classes: kb.concepts.class_count() - 2,
            violations: &kb.violations,
            exporter: Exporter::new(kb, &mut names.vocabulary),
            ontology: ontology.syntax(),
            renderer: Renderer::new(&names),
            verbose: *is_verbose,
        })
    }
}

fn general_axioms(plan: &absorb_domains::Plan, ontology: &syntax::Ontology) -> Vec<Statement> {
    let mut general: Vec<_> = plan.general_clauses().map(|step| step.clause.origin).collect();
    general.sort_unstable();
    general.dedup();
    let renderer = Renderer::new(ontology);
    general.into_iter().map(|id| Statement::new(ontology, &renderer, id)).collect()
}

impl Report for Plan {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Json, Format::Dot, Format::Html]
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.0.engine.control.enter(Phase::Writing, 0);
        let writer = match format {
            Format::Json => json::write,
            Format::Dot => dot::write,
            Format::Html => html::write,
            _ => text::write,
        };
        write_checked(self, format, || self.with_account(|account| writer(out, account)))
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Plan"))
            .field("ontology", &self.0.ontology)
            .field("cost", &self.cost())
            .field("is_optimal", &self.is_optimal())
            .finish_non_exhaustive()
    }
}
