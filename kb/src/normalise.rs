//! From an ontology as written to its normal form.

use crate::role_axioms::{for_each_role_inclusion, trace_causes};
use crate::syntax::{Argument, Atom, Axiom, ClassExpr, DataRange, Ontology, Rule};
use crate::{
    AxiomId, Chain, Concept, Concepts, DataBox, DataPropertyId, DataRangeId, Equivalence, Inclusion,
    IndividualId, Key, KnowledgeBase, LiteralId, ObjectPropertyId, Role, RoleBox, Violation, ViolationKind,
};

/// Larger groups of disjoint classes are encoded in `n log n` space instead of pair by pair.
const MAX_PAIRWISE_DISJOINT: usize = 64;

const UNIVERSAL: Role = ObjectPropertyId::TOP.role();

/// A role that must be simple and is not.
struct Composite(Role);

impl KnowledgeBase {
    /// Normalises `ontology`. Axioms outside OWL 2 DL are left out and listed in [`Self::violations`].
    pub fn new(ontology: &Ontology) -> Self {
        let names = &ontology.vocabulary;
        // One property beyond the ontology's own joins every element to a hub, if the top property is used.
        let spoke = ObjectPropertyId(names.object_properties.len() as u32).role();
        let mut violations = Vec::new();
        let (roles, universal_use) = role_box(ontology, spoke, &mut violations);
        let mut kb = Self {
            concepts: Concepts::new(names.classes.len()),
            roles,
            data: DataBox::new(names.data_properties.len()),
            inclusions: Vec::new(),
            equivalences: Vec::new(),
            is_named: names.individuals.ids().map(|individual| !names.is_anonymous(individual)).collect(),
            assertions: Vec::new(),
            edges: Vec::new(),
            different: Vec::new(),
            keys: Vec::new(),
            violations,
        };
        kb.data.mixed_dates = crate::mixed_dates::properties_that_mix_dates(ontology);
        let mut normaliser = Normaliser { kb, origin: AxiomId(0), universal_use };
        for (origin, axiom) in ontology.numbered_axioms() {
            normaliser.origin = origin;
            if let Err(Composite(role)) = normaliser.axiom(axiom) {
                let kind = ViolationKind::CompositeRole(role);
                normaliser.kb.violations.push(Violation { axiom: origin, kind, causes: Vec::new() });
            }
        }
        let mut kb = normaliser.finish(spoke);
        trace_causes(ontology, &kb.roles, &mut kb.violations);
        kb
    }
}

/// The role box, and an axiom through which the top property implies another one.
fn role_box(ontology: &Ontology, spoke: Role, violations: &mut Vec<Violation>) -> (RoleBox, Option<AxiomId>) {
    let mut inclusions = Vec::new();
    let mut chains =
        vec![Chain { roles: vec![spoke, spoke.inverse()], sup: UNIVERSAL, origin: AxiomId(u32::MAX) }];
    let mut universal_use = None;
    for (origin, axiom) in ontology.numbered_axioms() {
        let include = |roles: &[Role], sup: Role| {
            if sup.property() == ObjectPropertyId::TOP {
                return;
            }
            if roles.iter().any(|role| role.property() == ObjectPropertyId::TOP) {
                universal_use = Some(origin);
            }
            match roles {
                [sub] => inclusions.push((*sub, sup)),
                _ => chains.push(Chain { roles: roles.to_vec(), sup, origin }),
            }
        };
        for_each_role_inclusion(axiom, include);
    }
    (RoleBox::new(spoke.index() + 2, &inclusions, chains, violations), universal_use)
}

fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    items.iter().enumerate().flat_map(|(i, &first)| items[i + 1..].iter().map(move |&second| (first, second)))
}

struct Normaliser {
    kb: KnowledgeBase,
    origin: AxiomId,
    /// An axiom that depends on what the top object property means.
    universal_use: Option<AxiomId>,
}

impl Normaliser {
    /// Gives the top property its meaning: all elements share the hub, and `spoke ∘ spoke⁻` implies it.
    fn finish(mut self, spoke: Role) -> KnowledgeBase {
        match self.universal_use {
            Some(origin) => {
                self.origin = origin;
                let hub = self.kb.concepts.nominal(IndividualId(self.kb.is_named.len() as u32));
                self.kb.is_named.push(false);
                let joined = self.kb.concepts.some(spoke, hub);
                self.include(Concept::TOP, joined);
            }
            None => self.kb.roles.chains.retain(|chain| chain.sup != UNIVERSAL),
        }
        self.kb.violations.sort_by_key(|violation| violation.axiom);
        self.kb
    }

