//! The statements of an ontology.

use absorb_kb::syntax::Axiom;

use super::{Builder, Keyword, Token, Tokens};
use crate::error::Result;
use crate::record::{Annotation, EntityKind, NonLogical};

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
            Token::Open(Keyword::EntityAnnotation) => self.entity_annotation(),
            Token::Open(Keyword::Annotation) => self.ontology_annotation(),
            Token::Open(Keyword::SubAnnotationPropertyOf) => {
                self.about_property(NonLogical::SubAnnotationPropertyOf)
            }
            Token::Open(Keyword::AnnotationPropertyDomain) => {
                self.about_property(NonLogical::AnnotationPropertyDomain)
            }
            Token::Open(Keyword::AnnotationPropertyRange) => {
                self.about_property(NonLogical::AnnotationPropertyRange)
            }
            Token::Open(Keyword::DLSafeRule) => self.rule(),
            Token::Open(keyword) if keyword.is_logical_axiom() => {
                let line = self.tokens.input().line();
                let (annotations, first) = self.annotations()?;
                let axiom = self.axiom(keyword, first)?;
                self.collector.push(axiom, annotations, line);
                Ok(())
            }
            _ => Err(self.unexpected(token, "an axiom")),
        }
    }

    fn declaration(&mut self) -> Result<()> {
        let line = self.recorded_line();
        let (annotations, token) = self.annotations()?;
        self.declare(token, annotations, line)?;
        self.close()
    }

    pub(super) fn declare(&mut self, token: Token, annotations: Vec<Annotation>, line: u32) -> Result<()> {
        let kind = match token {
            Token::Name(Some(Keyword::Class)) => EntityKind::Class,
            Token::Name(Some(Keyword::ObjectProperty)) => EntityKind::ObjectProperty,
            Token::Name(Some(Keyword::DataProperty)) => EntityKind::DataProperty,
            Token::Name(Some(Keyword::NamedIndividual)) => EntityKind::NamedIndividual,
            Token::Name(Some(Keyword::Datatype)) => EntityKind::Datatype,
            Token::Name(Some(Keyword::AnnotationProperty)) => EntityKind::AnnotationProperty,
            _ => return Err(self.unexpected(token, "an entity with its kind, such as `Class`")),
        };
        self.collector.declare(kind, &self.lexeme.text, annotations, line);
        Ok(())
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
