//! The absorbed ontology as OWL.

use absorb_domains::{Exporter, absorb};
use absorb_kb::syntax::{self, Axiom};
use absorb_kb::{AxiomId, Phase, Shape};

use crate::ontology::{names_of, with_axioms};
use crate::stack::deep;
use crate::{Ontology, Result, Settings};

/// Other reasoners know what to do with the axioms about properties and individuals, so those stay as they are.
fn is_about_classes(axiom: &Axiom) -> bool {
    use Axiom::*;
    matches!(axiom, SubClassOf(..) | EquivalentClasses(_) | DisjointClasses(_) | DisjointUnion(..))
}

impl Ontology {
    /// The ontology with its class axioms absorbed, as `absorb rewrite` writes it.
    ///
    /// It has the same entailments over the original names. Its fresh classes are in `urn:absorb:fresh#`.
    pub fn rewrite(&self, settings: &Settings) -> Result<Self> {
        deep(|| {
            let (written, engine) = (self.syntax(), settings.engine_for(self)?);
            let (mut kb, warnings) = settings.normalise(self)?;
            // The normal form spells out the top property with a role of its own. OWL has it built in.
            let own_properties = written.vocabulary.object_properties.len();
            kb.inclusions.retain(|inclusion| match kb.concepts.shape(inclusion.sup) {
                Shape::Some(role, _) if role.property().index() >= own_properties => false,
                _ => is_about_classes(&written.axioms[inclusion.origin.index()]),
            });
            kb.is_named.truncate(written.vocabulary.individuals.len());
            engine.control.enter(Phase::Planning, 0);
            let rules = absorb(&mut kb, &engine.plan, &engine.control)?;

            engine.control.enter(Phase::Writing, 0);
            let mut names = syntax::Ontology { iri: written.iri.clone(), ..names_of(written) };
            let mut exporter = Exporter::new(&kb, &mut names.vocabulary);
            let mut axioms = exporter.turn_round(&rules.negative_names, &mut names.vocabulary);
            axioms.extend(rules.definitions.iter().map(|definition| exporter.definition(definition)));
            axioms.extend(rules.rules.iter().map(|rule| exporter.rule(rule)));
            let is_left_out =
                |id: AxiomId| kb.violations.binary_search_by_key(&id, |violation| violation.axiom).is_ok();
            let others =
                written.numbered_axioms().filter(|&(id, axiom)| !is_about_classes(axiom) && !is_left_out(id));
            axioms.extend(others.map(|(_, axiom)| axiom.clone()));
            Ok(Self::new(with_axioms(names, axioms), self.title().to_owned(), warnings))
        })
    }
}
