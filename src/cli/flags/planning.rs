//! The flags that steer the planner and switch optimisations off.

use std::path::PathBuf;

use absorb::Settings;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::cli::outcome::Failure;

/// The flags that steer the planner. Every command takes them.
#[derive(Args)]
#[command(next_help_heading = "Planning")]
pub struct PlanFlags {
    /// How absorptions are chosen
    #[arg(long, global = true, value_name = "NAME", default_value = "planned")]
    #[arg(value_parser = PossibleValuesParser::new(Settings::strategies()))]
    strategy: String,
    /// Read weights of the cost model from this TOML file
    #[arg(long, global = true, value_name = "FILE.toml")]
    weights: Option<PathBuf>,
    /// Set the weight of one operator or cost factor, over those of --weights
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    weight: Vec<String>,
    /// What a step of the search decides: scalable (a group of clauses) or ordinary (one clause)
    #[arg(long, global = true, value_name = "MODE", default_value = "scalable")]
    #[arg(value_parser = |mode: &str| Settings::new().search(mode).map(|_| mode.to_owned()))]
    search: String,
    /// The most states that the search expands for one component
    #[arg(long, global = true, value_name = "STATES", default_value_t = Settings::default_budget())]
    budget: usize,
    /// Switch optimisations off; `absorb optimisations` lists them
    #[arg(long, global = true, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(optimisations()))]
    #[arg(hide_possible_values = true)]
    disable: Vec<String>,
}

impl PlanFlags {
    /// The default settings, changed by these flags.
    pub fn settings(&self) -> Result<Settings, Failure> {
        let settings = Settings::new().strategy(&self.strategy)?.search(&self.search)?.budget(self.budget);
        let settings = self.disable.iter().try_fold(settings, |settings, name| settings.disable(name))?;
        let settings = self.weights.iter().try_fold(settings, Settings::weights_file)?;
        self.weight.iter().try_fold(settings, |settings, assignment| {
            assign(settings, assignment).map_err(|cause| Failure::Refused(format!("--weight: {cause}")))
        })
    }
}

/// A technique that is gone can still be switched off.
fn optimisations() -> impl Iterator<Item = PossibleValue> {
    Settings::optimisations()
        .map(|(name, _)| name.into())
        .chain([PossibleValue::new("torn-names").hide(true)])
}

fn assign(settings: Settings, assignment: &str) -> Result<Settings, String> {
    let (name, value) =
        assignment.split_once('=').ok_or_else(|| format!("expected name=value, found `{assignment}`"))?;
    settings.weight(name.trim(), value.trim().parse().unwrap_or(f64::NAN)).map_err(|error| error.to_string())
}
