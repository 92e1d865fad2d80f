//! The summary of a plan.

use std::collections::BTreeMap;

use absorb_kb::KnowledgeBase;
use absorb_owl::manchester::Renderer;

use crate::stack::deep;
use crate::{Ontology, Result, Settings, Statement, Warning};

/// How the axioms of an ontology are absorbed. A reasoner with the same settings makes the same plan.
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
#[derive(Clone, Debug)]
pub struct Plan {
    operators: BTreeMap<&'static str, usize>,
    general: Vec<Statement>,
    cost: f64,
    lower_bound: f64,
    is_optimal: bool,
    warnings: Vec<Warning>,
}

impl Plan {
    /// Plans for classification, without reasoning.
    pub fn new(ontology: &Ontology, settings: &Settings) -> Result<Self> {
        deep(|| {
            let syntax = ontology.syntax();
            settings.tolerance.accept(ontology.warnings())?;
            let mut kb = KnowledgeBase::new(syntax);
            let warnings =
                [ontology.warnings(), &settings.tolerance.leave_out(syntax, &kb.violations)?].concat();
            let plan = absorb_domains::plan(&mut kb, &settings.engine.plan, &settings.engine.control)?;
            let mut operators = BTreeMap::new();
            plan.steps.iter().for_each(|step| *operators.entry(step.operator.name()).or_default() += 1);
            let mut general: Vec<_> = plan.general_steps().map(|step| step.clause.origin).collect();
            general.sort_unstable();
            general.dedup();
            let renderer = Renderer::new(syntax);
            let general = general.into_iter().map(|id| Statement::new(syntax, &renderer, id)).collect();
            let (cost, lower_bound, is_optimal) = (plan.cost, plan.lower_bound, plan.optimal);
            Ok(Self { operators, general, cost, lower_bound, is_optimal, warnings })
        })
    }

    /// The name of each operator that was used, and how many clauses it took.
    pub fn operators(&self) -> impl Iterator<Item = (&str, usize)> {
        self.operators.iter().map(|(&name, &count)| (name, count))
    }

    /// The axioms of which some part stayed general, and so applies to every node of every test.
    pub fn general(&self) -> &[Statement] {
        &self.general
    }

    /// The estimated work of reasoning. Only its ratio to that of another plan means anything.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// No plan with the strategy's operators costs less than this.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the cost is proved to be the least.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// What the readers ignored, and the axioms that were left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
