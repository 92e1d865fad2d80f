//! Small ontologies on which an answer was once wrong, or that are known to be traps.

use crate::checks::{Depth, check};
use crate::facts::{Fact, show_all};
use crate::generate::Case;

/// Runs all checks, and compares the facts with `expected`, which may be `inconsistent`.
#[track_caller]
fn assert_entails(axioms: &str, expected: &str) {
    let case = Case::parse(axioms);
    let ontology = case.ontology();
    let facts =
        check(&case, Depth::Thorough).unwrap_or_else(|difference| panic!("{difference}{case:?}")).facts;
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

#[test]
fn a_refuted_nominal_is_not_chosen_again() {
    assert_entails("sub(value(:r :i) :B) sub(:C some(:r and(:A one(:i :j)))) is(not(:A) :j)", "C<B");
}

#[test]
fn a_nominal_class_has_what_its_individual_has_by_cases() {
    assert_entails("sub(:C one(:i)) is(or(:D :E) :i) is(or(:C :F) :i) sub(or(:D :E) :B)", "C<B D<B E<B i:B");
}

#[test]
fn a_chain_passes_through_the_inverse_of_another() {
    assert_entails(
        "rsub(chain(:r :s) :t) rsub(chain(:r :s) :u) rsub(chain(inv(:u) :t) :t) domain(:t not(:A))
         sub(:A some(inv(:s) some(inv(:r) owl:Thing)))",
        "A<Nothing",
    );
}

#[test]
fn everything_is_in_the_domain_of_a_property_above_the_top_one() {
    assert_entails("dsub(owl:topDataProperty :d) ddomain(:d :A)", "Thing<A");
}

#[test]
fn a_blocker_needs_the_range_of_the_edge_that_it_is_copied_under() {
    assert_entails(
        "is(and(some(:u some(:r :C)) some(:u and(not(:B) some(:s :C))) some(:u some(:s :C))) :i)
         sub(:C or(min(2 :v owl:Thing) min(2 :w owl:Thing))) functional(:t)
         range(:s some(:t or(and(min(2 :v owl:Thing) all(inv(:t) all(inv(:s) :B)))
                             and(min(2 :w owl:Thing) all(inv(:t) all(inv(:s) :B))))))",
        "inconsistent",
    );
}

#[test]
fn a_class_reaches_an_individual_through_a_nominal_that_is_only_asserted() {
    assert_entails(
        "sub(:A some(:s :B)) sub(:B value(:r :i)) is(all(inv(:r) one(:j)) :i) is(and(:B or(:C :D)) :j)
         sub(or(:C :D) :E) sub(some(:s :E) :F)",
        "A<F B<E C<E D<E j:B j:E",
    );
}

#[test]
fn a_class_that_is_certain_before_a_merge_stays_certain() {
    assert_entails(
        r#"key(:A list() list(:d)) is(:A :i) is(:A :j) has(:d :i "a") has(:d :j "a") sub(:A or(:B :C))
           sub(or(:B :C) :D)"#,
        "A<D B<D C<D i:A i:D j:A j:D",
    );
}

#[test]
fn a_merge_after_a_choice_keeps_what_was_certain_of_either_individual() {
    assert_entails(
        "key(:C list(:r) list()) is(and(:C value(:r :m)) :j) is(value(:r :m) :k) is(or(and(:C :B) and(:C not(:A))) :k)
         sub(:C or(:D :E)) sub(or(:D :E) :A)",
        "C<A D<A E<A j:C j:B j:A k:C k:B k:A",
    );
}

#[test]
fn the_neighbours_of_a_nominal_are_not_renewed_for_ever() {
    assert_entails(
        "sub(:A and(value(:r :i) some(:s :A))) irreflexive(:s) is(max(4 inv(:r)) :i) is(:A :j)",
        "j:A",
    );
    assert_entails(
        "sub(:A and(value(:r :i) some(:s :A) all(inv(:s) all(inv(:s) one(:k))))) is(max(4 inv(:r)) :i) is(:A :j)",
        "k:A j:A",
    );
}

#[test]
fn a_learnt_complement_can_bring_in_a_nominal() {
    assert_entails(
        "sub(:A or(and(all(:r not(one(:i))) all(:t :C) all(:t :D)) :B)) sub(:A some(:t owl:Thing)) disjoint(:C :D)
         is(not(and(all(:r not(one(:i))) all(:t :C) all(:t :D))) :j)",
        "A<B",
    );
}

#[test]
fn a_domain_of_three_elements_is_searched_within_the_budget() {
    assert_entails(
        "sub(owl:Thing value(:u :i)) is(max(3 inv(:u)) :i) sub(:A some(:s :B)) sub(:C some(:s :A)) sub(:A :C)
         sub(:C or(not(:A) min(2 inv(:r) :C))) rdisjoint(:r :s)",
        "A<B A<C C<A C<B",
    );
}

#[test]
fn all_individuals_agree_on_the_top_data_property() {
    let case = Case::parse("key(:A list() list(owl:topDataProperty)) is(:A :i) is(:A :j) different(:i :j)");
    assert!(check(&case, Depth::Checked).unwrap().facts.contains(&Fact::INCONSISTENT));
}

#[test]
fn a_refuted_data_restriction_gets_no_value_that_would_break_a_key() {
    assert_entails(
        r#"key(owl:Thing list() list(:d)) sub(owl:Thing or(dmax(0 :d xsd:decimal) value(:s :i)))
           has(:d :i "0"^^xsd:integer) has(:d :j "1"^^xsd:integer)"#,
        "",
    );
}

#[test]
fn a_restart_gets_past_the_choices_of_an_endless_path() {
    let case = Case::parse(
        "equiv(:A one(:i :j :k)) different(:i :j :k) different(:l :m :n) functional(:r) injective(:r) functional(:s)
         injective(:s) sub(:A and(some(:r one(:l :m :n)) some(:s one(:l :m :n)))) edge(:t :i :j) edge(:t :j :k)
         equiv(:B value(:r :l)) equiv(:C value(:s :m)) functional(:t) is(max(0 :t) :k) is(value(:r :n) :k)
         sub(not(value(:r :l)) some(:s :D)) sub(value(:s :m) some(:t value(:s :n)))
         is(or(some(:s one(:m :n)) some(:r :D)) :j) edge(:r :j :o) is(or(:D :E) :n)",
    );
    assert!(!check(&case, Depth::Checked).unwrap().facts.contains(&Fact::INCONSISTENT));
}

#[test]
fn what_a_guessed_successor_gains_merges_into_its_predecessor() {
    assert_entails(
        "injective(:r) sub(:A some(:r :B)) sub(:A or(all(:r :E) all(:r :F)))
         sub(and(:B :E) some(inv(:r) :D)) sub(and(:B :F) some(inv(:r) :D))",
        "A<D",
    );
}

#[test]
fn a_guess_that_drops_a_ban_does_not_stand_for_the_core_with_it() {
    assert_entails(
        "sub(:C or(:X min(2 :s and(:Y :Z)))) sub(:C some(:r :B)) sub(:B or(:E :F)) sub(:E all(inv(:r) :K))
         sub(:F all(inv(:r) :L)) sub(:L :K) disjoint(:X :K)",
        "C<K L<K",
    );
}

#[test]
fn a_range_that_is_a_marker_meets_the_other_triggers_of_its_rule() {
    assert_entails(
        "rsub(chain(:s :t) :r) rsub(:r :q) sub(:Z some(:s some(:t :Y))) sub(:A some(:r :B))
         sub(and(some(inv(:r) owl:Thing) some(inv(:q) :A)) :X) sub(some(:r :X) :E)",
        "A<E",
    );
}

#[test]
fn a_marker_comes_back_across_another_role_of_the_same_link() {
    assert_entails(
        "rsub(:q :s) rsub(:r :s) functional(:s) sub(:A and(some(:t :B) all(:t all(:q all(inv(:r) :D)))))
         sub(:B and(some(:q :C) some(:r :C))) disjoint(:B :D) is(:A :i)",
        "inconsistent",
    );
}

#[test]
fn a_node_that_is_its_own_successor_gets_what_was_left_out_of_its_core() {
    assert_entails(
        "sub(:F :D) sub(:A some(inv(:s) :D)) sub(:E some(:r :E)) sub(:G all(inv(:s) value(inv(:r) :i)))
         equiv(:F some(inv(:r) some(:r owl:Thing))) sub(:C and(max(1 :r :F) some(:r :E)))
         equiv(:D some(inv(:r) some(:r :A))) sub(:A some(:r :G)) functional(:r) functional(inv(:r)) rsub(:s :r)",
        "F<D F<A F<G D<F D<A D<G A<F A<D A<G E<F E<D E<A E<G C<F C<D C<A C<E C<G",
    );
}
