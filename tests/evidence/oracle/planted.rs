//! Random models for ontologies that are too large for the other oracles. Whatever a model refutes is not entailed.
//!
//! They test the checker too. On a finite model it must agree with direct evaluation, and whatever it accepts of a
//! pre-model must be consistent.

use absorb_checker::{Checker, Child, Node, Place, PreModel, Reference};
use absorb_kb::syntax::{Axiom, ClassExpr, Ontology};
use absorb_kb::{AxiomId, ClassId, Control, IndividualId, Role};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::facts::{Fact, Facts};

const NODES: u32 = 10;
/// In a pre-model with trees, the nodes below this are the roots.
const ROOTS: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plant {
    /// Each node is one element.
    Finite,
    /// Most nodes are children, also of their own descendants.
    Unravelled,
}

/// Each name has a generator of its own, so that a model stays the same while its ontology is shrunk.
fn random_for(name: &str, seed: u64) -> TestRng {
    let hash = name.bytes().fold(seed, |hash, byte| hash.wrapping_mul(0x100_0000_01b3) ^ u64::from(byte));
    TestRng::from_seed(RngAlgorithm::ChaCha, &hash.to_le_bytes().repeat(4))
}

fn is_role_inclusion(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubObjectPropertyOf(..) | Axiom::SubPropertyChainOf(..) | Axiom::TransitiveObjectProperty(_)
    )
}

impl Plant {
    fn pre_model(self, ontology: &Ontology, seed: u64) -> PreModel {
        let (names, roots) = (&ontology.vocabulary, if self == Self::Finite { NODES } else { ROOTS });
        let place = |id| if id < roots { Place::Root } else { Place::Start };
        let mut nodes: Vec<_> = (0..NODES).map(|id| Node { place: place(id), ..Node::default() }).collect();
        for class in names.classes.ids().skip(2) {
            let mut random = random_for(names.classes.name(class), seed);
            nodes.iter_mut().filter(|_| random.random_ratio(1, 4)).for_each(|node| node.classes.push(class));
        }
        for individual in names.individuals.ids() {
            let root = random_for(names.individuals.name(individual), seed).random_range(0..roots);
            nodes[root as usize].individuals.push(individual);
        }
        for property in names.object_properties.ids().skip(2) {
            let (role, mut random) =
                (property.role(), random_for(names.object_properties.name(property), seed));
            for _ in 0..random.random_range(3..2 * NODES) {
                let (from, target) = (random.random_range(0..NODES) as usize, random.random_range(0..NODES));
                let role = if random.random() { role } else { role.inverse() };
                match random.random_range(0..8) {
                    0 if self == Self::Unravelled => nodes[from].loops.push(role),
                    2.. if target >= roots => {
                        let child = Child {
                            roles: [role].into_iter().collect(),
                            target,
                            copies: random.random_range(1..3),
                        };
                        nodes[from].children.push(child);
                        nodes[target as usize].place =
                            if target as usize > from { Place::Inner } else { nodes[target as usize].place };
                    }
                    _ => nodes[from].references.push(Reference { target, role }),
                }
            }
        }
        PreModel { nodes }
    }

    /// For each axiom, whether it is true in the model of `seed`. In a pre-model, no inclusion of roles counts as
    /// true, since it would add edges.
    pub fn true_axioms(self, ontology: &Ontology, seed: u64) -> Vec<bool> {
        let pre_model = self.pre_model(ontology, seed);
        let is_accepted = |id: AxiomId| {
            let mut checker = Checker::new(ontology, |other| other == id, &[]).unwrap();
            checker.check(&pre_model, &Control::default()).is_ok()
        };
        let finite = Finite(&pre_model);
        let is_true = |(id, axiom)| match (self, is_role_inclusion(axiom)) {
            (Self::Finite, true) => finite.satisfies(axiom),
            (Self::Finite, false) => {
                assert_eq!(is_accepted(id), finite.satisfies(axiom), "the checker on {axiom:?}, seed {seed}");
                finite.satisfies(axiom)
            }
            (Self::Unravelled, is_inclusion) => !is_inclusion && is_accepted(id),
        };
        ontology.numbered_axioms().map(is_true).collect()
    }

    /// The facts that hold in the model of `seed`, if it is a model of `ontology`.
    pub fn unrefuted(self, ontology: &Ontology, seed: u64) -> Option<Facts> {
        let nodes = self.pre_model(ontology, seed).nodes;
        let has = |node: &Node, class: ClassId| class == ClassId::THING || node.classes.contains(&class);
        let holds = |fact: &Fact| match *fact {
            Fact::Subclass(sub, sup) => nodes.iter().all(|node| !has(node, sub) || has(node, sup)),
            Fact::Instance(member, sup) => {
                nodes.iter().any(|node| node.individuals.contains(&member) && has(node, sup))
            }
        };
        let is_model = self.true_axioms(ontology, seed).into_iter().all(|is_true| is_true);
        is_model.then(|| Fact::candidates(&ontology.vocabulary).into_iter().filter(holds).collect())
    }
}

