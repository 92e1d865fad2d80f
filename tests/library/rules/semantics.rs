//! What follows from rules, and what does not.

use absorb::{Depth, ErrorKind, Facts, Format, Ontology, Reasoner, Report, Settings, WarningKind};

use super::{rule, with_rules};
use crate::{assert_minimal, entails, ontology, reasoner, shown};

/// Checks that `premise` entails `conclusion` and needs each axiom for it, also with checked models of all axioms.
#[track_caller]
fn assert_needs_all(premise: &[&str], conclusion: &str) {
    let premise = with_rules(premise);
    assert_minimal(&premise.iter().map(String::as_str).collect::<Vec<_>>(), conclusion);
    let verified = Reasoner::with_settings(&ontology(&premise), &Settings::new().verify(true)).unwrap();
    assert!(verified.entails(&ontology(&[conclusion])).unwrap());
}

fn facts(axioms: &[&str]) -> String {
    let all = [Facts::Types(Depth::All), Facts::Same, Facts::Values];
    reasoner(&with_rules(axioms)).realize(&all).unwrap().render(Format::Text).unwrap()
}

#[test]
fn a_body_matches_by_cases_through_definitions_merges_and_paths() {
    let cases = ["ClassAssertion(ObjectUnionOf(:A :B) :a)", "ObjectPropertyAssertion(:r :b :a)"];
    let rules = ["A(?x), r(?y, ?x) -> C(?y)", "B(?x), r(?y, ?x) -> C(?y)"];
    assert_needs_all(&[cases, rules].concat(), "ClassAssertion(:C :b)");
    let defined = ["EquivalentClasses(:A ObjectAllValuesFrom(:r :B))", "ObjectPropertyRange(:r :B)"];
    assert_needs_all(&[defined[0], defined[1], "A(?x) -> C(?x)"], "ClassAssertion(:C :a)");
    let merged = ["ClassAssertion(ObjectOneOf(:b :c) :a)", "ClassAssertion(:A :b)", "ClassAssertion(:A :c)"];
    assert_needs_all(&[&merged[..], &["A(?x) -> s(?x, ?x)"]].concat(), "ObjectPropertyAssertion(:s :a :a)");
    let detour = "ClassAssertion(ObjectSomeValuesFrom(:t ObjectHasValue(:t :b)) :a)";
    assert_needs_all(
        &[detour, "TransitiveObjectProperty(:t)", "t(?x, ?y) -> r(?y, ?x)"],
        "ObjectPropertyAssertion(:r :b :a)",
    );
}

#[test]
fn a_rule_works_backwards_from_a_false_head() {
    let premise = [
        "A(?x), r(?x, ?y) -> B(?y)",
        "ObjectPropertyAssertion(:r :a :b)",
        "ClassAssertion(ObjectComplementOf(:B) :b)",
    ];
    assert_needs_all(&premise, "ClassAssertion(ObjectComplementOf(:A) :a)");
    assert_needs_all(&["r(?x, ?y), different(?x, ?y) -> ", premise[1]], "SameIndividual(:a :b)");
    let young =
        ["DataPropertyAssertion(:n :a \"3\"^^xsd:integer)", "A(?x), n(?x, ?v) -> greaterThan(?v, 17)"];
    assert_needs_all(&young, "ClassAssertion(ObjectComplementOf(:A) :a)");
    assert!(!reasoner(&[rule("lessThan(1, 2) -> ")]).is_consistent().unwrap());
}

#[test]
fn variables_bind_only_named_individuals_but_a_class_can_reach_those() {
    let unnamed = ["ClassAssertion(:A _:x) ObjectPropertyAssertion(:r :a _:x)", "r(?x, ?y), A(?y) -> B(?x)"];
    assert_eq!(facts(&unnamed), "a: owl:Thing\n");
    let plain = reasoner(&with_rules(&["ClassAssertion(:A :a)", "A(?x) -> B(?x)"]));
    assert!(!plain.is_subclass("A", "B").unwrap());
    let closed = reasoner(&with_rules(&["SubClassOf(:A ObjectOneOf(:a :b))", "A(?x) -> B(?x)"]));
    assert_eq!(shown(&closed.superclasses("A", Depth::Direct).unwrap()), "B");
    let everywhere = reasoner(&with_rules(&[
        "ClassAssertion(:A :a)",
        "[ObjectSomeValuesFrom(owl:topObjectProperty :B)](?x) -> ",
    ]));
    assert_eq!(shown(&everywhere.unsatisfiable_classes().unwrap()), "B");
}

