//! For each kind of axiom, the counterexamples that must be impossible.

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Ontology};
use absorb_kb::{AxiomId, ClassId, DataPropertyId, IndividualId, Role};

use super::keys::KeyClaim;
use super::rules::RuleClaim;
use crate::inquiry::excerpt::Extend;
use crate::inquiry::expressions::{ANY_VALUE, and, has_data, nominal, not, or, other_than, some, some_data};

/// Something that holds in every model of the extended premise if a claim follows.
pub(super) enum Goal {
    /// The first class is below the second.
    Subclass(ClassId, ClassId),
    /// The class has a member.
    Inhabited(ClassId),
    /// The key holds.
    Key(KeyClaim),
    /// The rule holds.
    Rule(RuleClaim),
}

impl Goal {
    /// What to plan for if this is the only goal.
    pub fn task(&self) -> Task {
        match *self {
            Self::Subclass(sub, _) if sub != ClassId::THING => Task::Satisfiability(sub),
            _ => Task::Consistency,
        }
    }
}

/// Turns claims into goals. What it adds to the premise constrains fresh names only.
pub(super) struct Goals {
    pub ontology: Ontology,
    pub by_claim: Vec<Vec<Goal>>,
    /// The claim that is being worked on.
    pub claim: usize,
    premise_size: usize,
    /// For each added axiom, its claim.
    origins: Vec<usize>,
    /// A class about which nothing is said, so that it can be any set.
    any_set: ClassExpr,
    /// An individual about which nothing is said, made when first needed.
    any_element: Option<IndividualId>,
}

impl Goals {
    pub fn new(mut premise: Ontology, claim_count: usize) -> Self {
        Self {
            by_claim: std::iter::repeat_with(Vec::new).take(claim_count).collect(),
            claim: 0,
            premise_size: premise.axioms.len(),
            origins: Vec::new(),
            any_set: ClassExpr::Class(premise.fresh_class()),
            any_element: None,
            ontology: premise,
        }
    }

    /// The claim that an axiom was added for.
    pub fn claim_of(&self, axiom: AxiomId) -> Option<usize> {
        axiom.index().checked_sub(self.premise_size).map(|added| self.origins[added])
    }

    pub fn add(&mut self, axiom: Axiom) {
        self.ontology.add(axiom);
        self.origins.push(self.claim);
    }

    pub fn require(&mut self, goal: Goal) {
        self.by_claim[self.claim].push(goal);
    }

