//! How the names of a label are read as classes, stated in the author's terms for the checker.

use std::collections::BTreeMap;

use absorb_kb::syntax::ClassExpr;
use absorb_kb::{ClassId, Concept, KnowledgeBase, RuleSet, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

/// The readings of one plan. The checker accepts any that make the axioms true, so nothing here is trusted.
#[derive(Default)]
pub(super) struct Readings {
    /// The classes that do not simply hold where they are listed.
    pub definitions: Vec<(ClassId, ClassExpr)>,
    /// The classes beyond the ontology's own that stand for a concept being in the label.
    flags: FxHashMap<Concept, ClassId>,
}

impl Readings {
    pub fn new(kb: &KnowledgeBase, rules: &RuleSet) -> Self {
        let defined = rules.definitions.iter().map(|definition| definition.name);
        let read = defined.chain(rules.negative_names.iter().chain(&rules.resolved_names).copied()).collect();
        let mut translator = Translator { kb, read, flags: FxHashMap::default() };
        let mut bodies = BTreeMap::new();
        for &name in &rules.negative_names {
            bodies.insert(name, not(translator.flag(!name)));
        }
        let mut cases: BTreeMap<_, _> =
            rules.resolved_names.iter().map(|&it| (it, vec![translator.flag(it)])).collect();
        for rule in &rules.rules {
            for &denied in rule.triggers.iter().filter(|trigger| trigger.is_negated()) {
                let Some(cases) = cases.get_mut(&!denied) else { continue };
                let failure =
                    rule.triggers.iter().copied().filter(|&other| other != denied).chain([!rule.head]);
                cases.push(ClassExpr::IntersectionOf(
                    failure.map(|part| translator.expression(part)).collect(),
                ));
            }
        }
        bodies.extend(cases.into_iter().map(|(name, cases)| (name, ClassExpr::UnionOf(cases.into()))));
        bodies.extend(rules.definitions.iter().map(|it| (it.name, translator.expression(it.body))));
        // The definitions mention only the first of several synonyms, and the axioms any of them.
        for (synonym, first) in synonyms(kb, rules) {
            bodies.insert(synonym, translator.expression(first));
        }
        let definitions = bodies.into_iter().map(|(name, body)| (translator.class(name), body)).collect();
        Self { definitions, flags: translator.flags }
    }

    /// The class that stands for `concept` being in the label, if a definition asks about that.
    pub fn flag(&self, concept: Concept) -> Option<ClassId> {
        self.flags.get(&concept).copied()
    }
}

/// Each class that triggers an earlier one and is triggered by it, with that one.
fn synonyms(kb: &KnowledgeBase, rules: &RuleSet) -> Vec<(Concept, Concept)> {
    let is_class = |concept: Concept| kb.concepts.as_class(concept.unsigned()).is_some();
    let told = rules.rules.iter().filter_map(|rule| match rule.triggers[..] {
        [trigger] if is_class(trigger) && is_class(rule.head) => Some((trigger, rule.head)),
        _ => None,
    });
    let told: FxHashSet<_> = told.filter(|(sub, sup)| sub.is_negated() == sup.is_negated()).collect();
    let mutual = told.iter().filter(|&&(later, earlier)| later > earlier && told.contains(&(earlier, later)));
    let mut pairs: Vec<_> = mutual.map(|(later, earlier)| (later.unsigned(), earlier.unsigned())).collect();
    pairs.retain(|pair| !rules.resolved_names.contains(&pair.0) && !rules.resolved_names.contains(&pair.1));
    pairs.sort_unstable();
    pairs.dedup_by_key(|pair| pair.0);
    pairs
}

fn not(class: ClassExpr) -> ClassExpr {
    ClassExpr::ComplementOf(class.into())
}

struct Translator<'a> {
    kb: &'a KnowledgeBase,
    /// The names whose reading is not positive.
    read: FxHashSet<Concept>,
    flags: FxHashMap<Concept, ClassId>,
}

impl Translator<'_> {
    /// The classes of the ontology have the numbers of their names, and so do the fresh names here.
    fn class(&self, name: Concept) -> ClassId {
        ClassId(name.pair_index() as u32)
    }

    fn flag(&mut self, literal: Concept) -> ClassExpr {
        let flag = ClassId((self.kb.concepts.index_bound() + literal.index()) as u32);
        ClassExpr::Class(*self.flags.entry(literal).or_insert(flag))
    }

    fn expression(&mut self, concept: Concept) -> ClassExpr {
        let kb = self.kb;
        match kb.concepts.shape(concept) {
            _ if concept.is_negated() => not(self.expression(!concept)),
            Shape::Top => ClassExpr::THING,
            Shape::Name if kb.concepts.as_class(concept).is_none() && !self.read.contains(&concept) => {
                self.flag(concept)
            }
            Shape::Name => ClassExpr::Class(self.class(concept)),
            Shape::And(parts) => {
                ClassExpr::IntersectionOf(parts.iter().map(|&it| self.expression(it)).collect())
            }
            Shape::Some(role, filler) => ClassExpr::SomeValuesFrom(role, self.expression(filler).into()),
            Shape::AtLeast(n, role, filler) => {
                ClassExpr::MinCardinality(n, role, self.expression(filler).into())
            }
            Shape::Nominal(individual) => ClassExpr::OneOf([individual].into()),
            Shape::HasSelf(role) => ClassExpr::HasSelf(role),
            Shape::DataAtLeast(n, property, range) => {
                ClassExpr::DataMinCardinality(n, property, kb.data.range(range).clone().into())
            }
            negated => unreachable!("{negated:?} is the complement of another shape"),
        }
    }
}
