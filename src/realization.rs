//! The types of the individuals.

use std::io::{self, Write};

use absorb_kb::syntax::{self, Axiom, ClassExpr, Entity, Vocabulary};
use absorb_kb::{ClassId, Control, Phase};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Taxonomy;

use crate::answers::marked;
use crate::report::write_checked;
use crate::{Depth, Error, ErrorKind, Format, Name, Ontology, Reasoner, Report, Result};

/// The types of every named individual: what `absorb realize` prints.
#[derive(Clone, Debug)]
pub struct Realization {
    ontology: Ontology,
    assertions: Vec<Axiom>,
    control: Control,
}

impl Reasoner {
    /// The types of every named individual. `owl:Thing` is given only for one that has no other.
    pub fn realize(&self, depth: Depth) -> Result<Realization> {
        self.ask(|| {
            let types = self.engine().realize()?.ok_or_else(Error::inconsistent)?;
            let taxonomy = (depth == Depth::Direct).then(|| self.taxonomy()).transpose()?;
            let assertions = assertions(&self.syntax().vocabulary, types, taxonomy);
            Ok(Realization { ontology: self.ontology().clone(), assertions, control: self.control().clone() })
        })
    }

    /// The classes of the individual with this full IRI, without `owl:Thing`.
    pub fn types(&self, individual: &str, depth: Depth) -> Result<Vec<Name>> {
        self.ask(|| {
            let unknown =
                || Error::new(ErrorKind::Question, format!("no individual has the IRI <{individual}>"));
            let individual = self.syntax().vocabulary.individuals.get(individual).ok_or_else(unknown)?;
            let realization = self.engine().realize()?.ok_or_else(Error::inconsistent)?;
            let types = match depth {
                Depth::Direct => realization.direct_types(individual, self.taxonomy()?),
                Depth::All => realization.types(individual).to_vec(),
            };
            Ok(self.ontology().class_names(types.into_iter().filter(|&class| class != ClassId::THING)))
        })
    }
}

impl Realization {
    /// The assertions, as an ontology.
    pub fn to_ontology(&self) -> Ontology {
        self.ontology.derive(self.assertions.clone())
    }
}

/// As text, a line for each individual; in any other format, the assertions.
impl Report for Realization {
    fn formats(&self) -> &'static [Format] {
        Format::FOR_AXIOMS
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.control.enter(Phase::Writing, 0);
        write_checked(self, format, || match format.syntax() {
            Some(syntax) => absorb_owl::write(out, syntax, self.ontology.syntax(), &self.assertions),
            None => write_text(out, self.ontology.syntax(), &self.assertions),
        })
    }
}

/// The types of each named individual: the direct ones if there is a `taxonomy`, and else all.
fn assertions(
    names: &Vocabulary,
    realization: &absorb_reasoner::Realization,
    taxonomy: Option<&Taxonomy>,
) -> Vec<Axiom> {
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
fn write_text(out: &mut dyn Write, ontology: &syntax::Ontology, axioms: &[Axiom]) -> io::Result<()> {
    let renderer = Renderer::new(ontology);
    let named = |axiom: &Axiom| match axiom {
        Axiom::ClassAssertion(class, individual) => {
            let names = &ontology.vocabulary;
            let is_deprecated =
                matches!(class, ClassExpr::Class(id) if names.is_deprecated(names.classes.name(*id)));
            let class = marked(renderer.class_expr(class), is_deprecated);
            Some((renderer.name(Entity::Individual(*individual)), *individual, class))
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
