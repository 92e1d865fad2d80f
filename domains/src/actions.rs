//! The planning problem: the actions of each clause, and the cost of each reading.

use absorb_absorption::Clause;
use absorb_kb::{ClassId, Concept};
use absorb_planner::Cost;
use smallvec::SmallVec;

use crate::combinations::combinations;
use crate::estimates::{Assumption, Descent, Fit, Model, Proposal, Resolvable, Split, Trigger};
use crate::natural::{Rewrite, Shapes};
use crate::operators::{Operator, Situation};
use crate::readings::{Preconditions, Readings, implies, may_hold};

/// The search counts in hundredths of a label entry.
const COST_UNIT: f32 = 100.0;
/// Leaves room to add up four million costs.
const MAX_COST: Cost = 1 << 42;

fn as_cost(work: f32) -> Cost {
    ((work * COST_UNIT).round() as Cost).min(MAX_COST)
}

/// A cost in label entries.
pub(crate) fn as_work(cost: Cost) -> f64 {
    cost as f64 / f64::from(COST_UNIT)
}

/// One way to absorb a clause.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub rewrite: Rewrite,
    pub cost: Cost,
    pub preconditions: Preconditions,
    /// The markers that it sends.
    pub markers: f32,
    /// The successors that it sends something down to.
    pub cores: f32,
    /// The number of disjuncts in the rule's head.
    pub disjuncts: u32,
    /// Whether it leaves anything to choose, at any depth.
    pub is_choice: bool,
}

/// The cheapest of the sorted `actions` that the readings allow.
pub(crate) fn cheapest<'a>(actions: &'a [Action], open: &[Readings]) -> &'a Action {
    actions
        .iter()
        .find(|action| may_hold(&action.preconditions, open))
        .expect("a clause can always stay general")
}

/// The combinations of triggers that are worth a price.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    All,
    Horn,
}

/// Whether `triggers` need only positive names, and leave at most one condition to the head.
fn is_horn_when_positive(triggers: &[Option<&Trigger>]) -> bool {
    let is_positive = |it: &&Trigger| it.preconditions.iter().all(|it| it.readings.meets(Readings::POSITIVE));
    triggers.iter().filter(|it| it.is_none_or(|it| it.estimate.fit != Fit::Exact)).count() <= 1
        && triggers.iter().flatten().all(is_positive)
}

/// Gives clauses their actions.
pub(crate) struct Problem<'a> {
    pub shapes: Shapes<'a>,
    pub model: Model<'a>,
    pub resolvable: Resolvable,
    /// Without this, a Horn clause has no rewrite that counts as cheaper than its natural one.
    pub descent: Option<&'a Descent>,
}

