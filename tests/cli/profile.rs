//! `absorb profile`.

use crate::Folder;
use crate::planning::{generated, generators};

/// A hierarchy of 200 parts, one covering that they all inherit, and one that only a spare has.
fn parts() -> Folder {
    let mut axioms = vec![
        "SubClassOf(:Spare ObjectUnionOf(:Old :New))".to_owned(),
        "SubClassOf(:Part0 ObjectUnionOf(ObjectSomeValuesFrom(:madeOf :Steel) ObjectSomeValuesFrom(:madeOf :Wood)))".to_owned(),
    ];
    axioms.extend((1..200).map(|part| format!("SubClassOf(:Part{part} :Part{})", part / 2)));
    Folder::with(&axioms.iter().map(String::as_str).collect::<Vec<_>>())
}

/// `holes + 1` pigeons in `holes` holes, which no search refutes soon, beside an axiom that is harmless.
fn pigeons(holes: usize) -> Folder {
    let mut axioms = vec!["SubClassOf(:Harmless ObjectUnionOf(:Old :New))".to_owned()];
    for pigeon in 0..=holes {
        let places: Vec<_> = (0..holes).map(|hole| format!(":P{pigeon}H{hole}")).collect();
        axioms.push(format!("SubClassOf(:Loft ObjectUnionOf({}))", places.join(" ")));
    }
    for hole in 0..holes {
        let rivals: Vec<_> = (0..=holes).map(|pigeon| format!(":P{pigeon}H{hole}")).collect();
        axioms.push(format!("DisjointClasses({})", rivals.join(" ")));
    }
    Folder::with(&axioms.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn the_axiom_that_makes_the_work_comes_first_with_its_line_and_advice() {
    let folder = parts();
    let profile = folder.run("profile in.ofn --format json").exits(0).json();
    let (first, second) = (&profile["axioms"][0], &profile["axioms"][1]);
    assert!(first["axiom"].as_str().unwrap().starts_with("Part0 SubClassOf"), "{profile:#}");
    assert_eq!(first["line"].as_u64(), second["line"].as_u64().map(|line| line + 1), "{profile:#}");
    assert!(first["steps"].as_u64() > second["steps"].as_u64().map(|steps| 20 * steps));
    let text = folder.run("profile in.ofn").exits(0).stdout;
    assert!(
        text.contains(&format!("in.ofn:{}: unfold, a choice of 2\n         try: say it of", first["line"])),
        "{text}"
    );
    assert_eq!(folder.run("profile in.ofn --threads 4").stdout, text);
}

#[test]
fn every_step_is_accounted_for() {
    let run = parts().run("profile in.ofn --format json --stats").exits(0);
    let counter = |name: &str| -> u64 {
        let mut lines = run.stderr.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        lines.find(|words| words.first() == Some(&name)).map_or(0, |words| words[1].parse().unwrap())
    };
    let events: u64 = ["saturation-nodes", "tests", "nodes", "branches", "clashes"].map(counter).iter().sum();
    assert_eq!(run.json()["steps"], counter("saturation-facts") + counter("facts") + 10 * events);
}

#[test]
fn a_run_that_the_time_limit_ends_still_has_a_profile() {
    let folder = pigeons(14);
    folder
        .run("profile in.ofn --task sat Loft --timeout 2 -o out.json")
        .exits(3)
        .says("the time limit of 2 s");
    let profile: serde_json::Value = serde_json::from_str(&folder.read("out.json")).unwrap();
    assert_eq!(profile["finished"], false);
    assert!(profile["axioms"][0]["axiom"].as_str().unwrap().starts_with("Loft SubClassOf"), "{profile:#}");
}

#[test]
fn each_re_planning_is_shown() {
    let folder = generated(&generators::circuit(16, 10));
    let profile = folder.run("profile in.ofn --task sat Goal --format json").exits(0).json();
    let last = profile["trials"].as_array().unwrap().last().unwrap();
    assert_eq!(last["end"], "answered", "{profile:#}");
    assert!(
        profile["plans"][last["tried"].as_u64().unwrap() as usize]["weights"]["guess"].as_f64() > Some(0.0)
    );
    let page = folder.run("profile in.ofn --task sat Goal --format html").exits(0).stdout;
    assert!(page.contains("Plan 1 was paused after") && page.contains("Plan 2: "), "{page}");
}

#[test]
fn types_can_be_profiled() {
    let folder = Folder::with(&["SubClassOf(:Pet ObjectUnionOf(:Cat :Dog))", "ClassAssertion(:Pet :tom)"]);
    let steps = |task| {
        folder.run(&format!("profile in.ofn --format json --task {task}")).exits(0).json()["steps"].as_u64()
    };
    assert!(steps("realize") > steps("classify"));
    folder.run("compare in.ofn --task realize --strategies none,planned").exits(0);
}
