//! The class expressions of a question, from text.

use absorb_kb::syntax::{ClassExpr, Ontology, Vocabulary};
use absorb_owl::manchester::{parse_class_expr, resolve_class};

use crate::ontology::names_of;
use crate::{Error, ErrorKind, Result};

/// Reads expressions over an ontology's names without changing the ontology.
pub(crate) struct Expressions<'a> {
    ontology: &'a Ontology,
    /// A copy of the names that can take new literals; made for the first complex expression.
    extended: Option<Ontology>,
}

impl<'a> Expressions<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        Self { ontology, extended: None }
    }

    /// Reads a class, named in any way, or an expression in Manchester syntax.
    pub fn parse(&mut self, text: &str) -> Result<ClassExpr> {
        let vocabulary = &self.ontology.vocabulary;
        let unknown =
            match vocabulary.classes.get(text).map_or_else(|| resolve_class(text, self.ontology), Ok) {
                Ok(class) => return Ok(ClassExpr::Class(class)),
                Err(unknown) => unknown,
            };
        // Text that is close to a label was more likely meant as one than as an expression.
        parse_class_expr(text, self.extended.get_or_insert_with(|| names_of(self.ontology))).map_err(
            |malformed| {
                let cause =
                    if unknown.suggestions.is_empty() { malformed.to_string() } else { unknown.to_string() };
                Error::new(ErrorKind::Question, cause)
            },
        )
    }

    /// An ontology with the names and literals of all that was read.
    pub fn context(&self) -> &Ontology {
        self.extended.as_ref().unwrap_or(self.ontology)
    }

    pub fn names(&self) -> &Vocabulary {
        &self.context().vocabulary
    }
}
