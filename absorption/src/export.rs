//! From concepts and rules back to OWL.

use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Interner, Vocabulary};
use absorb_kb::{
    ClassId, Concept, Concepts, DataPropertyId, DataRangeId, Definition, KnowledgeBase, ObjectPropertyId,
    Role, Rule, Shape,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// The namespace of the names that absorption brings in.
const FRESH_NAMESPACE: &str = "urn:absorb:fresh#";

/// Writes concepts as class expressions.
pub struct Exporter<'a> {
    kb: &'a KnowledgeBase,
    /// The classes that stand for fresh names, and for the complements of names that were turned round.
    fresh: FxHashMap<Concept, ClassId>,
}

/// Adds the first of `stem` followed by `number`, `number + 1` and so on that is new.
fn add_new<Id: From<u32> + Into<u32>>(names: &mut Interner<Id>, stem: &str, number: &mut usize) -> Id {
    loop {
        let iri = format!("{FRESH_NAMESPACE}{stem}{number}");
        *number += 1;
        if names.get(&iri).is_none() {
            return names.intern(&iri);
        }
    }
}

impl<'a> Exporter<'a> {
    /// An exporter for the concepts of `kb`, which was made from an ontology with `vocabulary`. Adds the
    /// fresh names to it.
    pub fn new(kb: &'a KnowledgeBase, vocabulary: &mut Vocabulary) -> Self {
        // The knowledge base gives the top property its meaning with a property and an individual of its own.
        if kb.is_named.len() > vocabulary.individuals.len() {
            add_new(&mut vocabulary.individuals, "commonNeighbour", &mut 1);
            add_new(&mut vocabulary.object_properties, "halfOfTopObjectProperty", &mut 1);
        }
        let unnamed = (2 * kb.concepts.class_count() as u32..kb.concepts.index_bound() as u32).map(Concept);
        let mut number = 1;
        let fresh = unnamed.filter(|&concept| kb.concepts.shape(concept) == Shape::Name);
        Self {
            kb,
            fresh: fresh.map(|name| (name, add_new(&mut vocabulary.classes, "_F", &mut number))).collect(),
        }
    }

    /// From now on writes `¬A` as a fresh class `N`, and `A` as `¬N`, for each `A` of `names`. Returns the
    /// axioms `A ≡ ¬N`. Few reasoners trigger on a complement, but all do on a class.
    pub fn turn_round(&mut self, names: &[Concept], vocabulary: &mut Vocabulary) -> Vec<Axiom> {
        let mut number = 1;
        let turned = |&name: &Concept| {
            let original = self.class_expr(name);
            self.fresh.insert(!name, add_new(&mut vocabulary.classes, "_Not", &mut number));
            Axiom::EquivalentClasses([original, self.class_expr(name)].into())
        };
        names.iter().map(turned).collect()
    }

    /// `sub ⊑ sup`.
    pub fn inclusion(&self, sub: Concept, sup: Concept) -> Axiom {
        Axiom::SubClassOf(self.class_expr(sub), self.class_expr(sup))
    }

    /// The axiom that says what `rule` says, in the form that other reasoners absorb best.
    pub fn rule(&self, rule: &Rule) -> Axiom {
        let mut triggers: Vec<_> = rule.triggers.iter().map(|&trigger| self.class_expr(trigger)).collect();
        let head = self.class_expr(rule.head);
        match triggers[..] {
            [] => Axiom::SubClassOf(ClassExpr::THING, head),
            [ClassExpr::SomeValuesFrom(role, _)] if role.is_inverse() => {
                Axiom::ObjectPropertyRange(role.inverse(), head)
            }
            [ClassExpr::SomeValuesFrom(role, _)] => Axiom::ObjectPropertyDomain(role, head),
            [ClassExpr::DataSomeValuesFrom(property, _)] => Axiom::DataPropertyDomain(property, head),
            [_] => Axiom::SubClassOf(triggers.remove(0), head),
            [_, _] if rule.head == Concept::BOTTOM => Axiom::DisjointClasses(triggers.into()),
            _ => Axiom::SubClassOf(ClassExpr::IntersectionOf(triggers.into()), head),
        }
    }

    /// `name ≡ body`.
    pub fn definition(&self, definition: &Definition) -> Axiom {
        Axiom::EquivalentClasses([self.class_expr(definition.name), self.class_expr(definition.body)].into())
    }

