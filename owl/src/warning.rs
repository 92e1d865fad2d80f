//! What a reader passed over or had to assume.

use std::fmt;

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum WarningKind {
    /// SWRL rules were ignored.
    Rules,
    /// Triples in the logical vocabulary map to no axiom.
    UnmappedTriples,
    /// An import was not loaded.
    MissingImport,
    /// Triples were read as annotations because nothing tells the kind of their property.
    UndeclaredProperties,
    /// OBO clauses with a logical meaning map to no axiom.
    UnmappedClauses,
    /// Bytes that are not UTF-8 were read as Windows-1252.
    Encoding,
    /// Several files claim to be an import, and one was chosen.
    AmbiguousImport,
}

/// Something that the user should know about a document that was loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(crate) count: usize,
    pub(crate) examples: Vec<String>,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// How many rules, triples, clauses, bytes or imports it covers.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether the ontology lacks logic that the documents hold, so that answers may miss entailments.
    pub fn leaves_out_logic(&self) -> bool {
        !matches!(
            self.kind,
            WarningKind::UndeclaredProperties | WarningKind::Encoding | WarningKind::AmbiguousImport
        )
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, count, .. } = self;
        let plural = if *count == 1 { "" } else { "s" };
        match line {
            0 => write!(formatter, "{file}: ")?,
            _ => write!(formatter, "{file}:{line}: ")?,
        }
        match self.kind {
            WarningKind::Rules => write!(formatter, "ignored {count} SWRL rule{plural}"),
            WarningKind::UnmappedTriples => {
                write!(formatter, "ignored {count} triple{plural} that no OWL 2 axiom accounts for")
            }
            WarningKind::MissingImport => write!(formatter, "ignored {count} missing import{plural}"),
            WarningKind::UndeclaredProperties => {
                write!(
                    formatter,
                    "read {count} triple{plural} with an undeclared property as annotation{plural}"
                )
            }
            WarningKind::UnmappedClauses => {
                write!(formatter, "ignored {count} OBO clause{plural} that no OWL 2 axiom accounts for")
            }
            WarningKind::Encoding => {
                write!(formatter, "read {count} byte{plural} outside UTF-8 as Windows-1252")
            }
            WarningKind::AmbiguousImport => {
                write!(formatter, "several files claim to be {count} import{plural}; a catalog can choose")
            }
        }?;
        let lead = if self.examples.len() < *count { ", such as" } else { ":" };
        match self.examples.as_slice() {
            [] => Ok(()),
            [example] => write!(formatter, "{lead} {example}"),
            examples => {
                formatter.write_str(lead)?;
                examples.iter().try_for_each(|example| write!(formatter, "\n  {example}"))
            }
        }
    }
}
