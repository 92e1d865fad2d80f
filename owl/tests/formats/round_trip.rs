//! Random axioms over awkward names and strings come back from each writer as they went in.

use absorb_kb::syntax::Axiom;
use absorb_owl::Format;
use absorb_owl::manchester::{Renderer, parse_class_expr};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::{content, functional, read, written};

pub type Text = BoxedStrategy<String>;

/// `Keyword(…)` around one value of each operand.
pub fn node(keywords: &'static [&'static str], operands: Vec<Text>) -> Text {
    (select(keywords), operands)
        .prop_map(|(keyword, operands)| format!("{keyword}({})", operands.join(" ")))
        .boxed()
}

/// Names of one kind; each ends in a letter, which RDF/XML needs of a property.
pub fn name(kind: &'static str) -> Text {
    "[a&'é#%;/1]{0,2}".prop_map(move |stem| format!("<http://t/{kind}{stem}x>")).boxed()
}

fn string() -> Text {
    r#"[a \n\r\t"'\\<>&@\]é😀]{0,5}"#.prop_map(|text| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))).boxed()
}

pub fn literal() -> Text {
    let tagged =
        (string(), select(&["", "@en", "@de-ch", "^^<http://t/T&>"][..])).prop_map(|(text, tag)| text + tag);
    prop_oneof![tagged, "\"-?[0-9](\\.5)?\"\\^\\^xsd:(integer|decimal|float)"].boxed()
}

pub fn role() -> Text {
    prop_oneof![name("r"), node(&["ObjectInverseOf"], vec![name("r")])].boxed()
}

fn individual() -> Text {
    prop_oneof![4 => name("i"), 1 => "_:[xy]"].boxed()
}

pub fn data_range() -> Text {
    let facet =
        select(&["xsd:minLength", "xsd:maxExclusive", "rdf:langRange"][..]).prop_map(str::to_owned).boxed();
    let leaf = prop_oneof![
        name("T"),
        "xsd:int|rdfs:Literal",
        node(&["DataOneOf"], vec![literal(), literal()]),
        node(&["DatatypeRestriction"], vec![name("T"), facet, literal()]),
    ];
    leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            node(&["DataUnionOf", "DataIntersectionOf"], vec![inner.clone(); 2]),
            node(&["DataComplementOf"], vec![inner])
        ]
    })
    .boxed()
}

pub fn class_expr() -> Text {
    let number = || "[0-9]{1,3}".boxed();
    let leaf = prop_oneof![
        name("C"),
        "owl:(Thing|Nothing)",
        node(&["ObjectOneOf"], vec![individual()]),
        node(&["ObjectHasValue"], vec![role(), individual()]),
        node(&["ObjectHasSelf"], vec![role()]),
        node(&["DataHasValue"], vec![name("d"), literal()]),
        node(&["DataSomeValuesFrom", "DataAllValuesFrom"], vec![name("d"), data_range()]),
        node(
            &["DataMinCardinality", "DataMaxCardinality", "DataExactCardinality"],
            vec![number(), name("d"), data_range()]
        ),
    ];
    leaf.prop_recursive(3, 10, 3, move |inner| {
        prop_oneof![
            node(&["ObjectUnionOf", "ObjectIntersectionOf"], vec![inner.clone(); 3]),
            node(&["ObjectComplementOf"], vec![inner.clone()]),
            node(&["ObjectSomeValuesFrom", "ObjectAllValuesFrom"], vec![role(), inner.clone()]),
            node(
                &["ObjectMinCardinality", "ObjectMaxCardinality", "ObjectExactCardinality"],
                vec![number(), role(), inner]
            ),
        ]
    })
    .boxed()
}

/// Axioms that RDF spells in one piece and in their own direction.
pub fn axiom() -> Text {
    let class = class_expr();
    prop_oneof![
        node(&["SubClassOf", "EquivalentClasses", "DisjointClasses"], vec![class.clone(); 2]),
        node(&["DisjointClasses", "DisjointUnion"], vec![name("C"), class.clone(), class.clone()]),
        node(&["SubObjectPropertyOf"], vec![node(&["ObjectPropertyChain"], vec![role(); 2]), role()]),
        node(
            &["SubObjectPropertyOf", "EquivalentObjectProperties", "DisjointObjectProperties"],
            vec![role(); 2]
        ),
        node(&["InverseObjectProperties"], vec![name("r"), role()]),
        node(&["ObjectPropertyDomain", "ObjectPropertyRange"], vec![role(), class.clone()]),
        node(&["FunctionalObjectProperty", "TransitiveObjectProperty"], vec![role()]),
        node(&["DataPropertyRange"], vec![name("d"), data_range()]),
        node(&["DatatypeDefinition"], vec![name("T"), data_range()]),
        node(&["HasKey"], vec![class.clone(), node(&[""], vec![role()]), node(&[""], vec![name("d")])]),
        node(&["ClassAssertion"], vec![class, individual()]),
        node(&["SameIndividual", "DifferentIndividuals"], vec![individual(); 2]),
        node(&["NegativeObjectPropertyAssertion"], vec![role(), individual(), individual()]),
        node(&["ObjectPropertyAssertion"], vec![name("r"), individual(), individual()]),
        node(
            &["DataPropertyAssertion", "NegativeDataPropertyAssertion"],
            vec![name("d"), individual(), literal()]
        ),
    ]
    .boxed()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_is_read_back(axiom in axiom(), label in string()) {
        let text = functional(&format!("Declaration(Class(:L)) AnnotationAssertion(rdfs:label :L {label}) {axiom}"));
        let ontology = read(text).ontology;
        for format in [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle] {
            let again = read(written(format, &ontology));
            prop_assert_eq!(content(&again.ontology), content(&ontology), "{:?}", format);
            prop_assert_eq!(again.ontology.vocabulary.label("http://t/L"), ontology.vocabulary.label("http://t/L"));
            prop_assert_eq!(again.warnings, []);
        }
    }

    #[test]
    fn what_is_shown_is_parsed_back(class in class_expr()) {
        // The renderer keeps to one line.
        let class = class.replace(char::is_control, " ");
        let mut ontology = read(functional(&format!("SubClassOf({class} owl:Thing)"))).ontology;
        let Axiom::SubClassOf(class, _) = ontology.axioms[0].clone() else { unreachable!() };
        let shown = Renderer::new(&ontology).class_expr(&class);
        prop_assert_eq!(parse_class_expr(&shown, &mut ontology), Ok(class), "{}", shown);
    }
}
