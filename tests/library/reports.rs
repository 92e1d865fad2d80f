//! Whatever a command prints is a value of the library.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use absorb::{
    Comparison, Depth, Equivalences, ErrorKind, Event, Facts, FindingKind, Format, Loader, Monitor, Ontology,
    Plan, Reasoner, Relation, Report, Settings, Task, Tolerance,
};

use crate::{ontology, reasoner, shown};

const PETS: [&str; 4] = [
    "SubClassOf(:Cat :Pet)",
    "SubClassOf(ObjectIntersectionOf(:Pet :Small) :Portable)",
    "ClassAssertion(ObjectIntersectionOf(:Cat :Small) :tom)",
    "SubObjectPropertyOf(:feeds :knows)",
];

#[test]
fn every_report_has_its_formats_and_refuses_others() {
    let (pets, reasoner, settings) = (ontology(&PETS), reasoner(&PETS), Settings::new());
    let reports: [(&dyn Report, &str); 7] = [
        (&reasoner.hierarchy_with_properties().unwrap(), "feeds"),
        (&reasoner.realize(&[Facts::Types(Depth::Direct)]).unwrap(), "Portable"),
        (&reasoner.query("Pet", &[Relation::Instances], Depth::All).unwrap(), "tom"),
        (&reasoner.justify("Cat and Small", "Portable", 1).unwrap(), "Cat SubClassOf Pet"),
        (&Plan::verbose(&pets, &settings).unwrap(), "Small"),
        (&Comparison::new(&pets, &settings, ["none", "greedy"], Duration::MAX).unwrap(), "greedy"),
        (&pets.rewrite(&settings).unwrap(), "Portable"),
    ];
    for (report, word) in reports {
        for &format in report.formats() {
            let text = report.render(format).unwrap();
            assert!(text.contains(word), "no {word} in the {format} of {text}");
            assert_eq!(format.to_string().parse::<Format>().unwrap(), format);
        }
        let other = [Format::Iris, Format::Csv].into_iter().find(|it| !report.formats().contains(it));
        assert_eq!(report.render(other.unwrap()).unwrap_err().kind(), ErrorKind::Output);
    }
}

#[test]
fn reports_can_be_read_as_values() {
    let pets = reasoner(&PETS);
    let listing = pets.query("Cat", &[Relation::Superclasses, Relation::Instances], Depth::Direct).unwrap();
    assert_eq!(listing.lists().map(|(_, names)| shown(names)).collect::<Vec<_>>(), ["Pet", "tom"]);
    assert_eq!(pets.realize(&[Facts::Types(Depth::All)]).unwrap().to_ontology().axiom_count(), 4);
    let unentailed = pets.first_unentailed(&ontology(&[PETS[0], "SubClassOf(:Pet :Cat)"])).unwrap().unwrap();
    assert_eq!(format!("{unentailed:#}"), "<memory>:3: Pet SubClassOf Cat");

    let steps = Plan::new(&ontology(&PETS), &Settings::new()).unwrap().steps().unwrap();
    let binary = steps.iter().find(|step| step.axiom.location().unwrap().line() == Some(3)).unwrap();
    assert_eq!((binary.operator, binary.triggers.len()), ("binary", 2));

    let cycle = reasoner(&["SubClassOf(:A :B)", "SubClassOf(:B :A)"]);
    assert!(cycle.check(Equivalences::All, 1).unwrap().is_empty());
    let findings = cycle.check(Equivalences::AssertedOnly, 1).unwrap();
    let found: Vec<_> = findings.iter().map(|finding| (finding.kind(), shown(finding.subjects()))).collect();
    assert_eq!(found, [(FindingKind::Equivalence, "A B".to_owned())]);
}

#[test]
fn a_lean_reasoner_answers_on_names_and_leaves_other_handles_their_axioms() {
    let (shared, settings) = (ontology(&PETS), Settings::new().task(Task::Satisfiability("Cat".into())));
    for handle in [shared.clone(), ontology(&PETS)] {
        let lean = Reasoner::lean(handle, &settings).unwrap();
        assert!(lean.is_subclass("Cat", "Pet").unwrap());
        assert_eq!(
            lean.realize(&[Facts::Types(Depth::Direct)]).unwrap().render(Format::Text).unwrap(),
            "tom: Cat, Portable, Small\n"
        );
        assert_eq!(lean.explain("Cat", "Pet", 1).unwrap_err().kind(), ErrorKind::Question);
    }
    assert_eq!(shared.axiom_count(), PETS.len());
}

#[test]
fn an_observer_hears_of_each_phase_and_once_of_each_warning() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let monitor = Monitor::observed(move |event| match event {
        Event::Phase(phase) => log.lock().unwrap().push(phase),
        _ => log.lock().unwrap().push("warning"),
    });
    let (document, loader) = ("Ontology(Import(<urn:elsewhere>))", Loader::new().ignore_imports(true));
    let ontology: Ontology = loader.clone().monitor(&monitor).parse(document, "a.ofn").unwrap();
    Plan::new(&ontology, &Settings::new().monitor(&monitor)).unwrap();
    assert_eq!(*heard.lock().unwrap(), ["reading", "warning", "normalising", "planning"]);
    let refusal = loader.tolerance(Tolerance::Strict).parse(document, "a.ofn").unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Incomplete);
}

#[test]
fn a_cancelled_comparison_has_no_result() {
    let monitor = Monitor::new();
    monitor.cancel();
    let settings = Settings::new().monitor(&monitor);
    let cancelled = Comparison::new(&ontology(&PETS), &settings, Settings::strategies(), Duration::MAX);
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
}
