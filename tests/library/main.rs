//! The library, as its users see it.

mod api;
mod entailment;
mod explanation;
mod properties;
mod random;
mod reason;
mod reports;
mod rules;
mod values;

use absorb::{Name, Ontology, Reasoner};

/// An ontology of axioms in functional syntax. Axiom `i`, counted from 0, is on line `i + 2`.
fn ontology(axioms: &[impl AsRef<str>]) -> Ontology {
    let lines: Vec<_> = axioms.iter().map(AsRef::as_ref).collect();
    let document = format!("Prefix(:=<urn:t#>) Ontology(\n{}\n)", lines.join("\n"));
    Ontology::parse(&document).unwrap_or_else(|error| panic!("{error}\n{document}"))
}

fn reasoner(axioms: &[impl AsRef<str>]) -> Reasoner {
    Reasoner::new(&ontology(axioms)).unwrap()
}

fn entails(premise: &[impl AsRef<str>], conclusion: &str) -> bool {
    reasoner(premise).entails(&ontology(&[conclusion])).unwrap()
}

/// Checks that `premise` entails `conclusion`, and that it takes every axiom to do so.
#[track_caller]
fn assert_minimal(premise: &[&str], conclusion: &str) {
    assert!(entails(premise, conclusion), "{premise:#?} should entail {conclusion}");
    for dropped in 0..premise.len() {
        let rest = [&premise[..dropped], &premise[dropped + 1..]].concat();
        assert!(!entails(&rest, conclusion), "{rest:#?} should not entail {conclusion}");
    }
}

fn shown(names: &[Name]) -> String {
    names.iter().map(Name::to_string).collect::<Vec<_>>().join(" ")
}
