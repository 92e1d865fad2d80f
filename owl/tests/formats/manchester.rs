//! Names and expressions as people type and read them.

use absorb_kb::ClassId;
use absorb_kb::syntax::{Entity, Ontology};
use absorb_owl::manchester::{Renderer, parse_class_expr, resolve_class};
use absorb_owl::{Labels, LoadOptions, load_bytes};

use crate::{functional, lines, read, refusal, sample};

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

#[track_caller]
fn frames(text: &str) -> String {
    let loaded = read(format!("Prefix: : <http://t/>\n{text}"));
    assert_eq!(loaded.warnings, []);
    let shown = lines(&loaded.ontology).join(" ").replace("http://www.w3.org/2001/XMLSchema#", "");
    shown.replace("Object", "").replace(['<', '>'], "")
}

#[test]
fn a_frame_makes_any_word_a_name() {
    for (text, axioms) in [
        (
            "Class: A SubClassOf: value value 1 DataProperty: value",
            "SubClassOf(A DataHasValue(value \"1\"^^integer))",
        ),
        ("ObjectProperty: not Class: A SubClassOf: not some B", "SubClassOf(A SomeValuesFrom(not B))"),
        (
            "ObjectProperty: min Class: A SubClassOf: not min min 1",
            "SubClassOf(A ComplementOf(MinCardinality(1 min)))",
        ),
        ("Class: and Class: A SubClassOf: and and and", "SubClassOf(A IntersectionOf(and and))"),
        ("Class: or Class: A SubClassOf: r max 1 or", "SubClassOf(A MaxCardinality(1 r or))"),
        (
            "Class: A SubClassOf: Value and r some Max or Not",
            "SubClassOf(A UnionOf(IntersectionOf(Value SomeValuesFrom(r Max)) Not))",
        ),
        ("Class: 2020 SubClassOf: {1.5} Individual: 1.5", "SubClassOf(2020 OneOf(1.5))"),
        ("ObjectProperty: r Individual: 1 Facts: r true Individual: true", "PropertyAssertion(r 1 true)"),
        ("Prefix: domain: <http://t/D> Class: domain: SubClassOf: domain:x", "SubClassOf(D Dx)"),
    ] {
        assert_eq!(frames(text), axioms);
    }
    assert!(refusal("Prefix: : <http://t/> Class: A SubClassOf: r some or B").message.contains("found `or`"));
}

#[test]
fn keywords_may_be_in_any_case() {
    let text = "Class: A SubClassOf: not r some B and inverse s min 2 or r Self ObjectProperty: r Characteristics: Transitive";
    let expected = frames(text);
    for case in [str::to_uppercase, str::to_lowercase] {
        let words: Vec<_> =
            text.split(' ').map(|word| if word.len() > 1 { case(word) } else { word.to_owned() }).collect();
        assert_eq!(frames(&words.join(" ")), expected);
    }
}

#[test]
fn numbers_are_read_as_people_and_the_owl_api_write_them() {
    for (word, literal) in [
        (".5", "\".5\"^^decimal"),
        ("-5.", "\"-5.\"^^decimal"),
        ("1e3", "\"1e3\"^^double"),
        ("-INFf", "\"-INF\"^^float"),
        ("NaNf", "\"NaN\"^^float"),
        ("TRUE", "\"true\"^^boolean"),
    ] {
        assert_eq!(
            frames(&format!("DataProperty: d Individual: a Facts: d {word}")),
            format!("DataPropertyAssertion(d a {literal})")
        );
    }
    assert!(frames("DataProperty: d Range: decimal[<.5]").contains("maxExclusive"));
}

#[test]
fn joined_files_are_one_ontology() {
    let text = "Ontology: <urn:a> Class: A SubClassOf: B
                Prefix: : <http://t/x> Ontology: <urn:b> Annotations: rdfs:label \"b\" Class: A SubClassOf: B";
    assert_eq!(frames(text), "SubClassOf(A B) SubClassOf(xA xB)");
    assert_eq!(read(format!("Prefix: : <http://t/> {text}")).ontology.iri.as_deref(), Some("urn:a"));
}

#[test]
fn labels_are_shown_in_the_language_that_is_asked_for() {
    let text = functional(
        r#"SubClassOf(:Cheese ObjectUnionOf(:Ham :C_1 :Egg))
        AnnotationAssertion(rdfs:label :Cheese "Queijo"@pt) AnnotationAssertion(rdfs:label :C_1 "Leite"@pt)
        AnnotationAssertion(rdfs:label :Ham "Schinken"@de) AnnotationAssertion(rdfs:label :Ham "ham"@en-GB)
        AnnotationAssertion(rdfs:label :Egg "egg") AnnotationAssertion(rdfs:label :Egg "Ei"@de-CH)"#,
    );
    let language = |tag: &str| Labels::Language(tag.to_owned());
    for (labels, shown) in [
        (Labels::default(), "Cheese SubClassOf ham or Leite or egg"),
        (language("de"), "Cheese SubClassOf Schinken or Leite or Ei"),
        (language("pt-br"), "Queijo SubClassOf Ham or Leite or egg"),
        (Labels::None, "<http://t/Cheese> SubClassOf <http://t/Ham> or <http://t/C_1> or <http://t/Egg>"),
    ] {
        let ontology =
            load_bytes(text.as_bytes(), "input", &LoadOptions { labels, ..LoadOptions::default() })
                .unwrap()
                .ontology;
        assert_eq!(Renderer::new(&ontology).axiom(&ontology.axioms[0]), shown);
        assert!(resolve_class("Queijo", &ontology).is_ok());
    }
}

#[test]
fn an_obsolete_class_loses_its_label_to_one_in_use_and_a_relation_keeps_its_identifier() {
    let text = "[Term]\nid: X:1\nname: cell\nis_obsolete: true\n[Term]\nid: X:2\nname: cell\n\
                [Typedef]\nid: part_of\nname: part of\nxref: BFO:50";
    let mut ontology = read(text).ontology;
    let parsed = parse_class_expr("X:1 or part_of some cell", &mut ontology).unwrap();
    assert_eq!(Renderer::new(&ontology).class_expr(&parsed), "X_1 or ('part of' some cell)");
    assert_eq!(resolve_class("cell", &ontology), resolve_class("X:2", &ontology));
}

#[test]
fn an_anonymous_individual_is_shown_as_it_is_written() {
    let ontology = read(functional("ClassAssertion(:A _:x)")).ontology;
    assert_eq!(Renderer::new(&ontology).axiom(&ontology.axioms[0]), "_:x Type A");
}
