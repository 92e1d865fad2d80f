//! Which of the inferred axioms are added to a document, and which of its own go.

use std::collections::HashSet;

use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Vocabulary};
use absorb_kb::{AxiomId, ClassId, DataPropertyId, ObjectPropertyId};
use absorb_owl::record::{EntityKind, NonLogical};
use absorb_owl::sort_operands;
use absorb_reasoner::Taxonomy;

use super::options::{Keep, ReasonOptions, Tautologies};
use crate::error::Fault;
use crate::{Document, Reasoner};

/// The difference between a document and the result of reasoning over it.
pub(super) struct Changes {
    pub added: Vec<Axiom>,
    pub removed: HashSet<AxiomId>,
}

/// `axiom` in a form that it shares with those that differ only in the order of their operands.
fn canonical(axiom: &Axiom) -> Axiom {
    let mut axiom = match *axiom {
        Axiom::InverseObjectProperties(one, other) => {
            Axiom::InverseObjectProperties(one.min(other), one.max(other))
        }
        _ => axiom.clone(),
    };
    sort_operands(&mut axiom);
    axiom
}

impl Changes {
    pub fn new(
        document: &Document,
        reasoner: &Reasoner,
        mut inferred: Vec<Axiom>,
        names: &Vocabulary,
        options: &ReasonOptions,
    ) -> Result<Self, Fault> {
        let (axioms, taxonomy) = (&document.ontology().syntax().axioms, reasoner.taxonomy()?);
        exclude(&mut inferred, document, options);
        if options.remove_redundant_subclass_axioms && !options.annotate_inferred_axioms {
            inferred.retain(|axiom| !is_indirect(axiom, taxonomy));
        }
        let mut new: HashSet<_> = inferred.into_iter().collect();
        let mut removed = HashSet::new();
        let is_plain = |id: &AxiomId| document.annotations(*id).is_empty();
        if options.exclude_duplicate_axioms {
            for id in (0..axioms.len() as u32).map(AxiomId).filter(is_plain) {
                new.remove(&canonical(&axioms[id.index()]));
            }
        }
        if options.keep != Keep::All {
            return Ok(Self { added: sorted(new), removed: document.own_axioms().collect() });
        }
        let mark: &[_] = if options.annotate_inferred_axioms { &document.is_inferred } else { &[] };
        if !mark.is_empty() {
            let twins = document
                .own_axioms()
                .filter(is_plain)
                .filter(|id| new.contains(&canonical(&axioms[id.index()])));
            removed.extend(twins);
        }
        for id in document.own_axioms().filter(|&id| document.annotations(id) == mark) {
            new.remove(&canonical(&axioms[id.index()]));
        }
        let added = sorted(new);
        if options.remove_redundant_subclass_axioms {
            let indirect = document
                .own_axioms()
                .filter(is_plain)
                .filter(|id| is_indirect(&axioms[id.index()], taxonomy));
            removed.extend(reasoner.inquiry()?.redundant(&indirect.collect::<Vec<_>>(), &added, names)?);
        }
        Ok(Self { added, removed })
    }
}

fn sorted(axioms: HashSet<Axiom>) -> Vec<Axiom> {
    let mut axioms: Vec<_> = axioms.into_iter().collect();
    axioms.sort_unstable();
    axioms
}

/// Whether `axiom` puts a class below another that is not one of its direct parents.
fn is_indirect(axiom: &Axiom, taxonomy: &Taxonomy) -> bool {
    match *axiom {
        Axiom::SubClassOf(ClassExpr::Class(sub), ClassExpr::Class(sup)) if sub > ClassId::NOTHING => {
            taxonomy.parents(sub).binary_search(&taxonomy.leader(sup)).is_err()
        }
        _ => false,
    }
}

/// Drops the tautologies, and the axioms on `owl:Thing` or on external classes, as far as `options` ask.
fn exclude(inferred: &mut Vec<Axiom>, document: &Document, options: &ReasonOptions) {
    inferred.retain(|axiom| !is_tautology(axiom, options.exclude_tautologies));
    if options.exclude_owl_thing || options.exclude_duplicate_axioms {
        inferred.retain(|axiom| !axiom.entities().contains(&Entity::Class(ClassId::THING)));
    }
    if options.exclude_external_entities {
        let (names, iris) = (&document.ontology().syntax().vocabulary, &document.record().iris);
        let declared = document.own_statements().filter_map(|statement| match statement.content {
            NonLogical::Declaration(EntityKind::Class, iri) => names.classes.get(iris.name(iri)),
            _ => None,
        });
        let declared: HashSet<_> = declared.map(Entity::Class).collect();
        inferred.retain(|axiom| {
            !matches!(axiom, Axiom::SubClassOf(..) | Axiom::EquivalentClasses(_) | Axiom::DisjointClasses(_))
                || axiom.entities().iter().any(|class| declared.contains(class))
        });
    }
}

/// Of the axioms that the generators make, only these follow from the empty ontology.
fn is_tautology(axiom: &Axiom, excluded: Tautologies) -> bool {
    match *axiom {
        Axiom::SubClassOf(_, ClassExpr::Class(class)) | Axiom::ClassAssertion(ClassExpr::Class(class), _) => {
            class == ClassId::THING && excluded != Tautologies::None
        }
        Axiom::SubObjectPropertyOf(_, sup) => {
            sup.property() == ObjectPropertyId::TOP && excluded == Tautologies::All
        }
        Axiom::SubDataPropertyOf(_, sup) => sup == DataPropertyId::TOP && excluded == Tautologies::All,
        _ => false,
    }
}