    /// An expression with the meaning of `concept`.
    pub fn class_expr(&self, concept: Concept) -> ClassExpr {
        let concepts = &self.kb.concepts;
        match concepts.shape(concept) {
            Shape::Top => ClassExpr::THING,
            Shape::Bottom => ClassExpr::NOTHING,
            Shape::NotName if self.fresh.contains_key(&concept) => ClassExpr::Class(self.fresh[&concept]),
            Shape::Name if self.fresh.contains_key(&!concept) => {
                ClassExpr::ComplementOf(self.class_expr(!concept).into())
            }
            Shape::Name => {
                ClassExpr::Class(concepts.as_class(concept).unwrap_or_else(|| self.fresh[&concept]))
            }
            Shape::NotName | Shape::NotNominal(_) | Shape::NotSelf(_) => {
                ClassExpr::ComplementOf(self.class_expr(!concept).into())
            }
            Shape::And(parts) => self.members(parts, false),
            Shape::Or(parts) => self.members(parts, true),
            Shape::Some(role, filler) => match concepts.shape(filler) {
                Shape::Nominal(individual) => ClassExpr::HasValue(plain(role), individual),
                _ => ClassExpr::SomeValuesFrom(plain(role), self.class_expr(filler).into()),
            },
            Shape::All(role, filler) => ClassExpr::AllValuesFrom(plain(role), self.class_expr(filler).into()),
            Shape::AtLeast(n, role, filler) => {
                ClassExpr::MinCardinality(n, plain(role), self.class_expr(filler).into())
            }
            Shape::AtMost(n, role, filler) => {
                ClassExpr::MaxCardinality(n, plain(role), self.class_expr(filler).into())
            }
            Shape::Nominal(individual) => ClassExpr::OneOf([individual].into()),
            Shape::HasSelf(role) => ClassExpr::HasSelf(role),
            Shape::DataAtLeast(n, property, range) => self.data_at_least(n, property, range),
            Shape::DataAtMost(n, property, range) => match (n, self.kb.data.range(range).clone()) {
                (0, DataRange::ComplementOf(allowed)) => ClassExpr::DataAllValuesFrom(property, allowed),
                (0, _) => ClassExpr::ComplementOf(self.data_at_least(1, property, range).into()),
                (_, range) => ClassExpr::DataMaxCardinality(n, property, range.into()),
            },
        }
    }

    fn data_at_least(&self, n: u32, property: DataPropertyId, range: DataRangeId) -> ClassExpr {
        match (n, self.kb.data.range(range)) {
            (1, DataRange::OneOf(values)) if values.len() == 1 => {
                ClassExpr::DataHasValue(property, values[0])
            }
            (1, range) => ClassExpr::DataSomeValuesFrom(property, range.clone().into()),
            (_, range) => ClassExpr::DataMinCardinality(n, property, range.clone().into()),
        }
    }

    /// The intersection or union of `parts`. Exact cardinalities are put together again, since writing
    /// their fillers twice could double the text at every level.
    fn members(&self, parts: &[Concept], is_union: bool) -> ClassExpr {
        let concepts = &self.kb.concepts;
        let nominal =
            |&part: &Concept| if let Shape::Nominal(one) = concepts.shape(part) { Some(one) } else { None };
        if is_union && let Some(individuals) = parts.iter().map(nominal).collect() {
            return ClassExpr::OneOf(individuals);
        }
        let conjunct = |&part: &Concept| if is_union { !part } else { part };
        let bounds: FxHashSet<_> = parts.iter().filter_map(|part| bound(concepts, conjunct(part))).collect();
        let mut members = Vec::new();
        for part in parts {
            match bound(concepts, conjunct(part))
                .filter(|&(is_upper, what)| bounds.contains(&(!is_upper, what)))
            {
                None => members.push(self.class_expr(*part)),
                Some((true, _)) => {}
                Some((false, (n, role, filler))) => {
                    let exactly = ClassExpr::ExactCardinality(n, plain(role), self.class_expr(filler).into());
                    members.push(if is_union { ClassExpr::ComplementOf(exactly.into()) } else { exactly });
                }
            }
        }
        match members.len() {
            1 => members.remove(0),
            _ if is_union => ClassExpr::UnionOf(members.into()),
            _ => ClassExpr::IntersectionOf(members.into()),
        }
    }
}

/// Whether a number restriction is an upper bound, and its number, role and filler.
fn bound(concepts: &Concepts, concept: Concept) -> Option<(bool, (u32, Role, Concept))> {
    match concepts.shape(concept) {
        Shape::Some(role, filler) => Some((false, (1, role, filler))),
        Shape::AtLeast(n, role, filler) => Some((false, (n, role, filler))),
        Shape::AtMost(n, role, filler) => Some((true, (n, role, filler))),
        _ => None,
    }
}

/// The built-in properties are their own inverses.
fn plain(role: Role) -> Role {
    let is_built_in = matches!(role.property(), ObjectPropertyId::TOP | ObjectPropertyId::BOTTOM);
    if is_built_in { role.property().role() } else { role }
}
