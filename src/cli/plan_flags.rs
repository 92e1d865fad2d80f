//! The flags that steer the planner and switch optimisations off.

use absorb_domains::{PlanSettings, Strategy, Task};
use absorb_kb::{Optimisation, Options};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::outcome::Failure;

/// The flags behind [`PlanSettings`]. Every command takes them.
#[derive(Args)]
#[command(next_help_heading = "Planning")]
pub struct PlanFlags {
    /// How absorptions are chosen
    #[arg(long, global = true, value_name = "NAME", default_value_t, value_parser = strategy())]
    strategy: Strategy,
    /// Switch optimisations off; `absorb optimisations` lists them
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = optimisation(), hide_possible_values = true)]
    disable: Vec<Optimisation>,
}

impl PlanFlags {
    /// The settings for a plan that serves `task`.
    pub fn settings(&self, task: Task) -> Result<PlanSettings, Failure> {
        let options = self.disable.iter().copied().fold(Options::default(), Options::without);
        Ok(PlanSettings { strategy: self.strategy, task, options, ..PlanSettings::default() })
    }
}

fn strategy() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(Strategy::ALL.iter().map(|strategy| strategy.name()))
        .try_map(|name| name.parse())
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    PossibleValuesParser::new(Optimisation::ALL.iter().map(|optimisation| optimisation.name()))
        .try_map(|name| Optimisation::from_name(&name).ok_or("unknown optimisation"))
}
