//! `absorb realize`.

use std::io::{self, Write};

use absorb_domains::Task;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology, Vocabulary};
use absorb_kb::{ClassId, Phase};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{Realization, Taxonomy};
use clap::Args;

use crate::cli::arguments::Input;
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::owl_output::OwlOutput;
use crate::cli::session::Session;

#[derive(Args)]
#[command(after_help = "\
Examples:
  absorb realize family.ttl
  absorb realize schema.owl data.ttl --all-types -o types.ofn")]
pub struct Realize {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: OwlOutput,
    /// Give every type of an individual, not only the most specific ones
    #[arg(long)]
    all_types: bool,
}

impl Realize {
    pub fn run(self, session: &Session) -> Outcome {
        let (destination, format) = self.output.prepare(&self.input)?;
        let ontology = session.load(&self.input.files)?;
        let reasoner = session.reasoner(ontology, Task::Classify)?;
        let realization = reasoner.realize()?.ok_or(Failure::Inconsistent)?;
        let taxonomy = if self.all_types { None } else { reasoner.classify()? };
        session.control.enter(Phase::Writing, 0);
        let axioms = assertions(&ontology.vocabulary, realization, taxonomy);
        destination.write(|out| match format {
            Some(format) => absorb_owl::write(out, format, ontology, &axioms),
            None => write_text(out, ontology, &axioms),
        })?;
        Ok(Answer::Yes)
    }
}

/// The types of each named individual: the direct ones if there is a `taxonomy`, and else all.
/// `owl:Thing` is stated only for an individual that has no other.
fn assertions(names: &Vocabulary, realization: &Realization, taxonomy: Option<&Taxonomy>) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    for individual in names.individuals.ids().filter(|&individual| !names.is_anonymous(individual)) {
        let direct = taxonomy.map(|taxonomy| realization.direct_types(individual, taxonomy));
        let types = match direct.as_deref().unwrap_or_else(|| realization.types(individual)) {
            [] => &[ClassId::THING],
            types => types,
        };
        axioms.extend(types.iter().map(|&class| Axiom::ClassAssertion(ClassExpr::Class(class), individual)));
    }
    axioms
}

/// A line for each individual, with its types.
fn write_text(out: &mut dyn Write, ontology: &Ontology, axioms: &[Axiom]) -> io::Result<()> {
    let renderer = Renderer::new(ontology);
    let named = |axiom: &Axiom| match axiom {
        Axiom::ClassAssertion(class, individual) => {
            Some((renderer.name(Entity::Individual(*individual)), *individual, renderer.class_expr(class)))
        }
        _ => None,
    };
    let mut rows: Vec<_> = axioms.iter().filter_map(named).collect();
    rows.sort();
    rows.chunk_by(|first, second| first.1 == second.1).try_for_each(|rows| {
        let types: Vec<_> = rows.iter().map(|row| row.2.as_str()).collect();
        writeln!(out, "{}: {}", rows[0].0, types.join(", "))
    })
}