/// Direct evaluation in a pre-model of roots only. A set of elements is a mask.
struct Finite<'a>(&'a PreModel);

const ALL: u32 = (1 << NODES) - 1;

fn those(holds: impl Fn(u32) -> bool) -> u32 {
    (0..NODES).filter(|&node| holds(node)).fold(0, |set, node| set | 1 << node)
}

impl Finite<'_> {
    fn node(&self, node: u32) -> &Node {
        &self.0.nodes[node as usize]
    }

    fn neighbours(&self, from: u32, role: Role) -> u32 {
        let refers = |from, role, target| self.node(from).references.contains(&Reference { target, role });
        those(|to| refers(from, role, to) || refers(to, role.inverse(), from))
    }

    fn image(&self, set: u32, role: Role) -> u32 {
        those(|to| self.neighbours(to, role.inverse()) & set != 0)
    }

    fn nominal(&self, individual: IndividualId) -> u32 {
        those(|node| self.node(node).individuals.contains(&individual))
    }

    fn counted(&self, role: Role, filler: &ClassExpr, fits: impl Fn(u32) -> bool) -> u32 {
        let filler = self.members(filler);
        those(|node| fits((self.neighbours(node, role) & filler).count_ones()))
    }

    fn members(&self, class: &ClassExpr) -> u32 {
        match class {
            &ClassExpr::THING => ALL,
            ClassExpr::Class(class) => those(|node| self.node(node).classes.contains(class)),
            ClassExpr::IntersectionOf(parts) => parts.iter().fold(ALL, |set, part| set & self.members(part)),
            ClassExpr::UnionOf(parts) => parts.iter().fold(0, |set, part| set | self.members(part)),
            ClassExpr::ComplementOf(inner) => ALL & !self.members(inner),
            ClassExpr::OneOf(members) => members.iter().fold(0, |set, &member| set | self.nominal(member)),
            ClassExpr::SomeValuesFrom(role, filler) => self.counted(*role, filler, |count| count > 0),
            ClassExpr::AllValuesFrom(role, filler) => {
                ALL & !self.image(!self.members(filler), role.inverse())
            }
            ClassExpr::HasValue(role, value) => self.image(self.nominal(*value), role.inverse()),
            ClassExpr::HasSelf(role) => those(|node| self.neighbours(node, *role) >> node & 1 == 1),
            ClassExpr::MinCardinality(n, role, filler) => self.counted(*role, filler, |count| count >= *n),
            ClassExpr::MaxCardinality(n, role, filler) => self.counted(*role, filler, |count| count <= *n),
            other => unimplemented!("{other:?}"),
        }
    }

    fn satisfies(&self, axiom: &Axiom) -> bool {
        let everywhere = |holds: &dyn Fn(u32) -> bool| those(holds) == ALL;
        let implies = |chain: &[Role], sup: Role| {
            everywhere(&|node| {
                chain.iter().fold(1 << node, |set, &role| self.image(set, role)) & !self.neighbours(node, sup)
                    == 0
            })
        };
        let are_disjoint = |first, second| {
            everywhere(&|node| self.neighbours(node, first) & self.neighbours(node, second) == 0)
        };
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.members(sub) & !self.members(sup) == 0,
            Axiom::DisjointClasses(pair) => self.members(&pair[0]) & self.members(&pair[1]) == 0,
            Axiom::ObjectPropertyDomain(role, class) => {
                self.image(ALL, role.inverse()) & !self.members(class) == 0
            }
            Axiom::SubObjectPropertyOf(sub, sup) => implies(&[*sub], *sup),
            Axiom::SubPropertyChainOf(chain, sup) => implies(chain, *sup),
            Axiom::TransitiveObjectProperty(role) => implies(&[*role, *role], *role),
            Axiom::FunctionalObjectProperty(role) => {
                everywhere(&|node| self.neighbours(node, *role).count_ones() <= 1)
            }
            Axiom::IrreflexiveObjectProperty(role) => self.members(&ClassExpr::HasSelf(*role)) == 0,
            Axiom::AsymmetricObjectProperty(role) => are_disjoint(*role, role.inverse()),
            Axiom::DisjointObjectProperties(pair) => are_disjoint(pair[0], pair[1]),
            Axiom::ClassAssertion(class, member) => self.members(class) & self.nominal(*member) != 0,
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                self.image(self.nominal(*from), *role) & self.nominal(*to) != 0
            }
            Axiom::DifferentIndividuals(all) => {
                all.iter().fold(0, |set, &member| set | self.nominal(member)).count_ones() as usize
                    == all.len()
            }
            other => unimplemented!("{other:?}"),
        }
    }
}
