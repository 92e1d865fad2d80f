//! Names and expressions as people type and read them.

use absorb_kb::ClassId;
use absorb_kb::syntax::{Entity, Ontology};
use absorb_owl::manchester::{Renderer, parse_class_expr, resolve_class};

use crate::{functional, read, sample};

fn zoo() -> Ontology {
    read(sample("zoo.ofn")).ontology
}

#[test]
fn a_class_has_many_names() {
    let ontology = zoo();
    let cat = ontology.vocabulary.classes.get("http://example.org/zoo#Cat");
    for name in [
        "Cat",
        ":Cat",
        "house cat",
        "'house cat'",
        "http://example.org/zoo#Cat",
        "<http://example.org/zoo#Cat>",
    ] {
        assert_eq!(resolve_class(name, &ontology).ok(), cat, "{name}");
    }
    assert_eq!(resolve_class("owl:Nothing", &ontology), Ok(ClassId::NOTHING));
    assert!(resolve_class("G:1", &read(sample("garden.obo")).ontology).is_ok());
}

#[test]
fn a_wrong_name_gets_suggestions() {
    let message = |name| resolve_class(name, &zoo()).unwrap_err().to_string();
    assert_eq!(message("Aminal"), "no class is named `Aminal`; did you mean `Animal`?");
    assert_eq!(message("house"), "no class is named `house`; did you mean `house cat`?");
    assert_eq!(message("thomas"), "no class is named `thomas`");
}

#[test]
fn a_shared_name_is_neither_resolved_nor_shown() {
    let ontology = read(functional("SubClassOf(:A <http://u/A>)")).ontology;
    assert_eq!(resolve_class("A", &ontology).unwrap_err().suggestions, ["<http://t/A>", "<http://u/A>"]);
    let renderer = Renderer::new(&ontology);
    assert_eq!(renderer.axiom(&ontology.axioms[0]), ":A SubClassOf <http://u/A>");
    assert_eq!(renderer.name(Entity::Class(ClassId::THING)), "owl:Thing");
}

#[test]
fn axioms_are_shown_with_labels() {
    let ontology = zoo();
    let renderer = Renderer::new(&ontology);
    let shown: Vec<String> = ontology.axioms.iter().map(|axiom| renderer.axiom(axiom)).collect();
    for expected in [
        "'house cat' SubClassOf eats some (Fish or (not Plant))",
        "'house cat' SubClassOf age some xsd:integer[>= 0, < 40]",
        "DisjointClasses: 'house cat', Dog, Fish",
        "eats o inverse fears SubPropertyOf above",
        "tom not age 1.5",
    ] {
        assert!(shown.iter().any(|line| line == expected), "{expected} is not in {shown:#?}");
    }
}

#[test]
fn and_binds_tighter_than_or() {
    let mut ontology = zoo();
    let parsed = parse_class_expr("not Dog and eats some Fish or age value 3", &mut ontology).unwrap();
    assert_eq!(
        Renderer::new(&ontology).class_expr(&parsed),
        "((not Dog) and (eats some Fish)) or (age value 3)"
    );
}

#[test]
fn a_faulty_expression_is_pointed_at_and_adds_no_name() {
    let mut ontology = zoo();
    let error = parse_class_expr("Dog and eat some Fish", &mut ontology).unwrap_err().to_string();
    assert!(
        error.starts_with("expression:1:9: no property is named `eat`") && error.contains("`eats`"),
        "{error}"
    );
    for text in ["", "Dog and", "Dog Fish", "(Dog", "eats min x", "age some Dog"] {
        assert!(parse_class_expr(text, &mut ontology).is_err(), "{text}");
    }
    assert_eq!(crate::content(&ontology), crate::content(&zoo()));
}
