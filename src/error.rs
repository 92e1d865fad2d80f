//! The library's one error type.

use std::fmt;

use absorb_kb::Interrupt;
use absorb_owl::LoadError;
use absorb_reasoner::InquiryError;

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A document or an import is missing, malformed or too large.
    Input,
    /// The ontology breaks a global restriction of OWL 2 DL, and the settings are not lenient.
    OutsideDl,
    /// Some logic would be ignored, and the settings are strict.
    Incomplete,
    /// A question is malformed, is outside OWL 2 DL, or has an unknown or ambiguous name.
    Question,
    /// A setting is unknown or out of range.
    Setting,
    /// The question needs a consistent ontology.
    Inconsistent,
    /// The work was cancelled through its [`Monitor`](crate::Monitor).
    Cancelled,
    /// A documented limit was reached, so there is no answer.
    Limit,
    /// A result cannot be written in the format that was asked for.
    Output,
    /// absorb caught itself in a fault, so there is no answer.
    Bug,
}

/// Why there is no answer. Its text is meant for the person who wrote the ontology or the question.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
}

/// A place in a document.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    file: String,
    line: u32,
}

impl Location {
    pub(crate) fn new(file: &str, line: u32) -> Self {
        Self { file: file.to_owned(), line }
    }

    /// The document, as it was named when it was loaded.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1, where the reader knows it.
    pub fn line(&self) -> Option<u32> {
        (self.line > 0).then_some(self.line)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file)?;
        self.line().map_or(Ok(()), |line| write!(formatter, ":{line}"))
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string(), location: None }
    }

    pub(crate) fn at(self, location: Option<Location>) -> Self {
        Self { location, ..self }
    }

    pub(crate) fn inconsistent() -> Self {
        Self::new(ErrorKind::Inconsistent, "the ontology is inconsistent")
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The first place in a document that is to blame, if there is one.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The error of an inner crate. A `From` impl would make its type a part of the public API.
pub(crate) struct Fault(pub Error);

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Interrupt> for Fault {
    fn from(interrupt: Interrupt) -> Self {
        let kind = match interrupt {
            Interrupt::Cancelled => ErrorKind::Cancelled,
            Interrupt::Bug(_) => ErrorKind::Bug,
            _ => ErrorKind::Limit,
        };
        Self(Error::new(kind, interrupt))
    }
}

impl From<LoadError> for Fault {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Interrupted(interrupt) => (*interrupt).into(),
            LoadError::Input(fault) => {
                Self(Error::new(ErrorKind::Input, &fault).at(Some(Location::new(&fault.file, fault.line))))
            }
        }
    }
}

impl From<InquiryError> for Fault {
    fn from(error: InquiryError) -> Self {
        match error {
            InquiryError::Interrupted(interrupt) => interrupt.into(),
            InquiryError::OutsideDl { reason, .. } => {
                Self(Error::new(ErrorKind::Question, format!("the question is outside OWL 2 DL: {reason}")))
            }
        }
    }
}
