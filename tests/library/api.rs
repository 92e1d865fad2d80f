//! Loading, questions, errors, threads and cancellation.

use std::thread;

use absorb::horned_owl::model::{Build, MutableOntology, SubClassOf};
use absorb::horned_owl::ontology::set::SetOntology;
use absorb::{Depth, ErrorKind, Loader, Monitor, Ontology, Reasoner, Settings, Tolerance, WarningKind};

use crate::{ontology, reasoner, shown};

fn bikes() -> Reasoner {
    Reasoner::new(&Ontology::load("examples/bikes.ofn").unwrap()).unwrap()
}

#[test]
fn classes_are_listed_around_names_and_expressions() {
    let bikes = bikes();
    assert_eq!(shown(&bikes.subclasses("Cycle", Depth::Direct).unwrap()), "Bicycle Tricycle");
    assert_eq!(shown(&bikes.subclasses("Cycle", Depth::All).unwrap()), "Bicycle Pedelec Racer Tricycle");
    assert_eq!(shown(&bikes.subclasses("hasPart some Battery", Depth::All).unwrap()), "Drive Pedelec");
    assert_eq!(shown(&bikes.superclasses("Pedelec", Depth::Direct).unwrap()), "Bicycle motor vehicle");
    assert_eq!(
        shown(&bikes.superclasses("Racer or Tricycle", Depth::All).unwrap()),
        "Cycle Vehicle owl:Thing"
    );
    assert_eq!(
        shown(&bikes.equivalents("Vehicle and not 'motor vehicle'").unwrap()),
        "muscle-powered vehicle"
    );
}

#[test]
fn individuals_are_listed_with_their_types() {
    let bikes = bikes();
    assert_eq!(shown(&bikes.instances("Bicycle", Depth::All).unwrap()), "commuter sprinter");
    assert_eq!(shown(&bikes.instances("Bicycle", Depth::Direct).unwrap()), "");
    assert_eq!(shown(&bikes.instances("topSpeed some xsd:integer[> 44]", Depth::All).unwrap()), "commuter");
    let commuter = "http://example.org/bikes#commuter";
    assert_eq!(shown(&bikes.types(commuter, Depth::Direct).unwrap()), "NeedsInsurance Pedelec");
    assert_eq!(bikes.types(commuter, Depth::All).unwrap().len(), 6);
}

#[test]
fn an_individual_is_named_as_a_class_is() {
    assert_eq!(shown(&bikes().types("sprinter", Depth::Direct).unwrap()), "Racer");
    assert!(bikes().values("comuter").unwrap_err().to_string().contains("commuter"));
    let anonymous = reasoner(&["ClassAssertion(:A _:x)"]).types("_:x", Depth::All).unwrap_err();
    assert_eq!(anonymous.to_string(), "_:x is not a named individual");
}

#[test]
fn properties_are_listed_without_the_built_in_ones() {
    let bikes = Ontology::load("examples/bikes.ofn").unwrap();
    assert_eq!(shown(&bikes.object_properties()), "hasPart hasWheel");
    assert_eq!(shown(&bikes.data_properties()), "topSpeed");
}

#[test]
fn a_conclusion_in_memory_is_read_with_the_declarations_of_its_premise() {
    let premise = ontology(&["ObjectPropertyAssertion(:r :a :b)"]);
    let follows = |text: &str| {
        let conclusion = Loader::new().parse_conclusion(text, "claim.nt", &premise)?;
        Reasoner::new(&premise)?.entails(&conclusion)
    };
    assert!(follows("<urn:t#a> <urn:t#r> <urn:t#b> .").unwrap());
    assert!(!follows("<urn:t#b> <urn:t#r> <urn:t#a> .").unwrap());
    let unreadable = follows("<urn:t#A> <http://www.w3.org/1999/02/22-rdf-syntax-ns#subClassOf> <urn:t#B> .");
    assert_eq!(unreadable.unwrap_err().location().unwrap().file(), "claim.nt");
}

#[test]
fn one_reasoner_answers_many_threads() {
    let bikes = bikes();
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                assert!(bikes.is_subclass("Pedelec", "motor vehicle").unwrap());
                assert!(!bikes.is_satisfiable("Racer and Pedelec").unwrap());
                assert_eq!(shown(&bikes.subclasses("Bicycle", Depth::All).unwrap()), "Pedelec Racer");
            });
        }
    });
}

#[test]
fn horned_ontologies_go_in_and_come_out() {
    let build = Build::new_arc();
    let inclusion =
        |sub: &str, sup: &str| SubClassOf { sub: build.class(sub).into(), sup: build.class(sup).into() };
    let mut told = SetOntology::new();
    for (sub, sup) in [("urn:a", "urn:b"), ("urn:b", "urn:c"), ("urn:a", "urn:c")] {
        told.insert(inclusion(sub, sup));
    }
    let reasoner = Reasoner::new(&Ontology::from_horned(&told).unwrap()).unwrap();
    let inferred = reasoner.classify().unwrap().to_horned().unwrap();
    let has = |sub, sup| inferred.iter().any(|found| found.component == inclusion(sub, sup).into());
    assert_eq!([has("urn:a", "urn:b"), has("urn:b", "urn:c"), has("urn:a", "urn:c")], [true, true, false]);
}

