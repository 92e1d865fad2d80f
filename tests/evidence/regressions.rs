//! Small ontologies on which an answer was once wrong, or that are known to be traps.

use crate::checks::check;
use crate::facts::{Fact, show_all};
use crate::generate::Case;

/// Runs all checks, and compares the facts with `expected`, which may be `inconsistent`.
#[track_caller]
fn assert_entails(axioms: &str, expected: &str) {
    let case = Case::parse(axioms);
    let ontology = case.ontology();
    check(&case).unwrap_or_else(|difference| panic!("{difference}{case:?}"));
    let facts = crate::subject::in_bulk(&ontology, &Default::default()).expect("an answer");
    let is_inconsistent = facts.contains(&Fact::INCONSISTENT);
    let found = if is_inconsistent { "inconsistent".into() } else { show_all(&facts, &ontology.vocabulary) };
    assert_eq!(found, expected, "{case:?}");
}

#[test]
fn a_class_may_have_only_infinite_models() {
    assert_entails("sub(:A and(some(:r :B) all(inv(:r) owl:Nothing))) sub(:B some(:r :B)) injective(:r)", "");
}

#[test]
fn a_nominal_cuts_an_infinite_path_short() {
    assert_entails(
        "is(and(some(:r :A) all(inv(:r) owl:Nothing)) :i) sub(:A and(some(:r :A) value(:s :j))) injective(:r)
         is(max(3 inv(:s)) :j)",
        "inconsistent",
    );
}

#[test]
fn a_nominal_can_be_learnt_where_no_individual_is_loaded() {
    assert_entails("sub(one(:i) :D) partition(:A not(:E) and(not(:C) :B))", "i:D");
}

#[test]
fn a_role_gained_by_a_merge_below_merges_upwards() {
    assert_entails(
        "sub(owl:Thing and(some(inv(:s) :F) some(inv(:r) owl:Thing))) rsub(:r inv(:s)) functional(:r) functional(:s)",
        "Thing<F",
    );
    assert_entails(
        "sub(owl:Thing some(:t some(:s :C))) functional(inv(:s)) rsub(:t :s) symmetric(:t)",
        "Thing<C",
    );
}
