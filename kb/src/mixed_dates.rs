//! Finds the data properties on which an ontology uses both `xsd:date` and `xsd:dateTime`.
//!
//! The two share no value, but authors write one for the other, and OWL 2 does not know `xsd:date` at all.
//! So that such a slip alone makes nothing inconsistent, the dates of these properties are not interpreted.

use petgraph::unionfind::UnionFind;

use crate::syntax::{Axiom, ClassExpr, DataRange, Ontology, Vocabulary, XSD};
use crate::{DataPropertyId, DatatypeId};

/// A set of the two flags below.
type Uses = u8;

const DATE: Uses = 1;
const DATE_TIME: Uses = 2;
const BOTH: Uses = DATE | DATE_TIME;

struct Survey<'a> {
    names: &'a Vocabulary,
    datatypes: Vec<Uses>,
    properties: Vec<Uses>,
}

/// The properties, sorted. Those that the hierarchy connects share their values, and so count as one.
pub fn properties_that_mix_dates(ontology: &Ontology) -> Vec<DataPropertyId> {
    if let Some(settled) = &ontology.mixed_dates {
        return settled.clone();
    }
    let names = &ontology.vocabulary;
    let built_in = |id| match names.datatypes.name(id).strip_prefix(XSD) {
        Some("date") => DATE,
        Some("dateTime" | "dateTimeStamp") => DATE_TIME,
        _ => 0,
    };
    let datatypes: Vec<Uses> = names.datatypes.ids().map(built_in).collect();
    if !datatypes.contains(&DATE) || !datatypes.contains(&DATE_TIME) {
        return Vec::new();
    }
    let mut survey = Survey { names, datatypes, properties: vec![0; names.data_properties.len()] };
    // A definition may come after its use, in another definition too.
    while survey.read_definitions(&ontology.axioms) {}
    let mut families = UnionFind::new(survey.properties.len());
    for axiom in &ontology.axioms {
        match axiom {
            Axiom::SubDataPropertyOf(sub, sup) if *sup != DataPropertyId::TOP => {
                families.union(sub.index(), sup.index());
            }
            Axiom::EquivalentDataProperties(properties) => {
                properties.windows(2).for_each(|pair| _ = families.union(pair[0].index(), pair[1].index()));
            }
            _ => survey.axiom(axiom),
        }
    }
    let family = families.into_labeling();
    let mut uses = vec![0; family.len()];
    family.iter().zip(survey.properties).for_each(|(&family, own)| uses[family] |= own);
    names.data_properties.ids().filter(|property| uses[family[property.index()]] == BOTH).collect()
}

impl Survey<'_> {
    /// Says whether anything was learnt.
    fn read_definitions(&mut self, axioms: &[Axiom]) -> bool {
        let before = self.datatypes.clone();
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(datatype, range) = axiom {
                self.datatypes[datatype.index()] |= self.range(range);
            }
        }
        before != self.datatypes
    }

    fn datatype(&self, datatype: DatatypeId) -> Uses {
        self.datatypes[datatype.index()]
    }

    /// A range that offers both as alternatives is no slip, and goes with either.
    fn range(&self, range: &DataRange) -> Uses {
        let all = |ranges: &[DataRange]| ranges.iter().fold(0, |uses, range| uses | self.range(range));
        let alternatives = match range {
            DataRange::Datatype(datatype) | DataRange::Restriction(datatype, _) => {
                return self.datatype(*datatype);
            }
            DataRange::ComplementOf(operand) => return self.range(operand),
            DataRange::IntersectionOf(operands) => return all(operands),
            DataRange::UnionOf(operands) => all(operands),
            DataRange::OneOf(literals) => {
                literals.iter().fold(0, |uses, &id| uses | self.datatype(self.names.literal(id).datatype))
            }
        };
        if alternatives == BOTH { 0 } else { alternatives }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::SubClassOf(sub, sup) => [sub, sup].into_iter().for_each(|class| self.class(class)),
            Axiom::EquivalentClasses(classes)
            | Axiom::DisjointClasses(classes)
            | Axiom::DisjointUnion(_, classes) => classes.iter().for_each(|class| self.class(class)),
            Axiom::ObjectPropertyDomain(_, class)
            | Axiom::ObjectPropertyRange(_, class)
            | Axiom::DataPropertyDomain(_, class)
            | Axiom::ClassAssertion(class, _) => self.class(class),
            Axiom::HasKey(class, ..) => self.class(class),
            Axiom::DataPropertyRange(property, range) => {
                self.properties[property.index()] |= self.range(range)
            }
            Axiom::DataPropertyAssertion(property, _, literal) => {
                self.class(&ClassExpr::DataHasValue(*property, *literal));
            }
            _ => {}
        }
    }

    fn class(&mut self, class: &ClassExpr) {
        match class {
            ClassExpr::IntersectionOf(operands) | ClassExpr::UnionOf(operands) => {
                operands.iter().for_each(|operand| self.class(operand));
            }
            ClassExpr::ComplementOf(inner)
            | ClassExpr::SomeValuesFrom(_, inner)
            | ClassExpr::AllValuesFrom(_, inner)
            | ClassExpr::MinCardinality(_, _, inner)
            | ClassExpr::MaxCardinality(_, _, inner)
            | ClassExpr::ExactCardinality(_, _, inner) => self.class(inner),
            ClassExpr::DataSomeValuesFrom(property, range)
            | ClassExpr::DataAllValuesFrom(property, range)
            | ClassExpr::DataMinCardinality(_, property, range)
            | ClassExpr::DataMaxCardinality(_, property, range)
            | ClassExpr::DataExactCardinality(_, property, range) => {
                self.properties[property.index()] |= self.range(range);
            }
            ClassExpr::DataHasValue(property, literal) => {
                self.properties[property.index()] |= self.datatype(self.names.literal(*literal).datatype);
            }
            ClassExpr::Class(_) | ClassExpr::OneOf(_) | ClassExpr::HasValue(..) | ClassExpr::HasSelf(_) => {}
        }
    }
}
