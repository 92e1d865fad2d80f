//! Chooses readings and actions: by search, component by component, or greedily.

use absorb_absorption::Clause;
use absorb_kb::{ClassId, Concept, Control, Interrupt};
use absorb_planner::Cost;

use crate::actions::{Action, cheapest};
use crate::component::components;
use crate::contest::Contest;
use crate::cost::Model;
use crate::greedy::greedy_readings;
use crate::readings::Readings;
use crate::search::solve;
use crate::{PlanSettings, Strategy};

/// Where a plan departs from positive names and natural actions.
#[derive(Default)]
pub(crate) struct Choices {
    /// By class; empty if all are positive.
    pub readings: Vec<Readings>,
    /// The clauses that had a menu, by position, with their actions. All others take their natural one.
    pub actions: Vec<(u32, Action)>,
    /// How much cheaper a plan could be at most.
    pub gap: Cost,
    pub components: usize,
    pub contested_names: usize,
    pub expanded: usize,
}

impl Choices {
    /// Settles the clauses at the positions `unsettled`, and any others that this affects.
    pub fn new(
        model: &Model<'_>,
        clauses: &[Clause],
        unsettled: &[u32],
        settings: &PlanSettings,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let mut contest = Contest::new(model, clauses, unsettled, control)?;
        let greedy = greedy_readings(model, clauses);
        if settings.strategy == Strategy::Greedy {
            return Ok(Self::unsearched(model, clauses, contest, greedy));
        }
        contest.unlock_what_may_pay(control)?;
        let mut this = Self { readings: vec![Readings::POSITIVE; greedy.len()], ..Self::default() };
        let menus = contest.menus.iter().map(|(_, menu)| menu);
        for component in components(menus, &contest.open, |class, reading| model.reading_cost(class, reading))
        {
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
            this.expanded += solved.expanded;
            this.components += 1;
            this.contested_names += component.classes.len();
        }
        Ok(this.with_actions(&contest))
    }

    /// Gives each clause with a menu its cheapest action.
    fn with_actions(mut self, contest: &Contest<'_>) -> Self {
        let menus = contest.menus.iter();
        self.actions =
            menus.map(|(position, menu)| (*position, cheapest(menu, &self.readings).clone())).collect();
        self.actions.sort_unstable_by_key(|&(position, _)| position);
        self
    }

    /// Takes `readings` without a search. All that is known then is that no natural action can be beaten.
    fn unsearched(
        model: &Model<'_>,
        clauses: &[Clause],
        mut contest: Contest<'_>,
        readings: Vec<Readings>,
    ) -> Self {
        let mut gap = 0;
        for (class, &reading) in (0..).zip(&readings).filter(|(_, reading)| **reading != Readings::POSITIVE) {
            contest.unlock(class, reading);
            gap += model.reading_cost(class, reading);
        }
        let mut this = Self { readings, gap, ..Self::default() }.with_actions(&contest);
        for (position, action) in &this.actions {
            this.gap +=
                action.cost - model.natural_action(&clauses[*position as usize]).map_or(0, |it| it.cost);
        }
        this
    }

    /// The classes with `reading`.
    pub fn names(&self, reading: Readings) -> impl Iterator<Item = Concept> {
        let classes = (0..).map(ClassId).zip(&self.readings);
        classes.filter(move |(_, chosen)| **chosen == reading).map(|(class, _)| Concept::class(class))
    }
}
