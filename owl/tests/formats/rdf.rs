//! RDF as it is found.

use absorb_owl::WarningKind;

use crate::{lines, read, turtle, warnings};

#[track_caller]
fn axioms(triples: &str) -> Vec<String> {
    let loaded = read(turtle(triples));
    assert_eq!(loaded.warnings, []);
    lines(&loaded.ontology)
}

#[test]
fn a_shared_blank_node_is_copied_and_a_repeated_triple_is_not() {
    let triples = ":A rdfs:subClassOf _:x, _:x . :B rdfs:subClassOf _:x . _:x owl:onProperty :r, :r ; owl:hasSelf true .";
    assert_eq!(axioms(triples), ["SubClassOf(<A> ObjectHasSelf(<r>))", "SubClassOf(<B> ObjectHasSelf(<r>))"]);
}

#[test]
fn an_annotated_axiom_counts_once() {
    let triples = ":A rdfs:subClassOf [ owl:complementOf :B ] .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
           owl:annotatedTarget [ owl:complementOf :B ] ; :why \"so\" .";
    assert_eq!(axioms(triples), ["SubClassOf(<A> ObjectComplementOf(<B>))"]);
}

#[test]
fn a_name_may_be_of_several_kinds() {
    let triples = ":p a owl:ObjectProperty, owl:Class, :Kind . :p :p :p .";
    assert_eq!(axioms(triples), ["ClassAssertion(<Kind> <p>)", "ObjectPropertyAssertion(<p> <p> <p>)"]);
}

#[test]
fn the_kind_of_a_property_spreads_through_the_hierarchy() {
    let triples = ":a rdfs:subPropertyOf :b . :c rdfs:subPropertyOf :b . :c rdfs:range xsd:int . :n rdfs:subPropertyOf rdfs:label .";
    assert_eq!(axioms(triples)[1..], ["SubDataPropertyOf(<a> <b>)", "SubDataPropertyOf(<c> <b>)"]);
}

#[test]
fn an_undeclared_property_between_individuals_is_an_object_property() {
    assert_eq!(
        axioms(":a a :A ; :knows :b . :b a :A . :A :source \"x\" ; rdfs:creator \"y\" .")[2..],
        ["ObjectPropertyAssertion(<knows> <a> <b>)"]
    );
}

#[test]
fn an_undeclared_property_of_unclear_kind_is_reported() {
    let loaded = read(turtle(":a a :A ; :page <http://example.org/> ."));
    assert_eq!(loaded.ontology.vocabulary.individuals.len(), 1);
    assert_eq!(loaded.warnings[0].kind(), WarningKind::UndeclaredProperties);
}

#[test]
fn logical_triples_without_an_axiom_are_counted_and_shown() {
    let loaded = read(turtle(
        ":A owl:subClassOf :B .
         :A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .
         :A rdfs:subClassOf _:loop . _:loop owl:complementOf _:loop .
         :A owl:unionOf _:ring . _:ring rdf:first :B ; rdf:rest _:ring .
         :d a owl:DatatypeProperty, owl:TransitiveProperty .
         :A rdfs:subClassOf :C .",
    ));
    assert_eq!(lines(&loaded.ontology), ["SubClassOf(<A> <C>)"]);
    let [warning] = loaded.warnings.as_slice() else { panic!("{:?}", loaded.warnings) };
    assert!(warning.leaves_out_logic());
    let start = "input:2: ignored 5 triples that no OWL 2 axiom accounts for, such as\n  <http://t/A> owl:subClassOf <http://t/B> (line 2)";
    assert!(warning.to_string().starts_with(start), "{warning}");
}

#[test]
fn short_lists_mean_what_owl_1_says() {
    let triples = ":A owl:unionOf () . :B owl:intersectionOf ( :C ) .";
    assert_eq!(
        axioms(triples),
        ["EquivalentClasses(<A> <http://www.w3.org/2002/07/owl#Nothing>)", "EquivalentClasses(<B> <C>)"]
    );
}

#[test]
fn an_xml_literal_is_canonical() {
    let text = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:t='http://t/'>
        <t:A rdf:ID='a' xml:base='http://t/'><t:d rdf:parseType='Literal'><t:b z='1' a='2'><t:i xml:lang='en'/></t:b>&lt;</t:d></t:A></rdf:RDF>";
    let ontology = read(text).ontology;
    assert!(ontology.vocabulary.individuals.get("http://t/#a").is_some());
    let literal = ontology.vocabulary.literal(absorb_kb::LiteralId(0));
    assert_eq!(
        literal.lexical,
        r#"<t:b xmlns:t="http://t/" a="2" z="1"><t:i xml:lang="en"></t:i></t:b>&lt;"#
    );
}

#[test]
fn a_property_that_is_also_for_annotation_keeps_only_a_domain_that_is_a_class() {
    let loaded = read(turtle(
        ":p a owl:AnnotationProperty, owl:ObjectProperty ; rdfs:domain :A, :Unknown ; rdfs:range :A . :A a owl:Class .",
    ));
    assert_eq!(lines(&loaded.ontology), ["ObjectPropertyDomain(<p> <A>)"]);
    let warnings: Vec<_> = loaded.warnings.iter().map(|warning| (warning.kind(), warning.count())).collect();
    assert_eq!(warnings, [(WarningKind::UnmappedTriples, 2)]);
}

