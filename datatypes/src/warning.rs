//! What could not be interpreted.

use std::fmt;

/// A part of the ontology that is loaded but not interpreted. Inferences that rest on it are not drawn.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// A datatype that is neither in the OWL 2 datatype map nor defined.
    UnknownDatatype {
        /// Its IRI.
        datatype: String,
    },
    /// Properties that are used with both `xsd:date` and `xsd:dateTime`.
    MixedDates {
        /// The IRI of the first.
        property: String,
        /// How many there are.
        count: usize,
    },
    /// Literals that are not in the lexical space of their datatype.
    IllTypedLiteral {
        /// The IRI of the datatype.
        datatype: String,
        /// The first such literal.
        example: String,
        /// How many there are.
        count: usize,
    },
    /// A facet that its datatype does not have, or whose value does not fit it.
    UnsupportedFacet {
        /// The IRI of the restricted datatype.
        datatype: String,
        /// The facet and its value.
        facet: String,
        /// What is wrong.
        reason: String,
    },
    /// A datatype definition that OWL 2 DL does not allow.
    IgnoredDefinition {
        /// The IRI of the defined datatype.
        datatype: String,
        /// What is wrong.
        reason: &'static str,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownDatatype { datatype } => {
                write!(
                    out,
                    "the datatype <{datatype}> is not in the OWL 2 datatype map and is not interpreted"
                )
            }
            Self::MixedDates { property, count } => {
                write!(out, "xsd:date and xsd:dateTime are mixed on <{property}>")?;
                if *count > 1 {
                    write!(out, " (and on {} more)", count - 1)?;
                }
                write!(out, "; they share no value, so the dates there are not interpreted")
            }
            Self::IllTypedLiteral { datatype, example, count } => {
                let shown: String = example.chars().take(60).collect();
                let cut = if shown.len() < example.len() { "…" } else { "" };
                write!(out, "the literal {shown:?}{cut} is not a valid <{datatype}> and is not interpreted")?;
                if *count > 1 { write!(out, " (and {} more like it)", count - 1) } else { Ok(()) }
            }
            Self::UnsupportedFacet { datatype, facet, reason } => {
                write!(out, "the facet {facet} on <{datatype}> is not interpreted: {reason}")
            }
            Self::IgnoredDefinition { datatype, reason } => {
                write!(out, "a definition of the datatype <{datatype}> is ignored: {reason}")
            }
        }
    }
}
