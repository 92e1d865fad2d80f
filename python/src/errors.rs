//! The library's errors as the exceptions of `absorb._errors`.

use absorb::{Error, ErrorKind, Location};
use pyo3::prelude::*;

/// An error on its way to Python.
pub struct Failure {
    class: &'static str,
    message: String,
    location: Option<Location>,
}

/// The result of a call that fails only as the library does.
pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn bug(cause: &str) -> Self {
        let message = format!("{cause}\n  this is a bug in absorb; please report it");
        Self { class: "BugError", message, location: None }
    }

    pub fn setting(message: String) -> Self {
        Self { class: "SettingError", message, location: None }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (class, hint) = match error.kind() {
            ErrorKind::Input => ("InputError", None),
            ErrorKind::OutsideDl => ("OutsideDlError", Some("tolerance=\"lenient\" leaves these axioms out")),
            ErrorKind::Incomplete => ("IncompleteError", None),
            ErrorKind::Question => ("QuestionError", None),
            ErrorKind::Setting => ("SettingError", None),
            ErrorKind::Inconsistent => ("InconsistentError", Some("Reasoner.explain() says why")),
            ErrorKind::Cancelled => ("Cancelled", None),
            ErrorKind::Limit => ("LimitError", None),
            ErrorKind::Output => ("OutputError", None),
            ErrorKind::Bug => return Self::bug(&error.to_string()),
            _ => ("Error", None),
        };
        let message = hint.map_or_else(|| error.to_string(), |hint| format!("{error}\n  hint: {hint}"));
        Self { class, message, location: error.location().cloned() }
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { class, message, location }: Failure) -> Self {
        let (file, line) =
            (location.as_ref().map(Location::file), location.as_ref().and_then(Location::line));
        Python::attach(|py| {
            let made =
                py.import("absorb._errors").and_then(|it| it.call_method1(class, (message, file, line)));
            made.map_or_else(|error| error, Self::from_value)
        })
    }
}
