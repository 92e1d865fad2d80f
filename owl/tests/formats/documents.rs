//! Whole documents, with their annotations and rules, come back from each writer as they went in.

use std::io;

use absorb_owl::record::{Annotation, NonLogical, Record, Value};
use absorb_owl::{Content, Document, Format, Item, LoadOptions, Loaded, load_bytes};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::functional;
use crate::round_trip::{Text, axiom, class_expr, data_range, literal, name, node, role};

const SYNTAXES: [Format; 4] = [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle];

#[track_caller]
fn load(text: &str) -> Loaded {
    let options = LoadOptions { lossless: true, ignore_imports: true, ..LoadOptions::default() };
    load_bytes(text.as_bytes(), "input", &options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn try_write(Loaded { ontology, record, .. }: &Loaded, format: Format) -> io::Result<String> {
    let record = record.as_ref().unwrap();
    let logical = ontology.numbered_axioms().map(|(id, axiom)| Item {
        content: Content::Logical(axiom),
        annotations: record.axiom_annotations.get(&id).map_or(&[], |annotations| annotations),
    });
    let others = record
        .statements
        .iter()
        .map(|it| Item { content: Content::Other(&it.content), annotations: &it.annotations });
    let (vocabulary, header, items) =
        (&ontology.vocabulary, &record.headers[0], logical.chain(others).collect());
    let mut out = Vec::new();
    Document { vocabulary, record, header, items, imported: Vec::new() }.write(&mut out, format)?;
    Ok(String::from_utf8(out).unwrap())
}

#[track_caller]
fn write(text: &str, format: Format) -> String {
    try_write(&load(text), format).unwrap()
}

/// All annotations in the record, spelt without the writers.
fn annotations(record: &Record) -> Vec<String> {
    fn value(record: &Record, value: Value) -> String {
        match value {
            Value::Iri(iri) => record.iris.name(iri).to_owned(),
            Value::Anonymous(_) => "_".to_owned(),
            Value::Literal(id) => {
                let literal = record.literals.literal(id);
                format!("{:?} {}", literal.lexical, record.literals.datatypes.name(literal.datatype))
            }
        }
    }
    fn set(record: &Record, annotations: &[Annotation]) -> String {
        let one = |it: &Annotation| {
            [record.iris.name(it.property), &value(record, it.value), &set(record, &it.annotations)].join(" ")
        };
        format!("{:?}", annotations.iter().map(one).collect::<std::collections::BTreeSet<_>>())
    }
    let mut all = vec![set(record, &record.headers[0].annotations)];
    all.extend(record.axiom_annotations.values().map(|annotations| set(record, annotations)));
    for statement in &record.statements {
        all.extend((!statement.annotations.is_empty()).then(|| set(record, &statement.annotations)));
        if let NonLogical::AnnotationAssertion { property, subject, value: object } = statement.content {
            all.push([subject, Value::Iri(property), object].map(|part| value(record, part)).join(" "));
        }
    }
    all.sort();
    all
}

/// Up to two annotations, which differ in their property, as RDF needs of those that are annotated in turn.
fn annotation_set() -> Text {
    let one = |property: &'static str, inner: Text| {
        let annotation =
            node(&["Annotation"], vec![inner, name(property), prop_oneof![literal(), name("v")].boxed()]);
        prop_oneof![Just(String::new()), annotation]
    };
    let nested =
        move |inner: Text| (one("p", inner.clone()), one("q", inner)).prop_map(|(p, q)| format!("{p} {q}"));
    Just(String::new()).prop_recursive(3, 6, 2, nested).boxed()
}

fn rule() -> Text {
    let variable = || node(&["Variable"], vec![name("x")]);
    let (individual, value) =
        (prop_oneof![variable(), name("i")].boxed(), prop_oneof![variable(), literal()].boxed());
    let atom = prop_oneof![
        node(&["ClassAtom"], vec![class_expr(), individual.clone()]),
        node(&["DataRangeAtom"], vec![data_range(), value.clone()]),
        node(&["ObjectPropertyAtom"], vec![role(), individual.clone(), individual.clone()]),
        node(&["DataPropertyAtom"], vec![name("d"), individual.clone(), value.clone()]),
        node(&["BuiltInAtom"], vec![name("b"), value.clone(), value]),
        node(&["SameIndividualAtom", "DifferentIndividualsAtom"], vec![individual; 2]),
    ];
    let atoms = prop::collection::vec(atom, 0..3).prop_map(|atoms| atoms.join(" ")).boxed();
    node(&["DLSafeRule"], vec![node(&["Body"], vec![atoms.clone()]), node(&["Head"], vec![atoms])])
}

fn other_axiom() -> Text {
    let subject = prop_oneof![name("C"), name("v"), Just("_:z".to_owned())].boxed();
    prop_oneof![
        3 => node(&["AnnotationAssertion"], vec![name("p"), subject.clone(), prop_oneof![literal(), subject].boxed()]),
        1 => node(&["Declaration"], vec![node(&["Class", "NamedIndividual"], vec![name("C")])]),
        1 => node(&["SubAnnotationPropertyOf", "AnnotationPropertyDomain", "AnnotationPropertyRange"], vec![name("p"), name("q")]),
        2 => rule(),
    ]
    .boxed()
}

fn annotated(axiom: Text) -> Text {
    (axiom, annotation_set())
        .prop_map(|(axiom, annotations)| axiom.replacen('(', &format!("({annotations} "), 1))
        .boxed()
}

/// Without the prefixes, which RDF/XML adds to.
fn body(text: &str) -> String {
    let mut loaded = load(text);
    loaded.record.as_mut().unwrap().headers[0].prefixes.clear();
    try_write(&loaded, Format::Functional).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 30, cases: 128, ..ProptestConfig::default() })]

    #[test]
    fn annotations_and_rules_survive_each_syntax(
        header in annotation_set(),
        logical in annotated(axiom()),
        other in annotated(other_axiom()),
    ) {
        let start = format!("<http://t/o> <http://t/o/2> Import(<http://t/base>) {header}");
        let text = functional(&format!("{start} {logical} {other}"));
        for format in SYNTAXES {
            let written = write(&text, format);
            let [before, after] = [&text, &written].map(|text| load(text));
            prop_assert_eq!(after.ontology.axioms.len(), 1 + before.ontology.rules().count(), "{}", &written);
            prop_assert_eq!(annotations(&after.record.unwrap()), annotations(&before.record.unwrap()), "{}", &written);
            prop_assert_eq!(body(&written), body(&text), "{}", &written);
            prop_assert_eq!(&write(&written, format), &written);
            prop_assert_eq!(write(&functional(&format!("{start} {other} {logical} {other}")), format), written);
        }
    }
}

