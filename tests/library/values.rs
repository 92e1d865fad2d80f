//! Property values and equalities, against plain entailment of each assertion.

use absorb::{Depth, ErrorKind, Facts, Format, Reasoner, Report, Settings, Value};
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::{axiom, config};
use crate::{ontology, reasoner, shown};

fn facts(axioms: &[&str]) -> String {
    reasoner(axioms).realize(&[Facts::Same, Facts::Values]).unwrap().render(Format::Text).unwrap()
}

#[test]
fn values_follow_through_inverses_chains_and_merges() {
    let family = [
        "InverseObjectProperties(:mother :child) FunctionalObjectProperty(:mother)",
        "SubObjectPropertyOf(ObjectPropertyChain(:mother :mother) :granny) SubDataPropertyOf(:age :number)",
        "ObjectPropertyAssertion(:mother :a :b) ObjectPropertyAssertion(:child :c :a)",
        "ObjectPropertyAssertion(:mother :c :d) DataPropertyAssertion(:age :b \"40\"^^xsd:integer)",
    ];
    let mother = "\n  age: 40\n  child: a\n  mother: d\n  number: 40\n";
    assert_eq!(
        facts(&family),
        format!(
            "a:\n  granny: d\n  mother: b, c\nb:\n  same as: c{mother}c:\n  same as: b{mother}d:\n  child: b, c\n"
        )
    );
    let reasoner = reasoner(&family);
    assert_eq!(
        reasoner.same_individuals().unwrap().iter().map(|group| shown(group)).collect::<Vec<_>>(),
        ["b c"]
    );
    let (property, value) = &reasoner.values("urn:t#c").unwrap()[0];
    assert!(
        property.iri() == "urn:t#age" && matches!(value, Value::Literal { lexical, .. } if lexical == "40")
    );
    assert_eq!(reasoner.values("urn:t#nobody").unwrap_err().kind(), ErrorKind::Question);
}

#[test]
fn a_value_may_come_from_cases_from_an_anonymous_element_or_from_a_range() {
    let cases = "ClassAssertion(ObjectUnionOf(ObjectHasValue(:r :b) ObjectHasValue(:s :b)) :a)";
    assert_eq!(facts(&[cases, "SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t)"]), "a:\n  t: b\n");
    let parents = [
        "ClassAssertion(:Child :a) ClassAssertion(:Child :b)",
        "SubClassOf(:Child ObjectSomeValuesFrom(:r :P))",
    ];
    let kin = "SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:r)) :t)";
    assert_eq!(facts(&[parents[0], parents[1], kin]), "a:\n  t: a\nb:\n  t: b\n");
    let visitor = "ClassAssertion(ObjectSomeValuesFrom(:s ObjectHasValue(ObjectInverseOf(:r) :b)) :c)";
    assert_eq!(facts(&[visitor, kin]), "b:\n  t: b\n");
    let between = |low| {
        format!(
            "ClassAssertion(DataSomeValuesFrom(:d DatatypeRestriction(xsd:integer xsd:minExclusive \"{low}\"^^xsd:integer xsd:maxExclusive \"6\"^^xsd:integer)) :a)"
        )
    };
    assert_eq!([facts(&[&between(4)]), facts(&[&between(3)])], ["a:\n  d: 5\n", ""]);
}

#[test]
fn an_edge_that_follows_does_not_vouch_for_those_that_are_tested_with_it() {
    let cases = [
        "ClassAssertion(ObjectUnionOf(ObjectHasValue(:r :b) ObjectHasValue(:s :b)) :a)",
        "ClassAssertion(ObjectUnionOf(ObjectHasValue(:t :c) ObjectHasValue(:t :d)) :a)",
        "SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t) DifferentIndividuals(:a :b :c :d)",
    ];
    assert_eq!(facts(&cases), "a:\n  t: b\n");
}

const INDIVIDUALS: &[&str] = &[":a", ":b", ":c", ":i"];
const ROLES: &[&str] = &[":r", ":s", ":t"];
const LITERALS: &[&str] = &["\"v\"", "\"true\"^^xsd:boolean", "\"false\"^^xsd:boolean"];