#[test]
fn a_value_that_a_model_made_up_binds_no_variable() {
    let some = "ClassAssertion(DataSomeValuesFrom(:n xsd:integer) :a)";
    assert_eq!(facts(&[some, "n(?x, ?v), add(?w, ?v, 1) -> n(?x, ?w)"]), "a: owl:Thing\n");
    assert_needs_all(&[some, "n(?x, ?v), [xsd:decimal](?v) -> A(?x)"], "ClassAssertion(:A :a)");
    let either = "ClassAssertion(DataSomeValuesFrom(:n DataOneOf(\"4\"^^xsd:integer \"5\"^^xsd:integer)) :a)";
    let rules = ["n(?x, ?v), multiply(?w, ?v, 2) -> m(?x, ?w)", "m(?x, ?v), greaterThan(?v, 7) -> A(?x)"];
    assert_needs_all(&[either, rules[0], rules[1]], "ClassAssertion(:A :a)");
}

#[test]
fn a_deep_derivation_takes_few_rounds() {
    let mut axioms = with_rules(&[
        "ClassAssertion(:A :i0)",
        "SubClassOf(:B :A)",
        "SubObjectPropertyOf(:s :r)",
        "A(?x), r(?x, ?y) -> B(?y)",
    ]);
    axioms.extend((0..300).map(|at| format!("ObjectPropertyAssertion(:s :i{at} :i{})", at + 1)));
    let profile =
        absorb::Profile::new(&ontology(&axioms), &Settings::new().task(absorb::Task::Realize)).unwrap();
    let profile: serde_json::Value = serde_json::from_str(&profile.render(Format::Json).unwrap()).unwrap();
    assert_eq!((&profile["swrl_rounds"], &profile["swrl_rules"][0]["facts"]), (&1.into(), &300.into()));
}

