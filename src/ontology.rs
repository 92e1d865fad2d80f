//! An ontology, and its names.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use absorb_kb::syntax::{self, Axiom, Entity, Vocabulary};
use absorb_kb::{ClassId, IndividualId};
use absorb_owl::manchester::{Renderer, resolve_class};
use horned_owl::model::ArcStr;
use horned_owl::ontology::set::SetOntology;

use crate::report::write_checked;
use crate::stack::{Deep, deep};
use crate::{Error, ErrorKind, Format, Name, Report, Result, Warning};

/// The logical axioms, names and labels of some documents and their imports.
///
/// It does not change, and a clone shares its content.
#[derive(Clone)]
pub struct Ontology(Arc<Content>);

struct Content {
    syntax: Deep<Arc<syntax::Ontology>>,
    /// The documents that were asked for, as the user named them.
    title: String,
    warnings: Vec<Warning>,
    /// The names of all classes, individuals, object and data properties, by id. Finding a name that is short yet unique
    /// takes a look at all others, so it is done once.
    names: OnceLock<[Vec<Name>; 4]>,
}

impl Ontology {
    /// The declarations, labels and logical axioms as a horned-owl ontology.
    pub fn to_horned(&self) -> Result<SetOntology<ArcStr>> {
        deep(|| Ok(absorb_owl::to_horned(self.syntax())))
    }

    /// The ontology IRI of the first document.
    pub fn iri(&self) -> Option<&str> {
        self.syntax().iri.as_deref()
    }

    /// The number of logical axioms.
    pub fn axiom_count(&self) -> usize {
        self.syntax().axioms.len()
    }

    /// The classes, without `owl:Thing` and `owl:Nothing`.
    pub fn classes(&self) -> Vec<Name> {
        self.class_names(self.syntax().vocabulary.classes.ids().skip(2))
    }

    /// The IRI of the class with this IRI, prefixed name, unique local name or label.
    pub fn class_iri(&self, name: &str) -> Result<&str> {
        Ok(self.syntax().vocabulary.classes.name(self.class_id(name)?))
    }

    /// The named individuals.
    pub fn individuals(&self) -> Vec<Name> {
        let names = &self.syntax().vocabulary;
        self.individual_names(names.individuals.ids().filter(|&id| !names.is_anonymous(id)))
    }

    /// The object properties, without the top and the bottom one.
    pub fn object_properties(&self) -> Vec<Name> {
        sorted(&self.names()[2], 2..self.names()[2].len())
    }

    /// The data properties, without the top and the bottom one.
    pub fn data_properties(&self) -> Vec<Name> {
        sorted(&self.names()[3], 2..self.names()[3].len())
    }

