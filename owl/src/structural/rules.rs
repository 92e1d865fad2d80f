//! SWRL rules.

use absorb_kb::syntax::{Argument, Atom, Rule};

use super::{Builder, Keyword, Token, Tokens};
use crate::collector::digest;
use crate::error::Result;
use crate::warning::WarningKind;

impl<'a, T: Tokens<'a>> Builder<'_, T> {
    pub(super) fn rule(&mut self) -> Result<()> {
        let line = self.tokens.input().line();
        if self.collector.wants_rules() {
            let (annotations, first) = self.annotations()?;
            let body = self.atoms(first, Keyword::Body)?;
            let head = self.then(|builder, token| builder.atoms(token, Keyword::Head))?;
            self.close()?;
            self.collector.push_rule(Rule { body, head }, annotations, line);
            return Ok(());
        }
        let mut sum = 0;
        self.skip_with(|token, lexeme| {
            sum = match token {
                Token::Literal => digest((sum, &lexeme.text, &lexeme.datatype, &lexeme.language)),
                Token::Name(_)
                | Token::Number
                | Token::Open(Keyword::Unknown | Keyword::FacetRestriction) => {
                    digest((sum, token, &lexeme.text))
                }
                _ => digest((sum, token)),
            };
        })?;
        self.collector.pass_over(WarningKind::Rules, Some(sum), line, || None);
        Ok(())
    }

    fn atoms(&mut self, token: Token, part: Keyword) -> Result<Vec<Atom>> {
        if token != Token::Open(part) {
            return Err(self.unexpected(token, &format!("the `{}` of the rule", part.name())));
        }
        self.any_number(Self::atom)
    }

    fn any_number<Item>(&mut self, read: fn(&mut Self, Token) -> Result<Item>) -> Result<Vec<Item>> {
        match self.next()? {
            Token::Close => Ok(Vec::new()),
            first => self.list(first, read),
        }
    }

    fn atom(&mut self, token: Token) -> Result<Atom> {
        let argument = |builder: &mut Self| builder.then(Self::argument);
        let atom = match token {
            Token::Open(Keyword::ClassAtom) => Atom::Class(self.then(Self::class_expr)?, argument(self)?),
            Token::Open(Keyword::DataRangeAtom) => {
                Atom::DataRange(self.then(Self::data_range)?, argument(self)?)
            }
            Token::Open(Keyword::ObjectPropertyAtom) => {
                Atom::ObjectProperty(self.then(Self::role)?, argument(self)?, argument(self)?)
            }
            Token::Open(Keyword::DataPropertyAtom) => {
                Atom::DataProperty(self.then(Self::data_property)?, argument(self)?, argument(self)?)
            }
            Token::Open(Keyword::SameIndividualAtom) => {
                Atom::SameIndividual(argument(self)?, argument(self)?)
            }
            Token::Open(Keyword::DifferentIndividualsAtom) => {
                Atom::DifferentIndividuals(argument(self)?, argument(self)?)
            }
            Token::Open(Keyword::BuiltInAtom) => {
                self.then(|builder, name| {
                    builder.expect_name(name, Keyword::BuiltInAtom, "the IRI of a built-in")
                })?;
                let built_in = self.lexeme.text.as_str().into();
                return Ok(Atom::BuiltIn(built_in, self.any_number(Self::argument)?));
            }
            _ => return Err(self.unexpected(token, "an atom, such as `ClassAtom`")),
        };
        self.close()?;
        Ok(atom)
    }

    fn argument(&mut self, token: Token) -> Result<Argument> {
        Ok(match token {
            Token::Name(Some(Keyword::Variable)) => Argument::Variable(self.lexeme.text.as_str().into()),
            Token::Literal => Argument::Literal(self.literal(token)?),
            _ => Argument::Individual(self.individual(token)?),
        })
    }
}
