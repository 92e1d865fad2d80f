//! The flags that steer the planner and switch optimisations off.

use std::path::PathBuf;

use absorb_domains::{PlanSettings, SearchMode, Strategy, Task, Weights};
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
    /// Read weights of the cost model from this TOML file
    #[arg(long, global = true, value_name = "FILE.toml")]
    weights: Option<PathBuf>,
    /// Set the weight of one operator or cost factor, over those of --weights
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    weight: Vec<String>,
    /// What a step of the search decides: scalable (a group of clauses) or ordinary (one clause)
    #[arg(long, global = true, value_name = "MODE", default_value_t)]
    search: SearchMode,
    /// The most states that the search expands for one component
    #[arg(long, global = true, value_name = "STATES", default_value_t = PlanSettings::default().budget)]
    budget: usize,
    /// Switch optimisations off; `absorb optimisations` lists them
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = optimisation(), hide_possible_values = true)]
    disable: Vec<Optimisation>,
}

impl PlanFlags {
    /// The settings for a plan that serves `task`.
    pub fn settings(&self, task: Task) -> Result<PlanSettings, Failure> {
        let options = self.disable.iter().copied().fold(Options::default(), Options::without);
        let Self { strategy, search, budget, .. } = *self;
        Ok(PlanSettings { strategy, task, options, weights: self.weights()?, search, budget })
    }

    fn weights(&self) -> Result<Weights, Failure> {
        let mut weights = Weights::default();
        if let Some(path) = &self.weights {
            let text = std::fs::read_to_string(path)
                .map_err(|error| Failure::Refused(format!("cannot read {}: {error}", path.display())))?;
            weights.read_toml(&text).map_err(|error| {
                let line = error.line.map(|line| format!(":{line}")).unwrap_or_default();
                Failure::Refused(format!("{}{line}: {error}", path.display()))
            })?;
        }
        for assignment in &self.weight {
            weights.assign(assignment).map_err(|error| Failure::Refused(format!("--weight: {error}")))?;
        }
        Ok(weights)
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
