//! Which rules can be applied, and their simplest form.

use std::collections::BTreeSet;

use absorb_datatypes::{BuiltIn, DataValue};
use absorb_kb::syntax::{Argument, Atom, ClassExpr, DataRange, Ontology, Rule, Vocabulary};
use absorb_kb::{AxiomId, DataPropertyId, ObjectPropertyId};

/// Why a rule is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleFlaw {
    /// It has no atom at all, as an editor leaves a rule that was never written.
    Empty,
    /// No built-in has this IRI.
    UnknownBuiltIn(String),
    /// The built-in with this IRI does not take so many arguments.
    Arity(String, usize),
    /// A built-in cannot use one of its constants, for this reason.
    Constant(String),
    /// This argument would have to be both an individual and a data value.
    Sort(Argument),
    /// Nothing in the body gives this variable a value.
    Unbound(Argument),
}

/// Why `rule` is left out, if it is.
pub fn rule_flaw(rule: &Rule, names: &Vocabulary) -> Option<RuleFlaw> {
    prepare(rule, names).err()
}

/// The rules that have no flaw and can have an instance, each in its simplest form.
pub fn applicable_rules(ontology: &Ontology) -> impl Iterator<Item = (AxiomId, Rule)> {
    let names = &ontology.vocabulary;
    let has_names = names.named_individuals().next().is_some();
    let has_instances = move |rule: &Rule| {
        has_names || !rule.atoms().flat_map(sorted).any(|(it, is_value)| !is_value && is_variable(it))
    };
    let rules = ontology.rules().filter(move |(_, rule)| has_instances(rule));
    rules.filter_map(|(id, rule)| Some((id, prepare(rule, names).ok()?)))
}

/// Whether a rule of `ontology` applies to known values only.
pub(crate) fn binds_values(ontology: &Ontology) -> bool {
    let mut prepared = ontology.rules().filter_map(|(_, rule)| prepare(rule, &ontology.vocabulary).ok());
    prepared.any(|rule| rule.atoms().flat_map(sorted).any(|(it, is_value)| is_value && is_variable(it)))
}

fn is_variable(argument: &Argument) -> bool {
    matches!(argument, Argument::Variable(_))
}

/// Each argument, and whether its place is that of a data value.
pub(super) fn sorted(atom: &Atom) -> impl Iterator<Item = (&Argument, bool)> {
    atom.arguments().into_iter().enumerate().map(move |(position, argument)| match atom {
        Atom::DataRange(..) | Atom::BuiltIn(..) => (argument, true),
        Atom::DataProperty(..) => (argument, position == 1),
        _ => (argument, false),
    })
}

/// Whether an atom is looked up among the facts. Any other is evaluated once its arguments are bound.
pub(super) fn is_relational(atom: &Atom) -> bool {
    !matches!(atom, Atom::DataRange(..) | Atom::BuiltIn(..) | Atom::DifferentIndividuals(..))
}

/// An equivalent rule without top properties, in whose body the relational atoms come first and bind every
/// individual variable. Each other atom comes after all that it needs.
pub(crate) fn prepare(rule: &Rule, names: &Vocabulary) -> Result<Rule, RuleFlaw> {
    check_atoms(rule, names)?;
    let (mut body, mut head) = (Vec::new(), Vec::new());
    rule.body.iter().for_each(|atom| split(atom, &mut body));
    rule.head.iter().for_each(|atom| split(atom, &mut head));
    roll_up(&mut body, &head);
    let (mut body, mut tests): (Vec<_>, Vec<_>) = body.into_iter().partition(is_relational);
    let mut bound: BTreeSet<_> = body.iter().flat_map(Atom::arguments).cloned().collect();
    for (argument, _) in tests.iter().flat_map(sorted).filter(|&(it, is_value)| !is_value && is_variable(it))
    {
        if bound.insert(argument.clone()) {
            body.push(Atom::Class(ClassExpr::THING, argument.clone()));
        }
    }
    let is_given =
        |argument: &Argument, bound: &BTreeSet<_>| !is_variable(argument) || bound.contains(argument);
    // A test that binds nothing goes first, since it may guard a computation.
    let readiness = |test: &Atom, bound: &BTreeSet<_>| {
        let given: Vec<_> = test.arguments().into_iter().map(|it| is_given(it, bound)).collect();
        let binds = given.contains(&false);
        let is_ready = match test {
            Atom::BuiltIn(iri, _) => BuiltIn::from_iri(iri).is_some_and(|it| it.can_start_from(&given)),
            _ => !binds,
        };
        is_ready.then_some(binds)
    };
    while let Some((_, ready)) =
        tests.iter().enumerate().filter_map(|(at, test)| Some((readiness(test, &bound)?, at))).min()
    {
        bound.extend(tests[ready].arguments().into_iter().cloned());
        body.push(tests.remove(ready));
    }
    // The last unbound argument of a function is an operand, and so the cause.
    let rest = tests.iter().chain(&head).flat_map(|atom| atom.arguments().into_iter().rev());
    match rest.into_iter().find(|argument| !is_given(argument, &bound)) {
        Some(variable) => Err(RuleFlaw::Unbound(variable.clone())),
        None => Ok(Rule { body, head }),
    }
}