    fn include(&mut self, sub: Concept, sup: Concept) {
        if sub != sup && sub != Concept::BOTTOM && sup != Concept::TOP {
            self.kb.inclusions.push(Inclusion { sub, sup, origin: self.origin });
        }
    }

    fn equate(&mut self, members: &[Concept]) {
        let named = members.iter().copied().find(|&member| self.kb.concepts.as_class(member).is_some());
        let Some(left) = named.or(members.first().copied()) else { return };
        for &right in members.iter().filter(|&&right| right != left) {
            self.kb.equivalences.push(Equivalence { left, right, origin: self.origin });
        }
    }

    fn separate(&mut self, members: &[Concept]) {
        if members.len() <= MAX_PAIRWISE_DISJOINT {
            for (first, second) in pairs(members) {
                let both = self.kb.concepts.and([first, second]);
                self.include(both, Concept::BOTTOM);
            }
            return;
        }
        // Each member implies its own number, written in fresh names as binary digits.
        let digits: Vec<_> = (0..=members.len().ilog2()).map(|_| self.kb.concepts.fresh_name()).collect();
        for (number, &member) in members.iter().enumerate() {
            let signed = digits
                .iter()
                .enumerate()
                .map(|(i, &digit)| if number >> i & 1 == 1 { digit } else { !digit });
            let code = self.kb.concepts.and(signed);
            self.include(member, code);
        }
    }

    fn role(&mut self, role: Role) -> Role {
        if role.property() == ObjectPropertyId::TOP {
            self.universal_use.get_or_insert(self.origin);
        }
        role
    }

    fn simple(&self, role: Role) -> Result<Role, Composite> {
        if self.kb.roles.is_simple(role) { Ok(role) } else { Err(Composite(role)) }
    }

    fn include_domain(&mut self, role: Role, sup: Concept) {
        let role = self.role(role);
        let has_edge = self.kb.concepts.some(role, Concept::TOP);
        self.include(has_edge, sup);
    }

    fn include_data_domain(&mut self, property: DataPropertyId, sup: Concept) {
        let has_value = self.kb.concepts.data_at_least(1, property, DataRangeId::LITERAL);
        self.include(if property == DataPropertyId::TOP { Concept::TOP } else { has_value }, sup);
    }

    fn include_data_property(&mut self, sub: DataPropertyId, sup: DataPropertyId) {
        self.kb.data.sub_properties.push((sub, sup));
        // Everything then has a value, and a label must say so for the domains and ranges to fire.
        if sub == DataPropertyId::TOP {
            let has_value = self.kb.concepts.data_at_least(1, sup, DataRangeId::LITERAL);
            self.include(Concept::TOP, has_value);
        }
    }

    fn make_functional(&mut self, role: Role) -> Result<(), Composite> {
        let at_most_one = self.kb.concepts.at_most(1, self.simple(role)?, Concept::TOP);
        self.include_domain(role, at_most_one);
        Ok(())
    }

