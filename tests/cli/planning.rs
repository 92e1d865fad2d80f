//! `absorb plan`, `absorb compare` and `absorb rewrite`.

#[path = "../../benches/planning/generators.rs"]
pub mod generators;

use std::fs;

use crate::Folder;

const MIXED: [&str; 5] = [
    "SubClassOf(:Tandem ObjectIntersectionOf(:Bike ObjectSomeValuesFrom(:part :Pedal)))",
    "EquivalentClasses(:Pedalled ObjectIntersectionOf(:Bike ObjectSomeValuesFrom(:part :Pedal)))",
    "SubClassOf(ObjectAllValuesFrom(:part :Steel) ObjectSomeValuesFrom(:finish :Paint))",
    "EquivalentClasses(:Plain ObjectIntersectionOf(:Bike ObjectMaxCardinality(1 :finish)))",
    "SubClassOf(:Racer ObjectIntersectionOf(:Tandem ObjectAllValuesFrom(:finish owl:Nothing)))",
];

pub fn generated(text: &str) -> Folder {
    let folder = Folder::new();
    fs::write(folder.path("in.ofn"), text).unwrap();
    folder
}

#[test]
fn a_plan_fits_a_screen_and_names_what_stays_general() {
    let text = Folder::with(&MIXED).run("plan in.ofn").exits(0).stdout;
    assert!(text.lines().count() <= 40, "{text}");
    let costliest = text.split("Costliest axioms").nth(1).unwrap();
    assert!(costliest.lines().nth(2).unwrap().ends_with("in.ofn:4: a choice of 2 at every node"), "{text}");
    assert!(
        text.contains("in.ofn:4: nothing in it can trigger a rule") && text.contains("proved optimal"),
        "{text}"
    );
}

#[test]
fn a_verbose_plan_shows_before_after_and_what_lost() {
    let text = Folder::with(&MIXED).run("plan in.ofn --verbose").exits(0).stdout;
    for line in [
        "  before  Bike and (part some Pedal) SubClassOf Pedalled",
        "  after   Pedal SubClassOf inverse part only _F1",
    ] {
        assert!(text.lines().any(|shown| shown == line), "{text}");
    }
    assert!(
        text.contains("lost  concept-negative on not Pedalled") && text.contains("needs Pedalled negative"),
        "{text}"
    );
}

#[test]
fn the_json_report_adds_up() {
    let plan = Folder::with(&MIXED).run("plan in.ofn --format json").exits(0).json();
    let sum =
        |key: &str| plan[key].as_array().unwrap().iter().map(|it| it["cost"].as_f64().unwrap()).sum::<f64>();
    let taken: u64 =
        plan["operators"].as_object().unwrap().values().map(|count| count.as_u64().unwrap()).sum();
    assert_eq!(
        (plan["axioms"].as_u64(), plan["steps"].as_array().unwrap().len() as u64),
        (Some(taken), taken)
    );
    assert!((sum("steps") + sum("names") - plan["cost"].as_f64().unwrap()).abs() < 1e-6);
    assert_eq!(
        (&plan["remaining"], &plan["optimal"], &plan["lower_bound"]),
        (&1.into(), &true.into(), &plan["cost"])
    );
    assert!(plan["planning_ms"].is_number());
}

#[test]
fn labels_stay_text() {
    let label = r#"AnnotationAssertion(rdfs:label :A "</script><img src=x> \"&lt; \\N")"#;
    let folder = Folder::with(&[label, "SubClassOf(:A ObjectUnionOf(:B :C))"]);
    let profile = folder.run("profile in.ofn --format html").exits(0).stdout;
    assert!(!profile.contains("<img") && profile.contains("&lt;img"), "{profile}");
    folder.run("plan in.ofn -o plan.html").exits(0).prints("");
    let page = folder.read("plan.html");
    assert!(
        !page.contains("<img") && page.contains("&lt;img") && page.matches("</script>").count() == 2,
        "{page}"
    );
    assert!(!page.contains("http"), "the page must need no network");
    let graph = folder.run("plan in.ofn --format dot").exits(0).stdout;
    let unescaped = graph.replace("\\\\", "").replace("\\\"", "");
    assert!(
        unescaped.lines().all(|line| line.matches('"').count() % 2 == 0) && !unescaped.contains("\\N"),
        "{graph}"
    );
    assert!(graph.contains("&amp;lt;"), "{graph}");
}

