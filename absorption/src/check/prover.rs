//! A small prover for the claim that an inclusion follows from a few given rules.
//!
//! It assumes an element that breaks the inclusion, and looks for one rule or definition that the element
//! or one of its successors then breaks. It is sound, and complete for what the rewrites write.

use std::ops::Range;

use absorb_kb::{Concept, Concepts, DataRangeId, Role, Rule, RuleSet, Shape};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::certificate::Lemma;

/// What is known of one element.
struct Element<'a> {
    /// Sorted, and closed under conjuncts and lemmas.
    facts: SmallVec<[Concept; 16]>,
    /// The same element before a case of a union was assumed.
    before: Option<&'a Element<'a>>,
    /// An element that it is a successor of, with the role that leads back there.
    predecessor: Option<(Role, &'a Element<'a>)>,
}

impl Element<'_> {
    fn layers(&self) -> impl Iterator<Item = &[Concept]> {
        std::iter::successors(Some(self), |element| element.before).map(|element| &element.facts[..])
    }

    fn facts(&self) -> impl Iterator<Item = Concept> {
        self.layers().flatten().copied()
    }
}

/// The rules of one claim. The search goes on from the last one used, since cases come in the order of their rules.
struct Premises<'a> {
    rules: &'a [Rule],
    cursor: usize,
}

pub(super) struct Prover<'a> {
    concepts: &'a Concepts,
    rules: &'a [Rule],
    definitions: FxHashMap<Concept, Concept>,
    /// The lemmas by their left side.
    consequences: FxHashMap<Concept, SmallVec<[Concept; 2]>>,
    /// For a marker, the condition that implies it.
    markers: FxHashMap<Concept, Concept>,
}

impl<'a> Prover<'a> {
    pub fn new(concepts: &'a Concepts, set: &'a RuleSet) -> Self {
        let both_ways = set.definitions.iter().flat_map(|it| [(it.name, it.body), (!it.name, !it.body)]);
        let (consequences, markers) = Default::default();
        Self { concepts, rules: &set.rules, definitions: both_ways.collect(), consequences, markers }
    }

    /// Proves `lemma`, and from then on uses it.
    pub fn learn(&mut self, &Lemma { sub, sup, ref rules }: &Lemma) -> bool {
        let is_proved = match rules.is_empty() {
            true => self.follows(self.definitions.get(&sub).copied().unwrap_or(sub), sup),
            false => self.proves(sub, sup, rules),
        };
        if !is_proved {
            return false;
        }
        // A name that is newer than its condition cannot lead round in a circle.
        if !rules.is_empty() && self.concepts.shape(sup) == Shape::Name && sub < sup {
            self.markers.insert(sup, sub);
        }
        let known = self.consequences.entry(sub).or_default();
        if !known.contains(&sup) {
            known.push(sup);
        }
        true
    }

    /// Whether `sub ⊑ sup` follows from the lemmas, the definitions and the rules at `positions`.
    #[inline]
    pub fn proves(&self, sub: Concept, sup: Concept, positions: &Range<u32>) -> bool {
        match self.rules.get(positions.start as usize..positions.end as usize) {
            Some([only]) if only.head == sup && only.triggers[..] == [sub] => true,
            Some(rules) => self.refutes(&self.element([sub, !sup]), rules),
            None => false,
        }
    }

    /// Whether `sub ⊑ sup` follows from the lemmas.
    pub fn follows(&self, sub: Concept, sup: Concept) -> bool {
        self.in_every_case(&self.element([sub]), sub, |element| self.holds(element, sup))
    }

    fn element<'e>(&self, concepts: impl IntoIterator<Item = Concept>) -> Element<'e> {
        let mut facts: SmallVec<_> = concepts.into_iter().collect();
        let mut next = 0;
        while let Some(&fact) = facts.get(next) {
            next += 1;
            if let Shape::And(parts) = self.concepts.shape(fact) {
                facts.extend_from_slice(parts);
            }
            facts.extend_from_slice(self.consequences.get(&fact).map_or(&[], |known| &known[..]));
        }
        facts.sort_unstable();
        facts.dedup();
        Element { facts, before: None, predecessor: None }
    }