#[test]
fn endless_values_reach_a_limit_unless_they_clash() {
    let counter =
        ["DataPropertyAssertion(:n :a \"0\"^^xsd:integer)", "n(?x, ?v), add(?w, ?v, 1) -> n(?x, ?w)"];
    let error = reasoner(&with_rules(&counter)).is_consistent().unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("over 10100 values"), "{error}");
    assert!(
        !reasoner(&with_rules(&[counter[0], counter[1], "FunctionalDataProperty(:n)"]))
            .is_consistent()
            .unwrap()
    );
    let bounded = "n(?x, ?v), lessThan(?v, 200), add(?w, ?v, 1) -> n(?x, ?w)";
    assert_eq!(reasoner(&with_rules(&[counter[0], bounded])).values("urn:t#a").unwrap().len(), 201);
    let doubling =
        ["DataPropertyAssertion(:n :a \"ab\")", "n(?x, ?v), stringConcat(?w, ?v, ?v) -> n(?x, ?w)"];
    assert_eq!(reasoner(&with_rules(&doubling)).is_consistent().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_recursion_from_a_choice_is_followed_as_far_as_it_can_hold() {
    let start =
        ["DataPropertyAssertion(:n :a \"0\"^^xsd:integer)", "ClassAssertion(ObjectUnionOf(:A :B) :a)"];
    let range = "DataPropertyRange(:n DatatypeRestriction(xsd:integer xsd:maxInclusive \"20\"^^xsd:integer))";
    let counter = "A(?x), n(?x, ?v), add(?w, ?v, 1) -> n(?x, ?w)";
    assert!(entails(&with_rules(&[start[0], start[1], range, counter]), "ClassAssertion(:B :a)"));
    let bounded = "A(?x), n(?x, ?v), lessThan(?v, 20), add(?w, ?v, 1) -> n(?x, ?w)";
    assert!(!entails(&with_rules(&[start[0], start[1], range, bounded]), "ClassAssertion(:B :a)"));
}

#[test]
fn a_rule_that_cannot_be_applied_is_named() {
    for (text, cause) in [
        ("n(?x, ?v), fetch(?v) -> A(?x)", "swrlb#fetch> is not known"),
        ("n(?x, ?v), lessThan(?v) -> A(?x)", "another number of arguments"),
        ("n(?x, ?v), add(?v, ?u, 1) -> A(?x)", "nothing binds ?u"),
        ("A(?x) -> r(?x, ?y)", "nothing binds ?y"),
        ("r(?x, ?y), notEqual(?x, ?y) -> A(?x)", "?x would have to be both"),
        ("n(?x, ?v), matches(?v, \"[a\") -> A(?x)", "cannot be used"),
        ("->", "no atoms"),
    ] {
        let reasoner = reasoner(&with_rules(&["ClassAssertion(:A :a)", text]));
        let [warning] = reasoner.warnings() else { panic!("{text}: {:?}", reasoner.warnings()) };
        let message = warning.to_string();
        assert!(message.contains(":3: Rule: ") && message.contains(cause), "{message}");
        assert!(
            warning.kind() == WarningKind::Rules
                && reasoner.is_consistent().unwrap()
                && !reasoner.is_complete()
        );
    }
}

#[test]
fn a_rule_is_entailed_if_it_holds_of_any_individuals() {
    let conclusion = rule("A(?x), r(?x, ?y) -> C(?y), s(?y, ?x)");
    let premise =
        ["SubClassOf(:A ObjectAllValuesFrom(:r :B))", "B(?z) -> C(?z)", "InverseObjectProperties(:r :s)"];
    assert_needs_all(&premise, &conclusion);
    assert_needs_all(&["DisjointClasses(:A :B)"], &rule("A(?x), B(?x) -> "));
    let computing = rule("n(?x, ?v), lessThan(?v, 3) -> A(?x)");
    assert!(entails(&[&computing], &computing));
    let refusal = reasoner(&[&conclusion]).entails(&ontology(&[computing])).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Question);
}

#[test]
fn rules_survive_rewriting_in_every_syntax_and_horned_owl() {
    let axioms = [
        "DataPropertyAssertion(:n :a \"3\"^^xsd:integer)",
        "n(a, ?v), lessThan(?v, 4), [xsd:int](?v) -> A(a)",
    ];
    let rewritten = ontology(&with_rules(&axioms)).rewrite(&Settings::new()).unwrap();
    let formats = [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle];
    let copies = formats.map(|format| Ontology::parse(rewritten.render(format).unwrap()).unwrap());
    for copy in copies.into_iter().chain([Ontology::from_horned(&rewritten.to_horned().unwrap()).unwrap()]) {
        assert_eq!(shown(&Reasoner::new(&copy).unwrap().types("urn:t#a", Depth::All).unwrap()), "A");
    }
}

#[test]
fn data_that_is_not_interpreted_still_matches() {
    let day = r#"DataPropertyAssertion(:n :a "P1D"^^xsd:duration)"#;
    let axioms = [day, "DataPropertyRange(:n xsd:duration)", "FunctionalDataProperty(:n)"];
    assert!(
        facts(&[&axioms[..], &["n(?x, ?v), [xsd:duration](?v) -> A(?x)"]].concat()).starts_with("a: A\n")
    );
    let mixed = [
        r#"DataPropertyAssertion(:m :a "2020-01-01"^^xsd:date)"#,
        r#"DataPropertyAssertion(:m :b "2020-01-01T00:00:00"^^xsd:dateTime)"#,
        "SubDataPropertyOf(:m :n)",
        "ClassAssertion(ObjectUnionOf(:A :B) :a)",
        r#"A(?x), n(?x, ?v), greaterThan(?v, "2019-01-01"^^xsd:date) -> C(?x)"#,
        r#"B(?x), n(?x, ?v), greaterThan(?v, "2018-01-01"^^xsd:date) -> C(?x)"#,
    ];
    assert!(facts(&mixed).starts_with("a: C\n"));
}