fn check_atoms(rule: &Rule, names: &Vocabulary) -> Result<(), RuleFlaw> {
    rule.atoms().next().ok_or(RuleFlaw::Empty)?;
    for atom in rule.atoms() {
        let Atom::BuiltIn(iri, arguments) = atom else { continue };
        let built_in = BuiltIn::from_iri(iri).ok_or_else(|| RuleFlaw::UnknownBuiltIn(iri.to_string()))?;
        if !built_in.takes(arguments.len()) {
            return Err(RuleFlaw::Arity(iri.to_string(), arguments.len()));
        }
        for (position, argument) in arguments.iter().enumerate() {
            if let Argument::Literal(literal) = *argument
                && let Some(reason) = built_in.objection(position, &DataValue::of(names, literal))
            {
                return Err(RuleFlaw::Constant(reason));
            }
        }
    }
    let places: BTreeSet<_> = rule.atoms().flat_map(sorted).collect();
    let misplaced = places.iter().find(|&&(argument, is_value)| match argument {
        Argument::Variable(_) => places.contains(&(argument, !is_value)),
        Argument::Individual(_) => is_value,
        Argument::Literal(_) => !is_value,
    });
    misplaced.map_or(Ok(()), |&(argument, _)| Err(RuleFlaw::Sort(argument.clone())))
}

/// Adds atoms that hold together just if `atom` does.
fn split(atom: &Atom, atoms: &mut Vec<Atom>) {
    let anything = |argument: &Argument| Atom::Class(ClassExpr::THING, argument.clone());
    match atom {
        Atom::Class(ClassExpr::IntersectionOf(parts), member) if !parts.is_empty() => {
            parts.iter().for_each(|part| split(&Atom::Class(part.clone(), member.clone()), atoms));
        }
        Atom::ObjectProperty(role, from, to) if role.property() == ObjectPropertyId::TOP => {
            atoms.extend([from, to].map(anything));
        }
        Atom::DataProperty(DataPropertyId::TOP, from, _) => atoms.push(anything(from)),
        _ => atoms.push(atom.clone()),
    }
}

/// `d(x, v), R1(v), …, Rn(v)` is `(∃d.(R1 ⊓ … ⊓ Rn))(x)` if `v` occurs nowhere else. That also holds of values that
/// are not known.
fn roll_up(body: &mut Vec<Atom>, head: &[Atom]) {
    let mut position = 0;
    while let Some(atom) = body.get(position).cloned() {
        position += 1;
        let Atom::DataProperty(property, subject, value @ Argument::Variable(_)) = atom else { continue };
        let range_of = |atom: &Atom| match atom {
            Atom::DataRange(range, member) if *member == value => Some(range.clone()),
            _ => None,
        };
        let mut ranges: Vec<_> = body.iter().filter_map(range_of).collect();
        let uses = body.iter().chain(head).flat_map(Atom::arguments).filter(|&argument| *argument == value);
        if uses.count() == ranges.len() + 1 {
            let range = match ranges.len() {
                0 => DataRange::Datatype(absorb_kb::DatatypeId::LITERAL),
                1 => ranges.remove(0),
                _ => DataRange::IntersectionOf(ranges.into()),
            };
            body[position - 1] = Atom::Class(ClassExpr::DataSomeValuesFrom(property, range.into()), subject);
            body.retain(|atom| range_of(atom).is_none());
            position = 0;
        }
    }
}
