//! The class expressions of a question, from text.

use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology, Vocabulary};
use absorb_owl::manchester::{
    parse_class_expr, parse_literal, resolve_class, resolve_individual, resolve_property,
};

use crate::ontology::names_of;
use crate::{Error, ErrorKind, Result};

const SAME_AS: [&str; 4] = ["sameAs", "SameAs", "owl:sameAs", "http://www.w3.org/2002/07/owl#sameAs"];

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

    /// Reads the claim that a class is below another, or that an individual is in it. A name that is both
    /// stands for the class.
    pub fn claim(&mut self, subject: &str, class: &str) -> Result<Axiom> {
        let unknown = match self.parse(subject) {
            Ok(sub) => return Ok(Axiom::SubClassOf(sub, self.parse(class)?)),
            Err(unknown) => unknown,
        };
        let has_similar_class =
            || resolve_class(subject, self.ontology).is_err_and(|it| !it.suggestions.is_empty());
        match resolve_individual(subject, self.ontology) {
            Ok(individual) => Ok(Axiom::ClassAssertion(self.parse(class)?, individual)),
            Err(other) if !other.suggestions.is_empty() && !has_similar_class() => {
                Err(Error::new(ErrorKind::Question, other))
            }
            Err(_) => Err(unknown),
        }
    }

    /// Reads the claim that an individual has a value for a property. `owl:sameAs` claims an equality, and so
    /// does `sameAs` unless a property has that name.
    pub fn fact(&mut self, subject: &str, property: &str, value: &str) -> Result<Axiom> {
        let ontology = self.ontology;
        let question = |cause: &dyn ToString| Error::new(ErrorKind::Question, cause.to_string());
        let individual = |name| resolve_individual(name, ontology).map_err(|unknown| question(&unknown));
        let subject = individual(subject)?;
        Ok(match resolve_property(property, ontology) {
            Ok(Entity::ObjectProperty(id)) => {
                Axiom::ObjectPropertyAssertion(id.role(), subject, individual(value)?)
            }
            Ok(Entity::DataProperty(id)) => {
                let literal = parse_literal(value, self.extended.get_or_insert_with(|| names_of(ontology)));
                Axiom::DataPropertyAssertion(id, subject, literal.map_err(|malformed| question(&malformed))?)
            }
            Err(unknown) if !SAME_AS.contains(&property) => return Err(question(&unknown)),
            _ => Axiom::SameIndividual([subject, individual(value)?].into()),
        })
    }

    /// An ontology with the names and literals of all that was read.
    pub fn context(&self) -> &Ontology {
        self.extended.as_ref().unwrap_or(self.ontology)
    }

    pub fn names(&self) -> &Vocabulary {
        &self.context().vocabulary
    }
}