#[test]
fn a_derived_time_leaves_the_dates_of_its_property_interpreted() {
    let axioms = [
        r#"DataPropertyAssertion(:n :a "2020-01-01"^^xsd:date)"#,
        r#"DataPropertyAssertion(:m :b "2020-01-01T00:00:00"^^xsd:dateTime)"#,
        r#"EquivalentClasses(:C DataSomeValuesFrom(:n DatatypeRestriction(xsd:date xsd:minInclusive "2019-01-01"^^xsd:date)))"#,
        "m(?x, ?v) -> n(?x, ?v)",
    ];
    assert!(facts(&axioms).starts_with("a: C\n"));
}

#[test]
fn a_question_leaves_the_dates_of_its_property_interpreted() {
    let axioms = [
        r#"A(?x) -> n(?x, "2020-01-01"^^xsd:date)"#,
        r#"B(?x) -> n(?x, "2020-01-01"^^xsd:date)"#,
        r#"ClassAssertion(ObjectUnionOf(:A :B) :a) DataPropertyAssertion(:n :b "2020-01-01T00:00:00"^^xsd:dateTime)"#,
    ];
    let premise = reasoner(&with_rules(&axioms));
    assert_eq!(premise.values("urn:t#a").unwrap().len(), 1);
    assert!(premise.entails(&ontology(&["ClassAssertion(DataSomeValuesFrom(:n xsd:date) :a)"])).unwrap());
    assert!(premise.warnings().is_empty());
}

#[test]
fn known_values_depend_neither_on_modules_nor_on_the_question() {
    let five = r#"ClassAssertion(DataSomeValuesFrom(:n DatatypeRestriction(xsd:integer
        xsd:minExclusive "4"^^xsd:integer xsd:maxExclusive "6"^^xsd:integer)) :a)"#;
    let offers = [
        r#"SubClassOf(:Z DataHasValue(:k "5"^^xsd:integer))"#,
        r#"DataPropertyAssertion(:k :a "5"^^xsd:integer)"#,
        r#"DataPropertyAssertion(:k :b "5"^^xsd:integer) ClassAssertion(ObjectOneOf(:b :c) :a)"#,
        r#"DataPropertyAssertion(:k :c "5"^^xsd:integer) ClassAssertion(ObjectOneOf(:b :c) :a)"#,
    ];
    for offer in offers {
        let premise = reasoner(&with_rules(&[five, offer, "n(?x, ?v), greaterThan(?v, 3) -> A(?x)"]));
        assert!(premise.entails(&ontology(&["ClassAssertion(:A :a)"])).unwrap());
        assert_eq!(premise.justify("a", "A", 1).map(|_| ()).map_err(|error| error.kind()), Ok(()));
    }
    let premise = reasoner(&with_rules(&[five, "n(?x, ?v), greaterThan(?v, 3) -> "]));
    assert_eq!(premise.instances("n value 5", Depth::All).unwrap().len(), 1);
    let unrelated = r#"SubClassOf(DataHasValue(:k "5"^^xsd:integer) owl:Nothing)"#;
    assert!(!premise.entails(&ontology(&[unrelated])).unwrap());
}

#[test]
fn a_rule_is_not_denied_by_a_value_that_no_rule_can_know() {
    let premise = reasoner(&with_rules(&["n(?x, ?v) -> B(?x), m(?x, ?v)"]));
    let answer = premise.entails(&ontology(&[rule("n(?x, ?v) -> B(?x)")]));
    assert_eq!(answer.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_test_guards_a_computation_that_is_written_before_it() {
    let large = r#"DataPropertyAssertion(:n :a "5000"^^xsd:integer)"#;
    let guarded = "n(?x, ?v), pow(?w, 2, ?v), lessThan(?v, 10) -> m(?x, ?w)";
    assert!(reasoner(&with_rules(&[large, guarded])).is_consistent().unwrap());
}
