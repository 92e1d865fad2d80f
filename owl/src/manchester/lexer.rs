//! The tokens of Manchester syntax, with two of lookahead.

use rustc_hash::FxHashSet;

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
    /// The keyword that it spells, in any case. Its place decides whether it is one.
    keyword: Option<&'static str>,
    /// Whether it opens a frame or a section, as `Class:` does.
    pub is_heading: bool,
    offset: usize,
}

impl Token {
    /// Whether this may be the keyword or sign `text`.
    pub fn is(&self, text: &str) -> bool {
        self.word() == text
    }

    /// The text of a sign or of a word without quotes, a keyword in its usual case; nothing for other tokens.
    pub fn word(&self) -> &str {
        self.keyword.unwrap_or(if matches!(self.sort, Sort::Word | Sort::Sign) { &self.text } else { "" })
    }

    /// Whether it may be a name, given a declaration.
    pub fn is_name(&self) -> bool {
        matches!(self.sort, Sort::Word | Sort::Iri | Sort::Quoted) && !self.is_heading
    }

    /// Whether it is an operator as the standard spells it, and so no name unless it is declared as one.
    pub fn is_reserved(&self) -> bool {
        self.sort == Sort::Word && is_operator(&self.text)
    }

    /// Makes a word a name, whatever it spells.
    pub fn quote(&mut self) {
        if self.sort == Sort::Word {
            (self.sort, self.keyword) = (Sort::Quoted, None);
        }
    }

    pub fn starts_operand(&self) -> bool {
        self.is_name() || self.is("(") || self.is("{")
    }
}

pub(super) const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "min", "max", "exactly", "Self"];
pub(super) const CONNECTIVES: [&str; 3] = ["and", "or", "that"];
const PREFIX_OPERATORS: [&str; 2] = ["not", "inverse"];
const OTHER_WORDS: [&str; 8] = [
    "o",
    "Functional",
    "InverseFunctional",
    "Reflexive",
    "Irreflexive",
    "Symmetric",
    "Asymmetric",
    "Transitive",
];

pub(super) const FRAMES: [&str; 16] = [
    "Class:",
    "ObjectProperty:",
    "DataProperty:",
    "AnnotationProperty:",
    "Individual:",
    "Datatype:",
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
    "Prefix:",
    "Ontology:",
    "Import:",
];

const SECTIONS: [&str; 19] = [
    "Annotations:",
    "SubClassOf:",
    "EquivalentTo:",
    "DisjointWith:",
    "DisjointUnionOf:",
    "HasKey:",
    "SuperClassOf:",
    "Individuals:",
    "Domain:",
    "Range:",
    "Characteristics:",
    "SubPropertyOf:",
    "InverseOf:",
    "SubPropertyChain:",
    "SuperPropertyOf:",
    "Types:",
    "Facts:",
    "SameAs:",
    "DifferentFrom:",
];

fn is_operator(word: &str) -> bool {
    RESTRICTIONS.contains(&word) || CONNECTIVES.contains(&word) || PREFIX_OPERATORS.contains(&word)
}

/// Whether a name is clearer in quotes. `Value` and `Max` are common names, and read back without.
pub(super) fn looks_like_operator(name: &str) -> bool {
    is_operator(name)
        || CONNECTIVES.iter().chain(&PREFIX_OPERATORS).any(|word| word.eq_ignore_ascii_case(name))
}

fn keyword(word: &str) -> Option<&'static str> {
    let lists: &[&[&'static str]] = match word.ends_with(':') {
        true => &[&FRAMES, &SECTIONS],
        false => &[&RESTRICTIONS, &CONNECTIVES, &PREFIX_OPERATORS, &OTHER_WORDS],
    };
    lists.iter().copied().flatten().copied().find(|keyword| keyword.eq_ignore_ascii_case(word))
}

pub(super) fn ends_word(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'<' | b'>' | b'"' | b'^')
}

pub(super) struct Lexer {
    /// Holds the whole text.
    pub input: Input<'static>,
    pub token: Token,
    pub following: Token,
    /// The declared prefixes, with their colons. Such a word is a name, and no heading.
    pub prefixes: FxHashSet<String>,
}

impl Lexer {
    pub fn new(input: Input<'static>) -> Result<Self> {
        let mut lexer = Self {
            input,
            token: Token::default(),
            following: Token::default(),
            prefixes: FxHashSet::default(),
        };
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
        let mut keyword = if sort == Sort::Word { keyword(&text) } else { None };
        let mut is_heading = sort == Sort::Word && text.ends_with(':');
        if is_heading && keyword != Some(&text) && self.prefixes.contains(&text) {
            (keyword, is_heading) = (None, false);
        }
        Ok(Token { sort, text, keyword, is_heading, offset })
    }

    fn quoted_name(&mut self, out: &mut String) -> Result<()> {
        let mut characters = self.input.text[self.input.position..].char_indices().skip(1);
        while let Some((offset, character)) = characters.next() {
            match character {
                '\'' => {
                    self.input.check_name(self.input.position..self.input.position + offset)?;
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

    pub fn at_frame_or_end(&self) -> bool {
        self.token.sort == Sort::End || FRAMES.contains(&self.token.word())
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
        && !matches!(rest, [b'.', b'0'..=b'9', ..])
}
