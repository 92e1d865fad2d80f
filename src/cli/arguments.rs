//! The top level of the command line, and the flags that all commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueHint};

use super::commands::Command;
use super::plan_flags::PlanFlags;
use super::process::Watch;

const EXAMPLES: &str = "\
Examples:
  absorb classify pizza.owl                     print the class hierarchy
  absorb classify pizza.owl -o inferred.ofn     write it as OWL
  absorb plan pizza.owl                         show how the axioms are absorbed
  absorb explain pizza.owl                      say why classes are unsatisfiable
  absorb query pizza.owl 'hasTopping some Fish' list the subclasses of an expression

Exit status:
  0  done, or yes
  1  no: inconsistent, unsatisfiable, not entailed, or a failed check
  2  bad usage or input, or the output could not be written
  3  a limit was reached, so there is no answer";

/// An OWL 2 DL reasoner that plans its absorption
#[derive(Parser)]
#[command(name = "absorb", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub flags: Flags,
}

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
    pub catalog: Option<PathBuf>,
    /// Go on, with a warning, when an import is missing
    #[arg(long, global = true, help_heading = "Input")]
    pub ignore_imports: bool,
    /// Leave out and list the axioms that are outside OWL 2 DL, instead of refusing them
    #[arg(long, global = true, conflicts_with = "strict", help_heading = "Input")]
    pub lenient: bool,
    /// Refuse an ontology of which any logic would be ignored, such as SWRL rules or unknown datatypes
    #[arg(long, global = true, help_heading = "Input")]
    pub strict: bool,

    /// Give up with status 3 after this many seconds
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, help_heading = "Resources")]
    timeout: Option<Duration>,
    /// Give up with status 3 past this much resident memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes, help_heading = "Resources")]
    memory_limit: Option<usize>,
    /// Reason on this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Resources")]
    pub threads: Option<NonZeroUsize>,

    /// Print time and memory by phase, and the engines' counters, on standard error
    #[arg(long, global = true, help_heading = "Messages")]
    stats: bool,
    /// Print no progress and no warnings
    #[arg(long, short, global = true, help_heading = "Messages")]
    pub quiet: bool,

    #[command(flatten)]
    pub plan: PlanFlags,
}

impl Flags {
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
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_command_line_is_well_formed() {
        Arguments::command().debug_assert();
    }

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
