//! `absorb explain` and `absorb check`.

use serde_json::json;

use crate::Folder;

const BROKEN: [&str; 5] = [
    "SubClassOf(:Root ObjectIntersectionOf(:X :Y))",
    "DisjointClasses(:X :Y)",
    "SubClassOf(:Child :Root)",
    "SubClassOf(:X :Z) SubClassOf(:Y :Z)",
    "AnnotationAssertion(rdfs:label :X \"<b>|*x*\")",
];

#[test]
fn json_gives_roots_followers_and_places() {
    let report = Folder::with(&BROKEN).run("explain in.ofn --format json").exits(0).json();
    let [finding] = report["findings"].as_array().unwrap().as_slice() else { panic!("{report}") };
    assert_eq!(finding["kind"], "unsatisfiable");
    assert_eq!(finding["subjects"], json!([{ "iri": "urn:t#Root", "label": null }]));
    assert_eq!(finding["followers"], json!([{ "iri": "urn:t#Child", "label": null }]));
    let axioms = finding["justifications"][0].as_array().unwrap();
    let places: Vec<_> = axioms.iter().map(|axiom| format!("{}:{}", axiom["file"], axiom["line"])).collect();
    assert_eq!(places, ["\"in.ofn\":2", "\"in.ofn\":3"]);
}

#[test]
fn markdown_keeps_labels_as_text() {
    let folder = Folder::with(&BROKEN);
    folder.run("explain in.ofn -o report.md").exits(0).prints("");
    let report = folder.read("report.md");
    assert!(report.contains("## Root is unsatisfiable") && report.contains(r"\<b\>\|\*x\*"), "{report}");
}

#[test]
fn a_subsumption_gets_as_many_justifications_as_are_asked_for() {
    let folder = Folder::with(&BROKEN);
    let count = |flags: &str| {
        let report = folder.run(&format!("explain in.ofn Child Z --format json{flags}")).exits(0).json();
        report["findings"][0]["justifications"].as_array().unwrap().len()
    };
    assert_eq!([count(""), count(" --max 2"), count(" --max 9")], [1, 2, 3]);
    folder.run("explain in.ofn Z Y").exits(1).prints("This does not follow: Z SubClassOf Y\n");
}

#[test]
fn an_inconsistency_comes_before_any_other_finding() {
    let folder = Folder::with(&BROKEN);
    folder.write_axioms("data.ofn", &["ClassAssertion(:Child :c)"]);
    for command in ["explain in.ofn --merge data.ofn", "explain in.ofn Z Y --merge data.ofn"] {
        let text = folder.run(command).exits(0).stdout;
        assert!(text.starts_with("The ontology is inconsistent\n") && text.contains("data.ofn:2"), "{text}");
        assert_eq!(text.lines().count(), 5);
    }
    folder.run("check in.ofn data.ofn").exits(1);
}

#[test]
fn check_fails_on_unsatisfiable_classes_and_on_empty_properties() {
    Folder::with(&BROKEN[1..]).run("check in.ofn").exits(0);
    assert!(Folder::with(&BROKEN).run("check in.ofn").exits(1).stdout.contains("Root is unsatisfiable"));
    let empty =
        ["SymmetricObjectProperty(:r)", "AsymmetricObjectProperty(:r)", "DataPropertyDomain(:d owl:Nothing)"];
    let report = Folder::with(&empty).run("check in.ofn --format json").exits(1).json();
    let claims: Vec<_> =
        report["findings"].as_array().unwrap().iter().map(|finding| &finding["claim"]).collect();
    assert_eq!(claims, ["The property r is empty", "The property d is empty"]);
    assert_eq!(report["passed"], false);
}

#[test]
fn check_allows_the_equivalences_that_it_is_told_to() {
    let statuses = |axioms: &[&str]| {
        let folder = Folder::with(axioms);
        let check =
            |allowed| folder.run(&format!("check in.ofn --equivalent-classes-allowed {allowed}")).status;
        ["all", "asserted-only", "none"].map(|allowed| check(allowed).unwrap())
    };
    assert_eq!(statuses(&["EquivalentClasses(:A ObjectSomeValuesFrom(:r :B))"]), [0, 0, 0]);
    assert_eq!(statuses(&["EquivalentClasses(:A :B)"]), [0, 0, 1]);
    assert_eq!(statuses(&["SubClassOf(:A :B)", "SubClassOf(:B :A)"]), [0, 1, 1]);
    assert_eq!(statuses(&["EquivalentClasses(:A :B)", "SubClassOf(:B :C)", "SubClassOf(:C :A)"]), [0, 1, 1]);
}

#[test]
fn check_lists_what_it_ignored_even_when_quiet() {
    let run = Folder::with(&["DataPropertyRange(:d xsd:duration)"]).run("check in.ofn --quiet").exits(0);
    assert!(
        run.stdout.contains("Ignored:") && run.stdout.contains("#duration") && run.stderr.is_empty(),
        "{run:#?}"
    );
}