    /// Adds the goals of a claim about named individuals only; `None` for a rule that cannot be decided.
    pub fn add_claim(&mut self, claim: &Axiom) -> Option<()> {
        match claim {
            Axiom::Rule(rule) => {
                let claim = RuleClaim::new(rule, &self.ontology)?;
                // This holds its expressions to the global restrictions.
                claim.classes().for_each(|class| _ = self.below(class.clone()));
                self.require(Goal::Rule(claim));
            }
            Axiom::SubClassOf(sub, sup) => self.subclass(sub.clone(), sup.clone()),
            Axiom::EquivalentClasses(members) => self.equivalent(members, Self::subclass),
            Axiom::DisjointClasses(members) => self.disjoint(members),
            Axiom::DisjointUnion(whole, parts) => {
                self.equivalent(&[ClassExpr::Class(*whole), or(parts.iter().cloned())], Self::subclass);
                self.disjoint(parts);
            }
            Axiom::SubObjectPropertyOf(sub, sup) => self.sub_role(*sub, *sup),
            Axiom::SubPropertyChainOf(chain, sup) => self.chain(chain, *sup),
            Axiom::EquivalentObjectProperties(roles) => self.equivalent(roles, Self::sub_role),
            Axiom::DisjointObjectProperties(roles) => self.pairwise(roles, Self::disjoint_roles),
            Axiom::InverseObjectProperties(first, second) => {
                self.equivalent(&[*first, second.inverse()], Self::sub_role);
            }
            Axiom::ObjectPropertyDomain(role, domain) => {
                self.subclass(some(*role, ClassExpr::THING), domain.clone());
            }
            Axiom::ObjectPropertyRange(role, range) => self.impossible(some(*role, not(range.clone()))),
            Axiom::FunctionalObjectProperty(role) => self.functional(*role),
            Axiom::InverseFunctionalObjectProperty(role) => self.functional(role.inverse()),
            Axiom::ReflexiveObjectProperty(role) => self.chain(&[], *role),
            Axiom::IrreflexiveObjectProperty(role) => self.no_cycle(&[*role]),
            Axiom::SymmetricObjectProperty(role) => self.sub_role(role.inverse(), *role),
            Axiom::AsymmetricObjectProperty(role) => self.no_cycle(&[*role, *role]),
            Axiom::TransitiveObjectProperty(role) => self.chain(&[*role, *role], *role),
            Axiom::SubDataPropertyOf(sub, sup) => self.sub_data_property(*sub, *sup),
            Axiom::EquivalentDataProperties(members) => self.equivalent(members, Self::sub_data_property),
            Axiom::DisjointDataProperties(members) => self.pairwise(members, Self::disjoint_data_properties),
            Axiom::DataPropertyDomain(property, domain) => self.subclass(has_data(*property), domain.clone()),
            Axiom::DataPropertyRange(property, range) => {
                self.impossible(some_data(*property, other_than(range.clone())));
            }
            Axiom::FunctionalDataProperty(property) => {
                self.impossible(ClassExpr::DataMinCardinality(2, *property, Box::new(ANY_VALUE)));
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                self.equivalent(&[DataRange::Datatype(*datatype), range.clone()], Self::sub_range);
            }
            Axiom::HasKey(keyed, roles, properties) => {
                let class = self.below((**keyed).clone());
                self.require(Goal::Key(KeyClaim { class, roles: roles.clone(), data: properties.clone() }));
            }
            Axiom::SameIndividual(individuals) => {
                individuals.windows(2).for_each(|pair| self.subclass(nominal(pair[0]), nominal(pair[1])));
            }
            Axiom::DifferentIndividuals(individuals) => {
                self.disjoint(&individuals.iter().copied().map(nominal).collect::<Vec<_>>());
            }
            Axiom::ClassAssertion(class, individual) => self.subclass(nominal(*individual), class.clone()),
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                self.subclass(nominal(*from), ClassExpr::HasValue(*role, *to));
            }
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                self.impossible(and([nominal(*from), ClassExpr::HasValue(*role, *to)]));
            }
            Axiom::DataPropertyAssertion(property, individual, value) => {
                self.subclass(nominal(*individual), ClassExpr::DataHasValue(*property, *value));
            }
            Axiom::NegativeDataPropertyAssertion(property, individual, value) => {
                self.impossible(and([nominal(*individual), ClassExpr::DataHasValue(*property, *value)]));
            }
        }
        Some(())
    }

    /// A name that may have any members of `class`.
    fn below(&mut self, class: ClassExpr) -> ClassId {
        let name = self.ontology.fresh_class();
        self.add(Axiom::SubClassOf(ClassExpr::Class(name), class));
        name
    }

    fn impossible(&mut self, counterexample: ClassExpr) {
        let name = self.below(counterexample);
        self.require(Goal::Subclass(name, ClassId::NOTHING));
    }

    /// `C ⊑ D` follows iff `C ⊓ ¬D` is unsatisfiable.
    pub fn subclass(&mut self, sub: ClassExpr, sup: ClassExpr) {
        match (sub, sup) {
            (ClassExpr::Class(sub), ClassExpr::Class(sup)) => self.require(Goal::Subclass(sub, sup)),
            (sub, sup) => self.impossible(and([sub, not(sup)])),
        }
    }

    /// Members are equal iff each is included in the next, around a circle.
    fn equivalent<T: Clone>(&mut self, members: &[T], include: fn(&mut Self, T, T)) {
        for (sub, sup) in members.iter().zip(members.iter().cycle().skip(1)) {
            include(self, sub.clone(), sup.clone());
        }
    }

    fn pairwise<T: Copy>(&mut self, members: &[T], separate: fn(&mut Self, T, T)) {
        for (position, &first) in members.iter().enumerate() {
            members[position + 1..].iter().for_each(|&second| separate(self, first, second));
        }
    }

    /// Halving takes `n` goals where pairs would take `n²`.
    fn disjoint(&mut self, members: &[ClassExpr]) {
        if members.len() > 1 {
            let (left, right) = members.split_at(members.len() / 2);
            self.impossible(and([or(left.iter().cloned()), or(right.iter().cloned())]));
            self.disjoint(left);
            self.disjoint(right);
        }
    }

    fn sub_role(&mut self, sub: Role, sup: Role) {
        self.chain(&[sub], sup);
    }

    /// `r1 ∘ … ∘ rn ⊑ s` follows iff `∃r1.….∃rn.X ⊑ ∃s.X` does. With no link this is reflexivity.
    fn chain(&mut self, chain: &[Role], sup: Role) {
        let end = self.any_set.clone();
        // A name for each link keeps the nesting flat however long the chain is.
        let step = |end, &role| ClassExpr::Class(self.below(some(role, end)));
        let start = chain.iter().rev().fold(end.clone(), step);
        self.subclass(start, some(sup, end));
    }

    /// `r` is functional iff `∃r.X ⊓ ∃r.¬X` is unsatisfiable. Unlike `≥2 r`, this suits any role.
    fn functional(&mut self, role: Role) {
        self.impossible(and([some(role, self.any_set.clone()), some(role, not(self.any_set.clone()))]));
    }

    fn any_element(&mut self) -> ClassExpr {
        nominal(*self.any_element.get_or_insert_with(|| self.ontology.fresh_anonymous_individual()))
    }

    /// No `path` leads back to its start iff `{x} ⊓ ∃path.{x}` is unsatisfiable.
    fn no_cycle(&mut self, path: &[Role]) {
        let start = self.any_element();
        let back = path.iter().rev().fold(start.clone(), |end, &role| some(role, end));
        self.impossible(and([start, back]));
    }

    /// `r` and `s` are disjoint iff `∃r.{x} ⊓ ∃s.{x}` is unsatisfiable.
    fn disjoint_roles(&mut self, first: Role, second: Role) {
        let shared = self.any_element();
        self.impossible(and([some(first, shared.clone()), some(second, shared)]));
    }

    /// `d ⊑ e` follows iff a subproperty of `d` that is disjoint from `e` can have no value.
    fn sub_data_property(&mut self, sub: DataPropertyId, sup: DataPropertyId) {
        if sup != DataPropertyId::TOP {
            let witness = self.empty_below(&[sub]);
            self.add(Axiom::DisjointDataProperties(Box::new([witness, sup])));
        }
    }

    /// `d` and `e` are disjoint iff a subproperty of both can have no value.
    fn disjoint_data_properties(&mut self, first: DataPropertyId, second: DataPropertyId) {
        self.empty_below(&[first, second]);
    }

    /// A fresh property below all of `supers`, with the goal that it has no value.
    fn empty_below(&mut self, supers: &[DataPropertyId]) -> DataPropertyId {
        let witness = self.ontology.fresh_data_property();
        supers.iter().for_each(|&sup| self.add(Axiom::SubDataPropertyOf(witness, sup)));
        self.impossible(has_data(witness));
        witness
    }

    /// `R ⊆ S` iff a fresh property can have no value in `R ⊓ ¬S`.
    fn sub_range(&mut self, sub: DataRange, sup: DataRange) {
        let witness = self.ontology.fresh_data_property();
        self.impossible(some_data(witness, DataRange::IntersectionOf(Box::new([sub, other_than(sup)]))));
    }
}
