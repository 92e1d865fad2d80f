//! Results that can be written, and their formats.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::str::FromStr;

use crate::stack::deep;
use crate::{Error, ErrorKind, Result};

/// A result that can be written for people and for programs. The `absorb` program prints nothing else.
///
/// ```
/// use absorb::{Format, Ontology, Reasoner, Report};
///
/// let ontology = Ontology::parse("Prefix(:=<urn:pets#>) Ontology(SubClassOf(:Cat :Pet))")?;
/// let hierarchy = Reasoner::new(&ontology)?.hierarchy()?;
/// assert_eq!(hierarchy.render(Format::Text)?, "owl:Thing\n  Pet\n    Cat\n");
/// # Ok::<(), absorb::Error>(())
/// ```
pub trait Report {
    /// The formats that this kind of report has; first the one for a terminal.
    fn formats(&self) -> &'static [Format];

    /// Writes the report. A format that it does not have is [`io::ErrorKind::Unsupported`].
    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()>;

    /// The report as a string.
    fn render(&self, format: Format) -> Result<String> {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).map_err(|error| Error::new(ErrorKind::Output, error))?;
        String::from_utf8(bytes).map_err(|error| Error::new(ErrorKind::Output, error))
    }
}

/// Runs the writer of `report` on a large stack, if `format` is one of its formats.
pub(crate) fn write_checked(
    report: &dyn Report,
    format: Format,
    writer: impl FnOnce() -> io::Result<()> + Send,
) -> io::Result<()> {
    if !report.formats().contains(&format) {
        let cause = format!("this result has no format `{format}`; it has {}", listed(report.formats()));
        return Err(io::Error::new(io::ErrorKind::Unsupported, cause));
    }
    deep(|| Ok(writer())).map_err(io::Error::other)?
}

fn listed(formats: &[Format]) -> String {
    formats.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
}

macro_rules! formats {
    ($($variant:ident $name:literal [$($extension:literal)*] $description:literal)*) => {
        /// The form in which a [`Report`] is written.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = $description] $variant,)*
        }

        impl Format {
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            fn extensions(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($extension),*],)* }
            }
        }
    };
}

formats! {
    Text "text" ["txt"] "For a terminal, with labels."
    Iris "iris" [] "A full IRI on each line."
    Markdown "markdown" ["md"] "Markdown."
    Json "json" ["json"] "JSON."
    Csv "csv" ["csv"] "Comma-separated values."
    Html "html" ["html" "htm"] "One page that needs no other file and no network."
    Dot "dot" ["dot" "gv"] "A Graphviz drawing."
    Functional "functional" ["ofn"] "OWL 2 functional syntax."
    OwlXml "owl-xml" ["owx"] "OWL/XML."
    RdfXml "rdf-xml" ["owl" "rdf" "xml"] "RDF/XML."
    Turtle "turtle" ["ttl"] "Turtle."
}

impl Format {
    /// The formats of a report that is a set of axioms.
    pub(crate) const FOR_AXIOMS: &[Self] =
        &[Self::Text, Self::Functional, Self::OwlXml, Self::RdfXml, Self::Turtle, Self::Json, Self::Dot];

    /// The format that the extension of `path` stands for, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.extensions().contains(&extension.as_str()))
    }

    /// The writer of axioms in this format, if there is one.
    pub(crate) fn syntax(self) -> Option<absorb_owl::Format> {
        Some(match self {
            Self::Functional => absorb_owl::Format::Functional,
            Self::OwlXml => absorb_owl::Format::OwlXml,
            Self::RdfXml => absorb_owl::Format::RdfXml,
            Self::Turtle => absorb_owl::Format::Turtle,
            Self::Json => absorb_owl::Format::Json,
            Self::Dot => absorb_owl::Format::Dot,
            _ => return None,
        })
    }
}

/// The name that `--format` takes.
impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let cause = format!("unknown format `{name}`; expected one of {}", listed(Self::ALL));
            Error::new(ErrorKind::Setting, cause)
        })
    }
}

/// Writes `value` indented, with a line break at its end.
pub(crate) fn write_json(out: &mut dyn Write, value: &serde_json::Value) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}
