//! Modules and explanations on random ontologies, against plain entailment over all axioms.

use absorb::{ErrorKind, Reasoner, Settings};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::explanation::assert_justifies;
use crate::ontology;

/// A template with each `C`, `R`, `D` and `I` argument filled by a class, role, data property or individual.
fn filled(templates: &'static [&str], class: BoxedStrategy<String>) -> impl Strategy<Value = String> + use<> {
    let roles = select(&[":r", ":s", ":t", "ObjectInverseOf(:r)", "ObjectInverseOf(:s)"][..]);
    let arguments = (class, roles, select(&[":d", ":e"][..]), select(&[":a", ":b"][..]));
    (select(templates), [arguments.clone(), arguments.clone(), arguments]).prop_map(
        |(template, arguments)| {
            arguments.iter().fold(template.to_owned(), |text, (class, role, data, individual)| {
                let fillings = [("$C", class.as_str()), ("$R", role), ("$D", data), ("$I", individual)];
                fillings.iter().fold(text, |text, (hole, filling)| text.replacen(hole, filling, 1))
            })
        },
    )
}

pub fn class() -> BoxedStrategy<String> {
    const NAMES: &[&str] = &[":A", ":B", ":C", ":E", ":A", ":B", ":C", ":E", "owl:Thing"];
    const CONSTRUCTORS: &[&str] = &[
        "ObjectIntersectionOf($C $C)",
        "ObjectUnionOf($C $C)",
        "ObjectComplementOf($C)",
        "ObjectSomeValuesFrom($R $C)",
        "ObjectAllValuesFrom($R $C)",
        "ObjectMinCardinality(2 $R $C)",
        "ObjectMaxCardinality(1 $R $C)",
        "ObjectExactCardinality(0 $R $C)",
        "ObjectHasValue($R $I)",
        "ObjectHasSelf($R)",
        "ObjectOneOf($I)",
        "DataSomeValuesFrom($D xsd:boolean)",
        "DataAllValuesFrom($D xsd:string)",
        "DataMaxCardinality(1 $D)",
    ];
    let name = select(NAMES).prop_map(String::from).boxed();
    prop_oneof![name.clone(), filled(CONSTRUCTORS, name)].boxed()
}

pub fn axiom() -> impl Strategy<Value = String> {
    const CLASS_AXIOMS: &[&str] =
        &["SubClassOf($C $C)", "EquivalentClasses($C $C)", "DisjointClasses($C $C)"];
    const OTHER_AXIOMS: &[&str] = &[
        "DisjointUnion(:A $C $C)",
        "SubObjectPropertyOf($R $R)",
        "SubObjectPropertyOf(ObjectPropertyChain($R $R) :t)",
        "InverseObjectProperties($R $R)",
        "DisjointObjectProperties($R $R)",
        "ObjectPropertyDomain($R $C)",
        "ObjectPropertyRange($R $C)",
        "FunctionalObjectProperty($R)",
        "ReflexiveObjectProperty($R)",
        "IrreflexiveObjectProperty($R)",
        "SymmetricObjectProperty($R)",
        "AsymmetricObjectProperty($R)",
        "SubDataPropertyOf($D $D)",
        "DisjointDataProperties($D $D)",
        "DataPropertyDomain($D $C)",
        "DataPropertyRange($D xsd:string)",
        "FunctionalDataProperty($D)",
        "HasKey($C ($R) ())",
        "ClassAssertion($C $I)",
        "ObjectPropertyAssertion($R $I $I)",
        "NegativeObjectPropertyAssertion($R $I $I)",
        "DataPropertyAssertion($D $I \"v\")",
    ];
    prop_oneof![filled(CLASS_AXIOMS, class()), filled(OTHER_AXIOMS, class())]
}

/// A reasoner for `axioms`, unless they are outside OWL 2 DL.
fn reasoner(axioms: &[String], settings: &Settings) -> Result<Reasoner, TestCaseError> {
    let declarations = "Declaration(Class(:A)) Declaration(Class(:B))".to_owned();
    match Reasoner::with_settings(&ontology(&[axioms, &[declarations]].concat()), settings) {
        Err(error) if error.kind() == ErrorKind::OutsideDl => Err(TestCaseError::reject("outside OWL 2 DL")),
        reasoner => Ok(reasoner?),
    }
}

fn without_shortcuts() -> Settings {
    Settings::new().disable("modules").unwrap().disable("told-entailments").unwrap()
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or a different run.
pub fn config() -> ProptestConfig {
    let fixed = ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() };
    let config = proptest::test_runner::contextualize_config(fixed);
    ProptestConfig { failure_persistence: None, max_global_rejects: u32::MAX, ..config }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_module_entails_what_the_ontology_does(
        axioms in prop::collection::vec(axiom(), 1..9),
        claims in prop::collection::vec(axiom(), 6),
    ) {
        let (quick, plain) = (reasoner(&axioms, &Settings::new())?, reasoner(&axioms, &without_shortcuts())?);
        prop_assert!(plain.entails(&ontology(&axioms))?, "an ontology entails itself");
        for claim in &claims {
            let conclusion = ontology(&[claim]);
            // A role may be simple in the module and composite in the whole.
            if let Ok(expected) = plain.entails(&conclusion) {
                prop_assert_eq!(quick.entails(&conclusion)?, expected, "{}", claim);
            }
        }
    }

    #[test]
    fn justifications_entail_their_claim_and_need_every_axiom(axioms in prop::collection::vec(axiom(), 4..10)) {
        let reasoner = reasoner(&axioms, &Settings::new())?;
        let found = reasoner.explain("A", "B", 3)?;
        prop_assert_eq!(!found.is_empty(), reasoner.is_subclass("A", "B")?);
        found.iter().for_each(|found| assert_justifies(&axioms, found, "SubClassOf(:A :B)"));
        if reasoner.is_consistent()? {
            let mut covered = Vec::new();
            for root in reasoner.root_causes()? {
                let claim = format!("SubClassOf(<{}> owl:Nothing)", root.class().iri());
                assert_justifies(&axioms, &root.justifications()[0], &claim);
                covered.extend(root.followers().iter().chain([root.class()]).cloned());
            }
            covered.sort();
            prop_assert_eq!(covered, reasoner.unsatisfiable_classes()?);
        }
    }
}
