//! Why a document was refused.

use std::fmt;

use absorb_kb::Interrupt;

pub(crate) type Result<T> = std::result::Result<T, LoadError>;

/// Why no ontology was loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    /// A document is missing, malformed or beyond a limit.
    #[error(transparent)]
    Input(Box<InputError>),
    /// The run was cancelled.
    #[error(transparent)]
    Interrupted(Box<Interrupt>),
}

/// A fault in a document, with its place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// The document, as the user would name it.
    pub file: String,
    /// The line, counted from 1; 0 where the fault has none.
    pub line: u32,
    /// The column in characters, counted from 1; 0 where the fault has none.
    pub column: u32,
    /// The cause.
    pub message: String,
    /// The offending text, and how many of its characters come before the fault.
    pub excerpt: Option<(String, usize)>,
    /// What to do about it.
    pub hint: Option<String>,
}

impl LoadError {
    pub(crate) fn new(file: &str, line: u32, message: impl Into<String>) -> Self {
        InputError { file: file.to_owned(), line, message: message.into(), ..InputError::default() }.into()
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        if let Self::Input(error) = &mut self {
            error.hint = Some(hint.into());
        }
        self
    }
}

impl From<InputError> for LoadError {
    fn from(error: InputError) -> Self {
        Self::Input(Box::new(error))
    }
}

impl From<Interrupt> for LoadError {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(Box::new(interrupt))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file)?;
        for number in [self.line, self.column].into_iter().take_while(|&number| number > 0) {
            write!(formatter, ":{number}")?;
        }
        write!(formatter, ": {}", self.message)?;
        if let Some((text, before)) = &self.excerpt {
            write!(formatter, "\n  | {text}\n  | {:before$}^", "")?;
        }
        match &self.hint {
            Some(hint) => write!(formatter, "\n  hint: {hint}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for InputError {}

/// Text from a document, cut to a length that fits a message. A single word may be an IRI, and stays whole.
pub(crate) fn shorten(text: &str) -> String {
    if text.contains(char::is_whitespace) { cut(text, 120) } else { whole(text) }
}

/// An IRI, or a message that may hold one. Only what no browser would take for an address is cut.
pub(crate) fn whole(text: &str) -> String {
    cut(text, 8192)
}

fn cut(text: &str, length: usize) -> String {
    let mut short: String = text.chars().take(length).map(printable).collect();
    if text.chars().nth(length).is_some() {
        short.push('…');
    }
    short
}

/// Keeps a document from sending control codes to the terminal.
pub(crate) fn printable(character: char) -> char {
    if character.is_control() { ' ' } else { character }
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = cut(word, 120).to_lowercase();
    let distances =
        candidates.into_iter().map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name));
    distances.min().filter(|(distance, _)| *distance <= 1 + word.len() / 4).map(|(_, name)| name)
}

/// Whether `word` is `keyword` but for case, hyphens and underscores, or for one slip in a long keyword.
pub(crate) fn resembles(word: &str, keyword: &str) -> bool {
    let letters = |text: &str| text.replace(['-', '_'], "").to_ascii_lowercase();
    word.len().abs_diff(keyword.len()) <= 3
        && strsim::osa_distance(&letters(word), &letters(keyword)) <= usize::from(keyword.len() >= 8)
}
