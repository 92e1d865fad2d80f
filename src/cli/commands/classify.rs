//! `absorb classify`.

use absorb_domains::Task;
use absorb_kb::syntax::{Entity, Ontology};
use absorb_kb::{ClassId, Phase};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{PropertyKind, Reasoner, Taxonomy};
use clap::Args;

use crate::cli::arguments::Input;
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::owl_output::OwlOutput;
use crate::cli::session::Session;
use crate::cli::tree;
use crate::inferred;

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb classify pizza.owl
  absorb classify go.obo -o inferred.ofn
  absorb classify core.ttl extension.ttl --properties --format turtle")]
pub struct Classify {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: OwlOutput,
    /// Add the object and data property hierarchies
    #[arg(long)]
    properties: bool,
}

impl Classify {
    pub fn run(self, session: &Session) -> Outcome {
        let (destination, format) = self.output.prepare(&self.input)?;
        let ontology = session.load(&self.input.files)?;
        let mut properties: Vec<(PropertyKind, Taxonomy)> = Vec::new();
        let (ontology, reasoner): (&Ontology, &Reasoner) = if self.properties {
            let inquiry = session.inquiry(ontology, Task::Classify)?;
            for kind in [PropertyKind::Object, PropertyKind::Data] {
                properties.extend(inquiry.property_hierarchy(kind)?.map(|hierarchy| (kind, hierarchy)));
            }
            (inquiry.ontology(), inquiry.reasoner())
        } else {
            let reasoner = session.reasoner(ontology, Task::Classify)?;
            (ontology, reasoner)
        };
        let classes = reasoner.classify()?.ok_or(Failure::Inconsistent)?;
        match classes.equivalents(ClassId::NOTHING).len() - 1 {
            0 => {}
            1 => session.warn(&"1 class is unsatisfiable; `absorb explain` says why"),
            count => session.warn(&format!("{count} classes are unsatisfiable; `absorb explain` says why")),
        }
        session.control.enter(Phase::Writing, 0);
        destination.write(|out| match format {
            Some(format) => {
                let mut axioms = inferred::class_hierarchy(classes);
                axioms.extend(
                    properties.iter().flat_map(|(kind, tree)| inferred::property_hierarchy(*kind, tree)),
                );
                absorb_owl::write(out, format, ontology, &axioms)
            }
            None => {
                let renderer = Renderer::new(ontology);
                tree::write(out, classes, &|class| renderer.name(Entity::Class(class)))?;
                properties.iter().try_for_each(|(kind, hierarchy)| {
                    writeln!(out)?;
                    tree::write(out, hierarchy, &|property| renderer.name(kind.entity(property)))
                })
            }
        })?;
        Ok(Answer::Yes)
    }
}
