//! The tokens of Manchester syntax, with two of lookahead.

use crate::error::{LoadError, Result, shorten};
use crate::input::Input;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Sort {
    /// A keyword, a number, or a bare or prefixed name.
    Word,
    /// An IRI in angle brackets.
    Iri,
    /// A name in single quotes.
    Quoted,
    String,
    /// Punctuation or a comparison.
    Sign,
    #[default]
    End,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Token {
    pub sort: Sort,
    /// Without brackets or quotes.
    pub text: String,
    offset: usize,
}

impl Token {
    /// Whether this is the keyword or sign `text`.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.sort, Sort::Word | Sort::Sign) && self.text == text
    }

    /// The text of a keyword or sign, and nothing for other tokens.
    pub fn word(&self) -> &str {
        if matches!(self.sort, Sort::Word | Sort::Sign) { &self.text } else { "" }
    }

    /// Whether it opens a frame or a section, as `Class:` does.
    pub fn is_heading(&self) -> bool {
        self.sort == Sort::Word && self.text.ends_with(':')
    }

    pub fn is_name(&self) -> bool {
        matches!(self.sort, Sort::Word | Sort::Iri | Sort::Quoted)
            && !self.is_heading()
            && !is_keyword(self.word())
    }
}

pub(super) const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "min", "max", "exactly", "Self"];

pub(super) fn is_keyword(word: &str) -> bool {
    RESTRICTIONS.contains(&word) || matches!(word, "and" | "or" | "not" | "that" | "inverse")
}

pub(super) fn ends_word(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'<' | b'>' | b'"' | b'^')
}

pub(super) struct Lexer {
    /// Holds the whole text.
    pub input: Input<'static>,
    pub token: Token,
    pub following: Token,
}

impl Lexer {
    pub fn new(input: Input<'static>) -> Result<Self> {
        let mut lexer = Self { input, token: Token::default(), following: Token::default() };
        lexer.advance()?;
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves on, and returns the token that was current.
    pub fn advance(&mut self) -> Result<Token> {
        let scanned = self.scan()?;
        Ok(std::mem::replace(&mut self.token, std::mem::replace(&mut self.following, scanned)))
    }

    fn scan(&mut self) -> Result<Token> {
        let input = &mut self.input;
        input.control().check()?;
        input.skip_blanks_and_comments()?;
        let (offset, mut text) = (input.position, String::new());
        let (sort, length) = match input.rest() {
            [] => (Sort::End, 0),
            [b'"', ..] => input.quoted(&mut text).map(|()| (Sort::String, 0))?,
            [b'\'', ..] => self.quoted_name(&mut text).map(|()| (Sort::Quoted, 0))?,
            [b'<' | b'>', b'=', ..] | [b'^', b'^', ..] => (Sort::Sign, 2),
            [b'<', rest @ ..] if opens_iri(rest) => input.bracketed(&mut text).map(|()| (Sort::Iri, 0))?,
            [byte, ..] if ends_word(*byte) => (Sort::Sign, 1),
            _ => (Sort::Word, input.length_until(ends_word)?),
        };
        text.push_str(self.input.name_of_length(length)?);
        Ok(Token { sort, text, offset })
    }

    fn quoted_name(&mut self, out: &mut String) -> Result<()> {
        let mut characters = self.input.text[self.input.position..].char_indices().skip(1);
        while let Some((offset, character)) = characters.next() {
            match character {
                '\'' => {
                    self.input.position += offset + 1;
                    return Ok(());
                }
                '\\' => out.extend(characters.next().map(|(_, escaped)| escaped)),
                _ => out.push(character),
            }
        }
        Err(self.input.error("this name is never closed").hint("end it with `'`"))
    }

    /// Passes the keyword or sign `text` if it is next.
    pub fn accept(&mut self, text: &str) -> Result<bool> {
        let is_next = self.token.is(text);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.accept(text)? { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn line(&mut self) -> u32 {
        self.input.mark = self.token.offset;
        self.input.line()
    }

    pub fn error_at(&self, token: &Token, message: impl Into<String>) -> LoadError {
        self.input.error_at(token.offset, message)
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> LoadError {
        let found = match self.token.sort {
            Sort::End => "the end".to_owned(),
            _ => format!("`{}`", shorten(&self.token.text)),
        };
        self.error_at(&self.token, format!("expected {expected}, found {found}"))
    }
}

/// Whether what follows a `<` is an IRI and not the bound of a facet.
fn opens_iri(rest: &[u8]) -> bool {
    !matches!(rest.first(), None | Some(0..=b' ' | b'0'..=b'9' | b'-' | b'+' | b'"'))
}
