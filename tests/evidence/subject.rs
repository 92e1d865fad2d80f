//! Asks the reasoner, within a budget of steps. A run that is cut off has no answer.

use std::sync::Arc;

use absorb_kb::syntax::{Axiom, ClassExpr, Location, Ontology};
use absorb_kb::{ClassId, Control, Interrupt};
use absorb_reasoner::{Inquiry, InquiryError, Reasoner, Settings};

use crate::facts::{Fact, Facts};

/// A way to find all facts.
pub type Method = fn(&Ontology, &Settings) -> Result<Facts, Interrupt>;

/// The facts, unless the work takes more than `steps` or stops for another cause.
pub fn ask(method: Method, ontology: &Ontology, settings: &Settings, steps: u64) -> Result<Facts, Interrupt> {
    method(ontology, &Settings { control: Control::default().with_budget(steps), ..settings.clone() })
}

fn those(
    ontology: &Ontology,
    mut holds: impl FnMut(Fact) -> Result<bool, Interrupt>,
) -> Result<Facts, Interrupt> {
    let candidates = Fact::candidates(&ontology.vocabulary).into_iter();
    candidates.filter_map(|fact| holds(fact).map(|holds| holds.then_some(fact)).transpose()).collect()
}

/// From the taxonomy and the realization.
pub fn in_bulk(ontology: &Ontology, settings: &Settings) -> Result<Facts, Interrupt> {
    let reasoner = Reasoner::new(ontology, settings)?;
    let (taxonomy, realization) = (reasoner.classify()?, reasoner.realize()?);
    assert_eq!([taxonomy.is_some(), realization.is_some()], [reasoner.is_consistent()?; 2]);
    let (Some(taxonomy), Some(realization)) = (taxonomy, realization) else {
        return those(ontology, |_| Ok(true));
    };
    those(ontology, |fact| {
        Ok(match fact {
            Fact::Subclass(sub, sup) => taxonomy.is_subclass(sub, sup),
            Fact::Instance(individual, class) => realization.types(individual).contains(&class),
        })
    })
}

/// By a test for each pair of classes, before the reasoner has a taxonomy.
pub fn pair_by_pair(ontology: &Ontology, settings: &Settings) -> Result<Facts, Interrupt> {
    let reasoner = Reasoner::new(ontology, settings)?;
    those(ontology, |fact| match fact {
        Fact::Subclass(sub, ClassId::NOTHING) => Ok(!reasoner.is_satisfiable(sub)?),
        Fact::Subclass(sub, sup) => reasoner.is_subclass(sub, sup),
        Fact::Instance(individual, class) => {
            Ok(reasoner.realize()?.is_none_or(|realization| realization.types(individual).contains(&class)))
        }
    })
}

/// By the entailment task, one axiom at a time.
pub fn by_entailment(ontology: &Ontology, settings: &Settings) -> Result<Facts, Interrupt> {
    let inquiry = Inquiry::new(Arc::new(ontology.clone()), settings.clone())?;
    those(ontology, |fact| {
        let axiom = match fact {
            Fact::Subclass(sub, sup) => Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup)),
            Fact::Instance(individual, class) => Axiom::ClassAssertion(ClassExpr::Class(class), individual),
        };
        match inquiry.entails(&ontology.vocabulary, &[axiom]) {
            Ok(verdict) => Ok(verdict.unentailed.is_none()),
            Err(InquiryError::Interrupted(interrupt)) => Err(interrupt),
            Err(error) => panic!("{error}"),
        }
    })
}

/// By asserting a counter-example, and asking a new reasoner whether that is consistent.
pub fn by_consistency(ontology: &Ontology, settings: &Settings) -> Result<Facts, Interrupt> {
    those(ontology, |fact| {
        let mut extended = ontology.clone();
        let (individual, inside, outside) = match fact {
            // Keys do not apply to an anonymous individual.
            Fact::Subclass(sub, sup) => (extended.vocabulary.individuals.intern("_:witness"), sub, sup),
            Fact::Instance(individual, class) => (individual, ClassId::THING, class),
        };
        for class in [ClassExpr::Class(inside), ClassExpr::ComplementOf(ClassExpr::Class(outside).into())] {
            extended.push(Axiom::ClassAssertion(class, individual), Location::default());
        }
        Ok(!Reasoner::new(&extended, settings)?.is_consistent()?)
    })
}
