//! Searches all interpretations of a few elements, for the whole language, with a SAT solver.
//!
//! A model refutes every fact that is false in it. Where the ontology itself keeps the domain small, the facts
//! that survive are exactly the entailed ones.

use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Ontology, Vocabulary};
use absorb_kb::{ClassId, DataPropertyId, IndividualId, LiteralId, Role};
use batsat::Lit;

use super::circuit::Circuit;
use super::data::SAMPLE;
use crate::facts::{Fact, Facts};

const MAX_ELEMENTS: usize = 5;

/// Whether each element is a member.
type Set = Vec<Lit>;

/// For each element, the set of its successors or data values.
type Relation = Vec<Set>;

struct Interpretation<'a> {
    names: &'a Vocabulary,
    size: usize,
    circuit: Circuit,
    classes: Vec<Set>,
    individuals: Vec<Set>,
    object_properties: Vec<Relation>,
    data_properties: Vec<Relation>,
}

/// The facts that hold in every small model.
pub fn unrefuted(ontology: &Ontology) -> Facts {
    let mut facts = Fact::candidates(&ontology.vocabulary);
    for size in 1..=MAX_ELEMENTS {
        let mut model = Interpretation::new(&ontology.vocabulary, size);
        ontology.axioms.iter().for_each(|axiom| model.require(axiom));
        let mut open: Vec<_> = facts.iter().map(|&fact| (fact, model.refutes(fact))).collect();
        loop {
            model.circuit.require_any(open.iter().map(|&(_, refuted)| refuted));
            if !model.circuit.is_satisfiable() {
                break;
            }
            open.retain(|&(_, refuted)| !model.circuit.value(refuted));
        }
        facts = open.into_iter().map(|(fact, _)| fact).collect();
    }
    facts
}

/// Whether every model is small, and has only data values of the sample.
pub fn is_complete_for(ontology: &Ontology) -> bool {
    let bounds_domain = |axiom: &Axiom| matches!(axiom, Axiom::SubClassOf(ClassExpr::Class(ClassId::THING), ClassExpr::OneOf(all)) if all.len() <= MAX_ELEMENTS);
    let is_enumerated = |property| {
        let lists = |axiom: &Axiom| matches!(axiom, Axiom::DataPropertyRange(p, DataRange::OneOf(_)) if *p == property);
        ontology.axioms.iter().any(lists)
    };
    ontology.axioms.iter().any(bounds_domain)
        && ontology.vocabulary.data_properties.ids().skip(2).all(is_enumerated)
}

fn complement(set: &[Lit]) -> Set {
    set.iter().map(|&member| !member).collect()
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items
        .iter()
        .enumerate()
        .flat_map(|(index, first)| items[..index].iter().map(move |second| (first, second)))
}

impl<'a> Interpretation<'a> {
    fn new(names: &'a Vocabulary, size: usize) -> Self {
        let mut circuit = Circuit::new();
        // The first two entities of each kind are the top and the bottom one.
        let mut set = |id: usize, width| match id {
            0 | 1 => vec![circuit.constant(id == 0); width],
            _ => circuit.inputs(width),
        };
        let classes = (0..names.classes.len()).map(|id| set(id, size)).collect();
        let mut relations =
            |count, width| (0..count).map(|id| (0..size).map(|_| set(id, width)).collect()).collect();
        let object_properties = relations(names.object_properties.len(), size);
        let data_properties = relations(names.data_properties.len(), SAMPLE.len());
        let mut individuals = Vec::new();
        for index in 0..names.individuals.len() {
            // The elements can be numbered in the order in which individuals name them.
            let mut places = circuit.inputs(size.min(index + 1));
            places.resize(size, circuit.constant(false));
            circuit.require_any(places.clone());
            pairs(&places).for_each(|(&first, &second)| circuit.require_any([!first, !second]));
            individuals.push(places);
        }
        Self { names, size, circuit, classes, individuals, object_properties, data_properties }
    }

    fn refutes(&mut self, fact: Fact) -> Lit {
        let (members, class) = match fact {
            Fact::Subclass(sub, sup) => (&self.classes[sub.index()], sup),
            Fact::Instance(individual, class) => (&self.individuals[individual.index()], class),
        };
        self.circuit.share(1, members, &complement(&self.classes[class.index()]))
    }

    fn role(&self, role: Role) -> Relation {
        let edges = &self.object_properties[role.property().index()];
        let edge = |from: usize, to: usize| if role.is_inverse() { edges[to][from] } else { edges[from][to] };
        (0..self.size).map(|from| (0..self.size).map(|to| edge(from, to)).collect()).collect()
    }

    fn data(&self, property: DataPropertyId) -> Relation {
        self.data_properties[property.index()].clone()
    }

    fn range(&self, range: &DataRange) -> Set {
        SAMPLE.iter().map(|datum| self.circuit.constant(datum.is_in(range, self.names))).collect()
    }