#[test]
fn absorb_or_death_is_absorbed_whole_by_either_search_and_not_greedily() {
    let folder = generated(&generators::absorb_or_death(3));
    let plan = |flags| folder.run(&format!("plan in.ofn --format json {flags}")).exits(0).json();
    let (scalable, ordinary) = (plan("--search scalable"), plan("--search ordinary"));
    assert_eq!(
        (&scalable["remaining"], &scalable["optimal"], &scalable["components"]),
        (&0.into(), &true.into(), &3.into())
    );
    assert_eq!((&ordinary["cost"], &ordinary["optimal"]), (&scalable["cost"], &true.into()));
    assert_eq!(plan("--strategy greedy")["remaining"], 6);
}

#[test]
fn a_disguised_horn_terminology_is_found_out_even_without_a_search() {
    let folder = generated(&generators::disguised_horn(200));
    let plan = folder.run("plan in.ofn --task sat Goal --format json --budget 0").exits(0).json();
    assert!(plan["steps"].as_array().unwrap().iter().all(|step| step["disjuncts"].as_u64() <= Some(1)));
    assert_eq!((&plan["expanded_states"], &plan["optimal"]), (&0.into(), &false.into()));
    assert!(plan["lower_bound"].as_f64() < plan["cost"].as_f64());
}

#[test]
fn markers_give_way_to_choices_where_guesses_are_dear() {
    let folder = generated(&generators::circuit(16, 10));
    let sends_markers = |flags| {
        folder.run(&format!("plan in.ofn --task sat Goal -v {flags}")).exits(0).stdout.contains("_F1")
    };
    assert!(sends_markers("--disable torn-names") && !sends_markers("--weight guess=10000"));
}

#[test]
fn weights_come_from_a_file_and_from_flags() {
    let folder = Folder::with(&["SubClassOf(ObjectIntersectionOf(:A :B) :C)"]);
    fs::write(folder.path("good.toml"), "[operators]\nbinary = 3\n").unwrap();
    fs::write(folder.path("bad.toml"), "branch = 3\nbinery = 3\n").unwrap();
    let operator = |flags| {
        folder.run(&format!("plan in.ofn --format json {flags}")).exits(0).json()["steps"][0]["operator"]
            .clone()
    };
    assert_eq!(operator("--weights good.toml"), "conjunctive");
    assert_eq!(operator("--weights good.toml --weight binary=0.5"), "binary");
    folder.run("plan in.ofn --weights bad.toml").exits(2).says("bad.toml:2: unknown weight `binery`");
    folder.run("plan in.ofn --weights none.toml").exits(2).says("cannot read none.toml");
    folder.run("classify in.ofn --weight branch=-1").exits(2).says("must be a number from 0");
}

#[test]
fn bad_usage_is_refused() {
    let folder = Folder::with(&MIXED);
    folder.run("plan --task consistent in.ofn").exits(0);
    folder.run("plan --task consistent").exits(2).says("no FILE");
    folder.run("plan in.ofn --task sat").exits(2).says("needs a CLASS");
    folder.run("compare in.ofn --task prove").exits(2).says("unknown task");
    folder.run("compare in.ofn --task sat Tandom").exits(2).says("Tandem");
    folder.run("compare in.ofn --strategies best").exits(2).says("unknown strategy");
    folder.run("plan in.ofn -o plan.pdf").exits(2).says("--format");
    folder.run("rewrite in.ofn -o in.ofn").exits(2);
    assert_eq!(folder.files(), ["in.ofn"]);
}

