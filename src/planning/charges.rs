//! Forecast or measured work, added up by the author's axioms, with what the author can do about it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use absorb_domains::{Burden, ClausePlan, NameChoice, Operator, Plan};
use absorb_kb::{AxiomId, Concept, Reading};
use ordered_float::OrderedFloat;

/// The work of one axiom under one plan.
pub struct Charge<'a> {
    /// That of its clauses, and its share of that of the readings which they call for.
    pub work: f64,
    /// The clause with the largest part of it.
    pub clause: &'a ClausePlan,
    /// The position of that clause in the plan.
    pub position: usize,
    /// The reading, if that is the largest part.
    pub name: Option<&'a NameChoice>,
    largest_part: f64,
}

/// The word for `reading`.
pub fn reading_name(reading: Reading) -> &'static str {
    match reading {
        Reading::Positive => "positive",
        Reading::Negative => "negative",
        Reading::Defined => "defined",
        Reading::Resolved => "resolved",
    }
}

/// The axioms with any work, the dearest first. The functions give the work of a clause or name by its position.
pub fn charges<'a>(
    plan: &'a Plan,
    of_clause: impl Fn(usize) -> f64,
    of_name: impl Fn(usize) -> f64,
) -> Vec<Charge<'a>> {
    let mut axioms = BTreeMap::<AxiomId, Charge<'a>>::new();
    let mut charge = |position: usize, name, work: f64| {
        let clause = &plan.clauses[position];
        let axiom = axioms.entry(clause.clause.origin).or_insert(Charge {
            work: 0.0,
            clause,
            position,
            name,
            largest_part: 0.0,
        });
        axiom.work += work;
        if work > axiom.largest_part {
            *axiom = Charge { work: axiom.work, clause, position, name, largest_part: work };
        }
    };
    for (position, work) in (0..plan.clauses.len()).map(|it| (it, of_clause(it))).filter(|it| it.1 > 0.0) {
        charge(position, None, work);
    }
    let (callers, mut followers) = (callers(plan), 0.0);
    for (position, name) in plan.names.iter().enumerate() {
        match callers.get(&name.name) {
            Some(clauses) => clauses
                .iter()
                .for_each(|&it| charge(it, Some(name), of_name(position) / clauses.len() as f64)),
            None => followers += of_name(position),
        }
    }
    // A name that only Horn clauses need follows one that another clause turned round.
    let turned = plan.names.iter().filter(|name| name.reading != Reading::Defined);
    let turners: BTreeSet<_> = turned.filter_map(|name| callers.get(&name.name)).flatten().copied().collect();
    for position in &turners {
        if let Some(axiom) = axioms.get_mut(&plan.clauses[*position].clause.origin) {
            axiom.work += followers / turners.len() as f64;
        }
    }
    let mut axioms: Vec<_> = axioms.into_values().filter(|axiom| axiom.work > 0.0).collect();
    axioms.sort_by_key(|axiom| Reverse(OrderedFloat(axiom.work)));
    axioms
}

/// For each name that is not positive, the clauses that it is so for: its definition, or those that are not Horn.
fn callers(plan: &Plan) -> BTreeMap<Concept, Vec<usize>> {
    let readings: BTreeMap<_, _> = plan.names.iter().map(|name| (name.name, name.reading)).collect();
    let mut callers = BTreeMap::<_, Vec<_>>::new();
    for (position, clause) in plan.clauses.iter().enumerate() {
        let calls = |name: &&Concept| match readings.get(name) {
            Some(Reading::Defined) => clause.operator == Operator::Equivalence,
            reading => reading.is_some() && clause.burden.is_some(),
        };
        clause.needs.iter().filter(calls).for_each(|&name| callers.entry(name).or_default().push(position));
    }
    callers
}

/// What makes `clause` dear.
pub fn burden(clause: &ClausePlan) -> String {
    let choice = format!("a choice of {}", clause.disjuncts);
    match (clause.operator, clause.disjuncts > 1) {
        (Operator::General, true) => format!("{choice} at every node"),
        (Operator::General, false) => "applied at every node".to_owned(),
        (Operator::Equivalence, _) => "a definition that classes are tested for".to_owned(),
        (operator, true) => format!("{}, {choice}", operator.name()),
        (operator, false) if clause.is_choice => format!("{}, with a choice inside", operator.name()),
        (operator, false) => operator.name().to_owned(),
    }
}

impl Charge<'_> {
    /// The axiom.
    pub fn axiom(&self) -> AxiomId {
        self.clause.clause.origin
    }

    /// What makes the axiom dear. `show` gives the text of a name.
    pub fn why(&self, show: impl Fn(Concept) -> String) -> String {
        match self.name.filter(|name| name.reading != Reading::Defined) {
            Some(name) => {
                let (reading, name) = (reading_name(name.reading), show(name.name));
                format!("needs {name} {reading}, which makes it a possible subsumer of every class")
            }
            None => burden(self.clause),
        }
    }

    /// What its author could try, if the axiom makes the reasoner search.
    pub fn advice(&self) -> Option<&'static str> {
        if self.clause.operator == Operator::Equivalence {
            return Some(
                "put a more specific class into the definition, or use SubClassOf if nothing need be classified under it",
            );
        }
        Some(match self.clause.burden? {
            Burden::OpenCondition if self.clause.clause.from_equivalence => {
                "put a more specific class beside its `only`, `not` or cardinality, or use SubClassOf"
            }
            Burden::OpenCondition => {
                "put a more specific class on the left, beside the `only`, `not` or cardinality"
            }
            Burden::Unconditional => "say it of a class, not of everything",
            Burden::PropertyUnion => "give the members of the union a common superclass, and use that",
            Burden::Union if self.clause.clause.from_equivalence => {
                "make the cases subclasses, if it does not matter that they cover the class"
            }
            Burden::Union => "say it of a more specific class, or replace the union by a common superclass",
            _ => "replace the union inside by a common superclass of its members",
        })
    }
}
