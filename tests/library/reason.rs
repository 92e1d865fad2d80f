//! `Document::reason`: its generators against plain entailment, and its removals against the input.

use absorb::{
    Document, Equivalences, ErrorKind, Format, Generator, Keep, Loader, Ontology, ReasonOptions, Reasoned,
    Reasoner, Report, Settings, Tautologies,
};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::random::{axiom, config};
use crate::{ontology, shown};

fn document(axioms: &[impl AsRef<str>]) -> Document {
    let lines: Vec<_> = axioms.iter().map(AsRef::as_ref).collect();
    Loader::new()
        .parse_document(format!("Prefix(:=<urn:t#>) Ontology(<urn:t>\n{}\n)", lines.join("\n")), "t.ofn")
        .unwrap()
}

fn options(generators: &[Generator], change: impl FnOnce(&mut ReasonOptions)) -> ReasonOptions {
    let mut options = ReasonOptions::default();
    options.axiom_generators = generators.to_vec();
    options.exclude_tautologies = Tautologies::All;
    change(&mut options);
    options
}

/// The lines of the result that are axioms other than declarations.
fn lines(reasoned: &Reasoned) -> Vec<String> {
    let text = reasoned.render(Format::Functional).unwrap();
    let is_axiom = |line: &&str| {
        line.starts_with(char::is_uppercase)
            && !["Prefix(", "Ontology(", "Declaration("].iter().any(|it| line.starts_with(it))
    };
    text.lines().filter(is_axiom).map(str::to_owned).collect()
}

fn reason(axioms: &[&str], options: &ReasonOptions) -> Vec<String> {
    lines(&document(axioms).reason(options, &Settings::new()).unwrap().unwrap())
}

/// What `generator` adds, without the axioms that are there already.
fn added(axioms: &[&str], generator: Generator) -> Vec<String> {
    let mut new = reason(axioms, &options(&[generator], |_| {}));
    new.retain(|line| !axioms.contains(&line.as_str()));
    new
}

#[test]
fn an_indirect_parent_goes_unless_it_is_annotated() {
    let told = [
        "SubClassOf(:A :B)",
        "SubClassOf(:B :C)",
        "SubClassOf(Annotation(rdfs:comment \"why\") :D :C)",
        "SubClassOf(:D :A)",
    ];
    let mut result = reason(&[&told[..], &["SubClassOf(:A :C)"]].concat(), &options(&[], |_| {}));
    result.sort_by_key(|line| told.iter().position(|it| it == line));
    assert_eq!(result, told);
}

#[test]
fn an_axiom_that_the_rest_does_not_entail_stays() {
    let cycle = ["SubClassOf(:A :B)", "SubClassOf(:B :A)"];
    assert_eq!(reason(&cycle, &options(&[Generator::SubClass], |_| {})), cycle);
    assert_eq!(reason(&cycle, &options(&[Generator::EquivalentClass], |_| {})), ["EquivalentClasses(:A :B)"]);

    // The direct parent of A is B, but only because A is a C.
    let told =
        ["SubClassOf(:A :C)", "SubClassOf(:A :D)", "EquivalentClasses(:B ObjectIntersectionOf(:C :D))"];
    assert_eq!(reason(&told, &options(&[], |_| {})), told);
    assert_eq!(reason(&told, &options(&[Generator::SubClass], |_| {}))[..2], ["SubClassOf(:A :B)", told[2]]);
}

#[test]
fn each_property_generator_finds_what_only_reasoning_shows() {
    let apart = ["ObjectPropertyDomain(:r :A)", "ObjectPropertyRange(:r :B)", "DisjointClasses(:A :B)"];
    assert_eq!(
        added(&apart, Generator::ObjectPropertyCharacteristic),
        ["AsymmetricObjectProperty(:r)", "IrreflexiveObjectProperty(:r)"]
    );
    let twice =
        ["InverseObjectProperties(:r :s)", "InverseObjectProperties(:s :t)", "SubObjectPropertyOf(:q :t)"];
    assert_eq!(added(&twice, Generator::EquivalentObjectProperty), ["EquivalentObjectProperties(:r :t)"]);
    assert_eq!(added(&twice, Generator::SubObjectProperty), ["SubObjectPropertyOf(:q :r)"]);
    let mirrored = ["InverseObjectProperties(:s :r)", "EquivalentObjectProperties(:s :t)"];
    assert_eq!(added(&mirrored, Generator::InverseObjectProperties), ["InverseObjectProperties(:r :t)"]);
    let typed = ["InverseObjectProperties(:r :s)", "ObjectPropertyDomain(:r :A)", "SubClassOf(:A :B)"];
    assert_eq!(added(&typed, Generator::ObjectPropertyRange), ["ObjectPropertyRange(:s :A)"]);
    assert_eq!(added(&typed, Generator::ObjectPropertyDomain), [""; 0]);
    let data = [
        "SubDataPropertyOf(:d :e)",
        "SubDataPropertyOf(:e :d)",
        "SubDataPropertyOf(:e :f)",
        "FunctionalDataProperty(:e)",
    ];
    assert_eq!(added(&data, Generator::EquivalentDataProperties), ["EquivalentDataProperties(:d :e)"]);
    assert_eq!(added(&data, Generator::SubDataProperty), ["SubDataPropertyOf(:d :f)"]);
    assert_eq!(added(&data, Generator::DataPropertyCharacteristic), ["FunctionalDataProperty(:d)"]);
}

