//! Rules that follow from the axioms. They carry a derivation through the terminology without a round of the
//! engines. None is needed for completeness.

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, Rule};
use absorb_kb::{ObjectPropertyId, Role, for_each_role_inclusion};
use rustc_hash::FxHashSet;

/// Parts of an expression below this depth are left to the engines.
const MAX_DEPTH: usize = 6;

/// Collects implied rules. Each is in the form that [`prepare`](super::prepare) gives.
#[derive(Default)]
pub(super) struct Implied<'a> {
    pub rules: Vec<Rule>,
    analysed: FxHashSet<&'a ClassExpr>,
}

fn variable(number: usize) -> Argument {
    Argument::Variable(number.to_string().into())
}

fn member(class: &ClassExpr, number: usize) -> Atom {
    Atom::Class(class.clone(), variable(number))
}

fn edge(role: Role, from: usize, to: usize) -> Atom {
    Atom::ObjectProperty(role, variable(from), variable(to))
}

impl<'a> Implied<'a> {
    fn add(&mut self, body: Vec<Atom>, head: Atom) {
        let is_top = |atom: &Atom| matches!(atom, Atom::ObjectProperty(role, ..) if role.property() == ObjectPropertyId::TOP);
        if !body.is_empty() && !body.iter().chain([&head]).any(is_top) {
            self.rules.push(Rule { body, head: vec![head] });
        }
    }

    fn include(&mut self, sub: &'a ClassExpr, sup: &'a ClassExpr) {
        self.analyse(sub, 0);
        self.conclude(member(sub, 0), sup, 0);
    }

    fn conclude(&mut self, premise: Atom, class: &'a ClassExpr, about: usize) {
        self.analyse(class, 0);
        self.add(vec![premise], member(class, about));
    }

    pub fn axiom(&mut self, axiom: &'a Axiom) {
        for_each_role_inclusion(axiom, |links, sup| {
            let path = links.iter().enumerate().map(|(at, &link)| edge(link, at, at + 1));
            self.add(path.collect(), edge(sup, 0, links.len()));
        });
        let value = |property| Atom::DataProperty(property, variable(0), variable(1));
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.include(sub, sup),
            Axiom::EquivalentClasses(members) => {
                members
                    .iter()
                    .zip(members.iter().cycle().skip(1))
                    .for_each(|(sub, sup)| self.include(sub, sup));
            }
            Axiom::ObjectPropertyDomain(role, class) => self.conclude(edge(*role, 0, 1), class, 0),
            Axiom::ObjectPropertyRange(role, class) => self.conclude(edge(*role, 0, 1), class, 1),
            Axiom::DataPropertyDomain(property, class) => self.conclude(value(*property), class, 0),
            Axiom::SubDataPropertyOf(sub, sup) => self.add(vec![value(*sub)], value(*sup)),
            Axiom::EquivalentDataProperties(members) => {
                for (&sub, &sup) in members.iter().zip(members.iter().cycle().skip(1)) {
                    self.add(vec![value(sub)], value(sup));
                }
            }
            Axiom::Rule(rule) => rule.atoms().for_each(|atom| {
                if let Atom::Class(class, _) = atom {
                    self.analyse(class, 0);
                }
            }),
            _ => {}
        }
    }

    /// Adds the rules that lead from the parts of `class` to it, and back.
    fn analyse(&mut self, class: &'a ClassExpr, depth: usize) {
        if matches!(class, ClassExpr::Class(_)) || depth > MAX_DEPTH || !self.analysed.insert(class) {
            return;
        }
        let whole = || member(class, 0);
        let mut equate = |atom: Atom| {
            self.add(vec![atom.clone()], whole());
            self.add(vec![whole()], atom);
        };
        let mut parts: &[ClassExpr] = &[];
        match class {
            ClassExpr::HasValue(role, to) => {
                equate(Atom::ObjectProperty(*role, variable(0), Argument::Individual(*to)))
            }
            ClassExpr::HasSelf(role) => equate(edge(*role, 0, 0)),
            ClassExpr::DataHasValue(property, value) => {
                equate(Atom::DataProperty(*property, variable(0), Argument::Literal(*value)));
            }
            ClassExpr::IntersectionOf(members) => {
                parts = members;
                self.add(parts.iter().map(|part| member(part, 0)).collect(), whole());
                parts.iter().for_each(|part| self.add(vec![whole()], member(part, 0)));
            }
            ClassExpr::UnionOf(members) => {
                parts = members;
                parts.iter().for_each(|part| self.add(vec![member(part, 0)], whole()));
            }
            ClassExpr::SomeValuesFrom(role, filler) | ClassExpr::MinCardinality(1, role, filler) => {
                parts = std::slice::from_ref(filler);
                self.add(vec![edge(*role, 0, 1), member(filler, 1)], whole());
            }
            ClassExpr::AllValuesFrom(role, filler) => {
                parts = std::slice::from_ref(filler);
                self.add(vec![whole(), edge(*role, 0, 1)], member(filler, 1));
            }
            ClassExpr::DataSomeValuesFrom(property, range) => {
                let value = Atom::DataProperty(*property, variable(0), variable(1));
                self.add(vec![value, Atom::DataRange((**range).clone(), variable(1))], whole());
            }
            _ => {}
        }
        parts.iter().for_each(|part| self.analyse(part, depth + 1));
    }
}
