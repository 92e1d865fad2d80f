//! Whether a key follows.
//!
//! A counterexample is two different named members of the class that share a value of each property. For
//! an object property the value is a fresh named individual. OWL cannot say that two individuals share
//! some data value without naming it, so that case is closed in from both sides: a model with sample
//! values refutes the key, and no model even with unrelated other values proves it.

use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, OWL, Ontology, RDF, Symbol, XSD};
use absorb_kb::{ClassId, DataPropertyId, IndividualId, Interrupt, LiteralId, Role};

use crate::inquiry::excerpt::Extend;
use crate::inquiry::expressions::{and, or, other_than, some, some_data};
use crate::{Reasoner, Settings};

/// Values from each family of the datatype map, as namespace, datatype and lexical forms.
const SAMPLES: &[(&str, &str, &[&str])] = &[
    (XSD, "string", &["", "q", "q7", "7q", "qq-x", "q q"]),
    (XSD, "integer", &["0", "1", "-1", "113", "-113", "1000003", "-1000003"]),
    (XSD, "decimal", &["0.5", "-0.5"]),
    (OWL, "rational", &["1/3"]),
    (XSD, "double", &["0", "113.5"]),
    (XSD, "float", &["0", "113.5"]),
    (XSD, "boolean", &["true", "false"]),
    (XSD, "dateTime", &["2001-02-03T04:05:06Z", "2001-02-03T04:05:06"]),
    (XSD, "anyURI", &["urn:q"]),
    (XSD, "hexBinary", &["7A"]),
    (XSD, "base64Binary", &["eg=="]),
    (RDF, "PlainLiteral", &["q@en"]),
    (RDF, "XMLLiteral", &["<q></q>"]),
];

/// Each sample is a case to try, so a large body of data gives only this many.
const ASSERTED_SAMPLES: usize = 100;

/// `HasKey(class roles data)`.
pub(super) struct KeyClaim {
    pub class: ClassId,
    pub roles: Box<[Role]>,
    pub data: Box<[DataPropertyId]>,
}

/// A premise with two different named individuals.
#[derive(Clone)]
pub(super) struct Twins {
    pub ontology: Ontology,
    pub pair: [IndividualId; 2],
}

impl KeyClaim {
    /// A consistent extension of the premise that breaks the key; `None` if the key follows.
    pub fn twins(&self, premise: &Ontology, settings: &Settings) -> Result<Option<Twins>, Interrupt> {
        let possible = |twins: &Twins| Reasoner::new(&twins.ontology, settings)?.is_consistent();
        let mut twins = Twins::new(premise.clone(), self.class);
        self.roles.iter().for_each(|&role| twins.share_neighbour(role));
        if self.data.is_empty() {
            return Ok(possible(&twins)?.then_some(twins));
        }
        let samples = twins.samples();
        let mut sampled = twins.clone();
        self.data.iter().for_each(|&property| sampled.share_value(property, &samples, ClassExpr::NOTHING));
        if possible(&sampled)? {
            return Ok(Some(sampled));
        }
        for &property in &self.data {
            let other = some_data(property, other_than(DataRange::OneOf(samples.as_slice().into())));
            twins.share_value(property, &samples, other);
        }
        twins.apply_keys_as_if_sharing(&self.data);
        if possible(&twins)? {
            let limit = "cannot decide a key over data values of which no sample fits the ontology";
            return Err(Interrupt::Limit(limit.to_owned()));
        }
        Ok(None)
    }
}

impl Twins {
    fn new(mut ontology: Ontology, class: ClassId) -> Self {
        let pair = [ontology.fresh_named_individual(), ontology.fresh_named_individual()];
        ontology.add(Axiom::DifferentIndividuals(pair.into()));
        pair.iter().for_each(|&twin| ontology.add(Axiom::ClassAssertion(ClassExpr::Class(class), twin)));
        Self { ontology, pair }
    }

    fn share_neighbour(&mut self, role: Role) {
        let neighbour = self.ontology.fresh_named_individual();
        for twin in self.pair {
            self.ontology.add(Axiom::ObjectPropertyAssertion(role, twin, neighbour));
        }
    }

    /// Both have the same one of `samples` as a value, or else both are in `otherwise`.
    fn share_value(&mut self, property: DataPropertyId, samples: &[LiteralId], otherwise: ClassExpr) {
        let to_twin = self.ontology.fresh_role();
        self.ontology.add(Axiom::FunctionalObjectProperty(to_twin));
        self.ontology.add(Axiom::ObjectPropertyAssertion(to_twin, self.pair[0], self.pair[1]));
        let cases = samples.iter().map(|&value| ClassExpr::DataHasValue(property, value)).chain([otherwise]);
        let shared = or(cases.map(|case| and([case.clone(), some(to_twin, case)])));
        self.ontology.add(Axiom::ClassAssertion(shared, self.pair[0]));
    }

    /// The stock samples, the literals of the terminology, which mark the ends of its ranges, and the first
    /// of those that are asserted.
    fn samples(&mut self) -> Vec<LiteralId> {
        let (mut samples, mut asserted) = (Vec::new(), Vec::new());
        for axiom in &self.ontology.axioms {
            match *axiom {
                Axiom::DataPropertyAssertion(.., value) | Axiom::NegativeDataPropertyAssertion(.., value) => {
                    asserted.push(value);
                }
                _ => samples.extend(axiom.symbols().into_iter().filter_map(|symbol| match symbol {
                    Symbol::Literal(literal) => Some(literal),
                    Symbol::Entity(_) => None,
                })),
            }
        }
        samples.extend(asserted.into_iter().take(ASSERTED_SAMPLES));
        let names = &mut self.ontology.vocabulary;
        for (namespace, local, lexicals) in SAMPLES {
            let datatype = names.datatypes.intern(&format!("{namespace}{local}"));
            samples.extend(lexicals.iter().map(|lexical| names.intern_literal(lexical, datatype)));
        }
        samples.sort_unstable();
        samples.dedup();
        samples
    }

    /// Restates each key for the twins alone, without the properties at or above the `shared` ones.
    fn apply_keys_as_if_sharing(&mut self, shared: &[DataPropertyId]) {
        let shared = told_superproperties(&self.ontology.axioms, shared);
        // Takes the place of the shared properties, so that no key is left without any.
        let tie = self.ontology.fresh_role();
        self.share_neighbour(tie);
        let restate = |axiom: &Axiom| {
            let Axiom::HasKey(class, roles, data) = axiom else { return None };
            let unshared = data.iter().copied().filter(|property| !shared.contains(property));
            Some(Axiom::HasKey(
                class.clone(),
                roles.iter().copied().chain([tie]).collect(),
                unshared.collect(),
            ))
        };
        let keys: Vec<_> = self.ontology.axioms.iter().filter_map(restate).collect();
        keys.into_iter().for_each(|key| self.ontology.add(key));
    }
}

fn told_superproperties(axioms: &[Axiom], start: &[DataPropertyId]) -> Vec<DataPropertyId> {
    let mut found = [start, &[DataPropertyId::TOP]].concat();
    let mut visited = 0;
    while let Some(&property) = found.get(visited) {
        visited += 1;
        for axiom in axioms {
            let above = match axiom {
                Axiom::SubDataPropertyOf(sub, sup) if *sub == property => std::slice::from_ref(sup),
                Axiom::EquivalentDataProperties(members) if members.contains(&property) => members,
                _ => continue,
            };
            for &sup in above {
                if !found.contains(&sup) {
                    found.push(sup);
                }
            }
        }
    }
    found
}