    /// Whether `test` passes for `element`, or for each case of its `fact`.
    fn in_every_case(
        &self,
        element: &Element<'_>,
        fact: Concept,
        mut test: impl FnMut(&Element<'_>) -> bool,
    ) -> bool {
        test(element) || self.splits(element, fact, test)
    }

    fn splits(
        &self,
        element: &Element<'_>,
        fact: Concept,
        mut test: impl FnMut(&Element<'_>) -> bool,
    ) -> bool {
        let Shape::Or(cases) = self.concepts.shape(fact) else { return false };
        let (before, predecessor) = (Some(element), element.predecessor);
        cases.iter().all(|&case| test(&Element { before, predecessor, ..self.element([case]) }))
    }

    /// Whether `test` passes for a successor of `element` that has `filler`.
    fn at_successor(
        &self,
        element: &Element<'_>,
        (role, filler): (Role, Concept),
        test: impl FnMut(&Element<'_>) -> bool,
    ) -> bool {
        let predecessor = Some((role.inverse(), element));
        self.in_every_case(&Element { predecessor, ..self.element([filler]) }, filler, test)
    }

    fn successor(&self, fact: Concept) -> Option<(Role, Concept)> {
        match self.concepts.shape(fact) {
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => Some((role, filler)),
            _ => None,
        }
    }

    /// Whether `element` cannot exist.
    fn refutes(&self, element: &Element<'_>, rules: &[Rule]) -> bool {
        // The rule for the claim itself is written after those for its markers.
        let mut premises = Premises { rules, cursor: rules.len().saturating_sub(1) };
        let mut breaks_a_rule = |element: &Element<'_>| self.breaks_a_rule(element, &mut premises);
        let breaks_definition =
            |fact| self.definitions.get(&fact).is_some_and(|&body| self.holds(element, !body));
        breaks_a_rule(element)
            || element.facts().any(breaks_definition)
            || !rules.is_empty()
                && element.facts().any(|fact| match self.successor(fact) {
                    Some(successor) => self.at_successor(element, successor, &mut breaks_a_rule),
                    None => self.splits(element, fact, &mut breaks_a_rule),
                })
            || element.facts().any(|fact| self.holds(element, !fact))
    }

    fn breaks_a_rule(&self, element: &Element<'_>, premises: &mut Premises<'_>) -> bool {
        let Premises { rules, cursor } = premises;
        let broken = (*cursor..rules.len()).chain(0..*cursor).find(|&position| {
            let Rule { triggers, head } = &rules[position];
            triggers.iter().all(|&trigger| self.holds(element, trigger)) && self.holds(element, !*head)
        });
        broken.map(|position| *cursor = position).is_some()
    }

    fn holds(&self, element: &Element<'_>, goal: Concept) -> bool {
        if element.layers().any(|facts| facts.binary_search(&goal).is_ok())
            || element.facts.binary_search(&Concept::BOTTOM).is_ok()
        {
            return true;
        }
        let any_fact =
            |test: &dyn Fn(Shape<'_>) -> bool| element.facts().any(|it| test(self.concepts.shape(it)));
        match self.concepts.shape(goal) {
            Shape::Top => true,
            Shape::Name => self.markers.get(&goal).is_some_and(|&condition| self.holds(element, condition)),
            Shape::And(parts) => parts.iter().all(|&part| self.holds(element, part)),
            Shape::Or(cases) => {
                let is_case = |concept: &Concept| cases.binary_search(concept).is_ok();
                element.facts().any(|fact| is_case(&fact))
                    || any_fact(&|fact| matches!(fact, Shape::Or(fewer) if fewer.iter().all(is_case)))
                    || cases.iter().any(|&case| self.holds(element, case))
            }
            Shape::Some(role, filler) => {
                let mut successors =
                    element.facts().filter_map(|fact| self.successor(fact)).filter(|it| it.0 == role);
                element.predecessor.is_some_and(|(back, above)| back == role && self.holds(above, filler))
                    || successors.any(|it| self.at_successor(element, it, |below| self.holds(below, filler)))
            }
            Shape::All(role, filler) => any_fact(
                &|fact| matches!(fact, Shape::All(r, given) if r == role && self.follows(given, filler)),
            ),
            Shape::AtMost(count, role, filler) => any_fact(
                &|fact| matches!(fact, Shape::AtMost(n, r, given) if (n, r) == (count, role) && self.follows(!given, !filler)),
            ),
            Shape::DataAtLeast(1, property, range) => any_fact(&|fact| {
                matches!(fact, Shape::DataAtLeast(_, p, given)
                    if p == property && [given, DataRangeId::LITERAL].contains(&range))
            }),
            _ => false,
        }
    }
}
