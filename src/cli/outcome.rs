//! How a command ends, and the exit status of each way.

use absorb::{Error, ErrorKind};

/// The answer of a command that ran to its end. A command that asks no question answers yes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Why a command has no result. The text is shown after `error:`.
#[derive(Debug)]
pub enum Failure {
    /// The task needs a consistent ontology.
    Inconsistent,
    /// Bad usage or input, or output that could not be written.
    Refused(String),
    /// A limit on time or memory was reached.
    Limit(String),
    /// absorb caught itself in a fault.
    Bug(String),
}

/// What every command returns.
pub type Outcome = Result<Answer, Failure>;

/// The exit status for `outcome`.
pub fn status(outcome: &Outcome) -> i32 {
    match outcome {
        Ok(Answer::Yes) => 0,
        Ok(Answer::No) | Err(Failure::Inconsistent) => 1,
        Err(Failure::Refused(_)) => 2,
        Err(Failure::Limit(_)) => 3,
        Err(Failure::Bug(_)) => 101,
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Inconsistent => {
                write!(formatter, "the ontology is inconsistent\n  hint: `absorb explain` says why")
            }
            Self::Refused(text) => formatter.write_str(text),
            Self::Limit(text) => write!(formatter, "no answer: {text}"),
            Self::Bug(text) => write!(formatter, "{text}\n  this is a bug in absorb; please report it"),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Inconsistent => Self::Inconsistent,
            ErrorKind::Cancelled | ErrorKind::Limit => Self::Limit(error.to_string()),
            ErrorKind::Bug => Self::Bug(error.to_string()),
            ErrorKind::OutsideDl => {
                Self::Refused(format!("{error}\n  hint: --lenient leaves these axioms out and goes on"))
            }
            ErrorKind::Incomplete => {
                Self::Refused(format!("{error}\n  hint: without --strict this is only a warning"))
            }
            _ => Self::Refused(error.to_string()),
        }
    }
}
