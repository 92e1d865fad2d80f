//! The cost model: how often a rule fires, times what it adds, plus what its triggers take to keep up.

use absorb_absorption::{Candidate, Candidates, Operator};
use absorb_kb::{ClassId, Concept};
use absorb_planner::Cost;
use rustc_hash::FxHashMap;

use crate::Factor;
use crate::natural::Shapes;
use crate::rates::Rates;
use crate::readings::Readings;
use crate::ways::{Support, View};

/// The search counts in hundredths of a label entry.
pub(crate) const COST_UNIT: f32 = 100.0;

/// Leaves room to add up four million costs.
const MAX_COST: Cost = 1 << 42;

/// Everything that costs depend on.
pub(crate) struct Model<'a> {
    shapes: Shapes<'a>,
    pub rates: Rates,
    pub candidates: &'a Candidates,
    /// For each candidate definition, the nodes that get its marker, if it can have one.
    pub marker_rates: Vec<Option<f32>>,
    /// The classes that may trigger both ways, with the cost of their resolvents.
    pub resolvable: FxHashMap<u32, Cost>,
}

impl<'a> std::ops::Deref for Model<'a> {
    type Target = Shapes<'a>;

    fn deref(&self) -> &Shapes<'a> {
        &self.shapes
    }
}

/// The nodes at which several triggers meet: those of the rarest, halved for each of up to three others.
pub(crate) fn together(rates: impl Iterator<Item = f32>) -> Option<f32> {
    let (rarest, count) = rates.fold((f32::INFINITY, 0), |(least, count), rate| (least.min(rate), count + 1));
    (count > 0).then(|| rarest / (1 << (count - 1).min(3)) as f32)
}

impl<'a> Model<'a> {
    pub fn new(shapes: Shapes<'a>, rates: Rates, candidates: &'a Candidates) -> Self {
        let mut model =
            Self { shapes, rates, candidates, marker_rates: Vec::new(), resolvable: FxHashMap::default() };
        for candidate in candidates.ordered() {
            let rate = model.way(candidate.body, View::Cautious).map(|way| way.support.rate);
            model.marker_rates.push(rate);
        }
        model
    }

    /// The cost of a rule with these triggers and these disjuncts as its head.
    pub fn rule_cost(&self, operator: Operator, triggers: &[Support], disjuncts: &[Concept]) -> Cost {
        let rates = || triggers.iter().map(|trigger| trigger.rate);
        let firings = together(rates()).unwrap_or(self.rates.nodes);
        // Watched triggers make the rarest one set the pace of matching.
        let looks = rates().reduce(f32::min).map_or(0.0, |rarest| rarest * (triggers.len() - 1) as f32);
        let markers: f32 = triggers.iter().map(|trigger| trigger.markers).sum();
        let upkeep =
            looks * self.weights.factor(Factor::Match) + markers * self.weights.factor(Factor::Marker);
        let is_choice = disjuncts.len() > 1 || disjuncts.iter().any(|&only| self.profiles[only].choices > 0);
        // However rare its triggers, a choice is the first step away from a run without the tableau.
        let work = (firings + f32::from(disjuncts.len() > 1)) * self.head_work(disjuncts) + upkeep;
        match operator {
            // Without a choice, a general rule is an unfolding that fires a little more often than any other.
            Operator::General if !is_choice => 1 + self.priced(Operator::Unfold, work),
            _ => self.priced(operator, work),
        }
    }

    /// The work that one firing brings.
    fn head_work(&self, disjuncts: &[Concept]) -> f32 {
        let weight = |factor| self.weights.factor(factor);
        // Most choices are made once and stand, so their width counts far less than their number.
        let choice = |count: usize| {
            weight(Factor::Critical) + weight(Factor::Branch) * (count.next_power_of_two().ilog2() as f32)
        };
        let inside = |&disjunct: &Concept| {
            let profile = self.profiles[disjunct];
            f32::from(profile.size) * weight(Factor::Label) + f32::from(profile.choices) * choice(2)
        };
        match disjuncts {
            [] => weight(Factor::Label),
            [only] => inside(only),
            _ => choice(disjuncts.len()) + disjuncts.iter().map(inside).sum::<f32>() / disjuncts.len() as f32,
        }
    }

    /// What it costs that `class` has `reading`, apart from the rules that it triggers.
    pub fn reading_cost(&self, class: u32, reading: Readings) -> Cost {
        let unmarked = self.rates.classified * self.weights.factor(Factor::Unmarked);
        let position = self.candidates.get(Concept::class(ClassId(class)));
        // The extra unit keeps a name positive where nothing is gained.
        match (reading, position) {
            (Readings::POSITIVE, _) => 0,
            (Readings::DEFINED, Some(position)) => {
                let Candidate { name, body } = self.candidates.ordered()[position];
                let tests = self.marker_rates[position].map_or(unmarked, |rate| {
                    rate.min(self.rates.classified) * self.weights.factor(Factor::Candidate)
                        + rate * self.weights.factor(Factor::Marker)
                });
                let unfolding = |literal, head| self.rates.literal(literal) * self.head_work(&[head]);
                // A Horn half keeps the cost of its natural action.
                let forward = if self.profiles[body].choices > 0 { unfolding(name, body) } else { 0.0 };
                1 + self.priced(Operator::Equivalence, tests + forward + unfolding(!name, !body))
            }
            (Readings::RESOLVED, _) => {
                2 + self.resolvable[&class] + self.priced(Operator::Enhanced, unmarked)
            }
            _ => 1 + self.priced(Operator::ConceptNegative, unmarked),
        }
    }

    fn priced(&self, operator: Operator, work: f32) -> Cost {
        ((work * self.weights.operator(operator) * COST_UNIT).round() as Cost).min(MAX_COST)
    }
}
