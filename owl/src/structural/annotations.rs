//! Annotations and the axioms about them. Unless reading is lossless, only labels are kept.

use super::{Builder, Keyword, Token, Tokens};
use crate::error::Result;
use crate::labels::is_noted;
use crate::record::{Annotation, IriId, NonLogical, Value};

impl<'a, T: Tokens<'a>> Builder<'_, T> {
    /// The line of the latest token, if the record wants it.
    #[inline]
    pub(super) fn recorded_line(&mut self) -> u32 {
        if self.collector.is_lossless() { self.tokens.input().line() } else { 0 }
    }

    /// Reads the annotations that open a construct, and the token after them.
    #[inline]
    pub(super) fn annotations(&mut self) -> Result<(Vec<Annotation>, Token)> {
        let mut annotations = Vec::new();
        loop {
            match self.next()? {
                Token::Open(Keyword::Annotation) => annotations.extend(self.annotation()?),
                token => return Ok((annotations, token)),
            }
        }
    }

    fn annotation(&mut self) -> Result<Option<Annotation>> {
        if !self.collector.is_lossless() {
            return self.skip().map(|()| None);
        }
        self.descend()?;
        let (annotations, first) = self.annotations()?;
        self.depth -= 1;
        let (property, value) = (self.annotation_property(first)?, self.then(Self::value)?);
        self.close()?;
        Ok(Some(Annotation { property, value, annotations: annotations.into() }))
    }

    fn annotation_property(&mut self, token: Token) -> Result<IriId> {
        self.expect_name(token, Keyword::AnnotationProperty, "an annotation property")?;
        Ok(self.collector.recorded_iri(&self.lexeme.text))
    }

    fn value(&mut self, token: Token) -> Result<Value> {
        let lexeme = &self.lexeme;
        match token {
            Token::Literal => {
                Ok(self.collector.recorded_literal(&lexeme.text, &lexeme.datatype, &lexeme.language))
            }
            Token::Name(_) => Ok(self.collector.recorded_name(&lexeme.text)),
            _ => Err(self.unexpected(token, "the value of the annotation")),
        }
    }

    pub(super) fn ontology_annotation(&mut self) -> Result<()> {
        if let Some(annotation) = self.annotation()? {
            self.collector.annotate_ontology(annotation);
        }
        Ok(())
    }

    pub(super) fn annotation_assertion(&mut self) -> Result<()> {
        let (line, is_lossless) = (self.recorded_line(), self.collector.is_lossless());
        let (annotations, first) = self.annotations()?;
        self.expect_name(first, Keyword::AnnotationProperty, "an annotation property")?;
        let noted = is_noted(&self.lexeme.text).then(|| self.lexeme.text.clone());
        let property = is_lossless.then(|| self.collector.recorded_iri(&self.lexeme.text));
        let token = self.next()?;
        if !matches!(token, Token::Name(_)) {
            return Err(self.unexpected(token, "the subject of the annotation"));
        }
        let noted = noted.map(|property| (property, self.lexeme.text.clone()));
        let subject = is_lossless.then(|| self.collector.recorded_name(&self.lexeme.text));
        let token = self.next()?;
        match (token, noted) {
            (Token::Literal, Some((property, subject))) => {
                self.collector.annotate(&subject, &property, &self.lexeme.text, &self.lexeme.language);
            }
            (Token::Literal | Token::Name(_), _) => {}
            _ => return Err(self.unexpected(token, "the value of the annotation")),
        }
        if let Some((property, subject)) = property.zip(subject) {
            let value = self.value(token)?;
            self.collector.state(
                NonLogical::AnnotationAssertion { property, subject, value },
                annotations,
                line,
            );
        }
        self.close()
    }

    /// The drafts of OWL 2 listed annotations after their entity.
    pub(super) fn entity_annotation(&mut self) -> Result<()> {
        let line = self.recorded_line();
        let (about_all, entity) = self.annotations()?;
        self.declare(entity, Vec::new(), line)?;
        let subject = self.lexeme.text.clone();
        loop {
            match self.next()? {
                Token::Close => return Ok(()),
                Token::Open(Keyword::Annotation) => {}
                token => return Err(self.unexpected(token, "an annotation")),
            }
            self.then(|it, name| {
                it.expect_name(name, Keyword::AnnotationProperty, "an annotation property")
            })?;
            let (property, token) = (self.lexeme.text.clone(), self.next()?);
            match token {
                Token::Literal => {
                    self.collector.annotate(&subject, &property, &self.lexeme.text, &self.lexeme.language)
                }
                Token::Name(_) => {}
                _ => return Err(self.unexpected(token, "the value of the annotation")),
            }
            if self.collector.is_lossless() {
                let (property, subject) =
                    (self.collector.recorded_iri(&property), self.collector.recorded_name(&subject));
                let content =
                    NonLogical::AnnotationAssertion { property, subject, value: self.value(token)? };
                self.collector.state(content, about_all.clone(), line);
            }
            self.close()?;
        }
    }

    /// Reads an axiom that gives an annotation property a superproperty, a domain or a range.
    pub(super) fn about_property(&mut self, axiom: fn(IriId, IriId) -> NonLogical) -> Result<()> {
        if !self.collector.is_lossless() {
            return self.skip();
        }
        let line = self.recorded_line();
        let (annotations, first) = self.annotations()?;
        let property = self.annotation_property(first)?;
        let other = match self.next()? {
            Token::Name(_) => self.collector.recorded_iri(&self.lexeme.text),
            token => return Err(self.unexpected(token, "an IRI")),
        };
        self.collector.state(axiom(property, other), annotations, line);
        self.close()
    }
}
