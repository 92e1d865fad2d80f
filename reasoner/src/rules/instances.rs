//! Instances of rules as assertions.

use std::collections::BTreeMap;

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, Vocabulary};
use absorb_kb::{IndividualId, Role};

use super::facts::Fact;
use super::program::{Predicate, Program};
use super::values::ValueTable;
use crate::inquiry::expressions::{and, nominal, not, or, some};

/// The assertion that `fact` holds. Its value gets a literal in `names`.
pub(super) fn assertion(fact: Fact, program: &Program, values: &ValueTable, names: &mut Vocabulary) -> Axiom {
    let [from, to] = fact.ends.map(IndividualId);
    match program.predicates[fact.predicate as usize] {
        Predicate::Same => Axiom::SameIndividual([from, to].into()),
        Predicate::Different => Axiom::DifferentIndividuals([from, to].into()),
        Predicate::Class(ref class) => Axiom::ClassAssertion(class.clone(), from),
        Predicate::Role(property) => Axiom::ObjectPropertyAssertion(property.role(), from, to),
        Predicate::Data(property) => {
            let literal = values.get(to.0).intern(names).expect("a known value has a literal");
            Axiom::DataPropertyAssertion(property, from, literal)
        }
    }
}

/// The assertion that `atom` holds with an `individual` for each variable; none if it needs data variables or a
/// built-in.
pub(crate) fn ground_assertion(
    atom: &Atom,
    mut individual: impl FnMut(&Argument) -> IndividualId,
) -> Option<Axiom> {
    Some(match atom {
        Atom::Class(class, member) => Axiom::ClassAssertion(class.clone(), individual(member)),
        Atom::ObjectProperty(role, from, to) => {
            Axiom::ObjectPropertyAssertion(*role, individual(from), individual(to))
        }
        Atom::DataProperty(property, from, Argument::Literal(value)) => {
            Axiom::DataPropertyAssertion(*property, individual(from), *value)
        }
        Atom::SameIndividual(one, other) => Axiom::SameIndividual([one, other].map(individual).into()),
        Atom::DifferentIndividuals(one, other) => {
            Axiom::DifferentIndividuals([one, other].map(individual).into())
        }
        Atom::DataProperty(..) | Atom::DataRange(..) | Atom::BuiltIn(..) => return None,
    })
}

/// An assertion that comes from a fact or an atom, as an individual and a class that it is in.
pub(crate) fn as_membership(assertion: Axiom) -> (IndividualId, ClassExpr) {
    match assertion {
        Axiom::ClassAssertion(class, member) => (member, class),
        Axiom::ObjectPropertyAssertion(role, from, to) => (from, ClassExpr::HasValue(role, to)),
        Axiom::DataPropertyAssertion(property, from, value) => {
            (from, ClassExpr::DataHasValue(property, value))
        }
        Axiom::SameIndividual(pair) => (pair[0], nominal(pair[1])),
        Axiom::DifferentIndividuals(pair) => (pair[0], not(nominal(pair[1]))),
        _ => unreachable!("no atom gives another axiom"),
    }
}

/// The assertion that one of `premises` fails or the `conclusion` holds.
///
/// It is made of one individual `a`, and what it says of another, `C(b)`, becomes `(∃link.({b} ⊓ C))(a)`. Nothing else
/// is said of `link`, so the two are equivalent.
pub(super) fn clause(premises: Vec<Axiom>, conclusion: Option<Axiom>, link: Role) -> Axiom {
    let denials = premises.into_iter().map(as_membership).map(|(member, class)| (member, not(class)));
    let mut cases = BTreeMap::<_, Vec<_>>::new();
    denials
        .chain(conclusion.map(as_membership))
        .for_each(|(member, class)| cases.entry(member).or_default().push(class));
    let anchor = cases.iter().max_by_key(|entry| entry.1.len()).map_or(IndividualId(0), |entry| *entry.0);
    let own = cases.remove(&anchor).unwrap_or_default();
    let others = cases.into_iter().map(|(other, classes)| some(link, and([nominal(other), or(classes)])));
    Axiom::ClassAssertion(or(own.into_iter().chain(others)), anchor)
}