    fn literal(&self, literal: LiteralId) -> Set {
        self.range(&DataRange::OneOf([literal].into()))
    }

    fn individual(&self, individual: IndividualId) -> Set {
        self.individuals[individual.index()].clone()
    }

    fn intersection(&mut self, sets: &[Set]) -> Set {
        (0..self.size).map(|element| self.circuit.and(sets.iter().map(|set| set[element]))).collect()
    }

    fn union(&mut self, sets: &[Set]) -> Set {
        (0..self.size).map(|element| self.circuit.or(sets.iter().map(|set| set[element]))).collect()
    }

    /// The elements whose number of successors in `filler` is within the bounds.
    fn between(&mut self, fewest: u32, most: Option<u32>, relation: &Relation, filler: &[Lit]) -> Set {
        let is_within = |successors: &Set| {
            let enough = self.circuit.share(fewest, successors, filler);
            let not_too_many = most.map(|most| !self.circuit.share(most + 1, successors, filler));
            self.circuit.and(not_too_many.into_iter().chain([enough]))
        };
        relation.iter().map(is_within).collect()
    }

    fn all(&mut self, classes: &[ClassExpr]) -> Vec<Set> {
        classes.iter().map(|class| self.class(class)).collect()
    }

    fn class(&mut self, class: &ClassExpr) -> Set {
        use ClassExpr::*;
        let (fewest, most, relation, filler) = match class {
            Class(class) => return self.classes[class.index()].clone(),
            ComplementOf(inner) => return complement(&self.class(inner)),
            IntersectionOf(parts) | UnionOf(parts) => {
                let parts = self.all(parts);
                return if matches!(class, UnionOf(_)) {
                    self.union(&parts)
                } else {
                    self.intersection(&parts)
                };
            }
            OneOf(members) => {
                return self.union(&members.iter().map(|&i| self.individual(i)).collect::<Vec<_>>());
            }
            HasSelf(role) => {
                return self.role(*role).iter().enumerate().map(|(own, edges)| edges[own]).collect();
            }
            SomeValuesFrom(role, filler) => (1, None, self.role(*role), self.class(filler)),
            AllValuesFrom(role, filler) => (0, Some(0), self.role(*role), complement(&self.class(filler))),
            HasValue(role, individual) => (1, None, self.role(*role), self.individual(*individual)),
            MinCardinality(n, role, filler) => (*n, None, self.role(*role), self.class(filler)),
            MaxCardinality(n, role, filler) => (0, Some(*n), self.role(*role), self.class(filler)),
            ExactCardinality(n, role, filler) => (*n, Some(*n), self.role(*role), self.class(filler)),
            DataSomeValuesFrom(property, range) => (1, None, self.data(*property), self.range(range)),
            DataAllValuesFrom(property, range) => {
                (0, Some(0), self.data(*property), complement(&self.range(range)))
            }
            DataHasValue(property, literal) => (1, None, self.data(*property), self.literal(*literal)),
            DataMinCardinality(n, property, range) => (*n, None, self.data(*property), self.range(range)),
            DataMaxCardinality(n, property, range) => (0, Some(*n), self.data(*property), self.range(range)),
            DataExactCardinality(n, property, range) => {
                (*n, Some(*n), self.data(*property), self.range(range))
            }
        };
        self.between(fewest, most, &relation, &filler)
    }

    fn composition(&mut self, roles: &[Role]) -> Relation {
        let mut reached = self.role(roles[0]);
        for &role in &roles[1..] {
            let sources = self.role(role.inverse());
            let extend =
                |via: &Set| sources.iter().map(|sources| self.circuit.share(1, via, sources)).collect();
            reached = reached.iter().map(extend).collect();
        }
        reached
    }

    fn include(&mut self, sub: &ClassExpr, sup: &ClassExpr) {
        let (sub, sup) = (self.class(sub), self.class(sup));
        self.circuit.require_implied(&sub, &sup);
    }

    fn equate(&mut self, sets: &[Set]) {
        for (first, second) in pairs(sets) {
            self.circuit.require_implied(first, second);
            self.circuit.require_implied(second, first);
        }
    }

    fn separate(&mut self, sets: &[Set]) {
        pairs(sets).for_each(|(first, second)| self.circuit.require_implied(first, &complement(second)));
    }

    fn edges(&self, roles: &[Role]) -> Vec<Set> {
        roles.iter().map(|&role| self.role(role).concat()).collect()
    }

    fn values(&self, properties: &[DataPropertyId]) -> Vec<Set> {
        properties.iter().map(|&property| self.data(property).concat()).collect()
    }

