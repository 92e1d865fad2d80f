//! The reasoning commands and their answers.

use serde_json::json;

use crate::Folder;

const DIAMOND: [&str; 7] = [
    "SubClassOf(:Bottom ObjectIntersectionOf(:Left :Right))",
    "SubClassOf(:Leaf :Bottom)",
    "SubClassOf(:Leaf :Left)",
    "EquivalentClasses(:Right :Rechts)",
    "SubClassOf(:Empty ObjectIntersectionOf(:Left ObjectComplementOf(:Left)))",
    "ClassAssertion(:Bottom :b) Declaration(NamedIndividual(:loner)) ClassAssertion(:Leaf _:nameless)",
    "AnnotationAssertion(rdfs:label :Left \"on the left\")",
];

#[test]
fn the_tree_shows_labels_equivalents_and_each_subtree_once() {
    let tree = "\
owl:Thing
  Rechts = Right
    Bottom
      Leaf
  on the left
    Bottom ...
owl:Nothing
  = Empty
";
    Folder::with(&DIAMOND).run("classify in.ofn").exits(0).prints(tree).says("1 class is unsatisfiable");
}

#[test]
fn the_written_hierarchy_is_direct_and_reads_back_in_every_owl_syntax() {
    let folder = Folder::with(&DIAMOND);
    folder.write_axioms("wanted.ofn", &["SubClassOf(:Leaf :Rechts)", "SubClassOf(:Empty owl:Nothing)"]);
    for file in ["out.ofn", "out.owx", "out.owl", "out.ttl"] {
        folder.run(&format!("classify in.ofn -o {file}")).exits(0).prints("");
        folder.run(&format!("entails {file} wanted.ofn")).exits(0);
        folder.run(&format!("entails in.ofn {file}")).exits(0);
    }
    let written = folder.read("out.ofn");
    assert_eq!(written.lines().filter(|line| line.contains("Leaf")).count(), 1, "{written}");
    folder.run("classify in.ofn --format functional").prints(&written);
}

#[test]
fn the_answer_is_the_same_under_any_strategy_switch_or_thread_count() {
    let folder = Folder::new();
    let classify = |flags: &str| folder.run(&format!("classify examples/bikes-draft.ofn {flags}")).exits(0);
    let expected = classify("--threads 1").stdout;
    let table = folder.run("optimisations").exits(0).stdout;
    let all: Vec<_> = table.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(all.contains(&"saturation"));
    for flags in ["--threads 3", "--strategy greedy", &format!("--disable {}", all[..4].join(","))] {
        classify(flags).prints(&expected);
    }
}

