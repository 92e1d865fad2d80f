//! Each operator on the smallest input that calls for it, seen through `absorb plan`.

use serde_json::Value;

use crate::Folder;

fn plan(flags: &str, axioms: &[&str]) -> Value {
    Folder::with(axioms).run(format!("plan in.ofn --format json {flags}").trim_end()).exits(0).json()
}

/// Each step as `operator: rule; rule`.
fn steps(plan: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let step = |step: &Value| {
        let rules: Vec<_> = step["after"].as_array().unwrap().iter().map(text).collect();
        format!("{}: {}", text(&step["operator"]), rules.join("; "))
    };
    plan["steps"].as_array().unwrap().iter().map(step).collect()
}

#[track_caller]
fn absorbs(flags: &str, axioms: &[&str], expected: &[&str]) {
    assert_eq!(steps(&plan(flags, axioms)), expected);
}

#[test]
fn names_move_to_the_left() {
    absorbs("", &["SubClassOf(:A :B)"], &["unfold: A SubClassOf B"]);
    absorbs(
        "",
        &["SubClassOf(owl:Thing ObjectUnionOf(ObjectComplementOf(:A) :B))"],
        &["concept-positive: A SubClassOf B"],
    );
    absorbs(
        "",
        &["SubClassOf(ObjectAllValuesFrom(:r :B) :A)"],
        &["concept-negative: not A SubClassOf r some (not B)"],
    );
}

#[test]
fn conjunctions_trigger_at_once_or_in_pairs() {
    let axiom = ["SubClassOf(ObjectIntersectionOf(:A :B :C) :D)"];
    absorbs("", &axiom, &["conjunctive: A and B and C SubClassOf D"]);
    absorbs("--weight conjunctive=2", &axiom, &["binary: A and B SubClassOf _F1; _F1 and C SubClassOf D"]);
}

#[test]
fn existential_conditions_go_back_along_the_role() {
    absorbs(
        "",
        &["SubClassOf(ObjectSomeValuesFrom(:r :A) :B)"],
        &["inverse-direct: A SubClassOf inverse r only B"],
    );
    absorbs(
        "",
        &[
            "SubClassOf(ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :A)) :C)",
            "SubClassOf(ObjectIntersectionOf(:D ObjectSomeValuesFrom(:r :A)) :E)",
        ],
        &[
            "inverse-marker: A SubClassOf inverse r only _F1; B and _F1 SubClassOf C",
            "inverse-marker: D and _F1 SubClassOf E",
        ],
    );
}

#[test]
fn properties_and_individuals_trigger() {
    absorbs(
        "",
        &[
            "SubClassOf(owl:Thing ObjectAllValuesFrom(:r :A))",
            "SubClassOf(owl:Thing ObjectMaxCardinality(2 :r))",
            "SubClassOf(ObjectHasValue(:r :i) :B)",
        ],
        &[
            "range: inverse r some owl:Thing SubClassOf A",
            "domain: r some owl:Thing SubClassOf r max 2",
            "nominal: {i} SubClassOf inverse r only B",
        ],
    );
}

#[test]
fn a_nested_union_gets_a_name() {
    absorbs(
        "",
        &["SubClassOf(:A ObjectAllValuesFrom(:r ObjectUnionOf(ObjectComplementOf(:B) :C)))"],
        &["unfold: B and _F1 SubClassOf C; A SubClassOf r only _F1"],
    );
}

#[test]
fn a_cardinality_is_guarded_by_one_value() {
    let mut axioms = vec!["SubClassOf(ObjectMinCardinality(2 :r :A) :B)", "SubClassOf(:B :C)"];
    axioms
        .extend(["SubClassOf(:C ObjectSomeValuesFrom(:r :D))", "SubClassOf(:D ObjectSomeValuesFrom(:r :B))"]);
    let expected = "partial: A SubClassOf inverse r only _F1; _F1 SubClassOf B or (r max 1 A)";
    assert_eq!(steps(&plan("", &axioms))[0], expected);
}

