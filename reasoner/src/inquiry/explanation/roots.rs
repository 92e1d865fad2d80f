//! Root causes among unsatisfiable classes.
//!
//! A class merely follows another if one of its justifications strictly contains one of the other's, so
//! that repairing the other may repair it too. A root comes with a justification that contains no smaller
//! one for any class.

use std::collections::BTreeMap;

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{AxiomId, ClassId, Interrupt, Phase};
use rustc_hash::{FxHashMap, FxHashSet};

use super::search::Search;
use crate::inquiry::excerpt::Excerpt;
use crate::inquiry::{Inquiry, InquiryError, step_settings};
use crate::{Reasoner, Settings, parallel};

/// An unsatisfiable class that owes nothing to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RootCause {
    /// The class.
    pub class: ClassId,
    /// At least one justification.
    pub justifications: Vec<Vec<AxiomId>>,
    /// The classes that are unsatisfiable because this one is.
    pub followers: Vec<ClassId>,
}

fn emptiness(class: ClassId) -> Axiom {
    Axiom::SubClassOf(ClassExpr::Class(class), ClassExpr::NOTHING)
}

fn unsatisfiable_classes(reasoner: &Reasoner) -> Result<Vec<ClassId>, Interrupt> {
    let empty = reasoner.classify()?.map_or(&[][..], |taxonomy| taxonomy.equivalents(ClassId::NOTHING));
    let mut classes: Vec<_> = empty.iter().copied().filter(|&class| class != ClassId::NOTHING).collect();
    classes.sort_unstable();
    Ok(classes)
}

impl Inquiry {
    /// The roots of a consistent ontology with up to `most` justifications each, those with the most
    /// followers first. Every unsatisfiable class is a root or follows exactly one.
    pub fn root_causes(&self, most: usize) -> Result<Vec<RootCause>, InquiryError> {
        let unsatisfiable = unsatisfiable_classes(&self.reasoner)?;
        let suspect_of = self.suspects(&unsatisfiable);
        let suspects: Vec<_> =
            unsatisfiable.iter().copied().filter(|class| suspect_of[class] == *class).collect();
        self.settings.control.enter(Phase::Explaining, suspects.len());
        let traced = parallel::map(&suspects, self.settings.threads, |&suspect| self.trace(suspect))?;
        let mut roots = BTreeMap::new();
        let mut root_of = FxHashMap::default();
        for (suspect, (class, justification)) in suspects.into_iter().zip(traced) {
            let justifications = vec![justification];
            roots.entry(class).or_insert(RootCause { class, justifications, followers: Vec::new() });
            root_of.insert(suspect, class);
        }
        for class in unsatisfiable {
            if !roots.contains_key(&class) {
                roots.entry(root_of[&suspect_of[&class]]).and_modify(|root| root.followers.push(class));
            }
        }
        let mut roots: Vec<_> = roots.into_values().collect();
        roots.sort_by_key(|root| std::cmp::Reverse(root.followers.len()));
        if most > 1 {
            self.settings.control.enter(Phase::Explaining, roots.len());
            roots = parallel::map(&roots, self.settings.threads, |root| self.enlarge(root, most))?;
        }
        Ok(roots)
    }

    /// For each unsatisfiable class, one that it is told to need and that itself needs no other (but on a
    /// cycle). Only those have to be explained.
    fn suspects(&self, unsatisfiable: &[ClassId]) -> FxHashMap<ClassId, ClassId> {
        let mut needs: FxHashMap<_, _> = unsatisfiable.iter().map(|&class| (class, Vec::new())).collect();
        let mut note = |sub: &ClassExpr, sup: &ClassExpr| {
            if let ClassExpr::Class(sub) = sub
                && let Some(needed) = needs.get_mut(sub)
            {
                collect_needed(sup, needed);
            }
        };
        for (_, axiom) in self.usable_axioms() {
            match axiom {
                Axiom::SubClassOf(sub, sup) => note(sub, sup),
                Axiom::EquivalentClasses(members) => {
                    members.iter().for_each(|sub| members.iter().for_each(|sup| note(sub, sup)));
                }
                _ => {}
            }
        }
        let mut suspect_of = FxHashMap::default();
        for &start in unsatisfiable {
            let (mut path, mut class) = (FxHashSet::default(), start);
            while !suspect_of.contains_key(&class) {
                path.insert(class);
                match needs[&class].iter().find(|next| needs.contains_key(next) && !path.contains(*next)) {
                    Some(&next) => class = next,
                    None => _ = suspect_of.insert(class, class),
                }
            }
            let suspect = suspect_of[&class];
            suspect_of.extend(path.into_iter().map(|class| (class, suspect)));
        }
        suspect_of
    }