#[test]
fn inferred_axioms_are_marked_filtered_and_written_alone_on_request() {
    let told = [
        "Declaration(Class(:A))",
        "AnnotationAssertion(rdfs:label :A \"a\")",
        "SubClassOf(:A ObjectIntersectionOf(:B :C))",
        "SubClassOf(:B :D)",
    ];
    let with = |change: fn(&mut ReasonOptions)| {
        reason(
            &told,
            &options(&[Generator::SubClass], |options| {
                options.keep = Keep::Header;
                change(options);
            }),
        )
    };
    let [of_a, also_of_a, of_b] = ["SubClassOf(:A :B)", "SubClassOf(:A :C)", "SubClassOf(:B :D)"];
    assert_eq!(with(|_| {}), [of_a, also_of_a, of_b]);
    assert_eq!(with(|it| it.exclude_duplicate_axioms = true), [of_a, also_of_a]);
    assert_eq!(with(|it| it.exclude_external_entities = true), [of_a, also_of_a]);
    assert_eq!(with(|it| it.keep = Keep::Annotations), [told[1], of_a, also_of_a, of_b]);
    assert_eq!(with(|it| it.exclude_tautologies = Tautologies::None)[3], "SubClassOf(:C owl:Thing)");
    assert_eq!(
        with(|it| (it.exclude_tautologies, it.exclude_owl_thing) = (Tautologies::None, true)).len(),
        3
    );
    assert_eq!(
        with(|it| (it.include_indirect, it.remove_redundant_subclass_axioms) = (true, false))[2],
        "SubClassOf(:A :D)"
    );
    let marked = with(|it| (it.keep, it.annotate_inferred_axioms) = (Keep::All, true));
    assert!(
        marked.last().unwrap().ends_with("#is_inferred> \"true\") :B :D)")
            && !marked.contains(&of_b.to_owned())
    );
}

#[test]
fn a_failed_check_names_the_culprits_and_their_module() {
    let told = [
        "SubClassOf(:A owl:Nothing)",
        "SubClassOf(:B :A)",
        "ObjectPropertyRange(:r :B)",
        "SubClassOf(:C :D)",
    ];
    let rejection = document(&told).reason(&ReasonOptions::default(), &Settings::new()).unwrap().unwrap_err();
    assert_eq!([shown(&rejection.unsatisfiable_classes), shown(&rejection.empty_properties)], ["A B", "r"]);
    assert_eq!(rejection.module.unwrap().axiom_count(), 3);
    let none = options(&[], |options| options.equivalent_classes_allowed = Equivalences::None);
    assert!(document(&["EquivalentClasses(:A :B)"]).reason(&none, &Settings::new()).unwrap().is_err());
}

const DECLARATIONS: &str = "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C)) Declaration(Class(:E)) \
    Declaration(Class(:F)) Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s)) Declaration(ObjectProperty(:t))";
const CLASSES: &[&str] = &[":A", ":B", ":C", ":E", ":F"];

/// Random axioms, among them many inclusions between names.
fn axioms() -> impl Strategy<Value = Vec<String>> {
    let inclusion =
        (select(CLASSES), select(CLASSES)).prop_map(|(sub, sup)| format!("SubClassOf({sub} {sup})"));
    prop::collection::vec(prop_oneof![2 => axiom(), 1 => inclusion], 2..10)
        .prop_map(|axioms| [axioms, vec![DECLARATIONS.to_owned()]].concat())
}