#[test]
fn a_cardinality_that_many_clauses_share_is_decided_once() {
    let axioms = ["B", "C", "D"].map(|class| {
        format!("SubClassOf(ObjectIntersectionOf(:{class} ObjectExactCardinality(2 :r :A)) :{class}2)")
    });
    let steps = steps(&plan("--strategy cardinality", &axioms.each_ref().map(String::as_str)));
    let first = "cardinality: A SubClassOf inverse r only _F2; _F2 SubClassOf ";
    assert!(steps[0].starts_with(first) && steps[0].contains("(not (r exactly 2 A)) or _F1;"), "{steps:?}");
    assert_eq!(steps[1..], ["cardinality: C and _F1 SubClassOf C2", "cardinality: D and _F1 SubClassOf D2"]);
}

#[test]
fn data_ranges_and_values_trigger() {
    let axioms = ["SubClassOf(ObjectIntersectionOf(:A DataHasValue(:d \"x\")) :B)"];
    absorbs("", &axioms, &["data: A and (d value \"x\") SubClassOf B"]);
    assert_eq!(plan("--strategy domain", &axioms)["steps"][0]["disjuncts"], 3);
}

#[test]
fn a_marker_that_would_run_down_from_a_common_class_is_sent_only_when_asked_for() {
    let mut axioms =
        vec!["SubClassOf(ObjectIntersectionOf(:Rare ObjectSomeValuesFrom(:r :Common)) :C)".to_owned()];
    let plain = steps(&plan("", &[&axioms[0]]));
    assert!(plain[0].starts_with("inverse-marker"), "{plain:?}");
    axioms.extend((0..30).map(|n| {
        format!(
            "SubClassOf(:W{n} ObjectIntersectionOf(:Common ObjectSomeValuesFrom(ObjectInverseOf(:r) :P{n})))"
        )
    }));
    let axioms: Vec<_> = axioms.iter().map(String::as_str).collect();
    let rules =
        "Rare SubClassOf r only _F2; Common and _F2 SubClassOf inverse r only _F1; Rare and _F1 SubClassOf C";
    assert_eq!(steps(&plan("", &axioms))[0], format!("guarded-marker: {rules}"));
    for flags in ["--strategy greedy", "--disable horn-pricing"] {
        assert_eq!(steps(&plan(flags, &axioms))[0], plain[0]);
    }
}

#[test]
fn a_wide_union_is_planned_within_the_budget() {
    let cases: Vec<_> = (0..3000).map(|case| format!(":C{case}")).collect();
    let plan = plan("", &[&format!("EquivalentClasses(:A ObjectUnionOf({}))", cases.join(" "))]);
    assert!(plan["expanded_states"].as_u64() < Some(10), "a state of a wide clause must count as many");
    assert_eq!(plan["remaining"], 0);
}

const DEFINITION: &str = "EquivalentClasses(:A ObjectIntersectionOf(:B ObjectAllValuesFrom(:r :C)))";
const MEMBERS: &str = "SubClassOf(ObjectUnionOf(:B1 :B2 :B3 :B4) :B)";

#[test]
fn a_definition_is_kept_with_a_marker_and_split_on_demand() {
    let kept = plan("", &[DEFINITION, MEMBERS]);
    assert_eq!((&kept["operators"]["equivalence"], &kept["split_definitions"]), (&2.into(), &0.into()));
    assert_eq!(kept["names"][0]["reading"], "defined");
    let split = plan("", &[DEFINITION, MEMBERS, "SubClassOf(:A ObjectSomeValuesFrom(:s :C))"]);
    assert_eq!((&split["operators"]["equivalence"], &split["split_definitions"]), (&Value::Null, &1.into()));
}

#[test]
fn a_definition_is_pieced_together_but_never_from_a_cycle() {
    let halves = |filler| {
        let body = format!("ObjectAllValuesFrom(:r {filler})");
        plan(
            "--task consistent --strategy equivalence",
            &[&format!("SubClassOf(:A {body})"), &format!("SubClassOf({body} :A)")],
        )
    };
    assert_eq!(halves(":C")["operators"]["equivalence"], 2);
    assert_eq!(halves(":A")["operators"]["equivalence"], Value::Null);
}