    /// The root that `class` is or follows, with its justification.
    fn trace(&self, class: ClassId) -> Result<(ClassId, Vec<AxiomId>), InquiryError> {
        let mut justification = only(self.justify(&self.ontology.vocabulary, &emptiness(class), 1)?)?;
        'descend: loop {
            let emptied = self.emptied_by(&justification)?;
            for &other in emptied.iter().filter(|_| emptied.len() > 1) {
                let smaller = self.justify_within(&justification, other)?;
                if smaller.len() < justification.len() {
                    justification = smaller;
                    continue 'descend;
                }
            }
            self.settings.control.advance(1);
            // Classes with the very same justification are one cause.
            return Ok((emptied.into_iter().min().unwrap_or(class), justification));
        }
    }

    /// The classes that `axioms` alone make unsatisfiable.
    fn emptied_by(&self, axioms: &[AxiomId]) -> Result<Vec<ClassId>, Interrupt> {
        let names = &self.ontology.vocabulary;
        let part = Excerpt::new(names, &self.ontology.axioms, axioms).ontology;
        let settings = Settings { threads: 1, ..step_settings(&self.settings, Task::Classify) };
        let emptied = unsatisfiable_classes(&Reasoner::new(&part, &settings)?)?;
        Ok(emptied
            .into_iter()
            .filter_map(|class| names.classes.get(part.vocabulary.classes.name(class)))
            .collect())
    }

    fn justify_within(&self, candidates: &[AxiomId], class: ClassId) -> Result<Vec<AxiomId>, InquiryError> {
        let (names, axioms) = (&self.ontology.vocabulary, &self.ontology.axioms);
        only(Search::new(names, axioms, candidates, &emptiness(class), &self.settings).justifications(1)?)
    }

    /// `root` with up to `most` justifications, its own one first.
    fn enlarge(&self, root: &RootCause, most: usize) -> Result<RootCause, InquiryError> {
        let mut root = root.clone();
        let own: FxHashSet<_> = root.justifications[0].iter().copied().collect();
        let others = self.justify(&self.ontology.vocabulary, &emptiness(root.class), most)?;
        let differs = |other: &Vec<AxiomId>| !other.iter().all(|id| own.contains(id));
        root.justifications.extend(others.into_iter().filter(differs).take(most - 1));
        self.settings.control.advance(1);
        Ok(root)
    }
}

/// The one justification of a claim that is known to follow.
fn only(mut justifications: Vec<Vec<AxiomId>>) -> Result<Vec<AxiomId>, InquiryError> {
    // Without the axiom that makes two properties equivalent, a chain over them can be irregular.
    let limit =
        || Interrupt::Limit("the axioms behind an unsatisfiable class are outside OWL 2 DL".to_owned());
    Ok(justifications.pop().ok_or_else(limit)?)
}

/// The named classes that must have a member if `class` has one, as far as its shape tells.
fn collect_needed(class: &ClassExpr, needed: &mut Vec<ClassId>) {
    match class {
        ClassExpr::Class(name) => needed.push(*name),
        ClassExpr::IntersectionOf(members) => {
            members.iter().for_each(|member| collect_needed(member, needed))
        }
        ClassExpr::SomeValuesFrom(_, filler)
        | ClassExpr::MinCardinality(1.., _, filler)
        | ClassExpr::ExactCardinality(1.., _, filler) => collect_needed(filler, needed),
        _ => {}
    }
}