#[test]
fn errors_are_typed() {
    let malformed = Loader::new().parse("Ontology(\nSubClassOf(<urn:a>)\n)", "a.ofn").unwrap_err();
    assert_eq!(malformed.kind(), ErrorKind::Input);
    assert_eq!(malformed.location().unwrap().to_string(), "a.ofn:2");
    let misspelt = bikes().is_satisfiable("Bycicle").unwrap_err();
    assert_eq!(misspelt.kind(), ErrorKind::Question);
    assert!(misspelt.to_string().contains("Bicycle"), "{misspelt}");
    assert_eq!(Settings::new().strategy("psychic").unwrap_err().kind(), ErrorKind::Setting);

    let inconsistent = reasoner(&["ClassAssertion(owl:Nothing :a)", "Declaration(Class(:A))"]);
    assert!(!inconsistent.is_consistent().unwrap() && !inconsistent.is_satisfiable("A").unwrap());
    assert_eq!(inconsistent.subclasses("A", Depth::All).unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn the_tolerance_decides_what_may_be_left_out() {
    let with = |tolerance, axioms: &[&str]| {
        Reasoner::with_settings(&ontology(axioms), &Settings::new().tolerance(tolerance))
    };
    let outside = ["TransitiveObjectProperty(:r)", "SubClassOf(:A ObjectMaxCardinality(1 :r))"];
    let refusal = with(Tolerance::Normal, &outside).unwrap_err();
    assert_eq!((refusal.kind(), refusal.location().unwrap().line()), (ErrorKind::OutsideDl, Some(3)));
    let lenient = with(Tolerance::Lenient, &outside).unwrap();
    assert_eq!((lenient.is_complete(), lenient.warnings()[0].kind()), (false, WarningKind::OutsideDl));

    let dated = ["DataPropertyRange(:d xsd:duration)"];
    assert!(!with(Tolerance::Normal, &dated).unwrap().is_complete());
    assert_eq!(with(Tolerance::Strict, &dated).unwrap_err().kind(), ErrorKind::Incomplete);
    assert!(with(Tolerance::Strict, &outside[..1]).unwrap().is_complete());
}

#[test]
fn an_axiom_that_was_left_out_stays_out_of_every_answer() {
    let axioms =
        ["TransitiveObjectProperty(:r)", "SubClassOf(:A ObjectIntersectionOf(:B ObjectHasSelf(:r)))"];
    let lenient = Settings::new().tolerance(Tolerance::Lenient);
    let reasoner = Reasoner::with_settings(&ontology(&axioms), &lenient).unwrap();
    assert!(!reasoner.entails(&ontology(&["SubClassOf(:A :B)"])).unwrap());
    assert_eq!(reasoner.explain("A", "B", 1).unwrap(), []);
}

#[test]
fn a_monitor_follows_the_work_and_cancels_it_midway() {
    // Sixteen pigeons in fifteen holes keep any tableau busy for far longer than this test runs.
    let seat = |pigeon: usize, hole: usize| format!(":P{pigeon}H{hole}");
    let seated = (0..16).map(|pigeon| {
        format!(
            "SubClassOf(:Loft ObjectUnionOf({}))",
            (0..15).map(|hole| seat(pigeon, hole) + " ").collect::<String>()
        )
    });
    let alone = (0..15).map(|hole| {
        format!("DisjointClasses({})", (0..16).map(|pigeon| seat(pigeon, hole) + " ").collect::<String>())
    });
    let monitor = Monitor::new();
    let hard = ontology(&seated.chain(alone).collect::<Vec<_>>());
    let reasoner = Reasoner::with_settings(&hard, &Settings::new().monitor(&monitor)).unwrap();
    thread::scope(|scope| {
        let work = scope.spawn(|| reasoner.classify());
        while monitor.progress().phase != "classifying" && !work.is_finished() {
            thread::yield_now();
        }
        monitor.cancel();
        assert_eq!(work.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    });
}

#[test]
fn deep_nesting_needs_no_stack_of_the_caller() {
    let depth = 5_000;
    let nested = format!("SubClassOf(:A {}:B{})", "ObjectComplementOf(".repeat(depth), ")".repeat(depth));
    let ask = move || assert_eq!(reasoner(&[nested]).explain("A", "B", 1).unwrap().len(), 1);
    thread::Builder::new().stack_size(128 << 10).spawn(ask).unwrap().join().unwrap();
}
