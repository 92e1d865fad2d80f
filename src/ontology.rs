//! Ontologies, and the ways to get one.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use absorb_kb::syntax::{self, Entity};
use absorb_kb::{ClassId, IndividualId};
use absorb_owl::manchester::Renderer;
use absorb_owl::{LoadError, LoadOptions, Loaded};
use horned_owl::model::{ArcStr, ForIRI};
use horned_owl::ontology::set::SetOntology;

use crate::error::Fault;
use crate::stack::{Deep, deep};
use crate::{Monitor, Name, Result, Warning};

/// The logical axioms, names and labels of some documents and their imports.
///
/// It does not change, and a clone shares its content.
#[derive(Clone)]
pub struct Ontology(Arc<Content>);

struct Content {
    syntax: Deep<Arc<syntax::Ontology>>,
    warnings: Vec<Warning>,
    /// The names of all classes and of all individuals, by id. Finding a name that is short yet unique
    /// takes a look at all others, so it is done once.
    names: OnceLock<[Vec<Name>; 2]>,
}

impl Ontology {
    /// Reads a file in any supported syntax, with its imports. See [`Loader`] for options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().load([path])
    }

    /// Reads a document from memory, in any supported syntax. See [`Loader`] for options.
    pub fn parse(document: impl AsRef<[u8]>) -> Result<Self> {
        Loader::new().parse(document, "<memory>")
    }

    /// Copies a horned-owl ontology. This call alone recurses on the caller's stack, as horned-owl does.
    pub fn from_horned<A: ForIRI>(ontology: &SetOntology<A>) -> Result<Self> {
        absorb_owl::from_horned(ontology.iter()).map(wrap).map_err(|error| Fault::from(error).0)
    }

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

    /// The named individuals.
    pub fn individuals(&self) -> Vec<Name> {
        let names = &self.syntax().vocabulary;
        self.individual_names(names.individuals.ids().filter(|&id| !names.is_anonymous(id)))
    }

    /// What the readers ignored or assumed.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    pub(crate) fn new(syntax: syntax::Ontology, warnings: Vec<Warning>) -> Self {
        Self(Arc::new(Content { syntax: Deep::new(Arc::new(syntax)), warnings, names: OnceLock::new() }))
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

    fn names(&self) -> &[Vec<Name>; 2] {
        self.0.names.get_or_init(|| {
            let (names, renderer) = (&self.syntax().vocabulary, Renderer::new(self.syntax()));
            let name = |entity| Name::new(names, &renderer, entity);
            let classes = names.classes.ids().map(Entity::Class).map(name).collect();
            [classes, names.individuals.ids().map(Entity::Individual).map(name).collect()]
        })
    }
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

/// Reads ontologies. It follows imports through local files only, and never opens a connection.
///
/// ```
/// use absorb::{Loader, WarningKind};
///
/// let document = "Ontology(Import(<http://example.org/elsewhere>))";
/// assert!(Loader::new().parse(document, "a.ofn").is_err());
///
/// let ontology = Loader::new().ignore_imports(true).parse(document, "a.ofn")?;
/// assert_eq!(ontology.warnings()[0].kind(), WarningKind::MissingImport);
/// # Ok::<(), absorb::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader(LoadOptions);

impl Loader {
    /// A loader that looks for `catalog-v001.xml` beside a file, and fails on a missing import.
    pub fn new() -> Self {
        Self::default()
    }

    /// Maps import IRIs to files by this XML catalog first.
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.catalog = Some(path.into());
        self
    }

    /// Whether a missing import is only a warning.
    pub fn ignore_imports(mut self, ignore: bool) -> Self {
        self.0.ignore_imports = ignore;
        self
    }

    /// Lets `monitor` cancel the reading.
    pub fn monitor(mut self, monitor: &Monitor) -> Self {
        self.0.control = monitor.0.clone();
        self
    }

    /// Reads and merges files. The path `-` is standard input.
    pub fn load(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Ontology> {
        let paths: Vec<_> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        read(|| absorb_owl::load(&paths, &self.0))
    }

    /// Reads a document from memory. `name` stands for its path, in messages and in the search for imports.
    pub fn parse(&self, document: impl AsRef<[u8]>, name: &str) -> Result<Ontology> {
        let bytes = document.as_ref();
        read(|| absorb_owl::load_bytes(bytes, name, &self.0))
    }
}

fn read(reader: impl FnOnce() -> Result<Loaded, LoadError> + Send) -> Result<Ontology> {
    deep(|| Ok(wrap(reader()?)))
}

fn wrap(Loaded { ontology, warnings }: Loaded) -> Ontology {
    Ontology::new(ontology, warnings.iter().map(Warning::of_reader).collect())
}
