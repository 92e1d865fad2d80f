//! The tokens of functional syntax.

use super::{Keyword, Lexeme, Token, Tokens};
use crate::collector::Collector;
use crate::error::{LoadError, Result, shorten};
use crate::input::Input;
use crate::iri::Prefixes;

pub(super) struct Functional<'a> {
    input: Input<'a>,
    prefixes: Prefixes,
}

#[inline]
fn ends_word(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'(' | b')' | b'<' | b'>' | b'"' | b'^' | b'=')
}

impl<'a> Functional<'a> {
    /// Reads the prefixes and `Ontology(`.
    pub fn open(input: Input<'a>, collector: &mut Collector) -> Result<Self> {
        let mut tokens = Self { input, prefixes: Prefixes::default() };
        let mut lexeme = Lexeme::default();
        loop {
            match tokens.next(&mut lexeme, collector)? {
                Token::Open(Keyword::Prefix) => tokens.prefix(collector)?,
                Token::Open(Keyword::Ontology) => return Ok(tokens),
                _ => return Err(tokens.input.error("expected `Prefix(` or `Ontology(`")),
            }
        }
    }

    pub fn close(mut self) -> Result<()> {
        match self.input.skip_blanks_and_comments()? {
            None => Ok(()),
            Some(_) => Err(self
                .input
                .error("text follows the end of the ontology")
                .hint("there may be a `)` too many before it")),
        }
    }

    fn prefix(&mut self, collector: &mut Collector) -> Result<()> {
        self.input.skip_blanks_and_comments()?;
        let length = self.input.length_until(ends_word)?;
        let name = self.input.take(length).trim_end_matches(':').to_owned();
        self.expect(b'=')?;
        let mut namespace = String::new();
        self.iri(&mut namespace)?;
        self.prefixes.declare(&name, &namespace);
        collector.prefix(&name, &namespace);
        self.expect(b')')
    }

    fn expect(&mut self, byte: u8) -> Result<()> {
        if self.input.skip_blanks_and_comments()? != Some(byte) {
            return Err(self.input.error(format!("expected `{}`", char::from(byte))));
        }
        self.input.position += 1;
        Ok(())
    }

    /// Reads a full or abbreviated IRI.
    fn iri(&mut self, out: &mut String) -> Result<()> {
        if self.input.skip_blanks_and_comments()? == Some(b'<') {
            return self.input.bracketed(out);
        }
        let length = self.input.length_until(ends_word)?;
        if !self.input.rest()[..length].contains(&b':') {
            return Err(self
                .input
                .error("expected an IRI")
                .hint("write a name as `<IRI>`, `prefix:name` or `:name`"));
        }
        self.abbreviated(length, out)
    }

    #[inline]
    fn abbreviated(&mut self, length: usize, out: &mut String) -> Result<()> {
        let expanded = self.prefixes.expand(self.input.name_of_length(length)?, out).map_err(shorten);
        expanded.map_err(|prefix| self.undeclared(&prefix))
    }

    #[cold]
    fn undeclared(&self, prefix: &str) -> LoadError {
        let error = self.input.error(format!("the prefix `{prefix}:` is not declared"));
        error.hint(format!("add `Prefix({prefix}:=<…>)` before `Ontology(`"))
    }

    fn literal(&mut self, lexeme: &mut Lexeme) -> Result<Token> {
        self.input.quoted(&mut lexeme.text)?;
        lexeme.datatype.clear();
        lexeme.language.clear();
        match self.input.skip_blanks_and_comments()? {
            Some(b'^') => {
                self.expect(b'^')?;
                self.expect(b'^')?;
                self.iri(&mut lexeme.datatype)?;
            }
            Some(b'@') => {
                let length = self.input.length_until(ends_word)?;
                lexeme.language.push_str(&self.input.take(length)[1..]);
            }
            _ => {}
        }
        Ok(Token::Literal)
    }

    fn word(&mut self, text: &mut String) -> Result<Token> {
        let length = self.input.length_until(ends_word)?;
        let word = &self.input.text[self.input.position..][..length];
        let is_anonymous = word.starts_with("_:");
        if !is_anonymous && word.bytes().any(|byte| byte == b':') {
            return self.abbreviated(length, text).map(|()| Token::Name(None));
        }
        text.clear();
        text.push_str(self.input.take(length));
        match text.as_bytes() {
            [] => return Err(self.input.error("this character cannot stand here")),
            [b'0'..=b'9' | b'-' | b'+', ..] => return Ok(Token::Number),
            _ if is_anonymous => return Ok(Token::Name(Some(Keyword::AnonymousIndividual))),
            _ => {}
        }
        // Looking for the parenthesis must not move errors away from the keyword.
        let blanks = self.input.length_until(|byte| byte > b' ')?;
        match self.input.rest().get(blanks) {
            Some(b'(') => self.input.position += blanks + 1,
            Some(b'#') => self.expect(b'(')?,
            None => return Err(self.input.truncated("`Ontology(`")),
            Some(_) => {
                let error = self.input.error(format!("expected `(` after `{}`", shorten(text)));
                return Err(error.hint("if it is a name, write it as `<IRI>`, `prefix:name` or `:name`"));
            }
        }
        let keyword = Keyword::of(text);
        if !keyword.wraps_name() {
            return Ok(Token::Open(keyword));
        }
        self.iri(text)?;
        self.expect(b')')?;
        Ok(Token::Name(Some(keyword)))
    }
}

impl<'a> Tokens<'a> for Functional<'a> {
    fn next(&mut self, lexeme: &mut Lexeme, _: &mut Collector) -> Result<Token> {
        match self.input.skip_blanks_and_comments()? {
            None => {
                Err(self.input.truncated("`Ontology(`").hint("a `)` is missing, or the file was cut off"))
            }
            Some(parenthesis @ (b'(' | b')')) => {
                self.input.position += 1;
                Ok(if parenthesis == b')' { Token::Close } else { Token::Open(Keyword::Group) })
            }
            Some(b'<') => self.input.bracketed(&mut lexeme.text).map(|()| Token::Name(None)),
            Some(b'"') => self.literal(lexeme),
            Some(_) => self.word(&mut lexeme.text),
        }
    }

    fn input(&mut self) -> &mut Input<'a> {
        &mut self.input
    }
}