    /// Adds an axiom whole, or not at all.
    fn axiom(&mut self, axiom: &Axiom) -> Result<(), Composite> {
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                let (sub, sup) = (self.concept(sub)?, self.concept(sup)?);
                self.include(sub, sup);
            }
            Axiom::EquivalentClasses(members) => {
                let members = self.concepts(members)?;
                self.equate(&members);
            }
            Axiom::DisjointClasses(members) => {
                let members = self.concepts(members)?;
                self.separate(&members);
            }
            Axiom::DisjointUnion(class, members) => {
                let members = self.concepts(members)?;
                let union = self.kb.concepts.or(members.iter().copied());
                self.equate(&[Concept::class(*class), union]);
                self.separate(&members);
            }
            Axiom::SubObjectPropertyOf(..)
            | Axiom::SubPropertyChainOf(..)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::InverseObjectProperties(..)
            | Axiom::SymmetricObjectProperty(_)
            | Axiom::TransitiveObjectProperty(_) => {}
            Axiom::DisjointObjectProperties(roles) => {
                roles.iter().try_for_each(|&role| self.simple(role).map(drop))?;
                self.kb.roles.disjoint.push(roles.to_vec());
            }
            Axiom::AsymmetricObjectProperty(role) => {
                let role = self.simple(*role)?;
                self.kb.roles.disjoint.push(vec![role, role.inverse()]);
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                let class = self.concept(class)?;
                self.include_domain(*role, class);
            }
            Axiom::ObjectPropertyRange(role, class) => {
                let class = self.concept(class)?;
                self.include_domain(role.inverse(), class);
            }
            Axiom::FunctionalObjectProperty(role) => self.make_functional(*role)?,
            Axiom::InverseFunctionalObjectProperty(role) => self.make_functional(role.inverse())?,
            Axiom::ReflexiveObjectProperty(role) => {
                let has_self = self.kb.concepts.has_self(*role);
                self.include(Concept::TOP, has_self);
            }
            Axiom::IrreflexiveObjectProperty(role) => {
                let has_self = self.kb.concepts.has_self(self.simple(*role)?);
                self.include(has_self, Concept::BOTTOM);
            }
            Axiom::SubDataPropertyOf(sub, sup) => self.include_data_property(*sub, *sup),
            Axiom::EquivalentDataProperties(properties) => {
                for pair in properties.windows(2) {
                    self.include_data_property(pair[0], pair[1]);
                    self.include_data_property(pair[1], pair[0]);
                }
            }
            Axiom::DisjointDataProperties(properties) => {
                self.kb.data.disjoint_properties.push(properties.to_vec())
            }
            Axiom::DataPropertyDomain(property, class) => {
                let class = self.concept(class)?;
                self.include_data_domain(*property, class);
            }
            Axiom::DataPropertyRange(property, range) => {
                let only = self.data_all(*property, range);
                self.include_data_domain(*property, only);
            }
            Axiom::FunctionalDataProperty(property) => {
                let two = self.kb.concepts.data_at_least(2, *property, DataRangeId::LITERAL);
                self.include_data_domain(*property, !two);
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                let range = self.kb.data.intern(range.clone());
                self.kb.data.definitions.push((*datatype, range));
            }
            Axiom::HasKey(class, roles, data_properties) => {
                let (class, marker) = (self.concept(class)?, self.kb.concepts.fresh_name());
                self.include(class, marker);
                let roles = roles.iter().map(|&role| self.role(role)).collect();
                self.kb.keys.push(Key { marker, roles, data_properties: data_properties.to_vec() });
            }
            Axiom::SameIndividual(individuals) => {
                for pair in individuals.windows(2) {
                    self.kb.assertions.push((pair[1], self.kb.concepts.nominal(pair[0])));
                }
            }
            Axiom::DifferentIndividuals(individuals) => self.kb.different.push(individuals.to_vec()),
            Axiom::ClassAssertion(class, individual) => {
                let class = self.concept(class)?;
                self.kb.assertions.push((*individual, class));
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => self.kb.edges.push((*from, *role, *to)),
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                let has_value = self.has_value(*role, *to);
                self.kb.assertions.push((*from, !has_value));
            }
            Axiom::DataPropertyAssertion(property, individual, literal) => {
                let has_value = self.data_has_value(*property, *literal);
                self.kb.assertions.push((*individual, has_value));
            }
            Axiom::NegativeDataPropertyAssertion(property, individual, literal) => {
                let has_value = self.data_has_value(*property, *literal);
                self.kb.assertions.push((*individual, !has_value));
            }
            Axiom::Rule(rule) => self.vet_rule(rule)?,
        }
        Ok(())
    }

    /// A rule acts only through its instances, which are added as assertions. Here its expressions are held to the
    /// global restrictions, and its data is put where the datatype map reports what it does not interpret.
    fn vet_rule(&mut self, rule: &Rule) -> Result<(), Composite> {
        let universal_use = self.universal_use;
        for atom in rule.atoms() {
            match atom {
                Atom::Class(class, _) => _ = self.concept(class)?,
                Atom::DataRange(range, _) => _ = self.kb.data.intern(range.clone()),
                Atom::DataProperty(property, _, Argument::Literal(value)) => {
                    self.data_has_value(*property, *value);
                }
                _ => {}
            }
        }
        if self.universal_use != universal_use && !self.kb.is_named.contains(&true) {
            self.universal_use = universal_use;
        }
        Ok(())
    }

    fn concepts(&mut self, expressions: &[ClassExpr]) -> Result<smallvec::SmallVec<[Concept; 4]>, Composite> {
        expressions.iter().map(|expression| self.concept(expression)).collect()
    }

    fn concept(&mut self, expression: &ClassExpr) -> Result<Concept, Composite> {
        Ok(match expression {
            ClassExpr::Class(class) => Concept::class(*class),
            ClassExpr::IntersectionOf(members) => {
                let members = self.concepts(members)?;
                self.kb.concepts.and(members)
            }
            ClassExpr::UnionOf(members) => {
                let members = self.concepts(members)?;
                self.kb.concepts.or(members)
            }
            ClassExpr::ComplementOf(inner) => !self.concept(inner)?,
            ClassExpr::OneOf(individuals) => {
                let nominals: Vec<_> =
                    individuals.iter().map(|&member| self.kb.concepts.nominal(member)).collect();
                self.kb.concepts.or(nominals)
            }
            ClassExpr::SomeValuesFrom(role, filler) => {
                let filler = self.concept(filler)?;
                self.at_least(1, *role, filler)?
            }
            ClassExpr::AllValuesFrom(role, filler) => {
                let filler = self.concept(filler)?;
                !self.at_least(1, *role, !filler)?
            }
            ClassExpr::HasValue(role, individual) => self.has_value(*role, *individual),
            ClassExpr::HasSelf(role) => self.kb.concepts.has_self(self.simple(*role)?),
            ClassExpr::MinCardinality(n, role, filler) => {
                let filler = self.concept(filler)?;
                self.at_least(*n, *role, filler)?
            }
            ClassExpr::MaxCardinality(n, role, filler) => {
                let filler = self.concept(filler)?;
                !self.at_least(n + 1, *role, filler)?
            }
            ClassExpr::ExactCardinality(n, role, filler) => {
                let filler = self.concept(filler)?;
                let bounds = [self.at_least(*n, *role, filler)?, !self.at_least(n + 1, *role, filler)?];
                self.kb.concepts.and(bounds)
            }
            ClassExpr::DataSomeValuesFrom(property, range) => self.data_at_least(1, *property, range),
            ClassExpr::DataAllValuesFrom(property, range) => self.data_all(*property, range),
            ClassExpr::DataHasValue(property, literal) => self.data_has_value(*property, *literal),
            ClassExpr::DataMinCardinality(n, property, range) => self.data_at_least(*n, *property, range),
            ClassExpr::DataMaxCardinality(n, property, range) => !self.data_at_least(n + 1, *property, range),
            ClassExpr::DataExactCardinality(n, property, range) => {
                let bounds =
                    [self.data_at_least(*n, *property, range), !self.data_at_least(n + 1, *property, range)];
                self.kb.concepts.and(bounds)
            }
        })
    }

    /// Counting to one is an existential restriction, which any role may have.
    fn at_least(&mut self, n: u32, role: Role, filler: Concept) -> Result<Concept, Composite> {
        let role = if n > 1 { self.simple(role)? } else { self.role(role) };
        Ok(self.kb.concepts.at_least(n, role, filler))
    }

    fn has_value(&mut self, role: Role, individual: IndividualId) -> Concept {
        let (role, nominal) = (self.role(role), self.kb.concepts.nominal(individual));
        self.kb.concepts.some(role, nominal)
    }

    fn data_at_least(&mut self, n: u32, property: DataPropertyId, range: &DataRange) -> Concept {
        let range = self.kb.data.intern_on(property, range.clone());
        self.kb.concepts.data_at_least(n, property, range)
    }

    fn data_all(&mut self, property: DataPropertyId, range: &DataRange) -> Concept {
        match range {
            DataRange::ComplementOf(excluded) => !self.data_at_least(1, property, excluded),
            _ => !self.data_at_least(1, property, &DataRange::ComplementOf(Box::new(range.clone()))),
        }
    }

    fn data_has_value(&mut self, property: DataPropertyId, literal: LiteralId) -> Concept {
        let range = self.kb.data.intern_on(property, DataRange::OneOf(Box::new([literal])));
        self.kb.concepts.data_at_least(1, property, range)
    }
}
