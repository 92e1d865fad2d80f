//! The statements of an ontology.

use absorb_kb::syntax::Axiom;

use super::{Builder, Keyword, Token, Tokens};
use crate::error::Result;
use crate::warning::WarningKind;

impl<'a, T: Tokens<'a>> Builder<'_, T> {
    pub(super) fn ontology(&mut self) -> Result<()> {
        let mut token = self.next()?;
        if token == Token::Name(None) {
            self.collector.header.iri = Some(self.lexeme.text.clone());
            token = self.next()?;
        }
        if token == Token::Name(None) {
            self.collector.header.version = Some(self.lexeme.text.clone());
            token = self.next()?;
        }
        while token != Token::Close {
            self.statement(token)?;
            token = self.next()?;
        }
        Ok(())
    }

    fn statement(&mut self, token: Token) -> Result<()> {
        match token {
            Token::Name(Some(Keyword::Import)) => {
                self.collector.header.imports.push((self.lexeme.text.clone(), self.tokens.input().line()));
                Ok(())
            }
            Token::Open(Keyword::Declaration) => self.declaration(),
            Token::Open(Keyword::AnnotationAssertion) => self.annotation_assertion(),
            Token::Open(
                Keyword::Annotation
                | Keyword::SubAnnotationPropertyOf
                | Keyword::AnnotationPropertyDomain
                | Keyword::AnnotationPropertyRange,
            ) => self.skip(),
            Token::Open(Keyword::DLSafeRule) => {
                self.collector.warn(WarningKind::Rules, self.tokens.input().line(), || None);
                self.skip()
            }
            // The axioms are listed together.
            Token::Open(keyword)
                if (Keyword::SubClassOf as u8..Keyword::Annotation as u8).contains(&(keyword as u8)) =>
            {
                let line = self.tokens.input().line();
                let first = self.first_operand()?;
                let axiom = self.axiom(keyword, first)?;
                self.collector.push(axiom, line);
                Ok(())
            }
            _ => Err(self.unexpected(token, "an axiom")),
        }
    }

    #[inline]
    fn first_operand(&mut self) -> Result<Token> {
        loop {
            match self.next()? {
                Token::Open(Keyword::Annotation) => self.skip()?,
                token => return Ok(token),
            }
        }
    }

    fn declaration(&mut self) -> Result<()> {
        let token = self.first_operand()?;
        match token {
            Token::Name(Some(Keyword::Class)) => _ = self.class(token)?,
            Token::Name(Some(Keyword::ObjectProperty)) => _ = self.role(token)?,
            Token::Name(Some(Keyword::DataProperty)) => _ = self.data_property(token)?,
            Token::Name(Some(Keyword::NamedIndividual)) => _ = self.individual(token)?,
            Token::Name(Some(Keyword::Datatype)) => _ = self.datatype(token)?,
            Token::Name(Some(Keyword::AnnotationProperty)) => {
                _ = self.collector.vocabulary().annotation_properties.intern(&self.lexeme.text)
            }
            _ => return Err(self.unexpected(token, "an entity with its kind, such as `Class`")),
        }
        self.close()
    }

    fn annotation_assertion(&mut self) -> Result<()> {
        let property = self.first_operand()?;
        self.expect_name(property, Keyword::AnnotationProperty, "an annotation property")?;
        let label = crate::collector::is_label(&self.lexeme.text).then(|| self.lexeme.text.clone());
        let subject = self.next()?;
        if !matches!(subject, Token::Name(_)) {
            return Err(self.unexpected(subject, "the subject of the annotation"));
        }
        let label = label.map(|property| (property, self.lexeme.text.clone()));
        match (self.next()?, label) {
            (Token::Literal, Some((property, subject))) => {
                self.collector.annotate(&subject, &property, &self.lexeme.text, &self.lexeme.language);
            }
            (Token::Literal | Token::Name(_), _) => {}
            (value, _) => return Err(self.unexpected(value, "the value of the annotation")),
        }
        self.close()
    }

    fn axiom(&mut self, keyword: Keyword, first: Token) -> Result<Axiom> {
        Ok(match keyword {
            Keyword::EquivalentClasses => Axiom::EquivalentClasses(self.class_exprs(first)?.into()),
            Keyword::DisjointClasses => Axiom::DisjointClasses(self.class_exprs(first)?.into()),
            Keyword::DisjointUnion => {
                Axiom::DisjointUnion(self.class(first)?, self.then(Self::class_exprs)?.into())
            }
            Keyword::EquivalentObjectProperties => {
                Axiom::EquivalentObjectProperties(self.list(first, Self::role)?.into())
            }
            Keyword::DisjointObjectProperties => {
                Axiom::DisjointObjectProperties(self.list(first, Self::role)?.into())
            }
            Keyword::EquivalentDataProperties => {
                Axiom::EquivalentDataProperties(self.list(first, Self::data_property)?.into())
            }
            Keyword::DisjointDataProperties => {
                Axiom::DisjointDataProperties(self.list(first, Self::data_property)?.into())
            }
            Keyword::SameIndividual => Axiom::SameIndividual(self.list(first, Self::individual)?.into()),
            Keyword::DifferentIndividuals => {
                Axiom::DifferentIndividuals(self.list(first, Self::individual)?.into())
            }
            Keyword::HasKey => self.key(first)?,
            _ => {
                let axiom = self.axiom_of_fixed_arity(keyword, first)?;
                self.close()?;
                axiom
            }
        })
    }

    #[inline]
    fn axiom_of_fixed_arity(&mut self, keyword: Keyword, first: Token) -> Result<Axiom> {
        Ok(match keyword {
            Keyword::SubClassOf => Axiom::SubClassOf(self.class_expr(first)?, self.then(Self::class_expr)?),
            Keyword::SubObjectPropertyOf if first == Token::Open(Keyword::ObjectPropertyChain) => {
                let link = self.next()?;
                match (self.list(link, Self::role)?.as_slice(), self.then(Self::role)?) {
                    (&[only], role) => Axiom::SubObjectPropertyOf(only, role),
                    (chain, role) => Axiom::SubPropertyChainOf(chain.into(), role),
                }
            }
            Keyword::SubObjectPropertyOf => {
                Axiom::SubObjectPropertyOf(self.role(first)?, self.then(Self::role)?)
            }
            Keyword::InverseObjectProperties => {
                Axiom::InverseObjectProperties(self.role(first)?, self.then(Self::role)?)
            }
            Keyword::ObjectPropertyDomain => {
                Axiom::ObjectPropertyDomain(self.role(first)?, self.then(Self::class_expr)?)
            }
            Keyword::ObjectPropertyRange => {
                Axiom::ObjectPropertyRange(self.role(first)?, self.then(Self::class_expr)?)
            }
            Keyword::FunctionalObjectProperty => Axiom::FunctionalObjectProperty(self.role(first)?),
            Keyword::InverseFunctionalObjectProperty => {
                Axiom::InverseFunctionalObjectProperty(self.role(first)?)
            }
            Keyword::ReflexiveObjectProperty => Axiom::ReflexiveObjectProperty(self.role(first)?),
            Keyword::IrreflexiveObjectProperty => Axiom::IrreflexiveObjectProperty(self.role(first)?),
            Keyword::SymmetricObjectProperty => Axiom::SymmetricObjectProperty(self.role(first)?),
            Keyword::AsymmetricObjectProperty => Axiom::AsymmetricObjectProperty(self.role(first)?),
            Keyword::TransitiveObjectProperty => Axiom::TransitiveObjectProperty(self.role(first)?),
            Keyword::SubDataPropertyOf => {
                Axiom::SubDataPropertyOf(self.data_property(first)?, self.then(Self::data_property)?)
            }
            Keyword::DataPropertyDomain => {
                Axiom::DataPropertyDomain(self.data_property(first)?, self.then(Self::class_expr)?)
            }
            Keyword::DataPropertyRange => {
                Axiom::DataPropertyRange(self.data_property(first)?, self.then(Self::data_range)?)
            }
            Keyword::FunctionalDataProperty => Axiom::FunctionalDataProperty(self.data_property(first)?),
            Keyword::DatatypeDefinition => {
                Axiom::DatatypeDefinition(self.datatype(first)?, self.then(Self::data_range)?)
            }
            Keyword::ClassAssertion => {
                Axiom::ClassAssertion(self.class_expr(first)?, self.then(Self::individual)?)
            }
            Keyword::ObjectPropertyAssertion => Axiom::ObjectPropertyAssertion(
                self.role(first)?,
                self.then(Self::individual)?,
                self.then(Self::individual)?,
            ),
            Keyword::NegativeObjectPropertyAssertion => Axiom::NegativeObjectPropertyAssertion(
                self.role(first)?,
                self.then(Self::individual)?,
                self.then(Self::individual)?,
            ),
            Keyword::DataPropertyAssertion => Axiom::DataPropertyAssertion(
                self.data_property(first)?,
                self.then(Self::individual)?,
                self.then(Self::literal)?,
            ),
            Keyword::NegativeDataPropertyAssertion => Axiom::NegativeDataPropertyAssertion(
                self.data_property(first)?,
                self.then(Self::individual)?,
                self.then(Self::literal)?,
            ),
            _ => return Err(self.unexpected(Token::Open(keyword), "an axiom")),
        })
    }

    /// Functional syntax puts the two kinds of property in two groups; OWL/XML states each one's kind.
    fn key(&mut self, first: Token) -> Result<Axiom> {
        let class = self.class_expr(first)?;
        let (mut roles, mut data_properties) = (Vec::new(), Vec::new());
        let (mut groups, mut in_group) = (0, false);
        loop {
            match self.next()? {
                Token::Open(Keyword::Group) if !in_group && groups < 2 => {
                    (groups, in_group) = (groups + 1, true)
                }
                Token::Close if in_group => in_group = false,
                Token::Close => return Ok(Axiom::HasKey(class.into(), roles.into(), data_properties.into())),
                token @ Token::Name(None) if !in_group => {
                    return Err(self.unexpected(token, "properties in parentheses"));
                }
                token if groups == 2 || token == Token::Name(Some(Keyword::DataProperty)) => {
                    data_properties.push(self.data_property(token)?);
                }
                token => roles.push(self.role(token)?),
            }
        }
    }
}
