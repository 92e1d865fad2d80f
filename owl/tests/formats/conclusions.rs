//! A conclusion is read whole, or not at all.

use absorb_owl::{LoadOptions, load_conclusion};

use crate::{Folder, functional, lines, lines_of, read, sample, turtle};

/// The axioms of a conclusion, or the refusal.
fn conclude(premise: &str, conclusion: &str) -> Result<Vec<String>, String> {
    let (mut premise, folder) = (read(premise).ontology, Folder::with(&[("c", conclusion)]));
    match load_conclusion(&folder.path("c"), &mut premise, &LoadOptions::default()) {
        Ok((axioms, _)) => Ok(lines_of(&premise, &axioms)),
        Err(error) => Err(error.to_string()),
    }
}

#[test]
fn a_conclusion_is_read_with_the_declarations_of_its_premise() {
    let declarations =
        "Declaration(DataProperty(:d)) Declaration(AnnotationProperty(:note)) ClassAssertion(:A _:x)";
    let mut premise = read(functional(declarations)).ontology;
    let folder = Folder::with(&[
        ("c", &turtle(":d a owl:FunctionalProperty . _:x :note 1 ; :new :b .")),
        ("bad", "Ontology("),
    ]);
    let (axioms, warnings) =
        load_conclusion(&folder.path("c"), &mut premise, &LoadOptions::default()).unwrap();
    assert_eq!(
        lines_of(&premise, &axioms),
        ["FunctionalDataProperty(<d>)", "ObjectPropertyAssertion(<new> _ <b>)"]
    );
    assert_eq!(warnings, []);
    assert!(load_conclusion(&folder.path("bad"), &mut premise, &LoadOptions::default()).is_err());
    assert_eq!((premise.axioms.len(), premise.vocabulary.individuals.len()), (1, 3));
}

#[test]
fn a_conclusion_that_would_lose_logic_is_refused() {
    let rule = |class| {
        turtle(&format!(
            "[] a <http://www.w3.org/2003/11/swrl#Imp> ; <http://www.w3.org/2003/11/swrl#head> ( :{class} ) ."
        ))
    };
    let broken =
        |class| turtle(&format!(":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValueFrom :{class} ] ."));
    let typo = |class| format!("[Term]\nid: X:1\nis-a: X:{class}");
    let doubtful = |class| turtle(&format!(":{class} a owl:Class . :a :likes :{class} ."));
    for document in [&rule as &dyn Fn(_) -> _, &broken, &typo, &doubtful] {
        assert!(conclude(&document("B"), &document("B")).is_ok(), "{}", document("B"));
        assert!(conclude(&document("B"), &document("C")).unwrap_err().contains("cannot be checked"));
    }
}

#[test]
fn a_document_reads_alike_as_premise_and_as_conclusion() {
    let triples = [
        ":A a owl:Class . :p a owl:ObjectProperty ; rdfs:range owl:Class .",
        ":i :likes :j .",
        ":A rdfs:subClassOf [ owl:onProperty rdf:value ; owl:hasValue 1 ] . :a rdf:value 2 .",
        ":p rdfs:domain rdfs:Resource . :a a rdfs:Resource, rdf:List .",
    ];
    let samples =
        ["zoo.ofn", "zoo.ttl", "zoo.omn", "garden.owx", "garden.rdf", "garden.obo", "garden.jsonld"];
    for text in triples.map(turtle).into_iter().chain(samples.map(sample)) {
        assert_eq!(conclude(&text, &text), Ok(lines(&read(&text).ontology)), "{text}");
    }
}

#[test]
fn an_assertion_that_the_premise_lacks_is_not_taken_for_an_annotation() {
    let conclusion = conclude(&turtle(":i :likes :j ."), &turtle(":j :likes :i ."));
    assert_eq!(conclusion.unwrap(), ["ObjectPropertyAssertion(<likes> <j> <i>)"]);
}

#[test]
fn a_document_of_the_premise_adds_nothing_until_it_changes() {
    let folder =
        Folder::with(&[("main", "Ontology(Import(<part>))"), ("part", &functional("SubClassOf(:A :B)"))]);
    let mut premise = folder.load(&["main"], &LoadOptions::default()).unwrap().ontology;
    let mut count =
        || load_conclusion(&folder.path("main"), &mut premise, &LoadOptions::default()).unwrap().0.len();
    assert_eq!(count(), 0);
    std::fs::write(folder.path("part"), functional("SubClassOf(:B :A)")).unwrap();
    assert_eq!(count(), 1);
}