/// Axioms that make edges and equalities, which the general ones seldom do.
pub fn fact() -> impl Strategy<Value = String> {
    const TEMPLATES: &[&str] = &[
        "ObjectPropertyAssertion($R $I $I)",
        "ObjectPropertyAssertion($R $I _:x) ObjectPropertyAssertion($R _:x $I)",
        "ClassAssertion(ObjectUnionOf(ObjectHasValue($R $I) ObjectHasValue($R $I)) $I)",
        "ClassAssertion(ObjectSomeValuesFrom($R ObjectSomeValuesFrom($R :A)) $I)",
        "ClassAssertion(ObjectSomeValuesFrom($R ObjectHasValue($R $I)) $I)",
        "ClassAssertion(ObjectOneOf($I $I) $I)",
        "ClassAssertion(ObjectMaxCardinality(1 :s) $I)",
        "ClassAssertion(:A $I)",
        "DifferentIndividuals($I $I)",
        "TransitiveObjectProperty(:t)",
        "SubObjectPropertyOf(ObjectPropertyChain(:t $R) :t)",
        "SubObjectPropertyOf(ObjectPropertyChain($R ObjectInverseOf(:r)) :t)",
        "SubClassOf(:A DataHasValue(:d \"true\"^^xsd:boolean))",
        "ClassAssertion(DataMinCardinality(2 :e xsd:boolean) $I)",
    ];
    (select(TEMPLATES), [(); 3].map(|()| select(INDIVIDUALS)), [select(ROLES), select(ROLES)]).prop_map(
        |(template, individuals, roles)| {
            let text = individuals.iter().fold(template.to_owned(), |text, it| text.replacen("$I", it, 1));
            roles.iter().fold(text, |text, it| text.replacen("$R", it, 1))
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 2, ..config() })]

    #[test]
    fn the_values_and_equalities_are_those_that_a_test_of_each_pair_finds(
        mut axioms in prop::collection::vec(prop_oneof![fact(), axiom()], 3..11),
        verifies in any::<bool>(),
        asks_types_first in any::<bool>(),
    ) {
        axioms.extend(INDIVIDUALS.iter().map(|it| format!("Declaration(NamedIndividual({it}))")));
        let reasoner = match Reasoner::with_settings(&ontology(&axioms), &Settings::new().verify(verifies)) {
            Err(error) if error.kind() == ErrorKind::OutsideDl => return Err(TestCaseError::reject("outside OWL 2 DL")),
            reasoner => reasoner?,
        };
        let plain = Reasoner::new(&ontology(&axioms))?;
        prop_assume!(plain.is_consistent()?);
        let types = |reasoner: &Reasoner| reasoner.realize(&[Facts::Types(Depth::All)]).unwrap().render(Format::Text).unwrap();
        if asks_types_first {
            types(&reasoner);
        }
        let found = reasoner.realize(&[Facts::Values])?.render(Format::Functional)?;
        prop_assert_eq!(types(&reasoner), types(&plain));
        let found = found.replace("<urn:t#", ":").replace("<http://www.w3.org/2001/XMLSchema#", "xsd:").replace('>', "");
        let groups = reasoner.same_individuals()?;
        let group = |name: &str| groups.iter().position(|group| group.iter().any(|it| it.iri().ends_with(&name[1..])));
        for first in INDIVIDUALS {
            for second in INDIVIDUALS.iter().filter(|&second| second > first) {
                let claim = format!("SameIndividual({first} {second})");
                prop_assert_eq!(group(first).is_some() && group(first) == group(second), plain.entails(&ontology(&[&claim]))?, "{}", claim);
            }
            let edges = ROLES.iter().flat_map(|role| INDIVIDUALS.iter().map(move |second| format!("ObjectPropertyAssertion({role} {first} {second})")));
            let data = [":d", ":e"].into_iter().flat_map(|data| LITERALS.iter().map(move |value| format!("DataPropertyAssertion({data} {first} {value})")));
            for claim in edges.chain(data) {
                prop_assert_eq!(found.contains(&claim), plain.entails(&ontology(&[&claim]))?, "{}", claim);
            }
        }
    }
}
