//! The inverses, characteristics, domains and ranges of the properties of a consistent ontology.

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{ClassId, Interrupt, ObjectPropertyId, Phase, Role};

use super::excerpt::Extend;
use super::expressions::some;
use super::properties::those_that;
use super::{Depth, Inquiry, InquiryError, PropertyKind, step_settings};
use crate::{Reasoner, Taxonomy};

/// The hierarchy of the object properties and their inverses.
pub struct RoleHierarchy {
    /// Over the properties, and after them a name for the inverse of each but the top and the bottom one.
    taxonomy: Taxonomy,
    property_count: u32,
}

impl RoleHierarchy {
    /// The roles that are equivalent to `property`, itself among them. Named properties come first.
    pub fn equivalents(&self, property: ObjectPropertyId) -> Vec<Role> {
        self.group(ClassId(property.0))
    }

    /// The groups of equivalent roles above `property`: the direct ones, or all.
    pub fn above(&self, property: ObjectPropertyId, depth: Depth) -> Vec<Vec<Role>> {
        let leaders = match depth {
            Depth::Direct => self.taxonomy.parents(ClassId(property.0)).to_vec(),
            Depth::All => self.taxonomy.ancestors(ClassId(property.0)),
        };
        leaders.into_iter().map(|leader| self.group(leader)).collect()
    }

    fn group(&self, member: ClassId) -> Vec<Role> {
        let role = |id: &ClassId| match id.0.checked_sub(self.property_count) {
            Some(number) => ObjectPropertyId(number + 2).role().inverse(),
            None => ObjectPropertyId(id.0).role(),
        };
        self.taxonomy.equivalents(member).iter().map(role).collect()
    }
}

impl Inquiry {
    fn own_roles(&self) -> impl Iterator<Item = Role> + use<> {
        self.ontology.vocabulary.object_properties.ids().skip(2).map(ObjectPropertyId::role)
    }

    /// The hierarchy of roles; none if the ontology is inconsistent.
    pub fn role_hierarchy(&self) -> Result<Option<RoleHierarchy>, InquiryError> {
        self.settings.control.enter(Phase::Querying, 0);
        let mut ontology = self.usable_copy(&self.ontology.vocabulary);
        for role in self.own_roles() {
            let inverse = ontology.fresh_role();
            ontology.add(Axiom::InverseObjectProperties(role, inverse));
        }
        let property_count = self.ontology.vocabulary.object_properties.len() as u32;
        let taxonomy = self.about(ontology)?.property_hierarchy(PropertyKind::Object)?;
        Ok(taxonomy.map(|taxonomy| RoleHierarchy { taxonomy, property_count }))
    }

    /// The characteristics that the object properties have. One without any path of two edges is not called
    /// transitive.
    pub fn object_property_characteristics(&self) -> Result<Vec<Axiom>, InquiryError> {
        use Axiom::*;
        let no_path = |role| SubClassOf(some(role, some(role, ClassExpr::THING)), ClassExpr::NOTHING);
        let kinds: [&dyn Fn(Role) -> Axiom; 8] = [
            &FunctionalObjectProperty,
            &InverseFunctionalObjectProperty,
            &SymmetricObjectProperty,
            &AsymmetricObjectProperty,
            &ReflexiveObjectProperty,
            &IrreflexiveObjectProperty,
            &TransitiveObjectProperty,
            &no_path,
        ];
        let claims: Vec<_> = self.own_roles().flat_map(|role| kinds.map(|kind| kind(role))).collect();
        let mut holds = self.entails_each(&claims)?;
        for of_role in holds.chunks_mut(kinds.len()) {
            let [.., is_transitive, has_no_path] = of_role else { unreachable!("there are eight kinds") };
            *is_transitive &= !std::mem::take(has_no_path);
        }
        Ok(those_that(claims, holds))
    }

    /// An axiom for each data property that is functional.
    pub fn data_property_characteristics(&self) -> Result<Vec<Axiom>, InquiryError> {
        let properties = self.ontology.vocabulary.data_properties.ids().skip(2);
        let claims: Vec<_> = properties.map(Axiom::FunctionalDataProperty).collect();
        let holds = self.entails_each(&claims)?;
        Ok(those_that(claims, holds))
    }

    /// For each of `roles`, the most specific classes of whatever has such an edge, without `owl:Thing`.
    ///
    /// They are the parents of a fresh class below `∃r.⊤`.
    pub fn direct_domains(&self, roles: &[Role]) -> Result<Vec<Vec<ClassId>>, Interrupt> {
        self.settings.control.enter(Phase::Querying, 0);
        let mut ontology = self.usable_copy(&self.ontology.vocabulary);
        let probe = |&role: &Role| {
            let class = ontology.fresh_class();
            ontology.add(Axiom::SubClassOf(ClassExpr::Class(class), some(role, ClassExpr::THING)));
            class
        };
        let probes: Vec<_> = roles.iter().map(probe).collect();
        let reasoner = Reasoner::new(&ontology, &step_settings(&self.settings, Task::Classify))?;
        let Some(taxonomy) = reasoner.classify()? else { return Ok(vec![Vec::new(); roles.len()]) };
        let domains = |&probe: &ClassId| {
            let classes = taxonomy.parents(probe).iter().flat_map(|&parent| taxonomy.equivalents(parent));
            classes.copied().filter(|&class| class != ClassId::THING).collect()
        };
        Ok(probes.iter().map(domains).collect())
    }
}
