//! Bad input is named, with its place.

use absorb_owl::{LoadError, LoadOptions, load, load_bytes};

use crate::{functional, refusal, sample, try_read, turtle};

#[test]
fn an_error_shows_place_text_and_hint() {
    let expected = "input:3:15: expected a class expression, found the unknown `ObjectUnoinOf`\n\
                    \x20 | SubClassOf(:é ObjectUnoinOf(:B :C))\n\
                    \x20 |               ^\n\
                    \x20 hint: did you mean `ObjectUnionOf`?";
    assert_eq!(refusal(functional("SubClassOf(:é ObjectUnoinOf(:B :C))")).to_string(), expected);
}

#[test]
fn what_is_no_ontology_is_named() {
    for (text, cause) in [
        ("", "empty"),
        (" \n# nothing\n", "empty"),
        ("<!DOCTYPE html><title>404</title>", "HTML page"),
        ("<?xml version='1.0'?><!-- x --><html></html>", "HTML page"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1", "Git LFS pointer"),
        ("PK\u{3}\u{4}", "zip archive"),
        ("BZh11AY&SY", "bzip2"),
        ("Rar!\u{1a}\u{7}", "RAR archive"),
        (&format!("{:\0<257}ustar\0", "pizza.owl"), "tar archive"),
        ("<?xml version='1.0'?><Error><Code>NoSuchKey</Code></Error>", "neither RDF/XML nor OWL/XML"),
        ("{\"message\": \"Not Found\"}", "no RDF triple"),
        ("404: Not Found", "not an ontology"),
    ] {
        let error = refusal(text);
        assert!(error.message.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_text_that_quotes_the_mark_of_a_tar_archive_is_read() {
    assert!(try_read(format!("{:257}ustar\0\nOntology()", "#")).is_ok());
}

#[test]
fn faults_are_found_on_their_line() {
    let owl_xml = |body: &str| format!("<Ontology>\n\n{body}\n</Ontology>");
    let rdf_xml = |body: &str| {
        format!("<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\n\n{body}\n</r:RDF>")
    };
    for (text, cause) in [
        (functional("SubClassOf(:A)"), "expected a class"),
        (functional("SubClassOf(:A :B :C)"), "no more operands"),
        (functional("SubClassOf(:A x:B)"), "prefix `x:` is not declared"),
        (functional("SubClassOf(:A <http://t/B)"), "never closed"),
        (functional("SubClassOf(:A ObjectMinCardinality(-1 :r))"), "whole number"),
        (functional("ObjectUnionOf(:A :B)"), "expected an axiom"),
        (functional(") SubClassOf(:A :B)"), "follows the end"),
        (owl_xml("<SubClassOf><Class IRI='A'/><ObjectProperty IRI='r'/></SubClassOf>"), "expected a class"),
        (owl_xml("<Declaration><Class/></Declaration>"), "lacks the attribute `IRI`"),
        (owl_xml("<Declaration><Class IRI='A' IRI='B'/></Declaration>"), "given twice"),
        (owl_xml("<Declaration><Class IRI='a&b'/></Declaration>"), "bare `&`"),
        (owl_xml("<Declaration><Class IRI='&x;'/></Declaration>"), "not declared"),
        (owl_xml("<Declaration><Class IRI='A'/></SubClassOf>"), "end tag `</Declaration>`"),
        (rdf_xml("<x:Class/>"), "no declared namespace"),
        (rdf_xml("<r:Bag><r:value>a<r:Bag/></r:value></r:Bag>"), "both text and an element"),
        (turtle("\n:a :b :c :d ."), "dot"),
        (turtle("\n:a :b <http://t/c .\n:a :b <http://t/d> ."), "IRI is never closed"),
        (turtle("\n:a :b <http://t/c . :a :b 'x > y' ."), "IRI is never closed"),
        (turtle("\n:a :b \"x .\n:a :c :d .\n:a :b y\" ."), "string is never closed"),
        (functional("Annotation(:p :v SubClassOf(:A :B))"), "end of the statement before"),
        ("[Term]\nid: A:1\n[Term] id: A:2".to_owned(), "line to itself"),
        ("Prefix: : <http://t/>\nClass: A\n  SubclasOf: B".to_owned(), "expected a section"),
        ("Prefix: : <http://t/>\nClass: A\n  SubClassOf: d min 1 xsd:int".to_owned(), "found a datatype"),
        ("Prefix: : <http://t/>\nClass: A\n  SubClassOf: r\u{A0}Self".to_owned(), "no-break"),
        (functional("DisjointClasses(:A\u{A0}:B :C)"), "no-break"),
        ("[Term]\nid: A:1\nrelationship: part_of".to_owned(), "two identifiers"),
        ("Prefix: : <http://t/>\nRule: A(?x) -> B(?x)\nClas: A".to_owned(), "expected a frame"),
        (functional("\u{1B}[32mSubClassOf(:A :B)"), "colour code"),
        (functional("SubClassOf(:A \0)"), "U+0000"),
        ("[Term]\nid: A:1\nis_a A:2".to_owned(), "tag: value"),
        ("{\n\"@id\":\n,}".to_owned(), ""),
    ] {
        let error = refusal(&text);
        assert!(error.line == 3 && error.message.contains(cause), "{text}\n{error}");
    }
}

#[test]
fn a_file_that_is_cut_off_is_never_taken_for_whole() {
    for name in ["garden.ofn", "garden.owx", "garden.rdf", "garden.jsonld"] {
        let text = sample(name);
        for length in 0..text.trim_end().len() {
            assert!(try_read(&text.as_bytes()[..length]).is_err(), "{name} cut at {length}");
        }
    }
}

#[test]
fn an_external_entity_is_not_opened() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("name.txt");
    std::fs::write(&path, "A").unwrap();
    let text = format!(
        "<!DOCTYPE o [<!ENTITY e SYSTEM 'file://{}'>]><Ontology><Import>&e;</Import></Ontology>",
        path.display()
    );
    assert!(refusal(text).message.contains("never opens external entities"));
}

#[test]
fn a_context_in_another_document_is_not_loaded() {
    assert!(refusal(r#"{"@context": "context.jsonld", "@id": "a"}"#).message.contains("remote context"));
}

#[test]
fn a_missing_file_is_named() {
    let error = load(&["no-such-file.owl".into()], &LoadOptions::default()).unwrap_err();
    assert!(error.to_string().starts_with("no-such-file.owl: cannot read the file"));
}

#[test]
fn reading_can_be_cancelled() {
    let options = LoadOptions::default();
    options.control.cancel();
    assert!(matches!(load_bytes(b"Ontology()", "input", &options), Err(LoadError::Interrupted(_))));
}

#[test]
fn a_typographic_space_cannot_open_a_document() {
    for text in ["\u{2000}<?xml", "\u{a0}[{}]"] {
        let error = load_bytes(text.as_bytes(), "input", &LoadOptions::default()).expect_err(text);
        assert!(error.to_string().contains("not an ontology in a known syntax"), "{error}");
    }
}
