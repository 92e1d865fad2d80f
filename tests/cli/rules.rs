//! SWRL rules on the command line.

use crate::Folder;

const UNCLES: &[&str] = &[
    "ObjectPropertyAssertion(:parent :ann :bob)",
    "ClassAssertion(ObjectUnionOf(:Boy :Man) :carl) SubClassOf(:Boy :Male) SubClassOf(:Man :Male)",
    "ObjectPropertyAssertion(:sibling :bob :carl)",
    "DLSafeRule(Body(ObjectPropertyAtom(:parent Variable(:x) Variable(:y)) ObjectPropertyAtom(:sibling Variable(:y) \
     Variable(:z)) ClassAtom(:Male Variable(:z))) Head(ObjectPropertyAtom(:uncle Variable(:x) Variable(:z))))",
];
const RULE: &str = "Rule: parent(?x, ?y), sibling(?y, ?z), Male(?z) -> uncle(?x, ?z)";

#[test]
fn rules_apply_unless_they_are_ignored() {
    let folder = Folder::with(UNCLES);
    let applied = folder.run("realize in.ofn --values --strict --verify").exits(0);
    assert!(applied.stdout.contains("uncle: carl") && applied.stderr.is_empty(), "{applied:#?}");
    let ignored =
        folder.run("realize in.ofn --values --ignore-rules").exits(0).says("in.ofn:5: ignored 1 SWRL rule");
    assert!(!ignored.stdout.contains("uncle"));
    folder.run("realize in.ofn --ignore-rules --strict").exits(2);
    for flag in ["", " --ignore-rules"] {
        folder.run(&format!("reason in.ofn -o out.ofn{flag}")).exits(0);
        assert_eq!(folder.read("out.ofn").matches("DLSafeRule").count(), 1);
    }
}

#[test]
fn reports_name_the_rules() {
    let folder = Folder::with(UNCLES);
    for command in ["plan in.ofn", "profile in.ofn"] {
        let report = folder.run(command).exits(0).stdout;
        assert!(report.contains(&format!("in.ofn:5: {RULE}")), "{report}");
        assert_eq!(folder.run(&format!("{command} --format json")).json()["swrl_rules"][0]["rule"], RULE);
    }
    let why = folder.run("explain in.ofn ann uncle carl --format json").exits(0).json();
    let axioms = why["findings"][0]["justifications"][0].as_array().unwrap();
    assert_eq!((&why["findings"][0]["kind"], axioms.len()), (&"value".into(), 6));
    assert!(axioms.iter().any(|it| it["axiom"] == RULE && it["line"] == 5));
    folder.run("explain in.ofn ann uncle bob").exits(1).prints("This does not follow: ann uncle bob\n");
    folder.run_with(&["explain", "in.ofn", "ann", "uncle some Man", "--counter-example"]).exits(1);
}

#[test]
fn data_values_and_equalities_are_explained() {
    let folder = Folder::with(&[
        "FunctionalObjectProperty(:r)",
        "ObjectPropertyAssertion(:r :a :b)",
        "ObjectPropertyAssertion(:r :a :c)",
        "DataPropertyAssertion(:d :b \"-4\"^^xsd:integer)",
    ]);
    let count = |claim: &str| {
        let why = folder.run(&format!("explain in.ofn {claim} --format json")).exits(0).json();
        (
            why["findings"][0]["kind"].clone(),
            why["findings"][0]["justifications"][0].as_array().unwrap().len(),
        )
    };
    assert_eq!([count("b sameAs c"), count("c d -4")], [("equality".into(), 3), ("value".into(), 4)]);
    folder.run("explain in.ofn a owl:sameAs b").exits(1);
    folder.run("explain in.ofn a q b").exits(2).says("is named `q`");
    folder.run("explain in.ofn a d b").exits(2).says("literal");
}
