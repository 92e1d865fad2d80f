//! The flags that say where a report goes, and in which format.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use absorb::Format;
use clap::{Args, ValueEnum};

use crate::cli::outcome::Failure;
use crate::cli::process::output::{Destination, Output};

/// Declares the values of a `--format` flag: some of the library's formats, each with its line of help.
macro_rules! formats {
    ($visibility:vis enum $name:ident { $($(#[$attribute:meta])* $format:ident,)* }) => {
        #[derive(Clone, Copy, clap::ValueEnum)]
        $visibility enum $name {
            $($(#[$attribute])* $format,)*
        }

        impl From<$name> for absorb::Format {
            fn from(value: $name) -> Self {
                match value { $($name::$format => Self::$format,)* }
            }
        }
    };
}
pub(crate) use formats;

/// The format that the extension of `path` stands for, if it is one of `F`.
pub fn by_extension<F: ValueEnum + Copy + Into<Format>>(path: &Path) -> Option<Format> {
    Format::from_path(path).filter(|&format| F::value_variants().iter().any(|&known| known.into() == format))
}

formats! {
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
    pub fn prepare(&self, inputs: &[PathBuf]) -> Result<Output, Failure> {
        let destination = Destination::new(self.output.as_deref(), inputs)?;
        Ok(destination.with_format(match (self.format, &self.output) {
            (Some(syntax), _) => syntax.into(),
            (None, Some(path)) if path.as_os_str() != "-" => {
                by_extension::<Syntax>(path).ok_or_else(|| {
                    let hint = "use .ofn, .owx, .owl, .ttl, .json, .dot or .txt, or give --format";
                    Failure::Refused(format!("{} has no known extension\n  hint: {hint}", path.display()))
                })?
            }
            (None, _) => Format::Text,
        }))
    }
}

/// Where a report on planning goes, and in which of the formats `F`.
#[derive(Args)]
pub struct ReportOutput<F: ValueEnum + Send + Sync + 'static> {
    /// Write to this file
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format [default: by the extension of OUT, or else text]
    #[arg(long)]
    format: Option<F>,
}

impl<F: ValueEnum + Send + Sync + Copy + Into<Format>> ReportOutput<F> {
    pub fn prepare(&self, inputs: &[PathBuf]) -> Result<Output, Failure> {
        let destination = Destination::new(self.output.as_deref(), inputs)?;
        let unknown = |extension: &str| {
            Failure::Refused(format!("no report ends in .{extension}\n  hint: give --format"))
        };
        let extension = self.output.as_deref().and_then(Path::extension).map(|end| end.to_string_lossy());
        Ok(destination.with_format(match (self.format, extension) {
            (Some(format), _) => format.into(),
            (None, Some(end)) => F::from_str(&end, true).map_err(|_| unknown(&end))?.into(),
            (None, None) => Format::Text,
        }))
    }
}

formats! {
    pub enum FindingsFormat {
        Text,
        Markdown,
        Json,
    }
}

formats! {
    pub enum ExplanationFormat {
        Text,
        Markdown,
        Json,
        /// A drawing; only for --counter-example
        Dot,
    }
}

/// How findings are reported.
#[derive(Args)]
pub struct FindingsOutput<F: ValueEnum + Send + Sync + 'static = FindingsFormat> {
    /// Give up to this many justifications for each finding
    #[arg(long, value_name = "N", default_value = "1")]
    pub max: NonZeroUsize,
    /// The form of the report [default: by the extension of OUT, or else text]
    #[arg(long)]
    pub format: Option<F>,
    /// Write the report to this file
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl<F: ValueEnum + Send + Sync + Copy + Into<Format>> FindingsOutput<F> {
    pub fn prepare(&self, inputs: &[PathBuf]) -> Result<Output, Failure> {
        text_unless_told(self.format, self.output.as_deref(), inputs)
    }
}

/// The output in the format that is given, or else that of its extension, or else text.
pub fn text_unless_told<F: ValueEnum + Copy + Into<Format>>(
    format: Option<F>,
    path: Option<&Path>,
    inputs: &[PathBuf],
) -> Result<Output, Failure> {
    let format = format.map(F::into).or_else(|| by_extension::<F>(path?)).unwrap_or(Format::Text);
    Ok(Destination::new(path, inputs)?.with_format(format))
}
