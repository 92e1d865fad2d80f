//! Names by full IRI.

use absorb_kb::ClassId;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology};

pub struct Renderer<'a>(&'a Ontology);

impl<'a> Renderer<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        Self(ontology)
    }

    pub fn name(&self, entity: Entity) -> String {
        self.0.vocabulary.iri(entity).to_owned()
    }

    pub fn class_expr(&self, class: &ClassExpr) -> String {
        match class {
            ClassExpr::Class(class) => self.name(Entity::Class(*class)),
            _ => format!("{class:?}"),
        }
    }

    pub fn axiom(&self, axiom: &Axiom) -> String {
        format!("{axiom:?}")
    }
}

pub fn resolve_class(text: &str, ontology: &Ontology) -> Result<ClassId, String> {
    let class = ontology.vocabulary.classes.get(text.trim_matches(['<', '>']));
    class.ok_or_else(|| format!("no class has the IRI {text}"))
}

pub fn parse_class_expr(text: &str, ontology: &mut Ontology) -> Result<ClassExpr, String> {
    resolve_class(text, ontology).map(ClassExpr::Class)
}