#[test]
fn an_entity_has_its_axioms_together_under_the_prefixes_of_the_input() {
    let text = functional(
        "<http://t/o> SubClassOf(Annotation(rdfs:comment \"two\nlines\") :B :A) SubClassOf(:A :C) \
         SubClassOf(:B ObjectSomeValuesFrom(:r :A)) AnnotationAssertion(rdfs:label :B \"b\"@en)",
    );
    let turtle = "###  http://t/B
:B rdf:type owl:Class ;
   rdfs:subClassOf :A ,
                   [ rdf:type owl:Restriction ;
                     owl:onProperty :r ;
                     owl:someValuesFrom :A
                   ] ;
   rdfs:label \"b\"@en .

[ rdf:type owl:Axiom ;
  owl:annotatedSource :B ;
  owl:annotatedProperty rdfs:subClassOf ;
  owl:annotatedTarget :A ;
  rdfs:comment \"\"\"two\nlines\"\"\"
] .";
    let rdf_xml = "    <owl:Class rdf:about=\"http://t/A\">
        <rdfs:subClassOf rdf:resource=\"http://t/C\"/>
    </owl:Class>";
    let functional = "# Class: :B (b)\n\nAnnotationAssertion(rdfs:label :B \"b\"@en)\nSubClassOf(Annotation(";
    for (format, part) in
        [(Format::Turtle, turtle), (Format::RdfXml, rdf_xml), (Format::Functional, functional)]
    {
        let written = write(&text, format);
        assert!(written.contains(part), "{written}");
    }
}

#[test]
fn a_new_axiom_changes_no_other_line() {
    let annotated =
        |class| format!("SubClassOf(Annotation(rdfs:comment \"c\") :{class} ObjectSomeValuesFrom(:r :B))");
    let old = [annotated("B"), annotated("C")].concat();
    for format in SYNTAXES {
        let [before, after] =
            [old.clone(), annotated("A") + &old].map(|axioms| write(&functional(&axioms), format));
        let mut later = after.lines();
        assert!(before.lines().all(|line| later.any(|same| same == line)), "{before}\n{after}");
    }
}

#[test]
fn what_a_syntax_cannot_hold_is_an_error() {
    let cases = [
        ("AnnotationAssertion(<http://t/42> :A \"a\")", Format::RdfXml, "<http://t/42>"),
        ("AnnotationAssertion(rdf:li :A \"a\")", Format::RdfXml, "#li>"),
        ("AnnotationAssertion(:p :A \"bell\u{7}\")", Format::RdfXml, "U+0007"),
        ("AnnotationAssertion(:p :A \"bell\u{7}\")", Format::OwlXml, "U+0007"),
    ];
    for (axiom, format, cause) in cases {
        let loaded = load(&functional(axiom));
        let error = try_write(&loaded, format).unwrap_err();
        assert!(error.kind() == io::ErrorKind::InvalidData && error.to_string().contains(cause), "{error}");
        assert_eq!(body(&try_write(&loaded, Format::Turtle).unwrap()), body(&functional(axiom)));
    }
    let bracket = load("<http://t/a\\u003Eb> a <http://www.w3.org/2002/07/owl#Class> .");
    assert!(try_write(&bracket, Format::Functional).is_err() && try_write(&bracket, Format::OwlXml).is_ok());
}
