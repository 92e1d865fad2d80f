//! The ways to get an ontology.

use std::path::{Path, PathBuf};

use absorb_kb::syntax::{self, Axiom};
use absorb_owl::{Labels, LoadError, LoadOptions, Loaded};
use horned_owl::model::ForIRI;
use horned_owl::ontology::set::SetOntology;

use crate::error::Fault;
use crate::ontology::{names_of, with_axioms};
use crate::stack::deep;
use crate::{Document, Monitor, Ontology, Result, Tolerance, Warning};

impl Ontology {
    /// Reads a file in any supported syntax, with its imports. See [`Loader`] for options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().load([path])
    }

    /// Reads a document from memory, in any supported syntax. See [`Loader`] for options.
    pub fn parse(document: impl AsRef<[u8]>) -> Result<Self> {
        Loader::new().parse(document, IN_MEMORY)
    }

    /// Copies a horned-owl ontology. This call alone recurses on the caller's stack, as horned-owl does.
    pub fn from_horned<A: ForIRI>(ontology: &SetOntology<A>) -> Result<Self> {
        let loaded = absorb_owl::from_horned(ontology.iter()).map_err(|error| Fault::from(error).0)?;
        Loader::new().admit(loaded, IN_MEMORY.to_owned())
    }
}

const IN_MEMORY: &str = "<memory>";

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
pub struct Loader {
    options: LoadOptions,
    monitor: Monitor,
    tolerance: Tolerance,
}

impl Loader {
    /// A loader that looks for `catalog-v001.xml` beside a file, and fails on a missing import.
    pub fn new() -> Self {
        Self::default()
    }

    /// Maps import IRIs to files by this XML catalog first.
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.catalog = Some(path.into());
        self
    }

    /// Whether a missing import is only a warning.
    pub fn ignore_imports(mut self, ignore: bool) -> Self {
        self.options.ignore_imports = ignore;
        self
    }

    /// Whether SWRL rules are left out, with a warning.
    pub fn ignore_rules(mut self, ignore: bool) -> Self {
        self.options.ignore_rules = ignore;
        self
    }

    /// Shows entities by their labels in a language, such as `de` or `pt-BR`; with none, by their IRIs.
    ///
    /// The default is `en`. A label in another language is shown only in place of a code, such as `GO_0005634`.
    pub fn labels(mut self, language: Option<&str>) -> Self {
        self.options.labels =
            language.map_or(Labels::None, |tag| Labels::Language(tag.replace('_', "-").to_lowercase()));
        self
    }

    /// Lets `monitor` follow and cancel the reading.
    pub fn monitor(mut self, monitor: &Monitor) -> Self {
        self.options.control = monitor.control.clone();
        Self { monitor: monitor.clone(), ..self }
    }

    /// Under [`Tolerance::Strict`], refuses a document of which any logic is not read.
    pub fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Reads and merges files. The path `-` is standard input.
    pub fn load(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Ontology> {
        let paths: Vec<_> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        let title = paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(", ");
        deep(|| Ok(self.admit(absorb_owl::load(&paths, &self.options)?, title)?))
    }

    /// Reads a document from memory. `name` stands for its path, in messages and in the search for imports.
    pub fn parse(&self, document: impl AsRef<[u8]>, name: &str) -> Result<Ontology> {
        let bytes = document.as_ref();
        deep(|| Ok(self.admit(absorb_owl::load_bytes(bytes, name, &self.options)?, name.to_owned())?))
    }

    /// Reads one file with its annotations and all else that it says, for
    /// [`Document::reason`] or to write it in another syntax.
    pub fn load_document(&self, path: impl AsRef<Path>) -> Result<Document> {
        let path = path.as_ref();
        self.document(path.display().to_string(), |options| absorb_owl::load(&[path.to_owned()], options))
    }

    /// Like [`load_document`](Self::load_document), from memory. `name` stands for the path.
    pub fn parse_document(&self, document: impl AsRef<[u8]>, name: &str) -> Result<Document> {
        let bytes = document.as_ref();
        self.document(name.to_owned(), |options| absorb_owl::load_bytes(bytes, name, options))
    }

    /// Reads a conclusion for [`Reasoner::entails`](crate::Reasoner::entails), in which names have the kinds
    /// and labels that `premise` gives them. Fails if any of its logic cannot be read, unless `premise` has the
    /// same.
    pub fn load_conclusion(&self, path: impl AsRef<Path>, premise: &Ontology) -> Result<Ontology> {
        let path = path.as_ref();
        let title = path.display().to_string();
        self.conclusion(title, premise, |names| absorb_owl::load_conclusion(path, names, &self.options))
    }

    /// Like [`load_conclusion`](Self::load_conclusion), from memory. `name` stands for the path.
    pub fn parse_conclusion(
        &self,
        document: impl AsRef<[u8]>,
        name: &str,
        premise: &Ontology,
    ) -> Result<Ontology> {
        let bytes = document.as_ref();
        self.conclusion(name.to_owned(), premise, |names| {
            absorb_owl::load_conclusion_bytes(bytes, name, names, &self.options)
        })
    }

    fn conclusion(
        &self,
        title: String,
        premise: &Ontology,
        read: impl FnOnce(&mut syntax::Ontology) -> Result<(Vec<Axiom>, Vec<absorb_owl::Warning>), LoadError>
        + Send,
    ) -> Result<Ontology> {
        deep(|| {
            let mut names = names_of(premise.syntax());
            (names.iri, names.files) = (premise.syntax().iri.clone(), premise.syntax().files.clone());
            let (axioms, warnings) = read(&mut names)?;
            (names.iri, names.files) = Default::default();
            let loaded = Loaded { ontology: with_axioms(names, axioms), warnings, record: None };
            // A rule that cannot be applied is refused when it is asked about.
            Ok(self.admit_with(loaded, title, Vec::new())?)
        })
    }

    fn document(
        &self,
        title: String,
        read: impl FnOnce(&LoadOptions) -> Result<Loaded, LoadError> + Send,
    ) -> Result<Document> {
        deep(|| {
            let mut loaded = read(&LoadOptions { lossless: true, ..self.options.clone() })?;
            let record = loaded.record.take().expect("lossless reading gives a record");
            Ok(Document::new(self.admit(loaded, title)?, record))
        })
    }

    fn admit(&self, loaded: Loaded, title: String) -> Result<Ontology> {
        let flawed = Warning::of_rules(&loaded.ontology);
        self.admit_with(loaded, title, flawed)
    }

    fn admit_with(&self, loaded: Loaded, title: String, more: Vec<Warning>) -> Result<Ontology> {
        let warnings: Vec<_> = loaded.warnings.iter().map(Warning::of_reader).chain(more).collect();
        self.monitor.warn(&warnings, self.tolerance)?;
        Ok(Ontology::new(loaded.ontology, title, warnings))
    }
}
