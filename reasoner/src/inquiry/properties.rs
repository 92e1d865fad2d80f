//! Property hierarchies and empty properties.
//!
//! A hierarchy of properties is a [`Taxonomy`] whose class ids are to be read as property ids. The top
//! and bottom properties have the ids of `owl:Thing` and `owl:Nothing`.

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology, Vocabulary};
use absorb_kb::{ClassId, DataPropertyId, ObjectPropertyId, Phase};

use super::excerpt::Extend;
use super::expressions::{has_data, some};
use super::{Inquiry, InquiryError, step_settings};
use crate::{Reasoner, Taxonomy};

/// One of the two kinds of property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropertyKind {
    /// Between individuals.
    Object,
    /// From an individual to a data value.
    Data,
}

impl PropertyKind {
    /// The property that stands behind an id of a property hierarchy.
    pub fn entity(self, id: ClassId) -> Entity {
        match self {
            Self::Object => Entity::ObjectProperty(ObjectPropertyId(id.0)),
            Self::Data => Entity::DataProperty(DataPropertyId(id.0)),
        }
    }

    /// The axiom that one property of a hierarchy is below another.
    pub fn inclusion(self, sub: ClassId, sup: ClassId) -> Axiom {
        let role = |id: ClassId| ObjectPropertyId(id.0).role();
        match self {
            Self::Object => Axiom::SubObjectPropertyOf(role(sub), role(sup)),
            Self::Data => Axiom::SubDataPropertyOf(DataPropertyId(sub.0), DataPropertyId(sup.0)),
        }
    }

    /// The axiom that properties of a hierarchy are equivalent.
    pub fn equivalence(self, members: &[ClassId]) -> Axiom {
        let ids = members.iter().map(|member| member.0);
        match self {
            Self::Object => {
                Axiom::EquivalentObjectProperties(ids.map(|id| ObjectPropertyId(id).role()).collect())
            }
            Self::Data => Axiom::EquivalentDataProperties(ids.map(DataPropertyId).collect()),
        }
    }

    /// All properties but the top and the bottom one.
    fn ids(self, names: &Vocabulary) -> impl Iterator<Item = ClassId> + use<> {
        let count = match self {
            Self::Object => names.object_properties.len(),
            Self::Data => names.data_properties.len(),
        };
        (2..count as u32).map(ClassId)
    }

    /// The class of what has a value of the property: one in `filler`, for an object property.
    fn subjects(self, id: ClassId, filler: ClassExpr) -> ClassExpr {
        match self {
            Self::Object => some(ObjectPropertyId(id.0).role(), filler),
            Self::Data => has_data(DataPropertyId(id.0)),
        }
    }
}

/// The `items` for which it `holds`.
pub(super) fn those_that<T>(items: Vec<T>, holds: Vec<bool>) -> Vec<T> {
    items.into_iter().zip(holds).filter_map(|(item, holds)| holds.then_some(item)).collect()
}

impl Inquiry {
    /// For each property of these `kinds` that relates nothing in any model of the consistent ontology, the
    /// axiom `∃p.⊤ ⊑ ⊥` that says so.
    pub fn empty_properties(&self, kinds: &[PropertyKind]) -> Result<Vec<Axiom>, InquiryError> {
        let emptiness = |&kind: &PropertyKind| {
            let claim = move |id| Axiom::SubClassOf(kind.subjects(id, ClassExpr::THING), ClassExpr::NOTHING);
            kind.ids(&self.ontology.vocabulary).map(claim)
        };
        let claims: Vec<_> = kinds.iter().flat_map(emptiness).collect();
        let holds = self.entails_each(&claims)?;
        Ok(those_that(claims, holds))
    }

    /// The hierarchy of one kind of property; none if the ontology is inconsistent.
    pub fn property_hierarchy(&self, kind: PropertyKind) -> Result<Option<Taxonomy>, InquiryError> {
        if !self.reasoner.is_consistent()? {
            return Ok(None);
        }
        self.settings.control.enter(Phase::Querying, 0);
        let mut inclusions = self.subject_inclusions(kind)?;
        // Those are exact between object properties. Every other pair is a candidate to be tested.
        let doubtful = |&mut (sub, sup): &mut (ClassId, ClassId)| match kind {
            PropertyKind::Object => sub == ClassId::THING,
            PropertyKind::Data => sup != ClassId::NOTHING,
        };
        let candidates: Vec<_> = inclusions.extract_if(.., doubtful).collect();
        let claims: Vec<_> = candidates.iter().map(|&(sub, sup)| kind.inclusion(sub, sup)).collect();
        inclusions.extend(those_that(candidates, self.entails_each(&claims)?));

        let mut order = Ontology::default();
        kind.ids(&self.ontology.vocabulary).for_each(|_| _ = order.fresh_class());
        for (sub, sup) in inclusions {
            order.add(Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup)));
        }
        Ok(Reasoner::new(&order, &step_settings(&self.settings, Task::Classify))?.classify()?.cloned())
    }

    /// Classifies `∃r.X` over all `r` for a fresh `X`, or `∃d.Literal` over all `d`, and gives the pairs
    /// of properties whose classes are included in one another.
    ///
    /// A property can equal the top one only if everything has a value of it. Those are paired with it.
    fn subject_inclusions(&self, kind: PropertyKind) -> Result<Vec<(ClassId, ClassId)>, InquiryError> {
        let names = &self.ontology.vocabulary;
        let mentions: Vec<_> = kind.ids(names).map(|id| kind.inclusion(id, id)).collect();
        let mut ontology = self.excerpt(names, &mentions, &self.settings).ontology;
        let adopt = |id| ClassId(ontology.vocabulary.adopt(names, kind.entity(id)));
        let local_ids: Vec<_> = kind.ids(names).map(adopt).collect();
        let any_set = ClassExpr::Class(ontology.fresh_class());
        let mut define = |class| {
            let name = ontology.fresh_class();
            ontology.add(Axiom::EquivalentClasses(Box::new([ClassExpr::Class(name), class])));
            name
        };
        let classes: Vec<_> =
            local_ids.iter().map(|&id| define(kind.subjects(id, any_set.clone()))).collect();
        let domains: Vec<_> =
            local_ids.iter().map(|&id| define(kind.subjects(id, ClassExpr::THING))).collect();
        let reasoner = Reasoner::new(&ontology, &step_settings(&self.settings, Task::Classify))?;
        let Some(taxonomy) = reasoner.classify()? else { return Ok(Vec::new()) };

        let property_of =
            |class: &ClassId| classes.binary_search(class).ok().map(|at| ClassId(at as u32 + 2));
        let mut inclusions = Vec::new();
        for ((id, &class), domain) in kind.ids(names).zip(&classes).zip(domains) {
            if taxonomy.leader(class) == ClassId::NOTHING {
                inclusions.push((id, ClassId::NOTHING));
                continue;
            }
            let groups = taxonomy.ancestors(class).into_iter().chain([class]);
            let above = groups.flat_map(|group| taxonomy.equivalents(group)).filter_map(property_of);
            inclusions.extend(above.filter(|&sup| sup != id).map(|sup| (id, sup)));
            if taxonomy.leader(domain) == ClassId::THING {
                inclusions.push((ClassId::THING, id));
            }
        }
        Ok(inclusions)
    }
}