#[test]
fn the_drafts_of_owl_2_are_understood() {
    let prefixes = "@prefix o11: <http://www.w3.org/2006/12/owl11#> . @prefix daml: <http://www.daml.org/2001/03/daml+oil#> .";
    for (triples, axiom) in [
        (
            ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 1 ; o11:onClass :B ]",
            "SubClassOf(<A> ObjectMaxCardinality(1 <r> <B>))",
        ),
        (
            ":A rdfs:subClassOf [ a owl:SelfRestriction ; owl:onProperty :r ]",
            "SubClassOf(<A> ObjectHasSelf(<r>))",
        ),
        (
            ":A daml:subClassOf [ daml:onProperty :r ; daml:toClass :B ]",
            "SubClassOf(<A> ObjectAllValuesFrom(<r> <B>))",
        ),
        (":r owl:disjointObjectProperties :s", "DisjointObjectProperties(<r> <s>)"),
        (":r a o11:AntisymmetricProperty", "AsymmetricObjectProperty(<r>)"),
        (
            "[] a owl:Axiom ; owl:subject :A ; owl:predicate rdfs:subClassOf ; owl:object :B",
            "SubClassOf(<A> <B>)",
        ),
        (
            "[] a owl:NegativeObjectPropertyAssertion ; rdf:subject :a ; rdf:predicate :r ; rdf:object :b",
            "NegativeObjectPropertyAssertion(<r> <a> <b>)",
        ),
    ] {
        assert_eq!(axioms(&format!("{prefixes} {triples} .")), [axiom]);
    }
    assert_eq!(
        axioms("[] a rdf:Statement ; rdf:subject :A ; rdf:predicate rdfs:subClassOf ; rdf:object :B ."),
        [""; 0]
    );
}

#[test]
fn what_may_be_meant_as_logic_is_reported() {
    for triple in [
        ":A rdf:subClassOf :B",
        ":A rdfs:subclassOf 'B'",
        ":A :subClassOf :B",
        ":A <https://www.w3.org/2000/01/rdf-schema#subClassOf> :B",
        ":A <http://www.w3.org/2000/01/rdf-schemasubClassOf> :B",
        ":B a rdf:Class",
        ":B a <https://www.w3.org/2002/07/owl#Class>",
        ":A owl:Class :B",
        ":A owl:onProperty :r",
        ":A xsd:minInclusive 1",
        "[] owl:targetIndividual :b",
        ":p a owl:ObjectProperty, owl:AnnotationProperty . :a :p :b",
        ":p a owl:ObjectProperty . :o a owl:Ontology ; :p :b",
        ":p a owl:ObjectProperty . :n a owl:AnnotationProperty ; rdfs:subPropertyOf :p",
    ] {
        let loaded = read(turtle(&format!(":A a owl:Class . {triple} .")));
        assert_eq!(warnings(&loaded), [(WarningKind::UnmappedTriples, 1)], "{triple}");
        assert_eq!(loaded.ontology.axioms, [], "{triple}");
    }
    let plain =
        ":A a owl:Class ; rdf:label 'a' ; :range :B ; rdf:value 1 ; <http://schema.org/sameAs> :B ; :p :B .
                 :p a owl:ObjectProperty, owl:AnnotationProperty . :list a rdf:Seq ; rdf:_1 :A .";
    assert_eq!(axioms(plain), [""; 0]);
}

#[test]
fn a_json_key_without_a_mapping_is_reported() {
    for key in ["subClassOf", "rdfs:subClassOf", "name", "@subClassOf"] {
        let json = format!(
            r#"{{"@id": "http://t/A", "@type": "http://www.w3.org/2002/07/owl#Class", "{key}": "x"}}"#
        );
        assert_eq!(warnings(&read(json)), [(WarningKind::UnmappedTriples, 1)], "{key}");
    }
    assert_eq!(read(r#"{"@id": "http://t/a", "@type": "http://t/A", "age": 1}"#).warnings.len(), 1);
    let loaded = read(r#"{"@id": "http://t/A", "@type": "owl:Class"}"#);
    assert_eq!((loaded.ontology.axioms.len(), loaded.warnings.len()), (0, 1));
}

fn rdf_xml(class: &str) -> String {
    format!(
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:s='http://www.w3.org/2000/01/rdf-schema#'>
         <s:Class rdf:about='http://t/A'>{class}<s:subClassOf rdf:resource=' http://t/B '/></s:Class></rdf:RDF>"
    )
}

#[test]
fn markup_in_a_literal_is_text() {
    let typed = "rdf:datatype='http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral'";
    for (attribute, text) in [(typed, "<p>x</p>"), ("", "<p>x<br></br></p>"), ("", "H<sub>2</sub>O")] {
        let loaded = read(rdf_xml(&format!("<s:label {attribute}>{text}</s:label>")));
        assert_eq!(
            (lines(&loaded.ontology), loaded.warnings),
            (vec!["SubClassOf(<A> <B>)".to_owned()], vec![])
        );
        assert_eq!(loaded.ontology.vocabulary.label("http://t/A"), Some(text));
    }
}

#[test]
fn an_element_without_a_namespace_is_reported() {
    for element in
        ["<note>x</note>", "<subClassOf rdf:resource='http://t/C'/>", "<s:seeAlso><page>x</page></s:seeAlso>"]
    {
        let loaded = read(rdf_xml(element));
        assert_eq!(lines(&loaded.ontology), ["SubClassOf(<A> <B>)"]);
        assert_eq!(warnings(&loaded), [(WarningKind::UnmappedTriples, 1)], "{element}");
    }
}

#[test]
fn blanks_around_an_iri_are_no_part_of_it() {
    assert_eq!(axioms("<  http://t/A> rdfs:subClassOf <http://t/B c > ."), ["SubClassOf(<A> <B c>)"]);
}
