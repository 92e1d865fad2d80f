//! Random rules against their full grounding, which is written out here as plain OWL.

use absorb::{Depth, ErrorKind, Facts, Format, Reasoner, Report, Settings};
use proptest::prelude::*;
use proptest::sample::select;

use super::rule;
use crate::ontology;
use crate::random::{axiom, class, config};
use crate::values::fact;

const INDIVIDUALS: [&str; 4] = ["a", "b", "c", "i"];
const VARIABLES: [&str; 3] = ["?x", "?y", "?z"];
/// The range of the data property `n`.
const NUMBERS: [i32; 3] = [1, 2, 3];

/// An atom. A term is a variable or an individual, and a number is `?v` plus an offset of 0 or 1.
#[derive(Clone, Debug)]
enum Atom {
    Class(String, &'static str),
    Relation(&'static str, &'static str, &'static str),
    Number(&'static str, i32),
    Below(i32),
}

#[derive(Clone, Debug)]
struct Rule {
    body: Vec<Atom>,
    head: Vec<Atom>,
}

fn atom() -> impl Strategy<Value = Atom> {
    let term = || select(&["?x", "?x", "?x", "?y", "?y", "?y", "?z", "a"][..]);
    let name = select(&[":A", ":B", ":C", ":E"][..]).prop_map(String::from);
    let relation = select(&["r", "r", "s", "s", "t", "t", "same", "different", "top"][..]);
    prop_oneof![
        5 => (name, term()).prop_map(|(class, term)| Atom::Class(class, term)),
        2 => (class(), term()).prop_map(|(class, term)| Atom::Class(class, term)),
        7 => (relation, term(), term()).prop_map(|(relation, from, to)| Atom::Relation(relation, from, to)),
        2 => (term(), 0..2).prop_map(|(term, offset)| Atom::Number(term, offset)),
        1 => (2..4).prop_map(Atom::Below),
    ]
}

fn any_rule() -> impl Strategy<Value = Rule> {
    let head = prop_oneof![12 => prop::collection::vec(atom(), 1..3), 1 => Just(Vec::new())];
    (prop::collection::vec(atom(), 1..4), head).prop_map(|(mut body, head)| {
        if body.iter().chain(&head).any(|atom| matches!(atom, Atom::Below(_) | Atom::Number(..))) {
            body.push(Atom::Number("?x", 0));
        }
        Rule { body, head }
    })
}

fn integer(number: i32) -> String {
    format!("\"{number}\"^^xsd:integer")
}

impl Atom {
    fn text(&self) -> String {
        match self {
            Self::Class(class, term) => format!("[{class}]({term})"),
            Self::Relation(relation, from, to) => format!("{relation}({from}, {to})"),
            Self::Number(term, offset) => format!("n({term}, {})", ["?v", "?w"][*offset as usize]),
            Self::Below(bound) => format!("lessThan(?v, {bound})"),
        }
    }

    /// The class of `:a` that says so. Each individual is the only one that `:a` reaches by a role of its own.
    fn ground(&self, individual: &impl Fn(&'static str) -> &'static str, number: i32) -> String {
        let (subject, class) = match *self {
            Self::Class(ref class, term) => (term, class.clone()),
            Self::Relation("top", ..) => return "owl:Thing".to_owned(),
            Self::Relation("same", from, to) => (from, format!("ObjectOneOf(:{})", individual(to))),
            Self::Relation("different", from, to) => {
                (from, format!("ObjectComplementOf(ObjectOneOf(:{}))", individual(to)))
            }
            Self::Relation(role, from, to) => (from, format!("ObjectHasValue(:{role} :{})", individual(to))),
            Self::Number(term, offset) => (term, format!("DataHasValue(:n {})", integer(number + offset))),
            Self::Below(bound) => return if number < bound { "owl:Thing" } else { "owl:Nothing" }.to_owned(),
        };
        format!("ObjectAllValuesFrom(:to_{} {class})", individual(subject))
    }
}

impl Rule {
    fn text(&self) -> String {
        let part = |atoms: &[Atom]| atoms.iter().map(Atom::text).collect::<Vec<_>>().join(", ");
        let (mut body, head) = (part(&self.body), part(&self.head));
        for variable in VARIABLES.iter().filter(|&variable| head.contains(variable)) {
            if !body.contains(variable) {
                body += &format!(", [owl:Thing]({variable})");
            }
        }
        let successor = if format!("{body}{head}").contains("?w") { ", add(?w, ?v, 1)" } else { "" };
        format!("{body}{successor} -> {head}")
    }

    fn instances(&self) -> Vec<String> {
        let mut instances = Vec::new();
        for (choice, number) in (0..64).flat_map(|choice| NUMBERS.map(|number| (choice, number))) {
            let individual = |term| match VARIABLES.iter().position(|&variable| variable == term) {
                Some(position) => INDIVIDUALS[choice >> (2 * position) & 3],
                None => term,
            };
            let all = |atoms: &[Atom]| {
                let parts: String = atoms.iter().map(|atom| atom.ground(&individual, number) + " ").collect();
                format!("ObjectIntersectionOf({parts} owl:Thing)")
            };
            let head = if self.head.is_empty() { "owl:Nothing".to_owned() } else { all(&self.head) };
            instances.push(format!(
                "ClassAssertion(ObjectUnionOf(ObjectComplementOf({}) {head}) :a)",
                all(&self.body)
            ));
        }
        instances.sort();
        instances.dedup();
        instances
    }
}

fn assertion() -> impl Strategy<Value = String> {
    let (individual, number) = (|| select(&INDIVIDUALS[..]), || select(&NUMBERS[..]).prop_map(integer));
    prop_oneof![
        3 => (class(), individual()).prop_map(|(class, it)| format!("ClassAssertion({class} :{it})")),
        3 => (select(&["r", "s", "t"][..]), individual(), individual())
            .prop_map(|(role, from, to)| format!("ObjectPropertyAssertion(:{role} :{from} :{to})")),
        1 => (individual(), number()).prop_map(|(it, number)| format!("DataPropertyAssertion(:n :{it} {number})")),
        1 => individual().prop_map(|it| format!("ClassAssertion(DataMinCardinality(2 :n) :{it})")),
    ]
}

/// The hierarchy and all facts, without those on the roles of the grounding; nothing if there is no model.
fn answers(reasoner: &Reasoner) -> absorb::Result<Vec<String>> {
    if !reasoner.is_consistent()? {
        return Ok(Vec::new());
    }
    let facts = reasoner.realize(&[Facts::Types(Depth::All), Facts::Same, Facts::Values])?;
    let text = facts.render(Format::Text)? + &reasoner.hierarchy()?.render(Format::Text)?;
    Ok(text.lines().filter(|line| !line.contains("to_")).map(String::from).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 2, ..config() })]

    #[test]
    fn rules_entail_what_all_their_instances_do(
        mut axioms in prop::collection::vec(prop_oneof![3 => assertion(), 2 => fact(), 2 => axiom()], 3..10),
        rules in prop::collection::vec(any_rule(), 1..4),
        claim in assertion(),
        off in prop::sample::subsequence(vec!["rule-chaining", "certain-bodies", "rule-free-classes", "saturation"], 0..2),
        (verifies, threads) in (any::<bool>(), 1..3_usize),
    ) {
        axioms.extend(INDIVIDUALS.map(|it| format!("Declaration(NamedIndividual(:{it}))")));
        axioms.extend(["A", "B", "C", "E"].map(|it| format!("Declaration(Class(:{it}))")));
        axioms.push(format!("DataPropertyRange(:n DataOneOf({}))", NUMBERS.map(integer).join(" ")));
        let mut ground = axioms.clone();
        ground.extend(INDIVIDUALS.map(|it| format!("ObjectPropertyAssertion(:to_{it} :a :{it}) FunctionalObjectProperty(:to_{it})")));
        ground.extend(rules.iter().flat_map(Rule::instances));
        axioms.extend(rules.iter().map(|it| rule(&it.text())));
        let settings = off.iter().try_fold(Settings::new().verify(verifies).threads(threads), |it, name| it.disable(name))?;
        let lazy = match Reasoner::with_settings(&ontology(&axioms), &settings) {
            Err(error) if error.kind() == ErrorKind::OutsideDl => return Err(TestCaseError::reject("outside OWL 2 DL")),
            reasoner => reasoner?,
        };
        prop_assert!(lazy.is_complete(), "{:?}", lazy.warnings());
        let (full, claim) = (Reasoner::new(&ontology(&ground))?, ontology(&[claim]));
        prop_assert_eq!(answers(&lazy)?, answers(&full)?);
        match (lazy.entails(&claim), full.entails(&claim)) {
            (Err(error), _) if error.kind() == ErrorKind::Question => {}
            (lazy, full) => prop_assert_eq!(lazy?, full?),
        }
    }
}
