//! The property values of the individuals, and which individuals are the same.
//!
//! What the assertions and the property inclusions give is certain. What one model of the ontology lacks cannot
//! follow. Only the facts between these two bounds are tested, all by one realisation: each gets a fresh class
//! that its subject has just if the fact follows.

mod data;
mod equality;
mod outline;
mod relations;

use absorb_checker::PreModel;
use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Ontology, Vocabulary};
use absorb_kb::{ClassId, IndividualId, Interrupt, ObjectPropertyId, Phase};
use rustc_hash::FxHashMap;

pub(super) use self::equality::Equality;
pub(crate) use self::outline::possible_edges;
pub(crate) use self::relations::Inclusions;
use super::excerpt::Extend;
use super::expressions::{not, or, some_data};
use super::{Inquiry, step_settings};
use crate::{Realization, Reasoner};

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
        let mut facts = bounds.certain;
        facts.extend(self.entailed_among(bounds.possible, &names)?);
        let mut assertions = Vec::with_capacity(facts.len());
        for fact in facts {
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
        assertions.sort_unstable_by(|first, second| {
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
            for &(from, to) in upper {
                for (&from, &to) in
                    leaders(from).iter().flat_map(|from| leaders(to).iter().map(move |to| (from, to)))
                {
                    let is_certain = lower.binary_search(&(from.0, to.0)).is_ok();
                    let facts = if is_certain { &mut bounds.certain } else { &mut bounds.possible };
                    facts.push(Axiom::ObjectPropertyAssertion(property.role(), from, to));
                }
            }
        }
        Ok(())
    }

    /// `r(a, b)` follows iff `X(a)` does, given `(∀r⁻.X)(b)`; and `d(a, v)` iff `X(a)` does, given `(¬∃d.{v} ⊔ X)(a)`.
    ///
    /// One marker serves all edges that end alike, so an edge is turned round if more of them start alike.
    fn entailed_among(&self, mut facts: Vec<Axiom>, names: &Vocabulary) -> Result<Vec<Axiom>, Interrupt> {
        if facts.is_empty() {
            return Ok(facts);
        }
        let mut arrivals = FxHashMap::<_, usize>::default();
        for fact in &facts {
            if let Axiom::ObjectPropertyAssertion(role, from, to) = *fact {
                for end in [(role, to), (role.inverse(), from)] {
                    *arrivals.entry(end).or_default() += 1;
                }
            }
        }
        let (mut ontology, mut of_ends) = (self.usable_copy(names), FxHashMap::default());
        let mut test = |fact: &Axiom| match *fact {
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                let is_turned = arrivals[&(role.inverse(), from)] > arrivals[&(role, to)];
                let (role, from, to) = if is_turned { (role.inverse(), to, from) } else { (role, from, to) };
                let back = |marker| ClassExpr::AllValuesFrom(role.inverse(), Box::new(marker));
                (from, *of_ends.entry((role, to)).or_insert_with(|| mark(&mut ontology, to, back)))
            }
            Axiom::DataPropertyAssertion(property, from, value) => {
                let lacks = not(some_data(property, DataRange::OneOf([value].into())));
                (from, mark(&mut ontology, from, |marker| or([lacks, marker])))
            }
            _ => unreachable!("the facts are property assertions"),
        };
        let mut tests = facts.iter().map(&mut test).collect::<Vec<_>>().into_iter();
        let types = self.realize_marked(&ontology)?;
        facts.retain(|_| {
            tests.next().is_some_and(|(holder, marker)| types.types(holder).binary_search(&marker).is_ok())
        });
        Ok(facts)
    }

    /// Who has the classes that `ontology` adds.
    fn realize_marked(&self, ontology: &Ontology) -> Result<Realization, Interrupt> {
        let reasoner = Reasoner::new(ontology, &step_settings(&self.settings, Task::Classify))?;
        let first_marker = ClassId(self.ontology.vocabulary.classes.len() as u32);
        let fault = || Interrupt::Bug("markers have made an ontology inconsistent".into());
        reasoner.into_realization_from(first_marker)?.ok_or_else(fault)
    }
}

impl Values {
    /// The assertions on one individual.
    pub fn of(&self, individual: IndividualId) -> &[Axiom] {
        let rest = &self.assertions[self.assertions.partition_point(|axiom| subject(axiom) < individual)..];
        &rest[..rest.partition_point(|axiom| subject(axiom) == individual)]
    }
}

/// A fresh class, of which `individual` is asserted to be in what `class` makes.
fn mark(
    ontology: &mut Ontology,
    individual: IndividualId,
    class: impl FnOnce(ClassExpr) -> ClassExpr,
) -> ClassId {
    let marker = ontology.fresh_class();
    ontology.add(Axiom::ClassAssertion(class(ClassExpr::Class(marker)), individual));
    marker
}

fn subject(assertion: &Axiom) -> IndividualId {
    match *assertion {
        Axiom::ObjectPropertyAssertion(_, subject, _) | Axiom::DataPropertyAssertion(_, subject, _) => {
            subject
        }
        _ => unreachable!("the facts are property assertions"),
    }
}