fn passing(document: &Document, options: &ReasonOptions) -> Result<Reasoned, TestCaseError> {
    match document.reason(options, &Settings::new()) {
        Err(error) if error.kind() == ErrorKind::OutsideDl => Err(TestCaseError::reject("outside OWL 2 DL")),
        result => result?.map_err(|_| TestCaseError::reject("incoherent")),
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_result_is_equivalent_to_the_input_and_a_second_run_changes_nothing(
        axioms in axioms(),
        generators in subsequence(Generator::ALL, 0..4),
        format in select(&[Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle][..]),
        [is_annotated, is_indirect, excludes_duplicates] in any::<[bool; 3]>(),
    ) {
        let options = options(&generators, |options| {
            (options.annotate_inferred_axioms, options.include_indirect) = (is_annotated, is_indirect);
            options.exclude_duplicate_axioms = excludes_duplicates;
        });
        let input = document(&axioms);
        let text = passing(&input, &options)?.render(format)?;
        let output = Loader::new().parse_document(&text, "out")?;
        let entails = |premise: &Ontology, conclusion| Reasoner::new(premise)?.entails(conclusion);
        prop_assert!(entails(output.ontology(), input.ontology())?, "{}", text);
        prop_assert!(entails(input.ontology(), output.ontology())?, "{}", text);
        prop_assert_eq!(output.reason(&options, &Settings::new())?.unwrap().render(format)?, text);
    }

    #[test]
    fn the_disjoint_classes_are_those_that_a_test_of_each_pair_finds(axioms in axioms()) {
        let options = options(&[Generator::DisjointClasses], |options| options.keep = Keep::Header);
        let found = lines(&passing(&document(&axioms), &options)?);
        let reasoner = Reasoner::new(&ontology(&axioms))?;
        let pairs = CLASSES.iter().flat_map(|first| CLASSES.iter().filter(move |&it| it > first).map(move |it| format!("DisjointClasses({first} {it})")));
        prop_assert_eq!(found, pairs.filter(|pair| reasoner.entails(&ontology(&[pair])).unwrap()).collect::<Vec<_>>());
    }
}

#[test]
fn a_characteristic_that_cannot_be_stated_does_not_cost_the_others() {
    let loops =
        ["SubClassOf(owl:Thing ObjectMaxCardinality(1 :r))", "ObjectPropertyRange(:r ObjectHasSelf(:r))"];
    let found = added(&loops, Generator::ObjectPropertyCharacteristic);
    assert!(found.iter().any(|line| line == "FunctionalObjectProperty(:r)"), "{found:?}");
    assert!(found.iter().all(|line| !line.starts_with("Transitive")), "{found:?}");
}

#[test]
fn an_axiom_with_one_member_keeps_its_meaning_in_every_syntax() {
    let input = [
        "DifferentIndividuals(:a) DisjointClasses(:A) DisjointUnion(:B :C)",
        "DisjointObjectProperties(:r) DisjointDataProperties(:d) EquivalentClasses(:D) SameIndividual(:b)",
    ];
    let reasoned = document(&input).reason(&options(&[], |_| {}), &Settings::new()).unwrap().unwrap();
    for format in [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle] {
        let output = Ontology::parse(reasoned.render(format).unwrap()).unwrap();
        assert!(Reasoner::new(&output).unwrap().entails(&ontology(&input)).unwrap(), "{format:?}");
        assert!(Reasoner::new(&ontology(&input)).unwrap().entails(&output).unwrap(), "{format:?}");
    }
}

#[test]
fn odd_literals_are_written_the_same_by_a_second_run() {
    let input = [
        r#"AnnotationAssertion(rdfs:comment :A "at a@b, or c"^^rdf:PlainLiteral)"#,
        r#"AnnotationAssertion(rdfs:label :A "color"@en-US) Declaration(Class(:A))"#,
        r#"AnnotationAssertion(rdfs:label :A "color"@en-gb) AnnotationAssertion(rdfs:label :A "color"@en-us)"#,
        r#"DataPropertyAssertion(:d :a "room@101"^^rdf:PlainLiteral) DataPropertyAssertion(:d :a "x"@EN)"#,
    ];
    for format in [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle] {
        let written = |document: Document| {
            document.reason(&options(&[], |_| {}), &Settings::new()).unwrap().unwrap().render(format).unwrap()
        };
        let first = written(document(&input));
        assert!(first.contains("at a@b, or c"), "{first}");
        assert_eq!(written(Loader::new().parse_document(&first, "t").unwrap()), first);
        let as_tag = first.replace("<Literal>at a@b, or c", "<Literal xml:lang='b, or c'>at a");
        assert_eq!(written(Loader::new().parse_document(&as_tag, "t").unwrap()), first);
    }
}
