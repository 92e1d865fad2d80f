//! Pre-models written by hand, each accepted as it is and rejected with one thing changed.

use absorb_checker::{Checker, Child, Node, Place, PreModel, Reference, Rejection};
use absorb_fixtures::*;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{AxiomId, ClassId, Control, IndividualId, ObjectPropertyId, Role};

/// The five individuals come first, each with a root of its own.
const FIRST: u32 = 5;

fn id(class: &ClassExpr) -> ClassId {
    let ClassExpr::Class(class) = class else { panic!("not a name") };
    *class
}

fn node(place: Place, classes: &[ClassExpr], children: &[(Role, u32, u32)]) -> Node {
    let child =
        |&(role, target, copies): &(Role, u32, u32)| Child { roles: [role][..].into(), target, copies };
    Node {
        place,
        classes: classes.iter().map(id).collect(),
        children: children.iter().map(child).collect(),
        ..Node::default()
    }
}

fn model(others: impl IntoIterator<Item = Node>) -> PreModel {
    let individual = |id| Node { individuals: vec![IndividualId(id)], ..node(Place::Root, &[], &[]) };
    PreModel { nodes: (0..FIRST).map(individual).chain(others).collect() }
}

fn check(axioms: &[Axiom], definitions: &[(ClassId, ClassExpr)], model: &PreModel) -> Result<(), Rejection> {
    Checker::new(&ontology(axioms.to_vec()), |_| true, definitions)?
        .check(model, &Control::default())
        .map(drop)
}

fn accepts(axiom: Axiom, model: &PreModel) -> bool {
    match check(&[axiom], &[], model) {
        Err(Rejection::Axiom { .. }) => false,
        other => other.map(|()| true).unwrap(),
    }
}

#[test]
fn a_rejection_names_the_axiom_and_the_node() {
    let model = model([node(Place::Start, &[A, B], &[(R, 6, 1)]), node(Place::Inner, &[A], &[])]);
    let rejection = check(&[sub(B, A), sub(A, B)], &[], &model);
    assert_eq!(rejection, Err(Rejection::Axiom { axiom: AxiomId(1), node: 6 }));
}

#[test]
fn a_cycle_of_children_is_an_endless_path_and_no_loop() {
    let model = model([node(Place::Start, &[A], &[(R, 6, 1)]), node(Place::Inner, &[B], &[(R, 6, 1)])]);
    assert!(accepts(Axiom::InverseFunctionalObjectProperty(R), &model));
    assert!(accepts(Axiom::AsymmetricObjectProperty(R), &model));
    assert!(accepts(sub(B, some(R.inverse(), THING)), &model));
    assert!(!accepts(sub(B, ClassExpr::HasSelf(R)), &model));
    assert!(!accepts(sub(B, some(R.inverse(), A)), &model), "only the first element has such a parent");
    assert!(!accepts(sub(B, all(R.inverse(), B)), &model), "the first element has another parent");
}

#[test]
fn copies_and_the_parent_are_counted() {
    let model = model([
        node(Place::Start, &[A], &[(R, 6, 700)]),
        node(Place::Inner, &[B], &[(R.inverse(), 7, 2)]),
        node(Place::Inner, &[], &[]),
    ]);
    for (class, role, count) in [(A, R, 700), (B, R.inverse(), 3)] {
        let exactly = |count| sub(class.clone(), ClassExpr::ExactCardinality(count, role, THING.into()));
        assert_eq!(
            [count - 1, count, count + 1].map(|count| accepts(exactly(count), &model)),
            [false, true, false]
        );
    }
}

#[test]
fn a_root_counts_every_element_of_a_node_that_refers_to_it() {
    let mut model = model([node(Place::Start, &[A], &[(S, 5, 1)])]);
    model.nodes[5].references.push(Reference { target: 0, role: R });
    assert!(accepts(sub(A, some(R, one(I))), &model));
    assert!(!accepts(member(I, at_most(1000, R.inverse(), A)), &model));
    assert!(accepts(member(I, at_most(1, R.inverse(), B)), &model));
}