    /// What the readers ignored or assumed.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    pub(crate) fn new(syntax: syntax::Ontology, title: String, warnings: Vec<Warning>) -> Self {
        let syntax = Deep::new(Arc::new(syntax));
        Self(Arc::new(Content { syntax, title, warnings, names: OnceLock::new() }))
    }

    /// `axioms` over the names of this ontology.
    pub(crate) fn derive(&self, axioms: Vec<Axiom>) -> Self {
        Self::new(with_axioms(names_of(self.syntax()), axioms), self.0.title.clone(), Vec::new())
    }

    /// No axioms, over an extension of the names of this ontology.
    pub(crate) fn renamed(&self, names: &Vocabulary) -> Self {
        let (vocabulary, prefixes) = (names.clone(), self.syntax().prefixes.clone());
        Self::new(
            syntax::Ontology { vocabulary, prefixes, ..Default::default() },
            self.0.title.clone(),
            Vec::new(),
        )
    }

    /// Frees the axioms, unless another handle shares them.
    pub(crate) fn release_axioms(self) -> Self {
        let Content { syntax, title, warnings, names } = match Arc::try_unwrap(self.0) {
            Ok(content) => content,
            Err(shared) => return Self(shared),
        };
        let mut syntax = syntax.into_inner();
        if let Some(own) = Arc::get_mut(&mut syntax) {
            (own.axioms, own.locations) = Default::default();
        }
        Self(Arc::new(Content { syntax: Deep::new(syntax), title, warnings, names }))
    }

    pub(crate) fn title(&self) -> &str {
        &self.0.title
    }

    pub(crate) fn class_id(&self, name: &str) -> Result<ClassId> {
        let by_iri = self.syntax().vocabulary.classes.get(name);
        let found = by_iri.map_or_else(|| resolve_class(name, self.syntax()), Ok);
        found.map_err(|error| Error::new(ErrorKind::Question, error))
    }

    pub(crate) fn syntax(&self) -> &Arc<syntax::Ontology> {
        &self.0.syntax
    }

    pub(crate) fn class_names(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<Name> {
        sorted(&self.names()[0], classes.into_iter().map(ClassId::index))
    }

    pub(crate) fn individual_names(&self, individuals: impl IntoIterator<Item = IndividualId>) -> Vec<Name> {
        sorted(&self.names()[1], individuals.into_iter().map(IndividualId::index))
    }

    /// The name of a class, individual or property.
    pub(crate) fn name(&self, entity: Entity) -> Name {
        let (kind, position) = match entity {
            Entity::Class(id) => (0, id.index()),
            Entity::Individual(id) => (1, id.index()),
            Entity::ObjectProperty(id) => (2, id.index()),
            Entity::DataProperty(id) => (3, id.index()),
            Entity::Datatype(_) => unreachable!("a datatype has no `Name`"),
        };
        self.names()[kind][position].clone()
    }

    fn names(&self) -> &[Vec<Name>; 4] {
        self.0.names.get_or_init(|| {
            let (names, renderer) = (&self.syntax().vocabulary, Renderer::new(self.syntax()));
            let name = |entity| Name::new(names, &renderer, entity);
            [
                names.classes.ids().map(Entity::Class).map(name).collect(),
                names.individuals.ids().map(Entity::Individual).map(name).collect(),
                names.object_properties.ids().map(Entity::ObjectProperty).map(name).collect(),
                names.data_properties.ids().map(Entity::DataProperty).map(name).collect(),
            ]
        })
    }
}

/// An ontology with the names and prefixes of `ontology`, and nothing else.
pub(crate) fn names_of(ontology: &syntax::Ontology) -> syntax::Ontology {
    let (vocabulary, prefixes) = (ontology.vocabulary.clone(), ontology.prefixes.clone());
    syntax::Ontology { vocabulary, prefixes, ..Default::default() }
}

/// `names` with axioms that stand in no document.
pub(crate) fn with_axioms(names: syntax::Ontology, axioms: Vec<Axiom>) -> syntax::Ontology {
    syntax::Ontology { locations: vec![syntax::Location::default(); axioms.len()], axioms, ..names }
}

fn sorted(names: &[Name], positions: impl Iterator<Item = usize>) -> Vec<Name> {
    let mut chosen: Vec<_> = positions.map(|position| names[position].clone()).collect();
    chosen.sort();
    chosen
}

impl fmt::Debug for Ontology {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Ontology"))
            .field("iri", &self.iri())
            .field("axiom_count", &self.axiom_count())
            .finish_non_exhaustive()
    }
}

/// The whole ontology with its IRI, declarations and labels; as text, an axiom on each line.
impl Report for Ontology {
    fn formats(&self) -> &'static [Format] {
        Format::FOR_AXIOMS
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let syntax = self.syntax();
        write_checked(self, format, || match format.syntax() {
            Some(format) => absorb_owl::write_document(out, format, syntax, &syntax.axioms),
            None => {
                let renderer = Renderer::new(syntax);
                syntax.axioms.iter().try_for_each(|axiom| writeln!(out, "{}", renderer.axiom(axiom)))
            }
        })
    }
}