impl Problem<'_> {
    /// The actions of `clause` that are the best under some readings, cheapest first. One has no precondition.
    pub fn useful_actions(&self, clause: &Clause) -> Vec<Action> {
        let mut useful = Vec::new();
        for action in self.actions(clause) {
            // A Horn action is kept beside a cheaper choice, for the incumbent that looks for Horn readings.
            let beats = |other: &Action| {
                implies(&action.preconditions, &other.preconditions)
                    && (other.disjuncts <= 1 || action.disjuncts > 1)
            };
            if !useful.iter().any(beats) {
                useful.push(action);
            }
        }
        useful
    }

    /// All actions of `clause`, cheapest first. None counts as cheaper than its [Horn action](Self::horn_action).
    pub fn actions(&self, clause: &Clause) -> Vec<Action> {
        let natural = self.shapes.natural(clause);
        let mut actions = self.offered(clause, natural.is_some(), Wanted::All);
        let horn = natural.map(|natural| self.best_horn(clause, natural));
        let floor = horn.as_ref().map_or(0, |horn| horn.cost);
        actions.splice(0..0, horn);
        actions.iter_mut().for_each(|action| action.cost = action.cost.max(floor));
        // A definition that is kept makes a rule of the same cost needless.
        actions.sort_by_key(|action| (action.cost, action.rewrite.operator != Operator::Equivalence));
        actions
    }

    /// The action of a clause that is Horn while all names are positive, if they stay so.
    pub fn horn_action(&self, clause: &Clause) -> Option<Action> {
        Some(self.best_horn(clause, self.shapes.natural(clause)?))
    }

    fn best_horn(&self, clause: &Clause, natural: Rewrite) -> Action {
        let conditions = clause.conditions(self.model.concepts);
        let trigger = |(position, &condition): (usize, &Concept)| {
            let is_taken =
                natural.split.taken & Split::bit(position) != 0 && self.model.features[condition].is_exact;
            is_taken.then(|| self.model.trigger(condition, Assumption::Positive))?
        };
        let triggers: SmallVec<[_; 4]> = conditions.iter().enumerate().map(trigger).collect();
        let triggers: SmallVec<[_; 8]> = triggers.iter().map(Option::as_ref).collect();
        let proposal =
            Proposal::rule(&self.model, &conditions, &triggers).expect("all preconditions are positive");
        let first = self.priced(clause, natural.operator, Proposal { split: natural.split, ..proposal });
        if !self.descent.is_some_and(|descent| self.shapes.has_rivals(clause, natural, descent)) {
            return first;
        }
        let is_rival = |action: &Action| {
            let is_positive = action.preconditions.iter().all(|it| it.readings == Readings::POSITIVE);
            is_positive && action.disjuncts <= 1 && action.is_choice <= first.is_choice
        };
        let best = self
            .offered(clause, true, Wanted::Horn)
            .into_iter()
            .filter(is_rival)
            .min_by_key(|rival| rival.cost);
        best.filter(|best| best.cost < first.cost).unwrap_or(first)
    }

    /// What the operators of the strategy claim or propose.
    fn offered(&self, clause: &Clause, is_horn: bool, wanted: Wanted) -> Vec<Action> {
        let (model, mut actions) = (&self.model, Vec::new());
        let conditions = clause.conditions(model.concepts);
        // The other assumptions are about readings, and a Horn action leaves those positive.
        let is_assumed = |assumption| {
            wanted == Wanted::All || matches!(assumption, Assumption::Nothing | Assumption::Positive)
        };
        let triggers_of = |&it| {
            Assumption::ALL.map(|assumption| is_assumed(assumption).then(|| model.trigger(it, assumption))?)
        };
        let triggers: SmallVec<[_; 4]> = conditions.iter().map(triggers_of).collect();
        combinations(&triggers, |combination| {
            if wanted == Wanted::All || is_horn_when_positive(combination) {
                actions.extend(self.claimed(clause, &conditions, combination));
            }
        });
        let situation =
            Situation { model, resolvable: &self.resolvable, clause, conditions: &conditions, is_horn };
        for operator in self.shapes.operators.iter() {
            let mut accept = |proposal| actions.push(self.priced(clause, operator, proposal));
            (operator.specification().proposes)(&situation, &mut accept);
        }
        actions
    }

    fn claimed(
        &self,
        clause: &Clause,
        conditions: &[Concept],
        triggers: &[Option<&Trigger>],
    ) -> Option<Action> {
        let taken =
            conditions.iter().zip(triggers).filter_map(|(&it, &trigger)| Some((it, trigger?.estimate.fit)));
        let operator =
            self.shapes.operator_for(clause, conditions.len(), &taken.collect::<SmallVec<[_; 8]>>())?;
        Some(self.priced(clause, operator, Proposal::rule(&self.model, conditions, triggers)?))
    }

    fn priced(&self, clause: &Clause, operator: Operator, proposal: Proposal) -> Action {
        let Proposal { split, preconditions, work, markers, cores, disjuncts, is_choice } = proposal;
        let weights = self.shapes.weights;
        let cost = match (operator, is_choice) {
            // Without a choice, a general rule is an unfolding that fires a little more often than any other.
            (Operator::General, false) => 1 + as_cost(work * weights.operator(Operator::Unfold)),
            (_, false) => as_cost(work * weights.operator(operator)),
            (_, true) => as_cost(work * weights.operator(operator) * weights.of_choices_in(clause)),
        };
        Action {
            rewrite: Rewrite { operator, split },
            cost,
            preconditions,
            markers,
            cores,
            disjuncts,
            is_choice,
        }
    }

    /// What it costs that `class` has `reading`, apart from the rules that it triggers, if it can have it.
    pub fn reading_cost(&self, class: u32, reading: Readings) -> Option<Cost> {
        let owner = |&operator: &Operator| {
            Some((operator, operator.specification().reading.filter(|it| it.0 == reading)?.1))
        };
        let Some((operator, work)) = Operator::ALL.iter().find_map(owner) else { return Some(0) };
        let weights = self.shapes.weights;
        let forecast = work(&self.model, &self.resolvable, class)? * weights.operator(operator);
        let measured = weights.of_reading(Concept::class(ClassId(class)), reading.reading());
        // The extra units keep a name positive where nothing is gained, and negative where that will do.
        Some(1 + Cost::from(reading == Readings::RESOLVED) + as_cost(forecast.max(measured)))
    }
}
