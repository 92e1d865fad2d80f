//! `absorb reason`, with the command lines of `robot reason`.

use std::fs;

use crate::Folder;

#[test]
fn a_line_of_robot_writes_the_whole_document_to_each_output_and_leaves_imports_alone() {
    let folder = Folder::new();
    fs::write(folder.path("base.ofn"), "Ontology(<urn:base> SubClassOf(<urn:t#B> <urn:t#C>))").unwrap();
    folder.write_axioms(
        "in.ofn",
        &[
            "<urn:t> <urn:t/2> Import(<urn:base>) Annotation(rdfs:comment \"edited\")",
            "Declaration(Class(:A)) AnnotationAssertion(rdfs:label :A \"an a\")",
            "SubClassOf(:A :C) SubClassOf(:A ObjectIntersectionOf(:B :D))",
        ],
    );
    let flags = "--reasoner ELK --exclude-duplicate-axioms yes --equivalent-classes-allowed asserted-only";
    folder
        .run(&format!("reason --input in.ofn {flags} --output out.ofn -o out.owl"))
        .exits(0)
        .prints("")
        .says("no effect");
    let written = folder.read("out.ofn");
    for part in ["<urn:t/2>", "Import(<urn:base>)", "\"edited\"", "\"an a\"", "SubClassOf(:A :B)"] {
        assert!(written.contains(part), "no {part} in {written}");
    }
    assert!(!written.contains("SubClassOf(:A :C)") && !written.contains("SubClassOf(:B :C)"), "{written}");
    folder.run("reason out.owl -x true --format functional").exits(0).prints(&written);
}

#[test]
fn a_failed_check_writes_only_the_dump() {
    let folder =
        Folder::with(&["SubClassOf(:A owl:Nothing)", "ObjectPropertyDomain(:r :A)", "SubClassOf(:B :C)"]);
    let run = folder.run("reason in.ofn -o out.owl -D dump.ofn").exits(1);
    let run = run.says("unsatisfiable: urn:t#A\n").says("unsatisfiable property: urn:t#r\n");
    assert!(run.stdout.contains("in.ofn:2  A SubClassOf owl:Nothing"), "{run:?}");
    assert_eq!(folder.files(), ["dump.ofn", "in.ofn"]);
    assert!(
        folder.read("dump.ofn").contains("ObjectPropertyDomain") && !folder.read("dump.ofn").contains("#B")
    );
}

#[test]
fn bad_usage_and_what_cannot_be_written_leave_no_file() {
    let folder = Folder::with(&["AnnotationAssertion(<urn:t#42> :A \"a\")"]);
    folder.run("reason in.ofn -o out.owl").exits(2).says("RDF/XML cannot hold the property <urn:t#42>");
    folder.run("reason in.ofn -o out.obo").exits(2).says("use .owl");
    folder.run("reason in.ofn -A Subclasses -o out.ofn").exits(2).says("expected some of SubClass,");
    folder.run("reason in.ofn -n maybe -o out.ofn").exits(2);
    folder.run("reason in.ofn").exits(0).prints("").says("the check passed");
    assert_eq!(folder.files(), ["in.ofn"]);
}

#[test]
fn no_output_is_written_if_a_later_syntax_cannot_hold_the_ontology() {
    let folder = Folder::with(&["AnnotationAssertion(rdfs:label :A \"bell \u{7}\")"]);
    folder.run("reason in.ofn -o out.ofn -o out.owx").exits(2);
    assert_eq!(folder.files(), ["in.ofn"]);
}
