//! The property values of the individuals, and which individuals are the same.
//!
//! What the assertions and the property inclusions give is certain. What one model of the ontology lacks cannot
//! follow. Only the facts between these two bounds are tested.

mod data;
mod equality;
mod markers;
mod outline;
mod relations;

use absorb_checker::PreModel;
use absorb_kb::syntax::{Axiom, Vocabulary};
use absorb_kb::{IndividualId, Interrupt, ObjectPropertyId, Phase};

pub(super) use self::equality::Equality;
pub(crate) use self::outline::possible_edges;
pub(crate) use self::relations::Inclusions;
use super::Inquiry;

/// The entailed property assertions between named individuals and literals.
pub struct Values {
    /// Sorted by individual, and none on a top property.
    pub assertions: Vec<Axiom>,
    /// The ontology's names with further literals, if a value follows that it does not mention.
    pub names: Option<Vocabulary>,
}

/// Assertions on the first named individual of each group of equal ones.
#[derive(Default)]
struct Bounds {
    certain: Vec<Axiom>,
    possible: Vec<Axiom>,
}

impl Inquiry {
    /// The groups of two or more named individuals that are the same, in order; none if the ontology is inconsistent.
    pub fn same_individuals(&self) -> Result<Option<Vec<Vec<IndividualId>>>, Interrupt> {
        let groups = |(_, equality): &(_, Equality)| equality.groups().map(<[_]>::to_vec).collect();
        Ok(self.model_and_equality()?.map(groups))
    }

    /// All property values; none if the ontology is inconsistent.
    pub fn values(&self) -> Result<Option<&Values>, Interrupt> {
        let Some((model, equality)) = self.model_and_equality()? else { return Ok(None) };
        self.values.get_or_try(|| self.find_values(model, equality)).map(Some)
    }

    fn model_and_equality(&self) -> Result<Option<&(PreModel, Equality)>, Interrupt> {
        let find = || {
            let Some(model) = self.reasoner.model_of_assertions(&self.ontology.vocabulary)? else {
                return Ok(None);
            };
            self.settings.control.enter(Phase::Querying, 0);
            let equality = Equality::new(self, &model)?;
            Ok(Some((model, equality)))
        };
        self.individuals.get_or_try(find).map(Option::as_ref)
    }

    fn find_values(&self, model: &PreModel, equality: &Equality) -> Result<Values, Interrupt> {
        self.settings.control.enter(Phase::Querying, 0);
        let (mut bounds, mut names) = (Bounds::default(), self.ontology.vocabulary.clone());
        self.bound_edges(model, equality, &mut bounds)?;
        self.bound_data(model, equality, &mut names, &mut bounds)?;
        let tested = self.entailed_among(bounds.possible, &bounds.certain, &names)?;
        let mut assertions = Vec::with_capacity(bounds.certain.len() + tested.len());
        for fact in bounds.certain.into_iter().chain(tested) {
            match fact {
                Axiom::ObjectPropertyAssertion(role, from, to) => {
                    for &from in equality.members(from) {
                        assertions.extend(
                            equality
                                .members(to)
                                .iter()
                                .map(|&to| Axiom::ObjectPropertyAssertion(role, from, to)),
                        );
                    }
                }
                Axiom::DataPropertyAssertion(property, from, value) => {
                    assertions.extend(
                        equality
                            .members(from)
                            .iter()
                            .map(|&from| Axiom::DataPropertyAssertion(property, from, value)),
                    );
                }
                _ => unreachable!("the facts are property assertions"),
            }
        }
        let own_literals = self.ontology.vocabulary.literal_count();
        // The ids of new literals depend on the model.
        let new_value = |axiom: &Axiom| match *axiom {
            Axiom::DataPropertyAssertion(property, _, value) if value.index() >= own_literals => {
                let literal = names.literal(value);
                Some((property, literal.lexical, names.datatypes.name(literal.datatype)))
            }
            _ => None,
        };
        // They come in long sorted runs, which a stable sort only merges.
        assertions.sort_by(|first, second| {
            subject(first).cmp(&subject(second)).then_with(|| match new_value(first).zip(new_value(second)) {
                Some((one, other)) => one.cmp(&other),
                None => first.cmp(second),
            })
        });
        let has_new = assertions.iter().any(|axiom| new_value(axiom).is_some());
        Ok(Values { names: has_new.then_some(names), assertions })
    }

    fn bound_edges(
        &self,
        model: &PreModel,
        equality: &Equality,
        bounds: &mut Bounds,
    ) -> Result<(), Interrupt> {
        let (names, control) = (&self.ontology.vocabulary, &self.settings.control);
        let axioms = || self.usable_axioms().map(|(_, axiom)| axiom);
        let inclusions = Inclusions::of_roles(names.object_properties.len(), axioms());
        let derived =
            self.reasoner.grounder().map(|it| it.read_instances(|all, _| all.to_vec())).unwrap_or_default();
        let told = axioms().chain(&derived).filter_map(|axiom| match *axiom {
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                Some((equality.leader(from).0, role, equality.leader(to).0))
            }
            _ => None,
        });
        let lower = inclusions.close(names.individuals.len(), told, control)?;
        let upper = possible_edges(model, &inclusions, control)?;
        let leaders: Vec<_> =
            model.nodes.iter().map(|node| equality.named_leaders(&node.individuals)).collect();
        let leaders = |node: u32| leaders.get(node as usize).map_or(&[][..], Vec::as_slice);
        for (property, (lower, upper)) in (0..).map(ObjectPropertyId).zip(lower.iter().zip(&upper)).skip(2) {
            // The nodes are mostly in the order of their individuals, so a pair is mostly next to the last one.
            let mut next = 0;
            for &(from, to) in upper {
                for (&from, &to) in
                    leaders(from).iter().flat_map(|from| leaders(to).iter().map(move |to| (from, to)))
                {
                    let pair = (from.0, to.0);
                    let found =
                        if lower.get(next) == Some(&pair) { Ok(next) } else { lower.binary_search(&pair) };
                    next = found.map_or(next, |position| position + 1);
                    let facts = if found.is_ok() { &mut bounds.certain } else { &mut bounds.possible };
                    facts.push(Axiom::ObjectPropertyAssertion(property.role(), from, to));
                }
            }
        }
        Ok(())
    }
}

impl Values {
    /// The assertions on one individual.
    pub fn of(&self, individual: IndividualId) -> &[Axiom] {
        let rest = &self.assertions[self.assertions.partition_point(|axiom| subject(axiom) < individual)..];
        &rest[..rest.partition_point(|axiom| subject(axiom) == individual)]
    }
}

fn subject(assertion: &Axiom) -> IndividualId {
    match *assertion {
        Axiom::ObjectPropertyAssertion(_, subject, _) | Axiom::DataPropertyAssertion(_, subject, _) => {
            subject
        }
        _ => unreachable!("the facts are property assertions"),
    }
}
