//! Functional syntax and OWL/XML. They spell the same tree, so two tokenizers feed one builder.

mod annotations;
mod axioms;
mod expressions;
mod functional;
mod keyword;
mod owl_xml;
mod rules;

use absorb_kb::syntax::ClassExpr;

pub(crate) use self::keyword::Keyword;
use crate::collector::Collector;
use crate::error::{LoadError, Result, nearest, shorten, whole};
use crate::input::Input;
use crate::xml::Xml;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Token {
    Open(Keyword),
    Close,
    /// An IRI or `_:label`, with its kind where the syntax states one.
    Name(Option<Keyword>),
    Literal,
    Number,
}

/// The text of the latest token. Only a literal sets `datatype` and `language`.
#[derive(Default)]
struct Lexeme {
    text: String,
    datatype: String,
    language: String,
}

/// The tokens inside `Ontology`, ending with its `Close`.
trait Tokens<'a> {
    fn next(&mut self, lexeme: &mut Lexeme, collector: &mut Collector) -> Result<Token>;

    fn input(&mut self) -> &mut Input<'a>;
}

pub(crate) fn read_functional(input: Input<'_>, collector: &mut Collector) -> Result<()> {
    let mut tokens = functional::Functional::open(input, collector)?;
    Builder::new(&mut tokens, collector).ontology()?;
    tokens.close()
}

/// Reads a document whose root element has just been opened.
pub(crate) fn read_owl_xml(xml: Xml<'_>, collector: &mut Collector) -> Result<()> {
    let mut tokens = owl_xml::OwlXml::open(xml, collector);
    Builder::new(&mut tokens, collector).ontology()?;
    tokens.close()
}

/// Recursive descent. A method that takes a token starts at it and reads to the end of its construct.
struct Builder<'b, T> {
    tokens: &'b mut T,
    collector: &'b mut Collector,
    lexeme: Lexeme,
    depth: usize,
    /// The operands of the lists being read, so that each list is allocated once, at its size.
    operands: Vec<ClassExpr>,
}

impl<'a, 'b, T: Tokens<'a>> Builder<'b, T> {
    fn new(tokens: &'b mut T, collector: &'b mut Collector) -> Self {
        Self { tokens, collector, lexeme: Lexeme::default(), depth: 0, operands: Vec::new() }
    }

    #[inline]
    fn next(&mut self) -> Result<Token> {
        self.tokens.next(&mut self.lexeme, self.collector)
    }

    /// Reads the next construct with `read`.
    #[inline]
    fn then<Item>(&mut self, read: impl FnOnce(&mut Self, Token) -> Result<Item>) -> Result<Item> {
        let token = self.next()?;
        read(self, token)
    }

    #[inline]
    fn close(&mut self) -> Result<()> {
        match self.next()? {
            Token::Close => Ok(()),
            token => Err(self.unexpected(token, "no more operands")),
        }
    }

    /// Reads one or more items and the end of their list.
    fn list<Item>(
        &mut self,
        mut token: Token,
        read: impl Fn(&mut Self, Token) -> Result<Item>,
    ) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        while items.is_empty() || token != Token::Close {
            items.push(read(self, token)?);
            token = self.next()?;
        }
        Ok(items)
    }

    /// Passes the rest of the construct that is open.
    fn skip(&mut self) -> Result<()> {
        self.skip_with(|_, _| {})
    }

    /// Passes the rest of the construct that is open, and shows each token to `visit`.
    #[inline]
    fn skip_with(&mut self, mut visit: impl FnMut(Token, &Lexeme)) -> Result<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            let token = self.next()?;
            visit(token, &self.lexeme);
            match token {
                // A `)` that is missing here and surplus later must not swallow what lies between.
                Token::Open(keyword) if keyword.is_logical_axiom() => {
                    return Err(self.unexpected(token, "the end of the statement before"));
                }
                Token::Open(_) => depth += 1,
                Token::Close => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks that `token` can name an entity of `kind`.
    #[inline]
    fn expect_name(&mut self, token: Token, kind: Keyword, expected: &str) -> Result<()> {
        if token == Token::Name(None) || token == Token::Name(Some(kind)) {
            Ok(())
        } else {
            Err(self.unexpected(token, expected))
        }
    }

    #[cold]
    fn unexpected(&mut self, token: Token, expected: &str) -> LoadError {
        let text = shorten(&self.lexeme.text);
        let found = match token {
            Token::Open(Keyword::Unknown) => format!("the unknown `{text}`"),
            Token::Open(Keyword::Group) => "`(`".to_owned(),
            Token::Open(keyword) | Token::Name(Some(keyword)) => format!("`{}`", keyword.name()),
            Token::Close => "the end of the list".to_owned(),
            Token::Name(None) => format!("<{}>", whole(&self.lexeme.text)),
            Token::Literal => "a literal".to_owned(),
            Token::Number => format!("the number {text}"),
        };
        let error = self.tokens.input().error(format!("expected {expected}, found {found}"));
        match (token, nearest(&text, Keyword::NAMES.iter().copied())) {
            (Token::Open(Keyword::Unknown), Some(keyword)) => {
                error.hint(format!("did you mean `{keyword}`?"))
            }
            (Token::Close, _) => error.hint("an operand is missing"),
            _ => error.hint("check the order of the operands, and that everything before is closed"),
        }
    }
}
