//! The input, and the flags that every command takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use absorb::{Loader, Settings, Tolerance};
use clap::{Args, ValueHint};

use super::planning::PlanFlags;
use crate::cli::outcome::Failure;
use crate::cli::process::Watch;

/// The ontology that a command works on.
#[derive(Args)]
pub struct Input {
    /// Ontology documents in any supported syntax, merged; - is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
}

/// The flags that every command takes.
#[derive(Args)]
pub struct Flags {
    /// Map import IRIs to files by this XML catalog [default: catalog-v001.xml beside the file]
    #[arg(long, global = true, value_name = "FILE", help_heading = "Input")]
    catalog: Option<PathBuf>,
    /// Go on, with a warning, when an import is missing
    #[arg(long, global = true, help_heading = "Input")]
    ignore_imports: bool,
    /// Leave out the SWRL rules, with a warning
    #[arg(long, global = true, help_heading = "Input")]
    ignore_rules: bool,
    /// Leave out and list the axioms that are outside OWL 2 DL, instead of refusing them
    #[arg(long, global = true, conflicts_with = "strict", help_heading = "Input")]
    lenient: bool,
    /// Refuse an ontology of which any logic would be ignored, such as unknown built-ins or datatypes
    #[arg(long, global = true, help_heading = "Input")]
    strict: bool,

    /// Have an independent checker confirm the model behind every "does not follow"; a rejection is status 101
    #[arg(long, global = true, help_heading = "Checking")]
    verify: bool,

    /// Give up with status 3 after this many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, help_heading = "Resources")]
    timeout: Option<Duration>,
    /// Give up with status 3 past this much resident memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes, help_heading = "Resources")]
    memory_limit: Option<usize>,
    /// Reason on this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Resources")]
    threads: Option<NonZeroUsize>,

    /// Print time and memory by phase, and the engines' counters, on standard error
    #[arg(long, global = true, help_heading = "Messages")]
    stats: bool,
    /// Show names by their labels in this language, or with `none` by their IRIs
    #[arg(long, global = true, value_name = "LANG|none", default_value = "en", value_parser = language, help_heading = "Messages")]
    labels: String,
    /// Print no progress and no warnings
    #[arg(long, short, global = true, help_heading = "Messages")]
    pub quiet: bool,

    #[command(flatten)]
    plan: PlanFlags,
}

impl Flags {
    /// The loader that the flags ask for.
    pub fn loader(&self) -> Loader {
        let loader = Loader::new().ignore_imports(self.ignore_imports).ignore_rules(self.ignore_rules);
        let loader = loader.tolerance(self.tolerance());
        let loader = loader.labels(Some(self.labels.as_str()).filter(|it| !it.eq_ignore_ascii_case("none")));
        self.catalog.iter().fold(loader, Loader::catalog)
    }

    /// The settings that the flags ask for.
    pub fn settings(&self) -> Result<Settings, Failure> {
        let settings = self.plan.settings()?.tolerance(self.tolerance()).verify(self.verify);
        Ok(self.threads.map(usize::from).into_iter().fold(settings, Settings::threads))
    }

    fn tolerance(&self) -> Tolerance {
        match self {
            Self { strict: true, .. } => Tolerance::Strict,
            Self { lenient: true, .. } => Tolerance::Lenient,
            _ => Tolerance::Normal,
        }
    }

    /// What the supervising thread looks after.
    pub fn watch(&self) -> Watch {
        Watch { timeout: self.timeout, memory_limit: self.memory_limit, stats: self.stats, quiet: self.quiet }
    }
}

/// Parses a positive number of seconds.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

fn language(text: &str) -> Result<String, &'static str> {
    let is_part =
        |part: &str| (1..=8).contains(&part.len()) && part.chars().all(|it| it.is_ascii_alphanumeric());
    let is_tag = text.split(['-', '_']).all(is_part);
    is_tag.then(|| text.to_owned()).ok_or("expected a language tag such as de or pt-BR, or none")
}

/// Parses a size such as `500M`, `1.5G` or `2GiB`. A bare number counts megabytes.
fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a positive size such as 500M or 4G";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "k" | "kb" | "kib" => 10,
        "" | "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err(EXPECTED),
    };
    let size = number.trim().parse::<f64>().map_err(|_| EXPECTED)? * (1u64 << shift) as f64;
    if size >= 1.0 { Ok(size as usize) } else { Err(EXPECTED) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_a_unit_and_default_to_megabytes() {
        assert_eq!(bytes("500"), Ok(500 << 20));
        assert_eq!(bytes("1.5GiB"), Ok(3 << 29));
        assert_eq!(bytes("64 k"), Ok(64 << 10));
        for bad in ["", "0", "-1G", "G", "nan", "3 parsecs"] {
            assert!(bytes(bad).is_err(), "{bad}");
        }
    }
}
