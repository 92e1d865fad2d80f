//! An ontology in normal form.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::syntax::DataRange;
use crate::{
    AxiomId, Concept, Concepts, DataPropertyId, DataRangeId, DatatypeId, IndividualId, Role, RoleBox,
    Violation,
};

/// `sub ⊑ sup`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inclusion {
    /// The left side.
    pub sub: Concept,
    /// The right side.
    pub sup: Concept,
    /// The axiom that this comes from.
    pub origin: AxiomId,
}

/// `left ≡ right`. If either side is a class name, `left` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Equivalence {
    /// The left side.
    pub left: Concept,
    /// The right side.
    pub right: Concept,
    /// The axiom that this comes from.
    pub origin: AxiomId,
}

/// Named members of a class that share a value for each of the properties are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    /// A fresh name that an inclusion puts above the keyed class. Its reading must stay positive.
    pub marker: Concept,
    /// The object properties.
    pub roles: Vec<Role>,
    /// The data properties.
    pub data_properties: Vec<DataPropertyId>,
}

/// The data ranges, and the axioms about data properties that no concept can state.
#[derive(Clone, Debug)]
pub struct DataBox {
    /// Each range, and whether it stands on one of `mixed_dates`.
    ranges: IndexSet<(DataRange, bool), FxBuildHasher>,
    /// The properties, sorted, that are used with both `xsd:date` and `xsd:dateTime`. Their dates are not
    /// interpreted.
    pub mixed_dates: Vec<DataPropertyId>,
    /// The number of data properties, the top and bottom properties among them.
    pub property_count: usize,
    /// Told pairs of a subproperty and a superproperty.
    pub sub_properties: Vec<(DataPropertyId, DataPropertyId)>,
    /// Told groups of properties of which no two share a value.
    pub disjoint_properties: Vec<Vec<DataPropertyId>>,
    /// Datatype definitions.
    pub definitions: Vec<(DatatypeId, DataRangeId)>,
}

impl DataBox {
    /// A box for `property_count` properties, with `rdfs:Literal` as its only range.
    pub fn new(property_count: usize) -> Self {
        Self {
            ranges: IndexSet::from_iter([(DataRange::Datatype(DatatypeId::LITERAL), false)]),
            mixed_dates: Vec::new(),
            property_count,
            sub_properties: Vec::new(),
            disjoint_properties: Vec::new(),
            definitions: Vec::new(),
        }
    }

    /// The id of `range`, which is added if it is new.
    pub fn intern(&mut self, range: DataRange) -> DataRangeId {
        DataRangeId(self.ranges.insert_full((range, false)).0 as u32)
    }

    /// The id of `range` as a restriction on `property` means it.
    pub fn intern_on(&mut self, property: DataPropertyId, range: DataRange) -> DataRangeId {
        let is_mixed = self.mixed_dates.binary_search(&property).is_ok()
            && range != DataRange::Datatype(DatatypeId::LITERAL);
        DataRangeId(self.ranges.insert_full((range, is_mixed)).0 as u32)
    }

    /// Whether the dates of a range are interpreted.
    pub fn interprets_dates(&self, id: DataRangeId) -> bool {
        !self.ranges[id.index()].1
    }

    /// The range behind `id`.
    pub fn range(&self, id: DataRangeId) -> &DataRange {
        &self.ranges[id.index()].0
    }

    /// The number of ranges.
    pub fn range_count(&self) -> usize {
        self.ranges.len()
    }
}

/// An ontology in normal form; made by [`KnowledgeBase::new`].
///
/// Whatever a concept can state is an inclusion: a domain is `∃r.⊤ ⊑ C`, a range `∃r⁻.⊤ ⊑ C`, functionality
/// `∃r.⊤ ⊑ ≤1 r.⊤`, reflexivity `⊤ ⊑ ∃r.Self`, irreflexivity `∃r.Self ⊑ ⊥`, disjointness `C ⊓ D ⊑ ⊥`.
#[derive(Clone, Debug)]
pub struct KnowledgeBase {
    /// Every concept.
    pub concepts: Concepts,
    /// The object property hierarchy, chains and disjointness.
    pub roles: RoleBox,
    /// Data ranges and the data property hierarchy.
    pub data: DataBox,
    /// Inclusions, for absorption.
    pub inclusions: Vec<Inclusion>,
    /// Equivalences, for absorption.
    pub equivalences: Vec<Equivalence>,
    /// For each individual, whether it has an IRI.
    pub is_named: Vec<bool>,
    /// Concept assertions. Equality, negative assertions and data assertions are among them.
    pub assertions: Vec<(IndividualId, Concept)>,
    /// Role assertions.
    pub edges: Vec<(IndividualId, Role, IndividualId)>,
    /// Groups of pairwise different individuals.
    pub different: Vec<Vec<IndividualId>>,
    /// Keys.
    pub keys: Vec<Key>,
    /// The axioms that are outside OWL 2 DL. They are not part of this knowledge base.
    pub violations: Vec<Violation>,
}
