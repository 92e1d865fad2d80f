//! The ways in which one condition of a clause can trigger a rule, and how often each would fire.

use absorb_absorption::{Operator, is_trigger};
use absorb_kb::{Concept, DataPropertyId, Shape};

use crate::cost::{Model, together};
use crate::readings::{Need, Needs, Readings};

/// How many nodes lead to a given one, on average.
const PREDECESSORS: f32 = 2.0;

/// Which names a way relies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    /// None: it triggers on the condition's property, or on what holds under any readings.
    Bare,
    /// Names are positive, but those with a definition worth keeping count only through their markers.
    Cautious,
    /// Names are positive.
    Positive,
    /// Each literal gets the reading that lets it trigger.
    Free,
}

impl View {
    pub const ALL: [Self; 4] = [Self::Bare, Self::Cautious, Self::Positive, Self::Free];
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

/// The estimates for a condition or a part of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Support {
    pub fit: Fit,
    /// The nodes at which it triggers.
    pub rate: f32,
    /// The markers that must be sent for it.
    pub markers: f32,
}

/// One way for a condition to trigger.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Way {
    pub support: Support,
    pub needs: Needs,
}

impl Model<'_> {
    pub(crate) fn way(&self, condition: Concept, view: View) -> Option<Way> {
        let view = if self.torn.needs_marker(self.concepts, condition) { View::Bare } else { view };
        let mut needs = Needs::new();
        self.support(condition, view, &mut needs).map(|support| Way { support, needs })
    }

    fn support(&self, condition: Concept, view: View, needs: &mut Needs) -> Option<Support> {
        let shape = self.concepts.shape(condition);
        let by_property = |fit| Support { fit, rate: self.rates.property(shape), markers: 0.0 };
        match shape {
            _ if is_trigger(self.concepts, condition) => Some(by_property(Fit::Exact)),
            Shape::Name | Shape::NotName => self.literal_support(condition, view, needs),
            Shape::And(parts) => {
                let found: Vec<_> =
                    parts.iter().filter_map(|&part| self.support(part, view, needs)).collect();
                let rate = together(found.iter().map(|part| part.rate))?;
                Some(combined(&found, parts.len(), rate, 0.0))
            }
            Shape::Or(parts) => {
                let before = needs.len();
                let found: Option<Vec<_>> =
                    parts.iter().map(|&part| self.support(part, view, needs)).collect();
                let Some(found) = found else {
                    needs.truncate(before);
                    return None;
                };
                let rate = found.iter().map(|part| part.rate).sum::<f32>().min(self.rates.nodes);
                Some(combined(&found, parts.len(), rate, rate))
            }
            Shape::Some(_, filler) | Shape::AtLeast(_, _, filler) => {
                let property = by_property(Fit::Property);
                let Some(inner) = self.support(filler, view, needs) else { return Some(property) };
                let is_exact = inner.fit == Fit::Exact && matches!(shape, Shape::Some(..));
                Some(Support {
                    fit: if is_exact { Fit::Exact } else { Fit::Guard },
                    rate: (property.rate / 2.0).min(inner.rate * PREDECESSORS),
                    markers: inner.markers + inner.rate,
                })
            }
            Shape::DataAtLeast(_, property, _) if property != DataPropertyId::TOP => {
                Some(by_property(Fit::Property))
            }
            _ => None,
        }
    }

    fn literal_support(&self, literal: Concept, view: View, needs: &mut Needs) -> Option<Support> {
        let exact = Support { fit: Fit::Exact, rate: self.rates.literal(literal), markers: 0.0 };
        // Fresh names are always positive.
        let Some(class) = self.concepts.as_class(literal.unsigned()) else {
            return (!literal.is_negated()).then_some(exact);
        };
        let (readings, support) = match (view, literal.is_negated()) {
            (View::Free, true) if self.operators.contains(Operator::ConceptNegative) => {
                (Readings::NEGATIVE, exact)
            }
            (View::Bare, _) | (_, true) => return None,
            (View::Cautious, _) if self.candidates.get(literal).is_some() => {
                let rate = self.marker_rates[self.candidates.get(literal)?]?.max(exact.rate);
                (Readings::POSITIVE.or(Readings::DEFINED), Support { fit: Fit::Guard, rate, markers: 0.0 })
            }
            _ => (Readings::POSITIVE, exact),
        };
        needs.push(Need { name: class.0, readings });
        Some(support)
    }
}

/// The support of a conjunction or union of `count` parts, of which `found` can trigger.
fn combined(found: &[Support], count: usize, rate: f32, own_markers: f32) -> Support {
    let is_exact = found.len() == count && found.iter().all(|part| part.fit == Fit::Exact);
    let markers = own_markers + found.iter().map(|part| part.markers).sum::<f32>();
    Support { fit: if is_exact { Fit::Exact } else { Fit::Guard }, rate, markers }
}
