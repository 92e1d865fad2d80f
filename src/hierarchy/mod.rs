//! The hierarchies of classes and properties.

mod tree;

use std::io::{self, Write};

use absorb_kb::syntax::{Axiom, ClassExpr, Entity};
use absorb_kb::{ClassId, Control, Phase};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{PropertyKind, Taxonomy};

use crate::answers::marked;
use crate::error::Fault;
use crate::report::write_checked;
use crate::{Error, Format, Ontology, Reasoner, Report, Result};

/// The classes, and perhaps the properties, each under its direct parents: what `absorb classify` prints.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    ontology: Ontology,
    classes: Taxonomy,
    properties: Vec<(PropertyKind, Taxonomy)>,
    control: Control,
}

impl Reasoner {
    /// The class hierarchy.
    pub fn hierarchy(&self) -> Result<Hierarchy> {
        self.ask(|| self.hierarchy_beside(Vec::new()))
    }

    /// The hierarchies of the classes, the object properties and the data properties.
    pub fn hierarchy_with_properties(&self) -> Result<Hierarchy> {
        self.ask(|| self.hierarchy_beside(self.property_hierarchies()?))
    }

    /// The class hierarchy, as an ontology of direct `SubClassOf` and of `EquivalentClasses` axioms.
    pub fn classify(&self) -> Result<Ontology> {
        self.ask(|| Ok(self.ontology().derive(class_axioms(self.taxonomy()?))))
    }

    /// The object and data property hierarchies, as an ontology of direct inclusions and of equivalences.
    pub fn classify_properties(&self) -> Result<Ontology> {
        self.ask(|| Ok(self.ontology().derive(property_axioms(&self.property_hierarchies()?).collect())))
    }

    fn hierarchy_beside(&self, properties: Vec<(PropertyKind, Taxonomy)>) -> Result<Hierarchy, Fault> {
        let (ontology, classes) = (self.ontology().clone(), self.taxonomy()?.clone());
        Ok(Hierarchy { ontology, classes, properties, control: self.control().clone() })
    }

    fn property_hierarchies(&self) -> Result<Vec<(PropertyKind, Taxonomy)>, Fault> {
        let of_kind =
            |kind| Ok((kind, self.inquiry()?.property_hierarchy(kind)?.ok_or_else(Error::inconsistent)?));
        [PropertyKind::Object, PropertyKind::Data].into_iter().map(of_kind).collect()
    }
}

impl Hierarchy {
    /// The number of classes that can have no member, without `owl:Nothing`.
    pub fn unsatisfiable_count(&self) -> usize {
        self.classes.equivalents(ClassId::NOTHING).len() - 1
    }
}

/// As text, a tree; in any other format, the direct inclusions and the equivalences.
impl Report for Hierarchy {
    fn formats(&self) -> &'static [Format] {
        Format::FOR_AXIOMS
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.control.enter(Phase::Writing, 0);
        write_checked(self, format, || match format.syntax() {
            Some(syntax) => {
                let mut axioms = class_axioms(&self.classes);
                axioms.extend(property_axioms(&self.properties));
                absorb_owl::write(out, syntax, self.ontology.syntax(), &axioms)
            }
            None => {
                let (names, renderer) =
                    (&self.ontology.syntax().vocabulary, Renderer::new(self.ontology.syntax()));
                let name = |entity| marked(renderer.name(entity), names.is_deprecated(names.iri(entity)));
                tree::write(out, &self.classes, &|class| name(Entity::Class(class)))?;
                self.properties.iter().try_for_each(|(kind, hierarchy)| {
                    writeln!(out)?;
                    tree::write(out, hierarchy, &|property| name(kind.entity(property)))
                })
            }
        })
    }
}

/// An equivalence for each group, and an inclusion from each group to each of its direct parents.
fn axioms(
    taxonomy: &Taxonomy,
    equivalence: impl Fn(&[ClassId]) -> Axiom,
    inclusion: impl Fn(ClassId, ClassId) -> Axiom,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    for leader in taxonomy.leaders() {
        if let members @ [_, _, ..] = taxonomy.equivalents(leader) {
            axioms.push(equivalence(members));
        }
        axioms.extend(taxonomy.parents(leader).iter().map(|&parent| inclusion(leader, parent)));
    }
    axioms
}

fn class_axioms(taxonomy: &Taxonomy) -> Vec<Axiom> {
    axioms(
        taxonomy,
        |members| Axiom::EquivalentClasses(members.iter().copied().map(ClassExpr::Class).collect()),
        |sub, sup| Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup)),
    )
}

fn property_axioms(hierarchies: &[(PropertyKind, Taxonomy)]) -> impl Iterator<Item = Axiom> {
    hierarchies.iter().flat_map(|(kind, taxonomy)| {
        axioms(taxonomy, |members| kind.equivalence(members), |sub, sup| kind.inclusion(sub, sup))
    })
}