#[test]
fn all_strategies_are_compared_in_every_format() {
    let folder = Folder::with(&MIXED);
    let report = folder.run("compare in.ofn --limit 600 --format json").exits(0).json();
    let runs = report["strategies"].as_array().unwrap();
    let (none, planned) = (&runs[0], &runs[runs.len() - 1]);
    assert_eq!(
        (&none["strategy"], &planned["strategy"], &report["agree"]),
        (&"none".into(), &"planned".into(), &true.into())
    );
    assert!(runs.iter().all(|run| run["answer"] == planned["answer"] && run["cost"].as_f64() >= planned["cost"].as_f64()));
    assert!(none["branches"].as_u64() > planned["branches"].as_u64());
    let csv = folder.run("compare in.ofn --limit 600 --task sat Racer --format csv").exits(0).stdout;
    assert_eq!(csv.lines().filter(|line| line.ends_with(",true,satisfiable")).count(), runs.len());
    assert!(
        folder.run("compare in.ofn --limit 600 --task consistent").exits(0).stdout.contains("they agree")
    );
    folder.run("compare in.ofn --limit 600 --strategies greedy,planned -o chart.html").exits(0);
    assert_eq!(folder.read("chart.html").matches("class=\"bar\"").count(), 4);
}

#[test]
fn a_strategy_past_its_limit_has_no_answer() {
    let folder = generated(&generators::absorb_or_death(2000));
    let run = folder
        .run("compare in.ofn --strategies none --limit 0.001 --format json")
        .exits(3)
        .says("no strategy finished");
    assert_eq!(
        (&run.json()["strategies"][0]["finished"], &run.json()["strategies"][0]["answer"]),
        (&false.into(), &().into())
    );
}

#[test]
fn a_rewritten_ontology_entails_the_original_and_no_more_about_its_names() {
    let more = [
        "SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty :Racer) :Seen)",
        "SubClassOf(ObjectIntersectionOf(:Bike DataSomeValuesFrom(:gears xsd:integer)) ObjectExactCardinality(1 :chain :Steel))",
        "FunctionalDataProperty(:gears) HasKey(:Bike () (:gears)) ClassAssertion(:Racer :mine)",
    ];
    let folder = Folder::with(&[&MIXED[..], &more].concat());
    let hierarchy = |file: &str| {
        let pairs = ["Pedalled", "Plain", "Seen", "Bike", "Tandem", "Racer"].map(|class| {
            let found = folder.run(&format!("query {file} {class} --subclasses")).exits(0).stdout;
            found.lines().filter(|line| !line.contains("_F")).collect::<Vec<_>>().join(" ")
        });
        pairs.join("\n")
    };
    for (strategy, out) in [("planned", "out.ofn"), ("binary", "out.owx"), ("none", "out.ttl")] {
        folder.run(&format!("rewrite in.ofn --strategy {strategy} -o {out}")).exits(0);
        folder.run(&format!("entails {out} in.ofn")).exits(0);
        assert_eq!(hierarchy(out), hierarchy("in.ofn"));
    }
    // Fresh names of a second round must not be those of the first.
    folder.run("rewrite out.ofn --weight conjunctive=2 -o twice.ofn").exits(0);
    assert_eq!(hierarchy("twice.ofn"), hierarchy("in.ofn"));
}

#[cfg(unix)]
#[test]
fn the_walkthrough_finds_the_costly_axioms_and_its_fix_keeps_the_hierarchy() {
    let page = fs::read_to_string("docs/walkthrough.md").unwrap();
    let fix = page.lines().find(|line| line.starts_with("sed ")).unwrap();
    let folder = Folder::new();
    folder.shell(&format!("sh examples/catalogue.sh 300 3 > catalogue.ofn && {fix}")).exits(0);
    let slow = folder.run("profile catalogue.ofn").exits(0).stdout;
    assert!(slow.contains("catalogue.ofn:3: needs Meets1 negative"), "{slow}");
    assert!(folder.run("plan fixed.ofn").exits(0).stdout.contains("Names that are not positive: 0."));
    folder.run("classify catalogue.ofn -o before.ofn").exits(0);
    folder.run("entails fixed.ofn before.ofn").exits(0);
}

#[test]
fn a_rewritten_ontology_has_its_negative_names_turned_round() {
    let folder = Folder::with(&["SubClassOf(ObjectAllValuesFrom(:r :A) :A)"]);
    let expected = "A EquivalentTo not _Not1\n_Not1 SubClassOf r some _Not1\n";
    folder.run("rewrite in.ofn --task consistent").exits(0).prints(expected);
    folder.run("rewrite in.ofn -o out.ofn").exits(0);
    folder.run("entails out.ofn in.ofn").exits(0);
}
