//! The work of a rule: how often it fires, times what it adds, plus what its triggers take to keep up.

use absorb_kb::{Concept, Shape};

use super::factors::{Factor, Factors};
use super::triggers::{Estimate, Estimator};

/// Everything that costs depend on. Work is counted in concepts added to labels.
pub(crate) struct Model<'a> {
    pub estimator: Estimator<'a>,
    pub factors: Factors,
}

impl<'a> std::ops::Deref for Model<'a> {
    type Target = Estimator<'a>;

    fn deref(&self) -> &Estimator<'a> {
        &self.estimator
    }
}

impl Model<'_> {
    /// The work of a rule with these triggers and these disjuncts as its head.
    pub fn rule_work(&self, triggers: &[Estimate], disjuncts: &[Concept]) -> f32 {
        let firings = Estimate::meeting(triggers).unwrap_or(self.frequencies.nodes);
        // Watched triggers make the rarest one set the pace of matching.
        let rarest = triggers.iter().map(|trigger| trigger.nodes).reduce(f32::min);
        let looks = rarest.map_or(0.0, |rarest| rarest * (triggers.len() - 1) as f32);
        let upkeep =
            looks * self.factors[Factor::Match] + triggers.iter().map(|it| self.upkeep(it)).sum::<f32>();
        // However rare its triggers, a choice is the first step away from a run without the tableau.
        (firings + f32::from(disjuncts.len() > 1)) * self.head_work(disjuncts) + upkeep
    }

    /// The work of the markers behind `trigger`.
    fn upkeep(&self, trigger: &Estimate) -> f32 {
        trigger.markers * (self.factors[Factor::Marker] + self.factors[Factor::Guess])
            + trigger.cores * self.factors[Factor::Core]
    }

    /// Whether a head with these disjuncts leaves anything to choose.
    pub fn is_choice(&self, disjuncts: &[Concept]) -> bool {
        disjuncts.len() > 1 || disjuncts.iter().any(|&only| self.features[only].choices > 0)
    }

    /// The work of one choice among `count` disjuncts.
    fn choice_work(&self, count: usize) -> f32 {
        // Most choices are made once and stand, so their width counts far less than their number.
        self.factors[Factor::Critical]
            + self.factors[Factor::Branch] * (count.next_power_of_two().ilog2() as f32)
    }

    /// The work that one firing brings.
    pub fn head_work(&self, disjuncts: &[Concept]) -> f32 {
        let inside = |&disjunct: &Concept| {
            let features = self.features[disjunct];
            f32::from(features.size) * self.factors[Factor::Label]
                + f32::from(features.choices) * self.choice_work(2)
        };
        match disjuncts {
            [] => self.factors[Factor::Label],
            [only] => inside(only) + self.fan_out(disjuncts) * self.factors[Factor::Core],
            _ => {
                self.choice_work(disjuncts.len())
                    + disjuncts.iter().map(inside).sum::<f32>() / disjuncts.len() as f32
            }
        }
    }

    /// The successors that one firing of a head runs down into.
    fn fan_out(&self, disjuncts: &[Concept]) -> f32 {
        match disjuncts.first().map(|&first| self.concepts.shape(first)) {
            Some(Shape::All(role, filler)) if disjuncts.len() == 1 && filler != Concept::BOTTOM => {
                self.frequencies.fan_out(role)
            }
            _ => 0.0,
        }
    }

    /// The successors that a rule and its markers run down into.
    pub fn rule_cores(&self, triggers: &[Estimate], disjuncts: &[Concept]) -> f32 {
        let firings = Estimate::meeting(triggers).unwrap_or(self.frequencies.nodes);
        firings * self.fan_out(disjuncts) + triggers.iter().map(|trigger| trigger.cores).sum::<f32>()
    }

    /// The work of testing every class for a name that no label rules out.
    pub fn unmarked_work(&self) -> f32 {
        self.frequencies.classified * self.factors[Factor::Unmarked]
    }
}
