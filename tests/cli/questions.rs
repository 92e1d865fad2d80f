//! Questions as people ask them, and the names in the answers.

use std::fs;

use crate::Folder;

#[test]
fn every_sample_entails_itself_and_a_copy_with_a_blank_line_more() {
    let folder = Folder::new();
    let files = ["examples", "owl/tests/samples"].into_iter().flat_map(|it| fs::read_dir(it).unwrap());
    let documents: Vec<_> = files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file() && !matches!(path.extension().unwrap().to_str(), Some("rs" | "sh")))
        .collect();
    assert!(documents.len() > 8);
    for path in documents {
        let text = fs::read_to_string(&path).unwrap();
        fs::write(folder.path("premise"), &text).unwrap();
        fs::write(folder.path("copy"), text + "\n").unwrap();
        let itself = folder.run("entails --lenient premise premise").prints("entailed\n");
        let copy = folder.run("entails --lenient premise copy");
        // A conclusion that is outside OWL 2 DL is refused, unless it is the premise.
        if itself.stderr.contains("left out") {
            copy.exits(2).says("copy is outside OWL 2 DL");
        } else {
            copy.prints("entailed\n");
        }
    }
}

#[test]
fn a_file_entails_itself_where_no_other_could_be_asked() {
    let folder = Folder::with(&["ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:r _:y _:x)"]);
    folder.run("entails in.ofn in.ofn").exits(0).prints("entailed\n");
}

#[test]
fn a_conclusion_that_loses_logic_gets_no_answer() {
    let folder = Folder::with(&["SubClassOf(:A :B)"]);
    folder.write_axioms(
        "rule.ofn",
        &["DLSafeRule(Body(ClassAtom(:B Variable(:x))) Head(ClassAtom(:A Variable(:x))))"],
    );
    folder.run("entails in.ofn rule.ofn --quiet --ignore-rules").exits(2).prints("").says("1 SWRL rule");
}

#[test]
fn the_type_of_an_individual_is_explained() {
    let folder =
        Folder::with(&["ObjectPropertyRange(:brother :Man)", "ObjectPropertyAssertion(:brother :bob :carl)"]);
    let why = "carl Type Man\n  in.ofn:3  bob brother carl\n  in.ofn:2  brother Range Man\n";
    folder.run("explain in.ofn carl Man").exits(0).prints(why);
    assert_eq!(
        folder.run("explain in.ofn carl Man --format json").json()["findings"][0]["kind"],
        "membership"
    );
    folder.run("explain in.ofn bob Man").exits(1);
    folder.run("explain in.ofn karl Man").exits(2).says("did you mean `carl`");
}

#[test]
fn labels_are_chosen_and_deprecated_classes_are_marked() {
    let folder = Folder::with(&[
        "SubClassOf(:Ham :Food) AnnotationAssertion(rdfs:label :Ham \"Schinken\"@de)",
        "AnnotationAssertion(owl:deprecated :Ham \"true\"^^xsd:boolean)",
    ]);
    folder.run("classify in.ofn").prints("owl:Thing\n  Food\n    Ham (deprecated)\n");
    folder.run("query in.ofn Food --subclasses --labels DE").prints("Schinken (deprecated)\n");
    folder.run("query in.ofn Food --subclasses --labels none").prints("<urn:t#Ham> (deprecated)\n");
    assert_eq!(folder.run("query in.ofn Food --format json").json()["subclasses"][0]["deprecated"], true);
    folder.run("classify in.ofn --labels de,en").exits(2).says("language tag");
}

#[test]
fn a_refusal_shows_every_axiom_between_a_chain_and_its_fault() {
    let ladder: Vec<_> =
        (0..12).map(|step| format!("SubObjectPropertyOf(:r{step} :r{})", step + 1)).collect();
    for (first, last) in [
        ("TransitiveObjectProperty(:r0)", "InverseObjectProperties(:r12 :s) FunctionalObjectProperty(:s)"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:a :s :a) :r0)", "InverseObjectProperties(:r12 :s)"),
    ] {
        let run = Folder::with(&[first, &ladder.join("\n"), last]).run("consistent in.ofn").exits(2);
        let run = (0..12).fold(run, |run, step| run.says(&format!("r{step} SubPropertyOf r{}", step + 1)));
        run.says("r12 InverseOf s").says("in.ofn:2");
    }
}

#[test]
fn a_date_for_a_date_time_is_a_warning_and_no_inconsistency() {
    let born = [
        "FunctionalDataProperty(:born) DataPropertyAssertion(:born :x \"1990-01-01\"^^xsd:date)",
        "DataPropertyAssertion(:born :x \"1991-01-01\"^^xsd:date)",
    ];
    for slip in [
        "DataPropertyRange(:seen xsd:dateTime) DataPropertyAssertion(:seen :x \"2020-01-01\"^^xsd:date)",
        "DataPropertyRange(:seen xsd:date) DataPropertyAssertion(:seen :x \"2020-01-01T10:00:00\"^^xsd:dateTime)",
        "SubDataPropertyOf(:seen :when) DataPropertyRange(:when xsd:dateTimeStamp) DatatypeDefinition(:Day xsd:date) \
         ClassAssertion(DataSomeValuesFrom(:seen :Day) :x)",
    ] {
        Folder::with(&[slip]).run("consistent in.ofn").exits(0).says("xsd:date and xsd:dateTime are mixed");
        // The dates of other properties keep their meaning.
        Folder::with(&[slip, born[0], born[1]]).run("consistent in.ofn").exits(1);
    }
    let either = "DataPropertyRange(:born DataUnionOf(xsd:date xsd:dateTime))";
    Folder::with(&[either, born[0], born[1]]).run("consistent in.ofn --strict").exits(1);
}