#[test]
fn a_disabled_optimisation_does_no_work() {
    let counter = |flags: &str| {
        let stats = Folder::with(&DIAMOND).run(&format!("classify in.ofn --stats{flags}")).exits(0).stderr;
        let line = stats.lines().find(|line| line.starts_with("saturation-facts")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap()
    };
    assert!(counter("") > 0);
    assert_eq!(counter(" --disable saturation"), 0);
}

#[test]
fn stats_give_time_and_memory_by_phase() {
    let run = Folder::with(&DIAMOND).run("classify in.ofn --stats --quiet").exits(0);
    for phase in ["reading", "planning", "writing", "total"] {
        let line = run.stderr.lines().find(|line| line.starts_with(phase)).expect(phase);
        let figures: Vec<f64> =
            line.split_whitespace().skip(1).map(|figure| figure.parse().unwrap()).collect();
        assert!(figures.len() == 2 && figures[1] > 0.0, "{line}");
    }
    assert!(!run.stderr.contains("warning"));
}

#[test]
fn realize_gives_direct_or_all_types_of_named_individuals() {
    let folder = Folder::with(&DIAMOND);
    folder.run("realize in.ofn").exits(0).prints("b: Bottom\nloner: owl:Thing\n");
    folder
        .run("realize in.ofn --all-types")
        .prints("b: 'on the left', Bottom, Rechts, Right\nloner: owl:Thing\n");
    folder.run("realize in.ofn --all-types -o types.ofn").exits(0);
    assert_eq!(folder.read("types.ofn").matches("ClassAssertion(").count(), 5);
}

#[test]
fn a_class_is_named_in_any_of_four_ways() {
    let folder = Folder::with(&DIAMOND);
    for class in ["urn:t#Left", ":Left", "Left", "on the left"] {
        folder.run_with(&["sat", "in.ofn", class]).exits(0).prints("satisfiable\n");
    }
    folder.run("sat in.ofn Empty").exits(1).prints("unsatisfiable\n");
    folder.run("sat in.ofn Botom").exits(2).prints("").says("Bottom");
}

#[test]
fn several_files_are_merged_and_inconsistency_is_status_one() {
    let folder = Folder::with(&DIAMOND);
    folder.write_axioms("more.ofn", &["ClassAssertion(:Empty :e)"]);
    folder.run("consistent in.ofn").exits(0).prints("consistent\n");
    folder.run("consistent in.ofn more.ofn").exits(1).prints("inconsistent\n");
    folder.run("sat in.ofn more.ofn Leaf").exits(1).prints("unsatisfiable\n").says("inconsistent");
    for command in ["classify", "realize"] {
        folder.run(&format!("{command} in.ofn more.ofn -o out.ofn")).exits(1).prints("").says("inconsistent");
    }
    folder.run("query in.ofn more.ofn Leaf").exits(1).prints("").says("inconsistent");
    assert_eq!(folder.files(), ["in.ofn", "more.ofn"]);
}

#[test]
fn entails_names_the_axiom_that_does_not_follow() {
    let folder = Folder::with(&DIAMOND);
    folder.write_axioms(
        "no.ofn",
        &["SubClassOf(:Leaf :Bottom)", "SubClassOf(:Leaf :Right)", "SubClassOf(:Right :Leaf)"],
    );
    folder.run("entails in.ofn no.ofn").exits(1).prints("not entailed\n").says("Right SubClassOf Leaf");
}

#[test]
fn a_conclusion_in_rdf_takes_the_kinds_of_its_names_from_the_premise() {
    let folder = Folder::with(&["SymmetricObjectProperty(:r)", "ObjectPropertyAssertion(:r :a :b)"]);
    let ask = |triple: &str| {
        let text = format!(
            "@prefix : <urn:t#> . {triple} . :a <http://www.w3.org/2000/01/rdf-schema#comment> 'new' ."
        );
        std::fs::write(folder.path("conclusion.ttl"), text).unwrap();
        folder.run("entails in.ofn conclusion.ttl")
    };
    ask(":b :r :a").exits(0).prints("entailed\n");
    ask(":b :r [ :r :b ]").exits(0);
    ask(":b :r :b").exits(1);
}

#[test]
fn properties_get_trees_and_axioms_of_their_own() {
    let folder = Folder::with(&[
        "SubObjectPropertyOf(ObjectInverseOf(:r) ObjectInverseOf(:s))",
        "SubDataPropertyOf(:d :e)",
    ]);
    let trees = "owl:Thing\n\nowl:topObjectProperty\n  s\n    r\n\nowl:topDataProperty\n  e\n    d\n";
    folder.run("classify in.ofn --properties").exits(0).prints(trees);
    folder.run("classify in.ofn --properties -o out.ofn").exits(0);
    folder.run("entails out.ofn in.ofn").exits(0);
}

#[test]
fn query_lists_each_relation() {
    let folder = Folder::with(&DIAMOND);
    let query =
        |flags: &[&str]| folder.run_with(&[&["query", "in.ofn", "'on the left' and Right"], flags].concat());
    query(&[]).exits(0).prints("equivalents: none\nsubclasses:\n  Bottom\n  Leaf\n");
    query(&["--subclasses", "--direct", "--format", "iris"]).prints("urn:t#Bottom\n");
    query(&["--superclasses", "--direct"]).prints("Rechts\nRight\non the left\n");
    let expected = json!({ "instances": [{ "iri": "urn:t#b", "label": null }] });
    assert_eq!(query(&["--instances", "--format", "json"]).json(), expected);
    folder.run_with(&["query", "in.ofn", "Left and Rihgt"]).exits(2).says("`Right`");
    folder.run_with(&["query", "in.ofn", "on the lfet"]).exits(2).says("`on the left`");
}
