//! The flags of a command whose result is a set of axioms.

use std::path::PathBuf;

use absorb_owl::Format;
use clap::{Args, ValueEnum};

use super::arguments::Input;
use super::outcome::Failure;
use super::process::output::Destination;

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    /// Indented text with labels
    Text,
    /// OWL functional syntax (.ofn)
    Functional,
    /// OWL/XML (.owx)
    OwlXml,
    /// RDF/XML (.owl, .rdf, .xml)
    RdfXml,
    /// Turtle (.ttl)
    Turtle,
    /// JSON (.json)
    Json,
    /// Graphviz (.dot, .gv)
    Dot,
}

/// Where axioms go, and in which syntax.
#[derive(Args)]
pub struct OwlOutput {
    /// Write to this file, in the syntax of its extension
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The syntax [default: by the extension of OUT, or else text]
    #[arg(long, value_name = "SYNTAX")]
    format: Option<Syntax>,
}

impl OwlOutput {
    /// The destination, and the format unless it is text.
    pub fn prepare(&self, input: &Input) -> Result<(Destination, Option<Format>), Failure> {
        let destination = Destination::new(self.output.as_deref(), &input.files)?;
        let format = match (self.format, &self.output) {
            (Some(Syntax::Functional), _) => Some(Format::Functional),
            (Some(Syntax::OwlXml), _) => Some(Format::OwlXml),
            (Some(Syntax::RdfXml), _) => Some(Format::RdfXml),
            (Some(Syntax::Turtle), _) => Some(Format::Turtle),
            (Some(Syntax::Json), _) => Some(Format::Json),
            (Some(Syntax::Dot), _) => Some(Format::Dot),
            (None, Some(path))
                if path.as_os_str() != "-" && path.extension().is_none_or(|end| end != "txt") =>
            {
                Some(Format::from_path(path).ok_or_else(|| {
                    let hint = "use .ofn, .owx, .owl, .ttl, .json, .dot or .txt, or give --format";
                    Failure::Refused(format!("{} has no known extension\n  hint: {hint}", path.display()))
                })?)
            }
            (Some(Syntax::Text) | None, _) => None,
        };
        Ok((destination, format))
    }
}
