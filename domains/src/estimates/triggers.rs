//! How one condition of a clause can trigger a rule, and how often it would.

use absorb_absorption::{Definables, FeatureTable, Repertoire};
use absorb_kb::{Concept, Concepts, DataPropertyId, Shape};

use super::frequencies::Frequencies;
use crate::readings::{Precondition, Preconditions, Readings};

/// How many nodes lead to a given one, on average.
const PREDECESSORS: f32 = 2.0;

/// The readings that a trigger may rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assumption {
    /// None: it triggers on the condition's property, or on what holds under any readings.
    Nothing,
    /// Names are positive, but those with a definition worth keeping count only through their markers.
    Cautious,
    /// Names are positive.
    Positive,
    /// Each literal gets the reading that lets it trigger.
    Free,
}

impl Assumption {
    pub const ALL: [Self; 4] = [Self::Nothing, Self::Cautious, Self::Positive, Self::Free];
}

/// How a condition takes part in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// It triggers, and leaves the head.
    Exact,
    /// Something weaker triggers.
    Guard,
    /// Its property triggers.
    Property,
}

/// What to expect of a condition, or of a part of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub fit: Fit,
    /// The nodes at which it triggers.
    pub nodes: f32,
    /// The markers that must be sent for it.
    pub markers: f32,
    /// The successors that those markers run down into.
    pub cores: f32,
}

impl Estimate {
    /// A trigger that needs no marker.
    pub fn plain(fit: Fit, nodes: f32) -> Self {
        Self { fit, nodes, markers: 0.0, cores: 0.0 }
    }

    /// A conjunction or union of `count` parts, of which `found` can trigger.
    fn combined(found: &[Self], count: usize, nodes: f32, own_markers: f32) -> Self {
        let is_exact = found.len() == count && found.iter().all(|part| part.fit == Fit::Exact);
        Self {
            fit: if is_exact { Fit::Exact } else { Fit::Guard },
            nodes,
            markers: own_markers + found.iter().map(|part| part.markers).sum::<f32>(),
            cores: found.iter().map(|part| part.cores).sum(),
        }
    }

    /// The nodes at which all `parts` meet: those of the rarest, halved for each of up to three others.
    pub fn meeting(parts: &[Self]) -> Option<f32> {
        let rarest = parts.iter().map(|part| part.nodes).reduce(f32::min)?;
        Some(rarest / (1 << (parts.len() - 1).min(3)) as f32)
    }
}

/// One way for a condition to trigger.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trigger {
    pub estimate: Estimate,
    pub preconditions: Preconditions,
}

/// Finds the triggers of conditions.
pub(crate) struct Estimator<'a> {
    pub concepts: &'a Concepts,
    pub features: &'a FeatureTable,
    pub repertoire: Repertoire,
    pub frequencies: Frequencies,
    pub definables: &'a Definables,
    /// For each definable name, the nodes that get its candidate marker, if it can have one.
    pub candidates: Vec<Option<f32>>,
}

impl<'a> Estimator<'a> {
    pub fn new(
        concepts: &'a Concepts,
        features: &'a FeatureTable,
        repertoire: Repertoire,
        frequencies: Frequencies,
        definables: &'a Definables,
    ) -> Self {
        let mut this =
            Self { concepts, features, repertoire, frequencies, definables, candidates: Vec::new() };
        for definable in definables.ordered() {
            let nodes = this.trigger(definable.body, Assumption::Cautious).map(|it| it.estimate.nodes);
            this.candidates.push(nodes);
        }
        this
    }

    /// The most that can trigger of `condition` under `assumption`.
    pub fn trigger(&self, condition: Concept, assumption: Assumption) -> Option<Trigger> {
        let mut preconditions = Preconditions::new();
        self.estimate(condition, assumption, &mut preconditions)
            .map(|estimate| Trigger { estimate, preconditions })
    }

    fn estimate(
        &self,
        condition: Concept,
        assumption: Assumption,
        needed: &mut Preconditions,
    ) -> Option<Estimate> {
        let shape = self.concepts.shape(condition);
        let by_property = |fit| Estimate::plain(fit, self.frequencies.property(shape));
        match shape {
            _ if Repertoire::default().is_trigger(self.concepts, condition) => Some(by_property(Fit::Exact)),
            Shape::Name | Shape::NotName => self.literal(condition, assumption, needed),
            Shape::And(parts) => {
                let found: Vec<_> =
                    parts.iter().filter_map(|&part| self.estimate(part, assumption, needed)).collect();
                Some(Estimate::combined(&found, parts.len(), Estimate::meeting(&found)?, 0.0))
            }
            Shape::Or(parts) => {
                let before = needed.len();
                let found: Option<Vec<_>> =
                    parts.iter().map(|&part| self.estimate(part, assumption, needed)).collect();
                let Some(found) = found else {
                    needed.truncate(before);
                    return None;
                };
                let nodes = found.iter().map(|part| part.nodes).sum::<f32>().min(self.frequencies.nodes);
                Some(Estimate::combined(&found, parts.len(), nodes, nodes))
            }
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => {
                let property = by_property(Fit::Property);
                let Some(inner) = self.estimate(filler, assumption, needed) else { return Some(property) };
                let is_exact = inner.fit == Fit::Exact && matches!(shape, Shape::Some(..));
                Some(Estimate {
                    fit: if is_exact { Fit::Exact } else { Fit::Guard },
                    nodes: (property.nodes / 2.0).min(inner.nodes * PREDECESSORS),
                    markers: inner.markers + inner.nodes,
                    cores: inner.cores + inner.nodes * self.frequencies.fan_out(role.inverse()),
                })
            }
            Shape::DataAtLeast(count, property, _) if property != DataPropertyId::TOP => {
                let by_range = |fit| Estimate::plain(fit, self.frequencies.property(shape) / 2.0);
                Some(match (self.repertoire.data_ranges && assumption != Assumption::Nothing, count) {
                    (true, 1) => by_range(Fit::Exact),
                    (true, _) => by_range(Fit::Guard),
                    (false, _) => by_property(Fit::Property),
                })
            }
            _ => None,
        }
    }

    fn literal(
        &self,
        literal: Concept,
        assumption: Assumption,
        needed: &mut Preconditions,
    ) -> Option<Estimate> {
        let exact = Estimate::plain(Fit::Exact, self.frequencies.literal(literal));
        // Fresh names are always positive.
        let Some(class) = self.concepts.as_class(literal.unsigned()) else {
            return (!literal.is_negated()).then_some(exact);
        };
        let (readings, estimate) = match (assumption, literal.is_negated()) {
            (Assumption::Free, true) if self.repertoire.negative_names => (Readings::NEGATIVE, exact),
            (Assumption::Nothing, _) | (_, true) => return None,
            (Assumption::Cautious, _) if self.definables.get(literal).is_some() => {
                let nodes = self.candidates[self.definables.get(literal)?]?.max(exact.nodes);
                (Readings::POSITIVE.or(Readings::DEFINED), Estimate::plain(Fit::Guard, nodes))
            }
            _ => (Readings::POSITIVE, exact),
        };
        needed.push(Precondition { name: class.0, readings });
        Some(estimate)
    }
}
