//! `--verify` and `--counter-example`.

use serde_json::json;

use crate::Folder;

const KITCHEN: [&str; 6] = [
    "SubClassOf(:Stew ObjectIntersectionOf(:Dish ObjectSomeValuesFrom(:has :Leek) ObjectMinCardinality(3 :has :Bean)))",
    "SubClassOf(:Leek :Plant) SubClassOf(:Bean :Plant) SubClassOf(:Plant :Food) SubClassOf(:Dish :Food)",
    "EquivalentClasses(:Hearty ObjectSomeValuesFrom(:has :Meat))",
    "SubClassOf(:Bean ObjectSomeValuesFrom(:grewFrom :Bean))",
    "ClassAssertion(:Stew :lunch) ObjectPropertyAssertion(:cooked :ann :lunch)",
    "DataPropertyAssertion(:serves :lunch \"4\"^^xsd:integer)",
];

#[test]
fn verification_checks_models_and_changes_no_answer() {
    let folder = Folder::with(&KITCHEN);
    folder.write_axioms("claim.ofn", &["SubClassOf(:Stew :Hearty)"]);
    let commands = [
        ("consistent in.ofn", 0),
        ("sat in.ofn Stew", 0),
        ("classify in.ofn", 0),
        ("realize in.ofn", 0),
        ("check in.ofn", 0),
        ("query in.ofn Plant", 0),
        ("entails in.ofn claim.ofn", 1),
        ("explain in.ofn Stew Hearty", 1),
    ];
    for (command, status) in commands {
        let [plain, verified] =
            ["", " --verify"].map(|flag| folder.run(&format!("{command} --stats{flag}")).exits(status));
        assert_eq!(plain.stdout, verified.stdout, "{command}");
        let counts_models = |stderr: &str| {
            let line = stderr.lines().find(|line| line.contains("checked-models"));
            line.is_some_and(|line| !line.ends_with(" 0"))
        };
        assert!(
            !counts_models(&plain.stderr) && counts_models(&verified.stderr),
            "{command}: {}",
            verified.stderr
        );
    }
}

#[test]
fn a_counter_example_shows_the_most_specific_classes_counts_and_repeats() {
    Folder::with(&KITCHEN).run("explain in.ofn Stew Hearty --counter-example").exits(1).prints(
        "This does not follow: Stew SubClassOf Hearty\n\
         It is false in this part of a checked model:\n\n\
         #1: Stew, not Hearty\n  has -> #2\n  has -> 3 like #3\n\
         #2: Leek\n\
         #3: Bean\n  grewFrom -> another like #3\n",
    );
}

#[test]
fn a_counter_example_about_an_individual_has_its_edges_and_values() {
    let model = Folder::with(&KITCHEN)
        .run("explain in.ofn lunch Hearty --counter-example --format json")
        .exits(1)
        .json();
    let lunch = &model["elements"][0];
    assert_eq!(
        (&lunch["name"], &lunch["focus"], &lunch["values"][0]["value"]),
        (&json!("lunch"), &json!(true), &json!("4"))
    );
    assert_eq!(lunch["outside"][0]["iri"], "urn:t#Hearty");
    let cooked =
        model["edges"].as_array().unwrap().iter().filter(|edge| edge["property"]["iri"] == "urn:t#cooked");
    let ends: Vec<_> = cooked
        .map(|edge| (&edge["inverse"], &model["elements"][edge["to"].as_u64().unwrap() as usize]["name"]))
        .collect();
    assert_eq!(ends, [(&json!(true), &json!("ann"))]);
}

#[test]
fn entails_refutes_any_kind_of_axiom_without_showing_a_fresh_name() {
    let folder = Folder::with(&KITCHEN);
    for (claim, shown) in [
        ("TransitiveObjectProperty(:has)", "has -> "),
        ("SubDataPropertyOf(:serves :costs)", "serves "),
        ("HasKey(:Stew () (:serves))", "#2: Stew"),
        ("SameIndividual(:ann :lunch)", "ann"),
        ("ObjectPropertyAssertion(:cooked :lunch _:x) ClassAssertion(:Meat _:x)", "lunch: Stew"),
    ] {
        folder.write_axioms("claim.ofn", &[claim]);
        let text = folder.run("entails in.ofn claim.ofn --counter-example").exits(1).stdout;
        assert!(
            text.starts_with("not entailed\nThis does not follow")
                && text.contains(shown)
                && !text.contains("fresh"),
            "{text}"
        );
    }
}

#[test]
fn a_claim_that_follows_has_no_counter_example() {
    let folder = Folder::with(&KITCHEN);
    folder.write_axioms("claim.ofn", &["SubClassOf(:Stew :Food)"]);
    folder.run("entails in.ofn claim.ofn --counter-example -o why.dot").exits(0).prints("entailed\n");
    let justification = folder.run("explain in.ofn Stew Food").exits(0).stdout;
    folder.run("explain in.ofn Stew Food --counter-example").exits(0).prints(&justification);
    folder.run("explain in.ofn Stew Food --format dot").exits(2);
    assert_eq!(folder.files(), ["claim.ofn", "in.ofn"]);
}

#[test]
fn a_drawing_keeps_labels_as_text() {
    let folder = Folder::with(&["SubClassOf(:A :B)", "AnnotationAssertion(rdfs:label :B \"x\\\"];y\")"]);
    folder.run("explain in.ofn B A --counter-example -o why.dot").exits(1).prints("");
    let drawing = folder.read("why.dot");
    assert!(drawing.starts_with("digraph") && drawing.contains("x\\\"];y"), "{drawing}");
}
