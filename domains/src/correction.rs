//! Corrects the weights of the cost model by what the engines measured.
//!
//! Each kind of work gets the weight under which its forecast would have matched the measurement, so that what
//! is learnt from the clauses and names met so far carries over to their like. One that was dearer than its
//! kind keeps a price of its own. No weight is ever lowered: the measurement is of a run that has not finished.

use absorb_kb::{Ledger, Reading};

use crate::blame::Blame;
use crate::estimates::Factor;
use crate::operators::Operator;
use crate::plan::{ClausePlan, Plan};
use crate::weights::Weights;

/// The operator whose weight multiplies the cost of each reading.
const READINGS: [(Reading, Operator); 3] = [
    (Reading::Defined, Operator::Equivalence),
    (Reading::Negative, Operator::ConceptNegative),
    (Reading::Resolved, Operator::Enhanced),
];

/// What was measured under one plan.
pub struct Measurement<'a> {
    /// The plan.
    pub plan: &'a Plan,
    /// The weights that it was made with.
    pub weights: &'a Weights,
    /// The steps by cause, of a part of the run.
    pub ledger: &'a Ledger,
    /// The same by clause and name.
    pub blame: &'a Blame,
    /// The steps that the whole run is expected to take.
    pub projected: f64,
}

fn ratio(measured: f64, forecast: f64) -> f64 {
    if forecast > 0.0 { (measured / forecast).max(1.0) } else { 1.0 }
}

fn raise(weight: &mut f32, to: f64) {
    *weight = weight.max(to as f32);
}

impl Measurement<'_> {
    /// Raises `weights` to what was measured, and returns what the plan would cost under them.
    pub fn correct(&self, weights: &mut Weights) -> f64 {
        let Self { plan, blame, .. } = self;
        let whole_run = self.projected / (self.ledger.total() as f64).max(1.0);
        // The tableau runs only because of choices and readings, so these answer for all that it does.
        let direct = blame
            .clauses
            .iter()
            .map(|it| it.choices)
            .chain(blame.names.iter().map(|it| it.total()))
            .sum::<f64>();
        let tableau = whole_run * (1.0 + blame.test_starts / direct.max(1.0));
        let rises = [
            self.correct_choices(weights, tableau),
            self.correct_readings(weights, tableau),
            self.correct_cores(weights, whole_run),
        ];
        plan.cost + rises.iter().sum::<f64>()
    }

    fn raise_factor(&self, weights: &mut Weights, factor: Factor, by: f64) {
        raise(&mut weights.factors.0[factor as usize], f64::from(self.weights.factor(factor)) * by);
    }

    /// A marker takes the place of a disjunct, which unit propagation then no longer derives. So where wrong
    /// guesses cost more than a choice for each marker, the markers get the blame, and otherwise the choices.
    fn correct_choices(&self, weights: &mut Weights, scale: f64) -> f64 {
        let choices =
            || self.plan.clauses.iter().zip(&self.blame.clauses).filter(|(clause, _)| clause.is_choice);
        let measured = scale * choices().map(|(_, work)| work.choices).sum::<f64>();
        let markers: f64 = self.plan.clauses.iter().map(|clause| clause.markers).sum();
        // A search that learns nothing refutes every other branch.
        let refuted = (2.0 * self.ledger.clashes as f64 / (self.ledger.branches as f64).max(1.0)).min(1.0);
        if markers > 0.0
            && refuted * measured / markers > f64::from(Weights::default().factor(Factor::Critical))
        {
            raise(&mut weights.factors.0[Factor::Guess as usize], measured / markers);
            return measured;
        }
        let mut rise = 0.0;
        let kind = ratio(measured, choices().map(|(clause, _)| clause.cost).sum());
        [Factor::Branch, Factor::Critical]
            .into_iter()
            .for_each(|factor| self.raise_factor(weights, factor, kind));
        for (ClausePlan { clause, cost, .. }, work) in choices() {
            let own = ratio(scale * work.choices, cost * kind);
            if own > 1.0 {
                let multiplier = weights.clauses.entry((clause.sub, clause.sup)).or_insert(1.0);
                raise(multiplier, f64::from(self.weights.of_choices_in(clause)) * own);
            }
            rise += cost * (kind * own - 1.0);
        }
        rise
    }

    fn correct_readings(&self, weights: &mut Weights, scale: f64) -> f64 {
        let mut rise = 0.0;
        for (reading, operator) in READINGS {
            let names =
                || self.plan.names.iter().zip(&self.blame.names).filter(|(name, _)| name.reading == reading);
            let kind =
                ratio(scale * names().map(|it| it.1.total()).sum::<f64>(), names().map(|it| it.0.cost).sum());
            raise(
                &mut weights.operators[operator as usize],
                f64::from(self.weights.operator(operator)) * kind,
            );
            for (name, work) in names() {
                let measured = scale * work.total();
                if measured > name.cost * kind {
                    raise(weights.readings.entry((name.name, reading)).or_default(), measured);
                }
                rise += measured.max(name.cost * kind) - name.cost;
            }
        }
        rise
    }

    fn correct_cores(&self, weights: &mut Weights, scale: f64) -> f64 {
        let cores: f64 = self.plan.clauses.iter().map(|clause| clause.cores).sum();
        let forecast = cores * f64::from(self.weights.factor(Factor::Core));
        let kind = ratio(scale * self.blame.clauses.iter().map(|work| work.cores).sum::<f64>(), forecast);
        self.raise_factor(weights, Factor::Core, kind);
        forecast * (kind - 1.0)
    }
}
