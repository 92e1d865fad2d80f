//! The oracles on cases that are worked out, and against each other.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::{small_models, type_elimination};
use crate::facts::show_all;
use crate::generate::{Case, Grammar, families};

#[test]
fn both_follow_a_transitive_role_backwards() {
    let axioms = "transitive(:r) sub(:A some(:r some(:r :B))) sub(:B all(inv(:r) :C))";
    let ontology = Case::parse(axioms).ontology();
    assert_eq!(show_all(&type_elimination::entailed(&ontology).unwrap(), &ontology.vocabulary), "A<C");
    assert_eq!(show_all(&small_models::unrefuted(&ontology), &ontology.vocabulary), "A<C");
}

#[test]
fn small_models_count_named_individuals_under_a_key() {
    let axioms =
        "key(:A list() list(:d)) sub(:A dsome(:d xsd:boolean)) is(:A :i) is(:A :j) different(:i :j :k)
                  equiv(:B not(:A))";
    let ontology = Case::parse(axioms).ontology();
    assert_eq!(show_all(&small_models::unrefuted(&ontology), &ontology.vocabulary), "i:A j:A k:B");
}

#[test]
fn no_small_model_refutes_what_type_elimination_entails() {
    let (grammar, mut runner) =
        (Grammar::new(&[families::COMMON, families::SHI]), TestRunner::deterministic());
    let mut equal = 0;
    for _ in 0..50 {
        let case = grammar.new_tree(&mut runner).unwrap().current();
        let Some(entailed) = type_elimination::entailed(&case.ontology()) else { continue };
        let unrefuted = small_models::unrefuted(&case.ontology());
        assert!(entailed.is_subset(&unrefuted), "{case:?}");
        equal += usize::from(entailed == unrefuted);
    }
    // Small ontologies mostly have small models; this would notice an oracle that entails too little.
    assert!(equal >= 35, "{equal}");
}