#[test]
fn a_borrowed_element_may_be_the_borrower_itself() {
    let mut model = model([node(Place::Start, &[A], &[])]);
    model.nodes[5].references.push(Reference { target: 5, role: R });
    assert!(accepts(sub(A, some(R, A)), &model));
    assert!(!accepts(Axiom::IrreflexiveObjectProperty(R), &model));
    assert!(!accepts(Axiom::AsymmetricObjectProperty(R), &model));
}

#[test]
fn chains_run_up_and_down_the_trees() {
    let model = model([
        node(Place::Start, &[], &[(R, 6, 1), (S, 7, 1)]),
        node(Place::Inner, &[A], &[]),
        node(Place::Inner, &[B], &[]),
    ]);
    let (chain, apart) = (Axiom::SubPropertyChainOf([R.inverse(), S].into(), T), sub(A, all(T, not(B))));
    assert!(accepts(apart.clone(), &model));
    assert!(check(&[chain, apart], &[], &model).is_err());
}

#[test]
fn the_top_property_reaches_everything_and_the_bottom_one_nothing() {
    let mut model = model([node(Place::Start, &[A], &[])]);
    assert!(accepts(member(I, some(ObjectPropertyId::TOP.role(), A)), &model));
    assert!(!accepts(member(I, all(ObjectPropertyId::TOP.role(), not(A))), &model));
    model.nodes[5].loops.push(R);
    assert!(check(&[sub_role(R, ObjectPropertyId::BOTTOM.role())], &[], &model).is_err());
}

#[test]
fn a_defined_class_may_differ_among_the_elements_of_a_node() {
    let model = model([node(Place::Start, &[B], &[(R, 6, 1)]), node(Place::Inner, &[C], &[(R, 6, 1)])]);
    let definitions = [(id(&A), and([C, some(R.inverse(), B)]))];
    let halves = [sub(A, some(R.inverse(), B)), sub(and([some(R.inverse(), B), C]), A)];
    assert_eq!(check(&halves, &definitions, &model), Ok(()));
    assert!(check(&[sub(C, A)], &definitions, &model).is_err());
    assert!(check(&[sub(A, NOTHING)], &definitions, &model).is_err());
    assert!(matches!(check(&[], &[(id(&A), not(A))], &model), Err(Rejection::Malformed { .. })));
}

#[test]
fn a_key_is_broken_only_by_named_members_with_a_named_value() {
    let key = Axiom::HasKey(A.into(), [R].into(), [].into());
    let mut model = model([node(Place::Root, &[], &[])]);
    for (target, holds) in [(FIRST, true), (M.0, false)] {
        for node in &mut model.nodes[..2] {
            (node.classes, node.references) = (vec![id(&A)], vec![Reference { target, role: R }]);
        }
        assert_eq!(accepts(key.clone(), &model), holds);
    }
}

#[test]
fn data_values_are_tested_against_the_ranges() {
    let program = compile([member(I, and([value(P, 1), value(P, 2)]))]);
    let told = program.individuals.concepts(I).iter().flat_map(|&both| program.implied(both));
    let constraints: Vec<_> = told.filter_map(|&concept| program.data_constraint(concept)).collect();
    let mut model = model([]);
    model.nodes[0].values = program.data.witness(&constraints, None).unwrap().unwrap();
    assert!(accepts(member(I, value(P, 2)), &model));
    assert!(!accepts(member(I, value(P, 3)), &model));
    assert!(!accepts(functional_data(P), &model));
}

#[test]
fn a_pre_model_without_an_unravelling_is_refused() {
    let unreachable = model([node(Place::Inner, &[], &[(R, 5, 1)])]);
    let root_as_child = model([node(Place::Start, &[], &[(R, 0, 1)])]);
    let mut nameless = model([]);
    nameless.nodes[0].individuals.clear();
    for model in [unreachable, root_as_child, nameless] {
        assert!(matches!(check(&[], &[], &model), Err(Rejection::Malformed { .. })));
    }
}
