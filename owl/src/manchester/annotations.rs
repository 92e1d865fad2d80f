//! Annotations. Unless reading is lossless, only labels are kept.

use super::expressions::Parser;
use crate::error::Result;
use crate::record::{Annotation, NonLogical};

impl Parser<'_> {
    /// Reads a list of annotations if one is next. Those at its top level may label `subject`.
    pub fn annotations(&mut self, subject: Option<&str>) -> Result<Vec<Annotation>> {
        let mut annotations = Vec::new();
        let mut goes_on = self.lexer.accept("Annotations:")?;
        while goes_on {
            annotations.extend(self.annotation(subject)?);
            goes_on = self.lexer.accept(",")?;
        }
        Ok(annotations)
    }

    fn annotation(&mut self, subject: Option<&str>) -> Result<Option<Annotation>> {
        let annotations = self.nested(|parser| parser.annotations(None))?.into();
        let property = self.name(&[], "an annotation property")?;
        let is_lossless = self.collector.is_lossless();
        let value = match self.literal_parts()? {
            Some([text, datatype, language]) => {
                if let Some(subject) = subject {
                    self.collector.annotate(subject, &property, &text, &language);
                }
                is_lossless.then(|| self.collector.recorded_literal(&text, &datatype, &language))
            }
            None => {
                let name = self.name(&[], "the value of the annotation")?;
                is_lossless.then(|| self.collector.recorded_name(&name))
            }
        };
        Ok(value.map(|value| Annotation {
            property: self.collector.recorded_iri(&property),
            value,
            annotations,
        }))
    }

    pub fn ontology_annotations(&mut self) -> Result<()> {
        while self.lexer.token.is("Annotations:") {
            self.annotations(None)?
                .into_iter()
                .for_each(|annotation| self.collector.annotate_ontology(annotation));
        }
        Ok(())
    }

    /// Reads the annotations of a frame. One about an expression has no subject for them.
    pub fn entity_annotations(&mut self, iri: Option<&str>) -> Result<()> {
        let (line, heading) = (self.lexer.line(), self.lexer.token.clone());
        for Annotation { property, value, annotations } in self.annotations(iri)? {
            let iri =
                iri.ok_or_else(|| self.lexer.error_at(&heading, "OWL 2 cannot annotate an expression"))?;
            let subject = self.collector.recorded_name(iri);
            self.collector.state(
                NonLogical::AnnotationAssertion { property, subject, value },
                annotations.into(),
                line,
            );
        }
        Ok(())
    }
}
