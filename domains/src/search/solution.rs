//! Chooses readings and actions: by search, component by component, or greedily.

use absorb_absorption::Clause;
use absorb_kb::{ClassId, Concept, Control, Interrupt};
use absorb_planner::Cost;

use super::component::components;
use super::greedy::greedy_readings;
use super::pruning::Pruned;
use super::spaces::solve;
use crate::actions::{Action, Problem, cheapest};
use crate::readings::Readings;
use crate::settings::{PlanSettings, Strategy};

/// Where a plan departs from positive names and natural rewrites.
#[derive(Default)]
pub(crate) struct Solution {
    /// By class; empty if all are positive.
    pub readings: Vec<Readings>,
    /// The clauses that were priced, by position, with their actions. All others take their natural rewrite.
    pub actions: Vec<(u32, Action)>,
    /// How much cheaper a plan could be at most, if there was a search.
    pub gap: Cost,
    /// How much the incumbents and A* saved over the greedy readings.
    pub savings: [Cost; 2],
    pub components: usize,
    pub contested_names: usize,
    pub expanded: usize,
}

impl Solution {
    /// Decides the clauses at the positions `open`, any others that this affects, and the Horn clauses at `rivalled`.
    pub fn new(
        problem: &Problem<'_>,
        clauses: &[Clause],
        [open, rivalled]: [&[u32]; 2],
        settings: &PlanSettings,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let mut pruned = Pruned::new(problem, clauses, open, control)?;
        let greedy = greedy_readings(&problem.model, clauses);
        let mut this = if settings.strategy == Strategy::Greedy {
            for (class, &reading) in (0..).zip(&greedy).filter(|(_, reading)| **reading != Readings::POSITIVE)
            {
                pruned.unlock(class, reading);
            }
            Self { readings: greedy, ..Self::default() }
        } else {
            pruned.unlock_what_may_pay(control)?;
            Self::searched(problem, &pruned, &greedy, settings, control)?
        };
        let decided =
            pruned.actions.iter().map(|(at, actions)| (*at, cheapest(actions, &this.readings).clone()));
        this.actions = decided.collect();
        for &position in rivalled.iter().filter(|&&position| !pruned.has(position)) {
            control.check()?;
            this.actions
                .extend(problem.horn_action(&clauses[position as usize]).map(|action| (position, action)));
        }
        this.actions.sort_unstable_by_key(|&(position, _)| position);
        Ok(this)
    }

    fn searched(
        problem: &Problem<'_>,
        pruned: &Pruned<'_>,
        greedy: &[Readings],
        settings: &PlanSettings,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let mut this = Self { readings: vec![Readings::POSITIVE; greedy.len()], ..Self::default() };
        let reading_cost = |class, reading| problem.reading_cost(class, reading).expect("it is open");
        for component in components(pruned.actions.iter().map(|it| &it.1[..]), &pruned.open, reading_cost) {
            control.check()?;
            let start = component.classes.iter().zip(&component.open).map(|(&class, &open)| {
                Some(greedy[class as usize])
                    .filter(|reading| reading.meets(open))
                    .unwrap_or(Readings::POSITIVE)
            });
            let solved = solve(&component, start.collect(), settings);
            for (&class, reading) in component.classes.iter().zip(solved.readings) {
                this.readings[class as usize] = reading;
            }
            this.gap += solved.gap;
            this.savings = [0, 1].map(|source| this.savings[source] + solved.savings[source]);
            this.expanded += solved.expanded;
            this.components += 1;
            this.contested_names += component.classes.len();
        }
        Ok(this)
    }

    /// The classes that are not positive, with their readings.
    pub fn names(&self) -> impl Iterator<Item = (Concept, Readings)> {
        let classes = (0..).map(|class| Concept::class(ClassId(class))).zip(self.readings.iter().copied());
        classes.filter(|&(_, reading)| reading != Readings::POSITIVE)
    }
}
