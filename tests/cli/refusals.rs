//! Bad usage and bad input end with status 2, a cause, and no output.

use std::fs;

use crate::Folder;

#[test]
fn bad_usage_is_status_two() {
    let folder = Folder::with(&["SubClassOf(:A :B)"]);
    for (arguments, cause) in [
        ("classify", "<FILE>"),
        ("clasify in.ofn", "classify"),
        ("classify in.ofn --strategy psychic", "planned"),
        ("classify in.ofn --disable saturation,nothing", "backjumping"),
        ("classify in.ofn --timeout 0", "positive"),
        ("classify in.ofn --threads 0", "--threads"),
        ("classify in.ofn --strict --lenient", "--strict"),
        ("classify absent.ofn", "absent.ofn"),
        ("classify in.ofn -o out.docx", ".ofn"),
        ("classify in.ofn -o absent/out.ofn", "folder"),
        ("classify in.ofn -o ./in.ofn", "also the input"),
        ("entails - -", "standard input"),
    ] {
        folder.run(arguments).exits(2).prints("").says(cause);
    }
    assert_eq!(folder.files(), ["in.ofn"]);
}

#[test]
fn a_syntax_error_shows_its_place_and_keeps_the_old_output() {
    let folder = Folder::with(&["SubClassOf(:A :B)", "SubClasOf(:B :C)"]);
    fs::write(folder.path("out.ofn"), "old").unwrap();
    folder.run("classify in.ofn -o out.ofn").exits(2).says("error: in.ofn:3:1").says("| SubClasOf(:B :C)");
    assert_eq!(folder.read("out.ofn"), "old");
}

#[test]
fn axioms_outside_owl_dl_are_named_with_their_causes() {
    let folder =
        Folder::with(&["TransitiveObjectProperty(:r)", "FunctionalObjectProperty(:r)", "SubClassOf(:A :B)"]);
    for command in ["classify in.ofn", "check in.ofn", "entails in.ofn in.ofn"] {
        folder.run(command).exits(2).prints("").says("in.ofn:3").says("in.ofn:2").says("--lenient");
    }
    folder
        .run("classify in.ofn --lenient")
        .exits(0)
        .prints("owl:Thing\n  B\n    A\n")
        .says("left out in.ofn:3");

    let irregular = Folder::with(&["SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :r)"]);
    irregular.run("consistent in.ofn").exits(2).says("in.ofn:2").says("irregular");
}

#[test]
fn ignored_logic_is_a_warning_or_under_strict_a_refusal() {
    let rule = "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:y))))";
    for (axiom, named) in [(rule, "nothing binds ?y"), ("DataPropertyRange(:d xsd:duration)", "#duration")] {
        let folder = Folder::with(&[axiom]);
        folder.run("consistent in.ofn").exits(0).prints("consistent\n").says("warning").says(named);
        folder.run("consistent in.ofn --strict").exits(2).prints("").says(named);
        assert_eq!(folder.run("consistent in.ofn --quiet").exits(0).stderr, "");
    }
}

#[test]
fn an_unknown_datatype_in_a_conclusion_is_reported_too() {
    let folder = Folder::with(&["DataPropertyRange(:d xsd:string)"]);
    folder.write_axioms("dated.ofn", &["DataPropertyRange(:d xsd:duration)"]);
    folder.run("entails in.ofn dated.ofn").exits(1).says("not interpreted");
    folder.run("entails in.ofn dated.ofn --strict").exits(2).prints("");
}

#[test]
fn a_missing_import_is_refused_unless_mapped_or_ignored() {
    let folder = Folder::with(&["Import(<urn:elsewhere>)"]);
    folder.run("consistent in.ofn").exits(2).says("urn:elsewhere");
    folder.run("consistent in.ofn --ignore-imports").exits(0).says("warning");
    folder.write_axioms("examples/absurd.ofn", &["SubClassOf(owl:Thing owl:Nothing)"]);
    let catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>\
                   <uri name='urn:elsewhere' uri='examples/absurd.ofn'/></catalog>";
    fs::write(folder.path("map.xml"), catalog).unwrap();
    folder.run("consistent in.ofn --catalog map.xml").exits(1);
}
