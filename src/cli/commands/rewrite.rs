//! `absorb rewrite`.

use absorb_domains::{Exporter, absorb};
use absorb_kb::syntax::Axiom;
use absorb_kb::{AxiomId, Phase, Shape};
use absorb_owl::manchester::Renderer;
use clap::Args;

use crate::cli::arguments::Input;
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::owl_output::OwlOutput;
use crate::cli::planning::task::Subject;
use crate::cli::session::Session;

#[derive(Args)]
#[command(after_help = "\
The result has the same entailments over the original names. Its fresh classes are in urn:absorb:fresh#.

Examples:
  absorb rewrite galen.owl -o absorbed.ofn
  absorb rewrite pizza.owl --task consistent --format turtle")]
pub struct Rewrite {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    output: OwlOutput,
}

/// Other reasoners know what to do with the axioms about properties and individuals, so those stay as they are.
fn is_about_classes(axiom: &Axiom) -> bool {
    use Axiom::*;
    matches!(axiom, SubClassOf(..) | EquivalentClasses(_) | DisjointClasses(_) | DisjointUnion(..))
}

impl Rewrite {
    pub fn run(self, session: &Session) -> Outcome {
        let input = Input { files: self.subject.files()? };
        let (destination, format) = self.output.prepare(&input)?;
        let ontology = session.load(&input.files)?;
        let settings = session.settings(self.subject.task(ontology)?)?.plan;
        let mut kb = session.normalise(ontology)?;
        // The normal form spells out the top property with a role of its own. OWL has it built in.
        let own_properties = ontology.vocabulary.object_properties.len();
        kb.inclusions.retain(|inclusion| match kb.concepts.shape(inclusion.sup) {
            Shape::Some(role, _) if role.property().index() >= own_properties => false,
            _ => is_about_classes(&ontology.axioms[inclusion.origin.index()]),
        });
        kb.is_named.truncate(ontology.vocabulary.individuals.len());
        session.control.enter(Phase::Planning, 0);
        let rules = absorb(&mut kb, &settings, &session.control)?;

        session.control.enter(Phase::Writing, 0);
        let mut exporter = Exporter::new(&kb, &mut ontology.vocabulary);
        let mut axioms = exporter.turn_round(&rules.negative_names, &mut ontology.vocabulary);
        axioms.extend(rules.definitions.iter().map(|definition| exporter.definition(definition)));
        axioms.extend(rules.rules.iter().map(|rule| exporter.rule(rule)));
        let is_left_out =
            |id: AxiomId| kb.violations.binary_search_by_key(&id, |violation| violation.axiom).is_ok();
        let others =
            ontology.numbered_axioms().filter(|&(id, axiom)| !is_about_classes(axiom) && !is_left_out(id));
        axioms.extend(others.map(|(_, axiom)| axiom.clone()));
        destination.write(|out| match format {
            Some(format) => absorb_owl::write_document(out, format, ontology, &axioms),
            None => {
                let renderer = Renderer::new(ontology);
                axioms.iter().try_for_each(|axiom| writeln!(out, "{}", renderer.axiom(axiom)))
            }
        })?;
        Ok(Answer::Yes)
    }
}