#[test]
fn synonyms_and_told_cycles_share_a_name() {
    let axioms = ["EquivalentClasses(:A :B)", "SubClassOf(:B :C)", "SubClassOf(:C :D)", "SubClassOf(:D :B)"];
    assert_eq!((&plan("", &axioms)["synonyms"], &plan("", &axioms)["axioms"]), (&3.into(), &0.into()));
    assert_eq!(plan("--disable told-cycles", &axioms)["synonyms"], 1);
    assert_eq!(plan("--disable synonyms,told-cycles", &axioms)["axioms"], 5);
}

/// `X` is needed both ways, and its two rules with `E` have a resolvent that is no tautology.
const TWO_WAY: [&str; 5] = [
    "SubClassOf(ObjectComplementOf(:X) ObjectSomeValuesFrom(:r :P))",
    "SubClassOf(ObjectComplementOf(:X) ObjectSomeValuesFrom(:s :P))",
    "SubClassOf(:X ObjectUnionOf(ObjectAllValuesFrom(:r ObjectComplementOf(:P)) ObjectSomeValuesFrom(:t :Q)))",
    "EquivalentClasses(:Bare ObjectAllValuesFrom(:s owl:Nothing))",
    "SubClassOf(:Test ObjectIntersectionOf(:Bare ObjectSomeValuesFrom(:r :P) ObjectAllValuesFrom(:t owl:Nothing)))",
];

#[test]
fn a_name_triggers_both_ways_with_its_resolvents() {
    let folder = Folder::with(&TWO_WAY);
    for strategy in ["enhanced", "extended"] {
        let flags = format!("--strategy {strategy} --weight general=1000");
        let plan = folder.run(&format!("plan in.ofn --format json --task sat Test {flags}")).exits(0).json();
        assert_eq!(plan["names"][0]["reading"], "resolved", "{plan:#}");
        assert_eq!(plan["other_rules"].as_array().unwrap().len(), 1, "{plan:#}");
        folder.run(&format!("sat in.ofn Test {flags}")).exits(1);
    }
}

#[test]
fn el_input_gets_no_choice() {
    let axioms = [
        "EquivalentClasses(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r ObjectIntersectionOf(:C ObjectSomeValuesFrom(:s :D)))))",
        "DisjointClasses(ObjectSomeValuesFrom(:r :A) ObjectSomeValuesFrom(:s ObjectIntersectionOf(:B :C)) :D)",
        "EquivalentClasses(ObjectHasValue(:r :i) ObjectIntersectionOf(:E ObjectHasSelf(:s)))",
        "ObjectPropertyRange(:r :C)",
    ];
    for flags in [
        "",
        "--strategy greedy",
        "--task consistent",
        "--weight critical=0 --weight branch=0 --weight marker=999",
    ] {
        let plan = plan(flags, &axioms);
        assert_eq!((&plan["el"], &plan["remaining"]), (&true.into(), &0.into()));
        assert!(steps(&plan).iter().all(|step| !step.contains(" or ")), "{plan:#}");
    }
}

#[test]
fn the_logic_is_named() {
    let cases: [(&[&str], &str); 6] = [
        (&["SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "SubObjectPropertyOf(:r :s)"], "ELH"),
        (&["DisjointClasses(:A :B)", "TransitiveObjectProperty(:r)"], "EL++"),
        (&["SubClassOf(:A ObjectAllValuesFrom(:r :B))", "InverseFunctionalObjectProperty(:r)"], "Horn-ALCIF"),
        (&["SubClassOf(ObjectAllValuesFrom(:r :B) :A)"], "ALC"),
        (
            &[
                "SubClassOf(:A ObjectMaxCardinality(2 :s))",
                "TransitiveObjectProperty(:r)",
                "SubClassOf(:A ObjectOneOf(:i))",
            ],
            "SON",
        ),
        (
            &[
                "SubClassOf(ObjectMinCardinality(2 :s :B) :A)",
                "IrreflexiveObjectProperty(:s)",
                "FunctionalDataProperty(:d)",
            ],
            "SRQ(D)",
        ),
    ];
    for (axioms, name) in cases {
        assert_eq!(plan("", axioms)["expressivity"], name);
    }
}