    fn require_key(&mut self, class: &ClassExpr, roles: &[Role], properties: &[DataPropertyId]) {
        let named = self.names.individuals.ids().filter(|&individual| !self.names.is_anonymous(individual));
        let named = self.union(&named.map(|individual| self.individual(individual)).collect::<Vec<_>>());
        let class = self.class(class);
        let mut keys: Vec<Relation> = properties.iter().map(|&property| self.data(property)).collect();
        for &role in roles {
            keys.push(
                self.role(role).into_iter().map(|all| self.intersection(&[all, named.clone()])).collect(),
            );
        }
        for (&x, &y) in pairs(&Vec::from_iter(0..self.size)) {
            let differs: Vec<_> = keys.iter().map(|key| !self.circuit.share(1, &key[x], &key[y])).collect();
            self.circuit.require_any(differs.into_iter().chain([!class[x], !class[y], !named[x], !named[y]]));
        }
    }

    fn require(&mut self, axiom: &Axiom) {
        use Axiom::*;
        use ClassExpr::{ComplementOf, DataHasValue, HasSelf, HasValue};
        const THING: ClassExpr = ClassExpr::THING;
        let any_value = || Box::new(DataRange::Datatype(absorb_kb::DatatypeId::LITERAL));
        let individuals =
            |all: &[IndividualId]| all.iter().map(|&one| self.individual(one)).collect::<Vec<_>>();
        let at = |individual: &IndividualId| ClassExpr::OneOf([*individual].into());
        match axiom {
            SubClassOf(sub, sup) => self.include(sub, sup),
            EquivalentClasses(members) | DisjointClasses(members) => {
                let sets = self.all(members);
                if matches!(axiom, DisjointClasses(_)) { self.separate(&sets) } else { self.equate(&sets) }
            }
            DisjointUnion(class, parts) => {
                self.require(&DisjointClasses(parts.clone()));
                self.require(&EquivalentClasses(
                    [ClassExpr::Class(*class), ClassExpr::UnionOf(parts.clone())].into(),
                ));
            }
            SubObjectPropertyOf(sub, sup) => self.require(&SubPropertyChainOf([*sub].into(), *sup)),
            SubPropertyChainOf(chain, sup) => {
                let path = self.composition(chain).concat();
                self.circuit.require_implied(&path, &self.role(*sup).concat());
            }
            TransitiveObjectProperty(role) => self.require(&SubPropertyChainOf([*role, *role].into(), *role)),
            EquivalentObjectProperties(roles) => self.equate(&self.edges(roles)),
            InverseObjectProperties(first, second) => self.equate(&self.edges(&[*first, second.inverse()])),
            SymmetricObjectProperty(role) => self.equate(&self.edges(&[*role, role.inverse()])),
            DisjointObjectProperties(roles) => self.separate(&self.edges(roles)),
            AsymmetricObjectProperty(role) => self.separate(&self.edges(&[*role, role.inverse()])),
            ObjectPropertyDomain(role, class) => {
                self.include(&ClassExpr::SomeValuesFrom(*role, THING.into()), class)
            }
            ObjectPropertyRange(role, class) => {
                self.require(&ObjectPropertyDomain(role.inverse(), class.clone()))
            }
            FunctionalObjectProperty(role) => {
                self.include(&THING, &ClassExpr::MaxCardinality(1, *role, THING.into()))
            }
            InverseFunctionalObjectProperty(role) => self.require(&FunctionalObjectProperty(role.inverse())),
            ReflexiveObjectProperty(role) => self.include(&THING, &HasSelf(*role)),
            IrreflexiveObjectProperty(role) => self.include(&HasSelf(*role), &ClassExpr::NOTHING),
            SubDataPropertyOf(sub, sup) => {
                self.circuit.require_implied(&self.data(*sub).concat(), &self.data(*sup).concat())
            }
            EquivalentDataProperties(properties) => self.equate(&self.values(properties)),
            DisjointDataProperties(properties) => self.separate(&self.values(properties)),
            DataPropertyDomain(property, class) => {
                self.include(&ClassExpr::DataSomeValuesFrom(*property, any_value()), class)
            }
            DataPropertyRange(property, range) => {
                self.include(&THING, &ClassExpr::DataAllValuesFrom(*property, range.clone().into()))
            }
            FunctionalDataProperty(property) => {
                self.include(&THING, &ClassExpr::DataMaxCardinality(1, *property, any_value()))
            }
            DatatypeDefinition(..) | Rule(_) => unreachable!("no generator defines a datatype or a rule"),
            HasKey(class, roles, properties) => self.require_key(class, roles, properties),
            SameIndividual(all) => self.equate(&individuals(all)),
            DifferentIndividuals(all) => self.separate(&individuals(all)),
            ClassAssertion(class, individual) => self.include(&at(individual), class),
            ObjectPropertyAssertion(role, from, to) => self.include(&at(from), &HasValue(*role, *to)),
            NegativeObjectPropertyAssertion(role, from, to) => {
                self.include(&at(from), &ComplementOf(HasValue(*role, *to).into()))
            }
            DataPropertyAssertion(property, from, value) => {
                self.include(&at(from), &DataHasValue(*property, *value))
            }
            NegativeDataPropertyAssertion(property, from, value) => {
                self.include(&at(from), &ComplementOf(DataHasValue(*property, *value).into()))
            }
        }
    }
}
