//! The inferred axioms of each kind, for an ontology that passed the check.

use absorb_kb::syntax::{Axiom, ClassExpr, Vocabulary};
use absorb_kb::{ClassId, ObjectPropertyId, Role};
use absorb_reasoner::{Inquiry, PropertyKind, RoleHierarchy, Taxonomy};

use super::options::Generator;
use crate::error::Fault;
use crate::{Depth, Error, Reasoner};

/// Runs generators, and keeps the hierarchies that several of them need.
pub(super) struct Generators<'a> {
    reasoner: &'a Reasoner,
    inquiry: &'a Inquiry,
    names: &'a Vocabulary,
    depth: Depth,
    roles: Option<RoleHierarchy>,
    data_properties: Option<Taxonomy>,
}

impl<'a> Generators<'a> {
    pub fn new(reasoner: &'a Reasoner, depth: Depth) -> Result<Self, Fault> {
        let (inquiry, names) = (reasoner.inquiry()?, &reasoner.syntax().vocabulary);
        Ok(Self { reasoner, inquiry, names, depth, roles: None, data_properties: None })
    }

    pub fn run(&mut self, generator: Generator) -> Result<Vec<Axiom>, Fault> {
        let (classes, depth) = (self.reasoner.taxonomy()?, self.depth);
        let named = |classes: &[ClassId]| classes.iter().copied().map(ClassExpr::Class).collect();
        Ok(match generator {
            Generator::SubClass => inclusions(classes, depth, |sub, sup| {
                Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup))
            }),
            Generator::EquivalentClass => groups(classes, |members| Axiom::EquivalentClasses(named(members))),
            Generator::DisjointClasses => self
                .inquiry
                .disjoint_classes()?
                .iter()
                .map(|pair| Axiom::DisjointClasses(named(pair)))
                .collect(),
            Generator::ClassAssertion => self.class_assertions()?,
            Generator::PropertyAssertion => self.reasoner.all_values()?.assertions.clone(),
            Generator::SubObjectProperty => self.for_each_property(|hierarchy, property| {
                let above = hierarchy.above(property, depth.inner()).into_iter().flat_map(named_if_any);
                above.map(|sup| Axiom::SubObjectPropertyOf(property.role(), sup)).collect()
            })?,
            Generator::EquivalentObjectProperty => self.for_each_property(|hierarchy, property| {
                let group = named_if_any(hierarchy.equivalents(property));
                Vec::from_iter((group.len() > 1).then(|| Axiom::EquivalentObjectProperties(group.into())))
            })?,
            Generator::InverseObjectProperties => self.for_each_property(|hierarchy, property| {
                let inverses = hierarchy.equivalents(property).into_iter().filter(|role| role.is_inverse());
                let later = inverses.filter(|inverse| inverse.property() >= property);
                later
                    .map(|inverse| Axiom::InverseObjectProperties(property.role(), inverse.inverse()))
                    .collect()
            })?,
            Generator::ObjectPropertyCharacteristic => self.inquiry.object_property_characteristics()?,
            Generator::ObjectPropertyDomain => self.domains(|role| role, Axiom::ObjectPropertyDomain)?,
            Generator::ObjectPropertyRange => self.domains(Role::inverse, Axiom::ObjectPropertyRange)?,
            Generator::SubDataProperty => inclusions(self.data_properties()?, Depth::Direct, |sub, sup| {
                PropertyKind::Data.inclusion(sub, sup)
            }),
            Generator::EquivalentDataProperties => {
                groups(self.data_properties()?, |members| PropertyKind::Data.equivalence(members))
            }
            Generator::DataPropertyCharacteristic => self.inquiry.data_property_characteristics()?,
        })
    }

    fn class_assertions(&self) -> Result<Vec<Axiom>, Fault> {
        let (realization, classes) =
            (self.reasoner.engine().realize()?.ok_or_else(Error::inconsistent)?, self.reasoner.taxonomy()?);
        let mut axioms = Vec::new();
        for individual in self.names.individuals.ids().filter(|&id| !self.names.is_anonymous(id)) {
            let types = match self.depth {
                Depth::Direct => realization.direct_types(individual, classes),
                Depth::All => [&[ClassId::THING], realization.types(individual)].concat(),
            };
            axioms.extend(
                types.into_iter().map(|class| Axiom::ClassAssertion(ClassExpr::Class(class), individual)),
            );
        }
        Ok(axioms)
    }

    fn properties(&self) -> impl Iterator<Item = ObjectPropertyId> + use<> {
        self.names.object_properties.ids().skip(2)
    }

    fn for_each_property(
        &mut self,
        axioms: impl Fn(&RoleHierarchy, ObjectPropertyId) -> Vec<Axiom>,
    ) -> Result<Vec<Axiom>, Fault> {
        if self.roles.is_none() {
            self.roles = self.inquiry.role_hierarchy()?;
        }
        let hierarchy = self.roles.as_ref().ok_or_else(Error::inconsistent)?;
        Ok(self.properties().flat_map(|property| axioms(hierarchy, property)).collect())
    }

    fn data_properties(&mut self) -> Result<&Taxonomy, Fault> {
        if self.data_properties.is_none() {
            self.data_properties = self.inquiry.property_hierarchy(PropertyKind::Data)?;
        }
        Ok(self.data_properties.as_ref().ok_or_else(Error::inconsistent)?)
    }

    /// The `axiom` for each property and each direct domain of the role that `direction` makes of it.
    fn domains(
        &self,
        direction: fn(Role) -> Role,
        axiom: fn(Role, ClassExpr) -> Axiom,
    ) -> Result<Vec<Axiom>, Fault> {
        let roles: Vec<_> = self.properties().map(|property| direction(property.role())).collect();
        let found = self.properties().zip(self.inquiry.direct_domains(&roles)?);
        let axioms = found.flat_map(|(property, classes)| {
            classes.into_iter().map(move |class| axiom(property.role(), ClassExpr::Class(class)))
        });
        Ok(axioms.collect())
    }
}

/// An inverse says nothing new beside a property that is equivalent to it.
fn named_if_any(mut group: Vec<Role>) -> Vec<Role> {
    if group.iter().any(|role| !role.is_inverse()) {
        group.retain(|role| !role.is_inverse());
    }
    group
}

/// An `inclusion` from each member of the hierarchy to each member of the groups above it.
fn inclusions(
    taxonomy: &Taxonomy,
    depth: Depth,
    inclusion: impl Fn(ClassId, ClassId) -> Axiom,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    for leader in taxonomy.leaders() {
        let groups = match depth {
            Depth::Direct => taxonomy.parents(leader).to_vec(),
            Depth::All => taxonomy.ancestors(leader),
        };
        let above: Vec<_> = match leader {
            ClassId::NOTHING => vec![leader],
            _ => groups.iter().flat_map(|&group| taxonomy.equivalents(group)).copied().collect(),
        };
        for &sub in taxonomy.equivalents(leader).iter().filter(|&&sub| sub != ClassId::NOTHING) {
            axioms.extend(above.iter().map(|&sup| inclusion(sub, sup)));
        }
    }
    axioms
}

fn groups(taxonomy: &Taxonomy, equivalence: impl Fn(&[ClassId]) -> Axiom) -> Vec<Axiom> {
    let groups = taxonomy.leaders().map(|leader| taxonomy.equivalents(leader));
    groups.filter(|members| members.len() > 1).map(equivalence).collect()
}
