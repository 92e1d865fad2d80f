//! Reads documents and their imports into one ontology.

use std::collections::VecDeque;
use std::fs::File;
use std::path::{Path, PathBuf};

use absorb_kb::syntax::{Axiom, Ontology};
use absorb_kb::{Control, Phase};
use rustc_hash::FxHashSet;

use crate::documents::Documents;
use crate::error::{LoadError, Result, shorten};
use crate::imports::{Finder, Found, identity, key};
use crate::input::{Bytes, unreadable};
use crate::iri;
use crate::warning::{Warning, WarningKind};

/// How documents are loaded.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// An XML catalog that maps imports to files. It goes before any `catalog-v001.xml` beside a document.
    pub catalog: Option<PathBuf>,
    /// Whether an import that cannot be found is a warning and not an error.
    pub ignore_imports: bool,
    /// Cancels the reading.
    pub control: Control,
}

/// An ontology, and what its readers passed over.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The documents and their imports, merged.
    pub ontology: Ontology,
    /// At most one warning of each kind for each document.
    pub warnings: Vec<Warning>,
}

/// Reads and merges files in any syntax, with their imports. The path `-` is standard input.
///
/// Deeply nested input needs a stack of [`STACK_BYTES`](absorb_kb::STACK_BYTES).
pub fn load(paths: &[PathBuf], options: &LoadOptions) -> Result<Loaded> {
    let mut loader = Loader::new(Ontology::default(), options)?;
    for path in paths {
        loader.read_path(path, None)?;
    }
    loader.finish()
}

/// Reads a document from memory. `name` stands for its path, in messages and in the search for imports.
pub fn load_bytes(bytes: &[u8], name: &str, options: &LoadOptions) -> Result<Loaded> {
    let mut loader = Loader::new(Ontology::default(), options)?;
    loader.read(Box::new(bytes), name, Path::new(name), None)?;
    loader.finish()
}

/// Reads the axioms of a conclusion, in which names have the kinds that `premise` gives them.
///
/// New names join the premise's vocabulary; its axioms stay as they are, and on an error so does all of it.
/// The conclusion shares no anonymous individual with the premise.
pub fn load_conclusion(
    path: &Path,
    premise: &mut Ontology,
    options: &LoadOptions,
) -> Result<(Vec<Axiom>, Vec<Warning>)> {
    let names = Ontology {
        vocabulary: premise.vocabulary.clone(),
        files: premise.files.clone(),
        prefixes: premise.prefixes.clone(),
        ..Ontology::default()
    };
    let mut loader = Loader::new(names, options)?;
    loader.documents.is_conclusion = true;
    loader.known.extend(premise.iri.as_deref().map(|iri| key(iri).to_owned()));
    loader.read_path(path, None)?;
    let Loaded { ontology, warnings } = loader.finish()?;
    (premise.vocabulary, premise.files, premise.prefixes) =
        (ontology.vocabulary, ontology.files, ontology.prefixes);
    Ok((ontology.axioms, warnings))
}

struct Import {
    iri: String,
    file: u32,
    line: u32,
    importer: PathBuf,
    /// The document that the user named, from which the importer was reached.
    root: PathBuf,
}

struct Loader<'a> {
    options: &'a LoadOptions,
    documents: Documents,
    finder: Finder,
    files: FxHashSet<PathBuf>,
    /// The ontology and version IRIs of the documents, and the imports that have been dealt with.
    known: FxHashSet<String>,
    imports: VecDeque<Import>,
}

impl<'a> Loader<'a> {
    fn new(ontology: Ontology, options: &'a LoadOptions) -> Result<Self> {
        options.control.enter(Phase::Reading, 0);
        Ok(Self {
            options,
            documents: Documents::extending(ontology),
            finder: Finder::new(options.catalog.as_deref(), &options.control)?,
            files: FxHashSet::default(),
            known: FxHashSet::default(),
            imports: VecDeque::new(),
        })
    }

    fn read_path(&mut self, path: &Path, root: Option<&Path>) -> Result<()> {
        if !self.files.insert(identity(path)) {
            return Ok(());
        }
        if path == Path::new("-") {
            return self.read(Box::new(std::io::stdin().lock()), "<stdin>", Path::new("stdin"), root);
        }
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        self.read(Box::new(file), &name, path, root)
    }

    fn read(&mut self, source: Bytes<'_>, name: &str, path: &Path, root: Option<&Path>) -> Result<()> {
        self.documents.read(source, name, path, &self.options.control)?;
        let collector = &mut self.documents.collector;
        let header = std::mem::take(&mut collector.header);
        self.known.extend(header.names().map(str::to_owned));
        if collector.file == 0 {
            collector.ontology.iri = header.iri;
        }
        self.imports.extend(header.imports.into_iter().map(|(iri, line)| Import {
            iri,
            file: collector.file,
            line,
            importer: path.to_owned(),
            root: root.unwrap_or(path).to_owned(),
        }));
        Ok(())
    }

    fn finish(mut self) -> Result<Loaded> {
        let mut missing = Vec::new();
        while let Some(import) = self.imports.pop_front() {
            if self.known.contains(key(&import.iri)) || is_built_in(&import.iri) {
                continue;
            }
            let mut folders: Vec<&Path> =
                [&import.root, &import.importer].into_iter().filter_map(|path| path.parent()).collect();
            folders.dedup();
            match self.finder.find(&import.iri, &import.importer, &folders, &self.options.control)? {
                Found::File(path) => {
                    self.known.extend(iri::is_absolute(&import.iri).then(|| key(&import.iri).to_owned()));
                    self.read_path(&path, Some(&import.root))?;
                }
                Found::Nothing(promised) => missing.push((import, promised)),
            }
        }
        // A document that was read later may have turned out to be the one.
        for (import, promised) in missing {
            if self.known.insert(key(&import.iri).to_owned()) {
                self.report_missing(&import, promised.as_deref())?;
            }
        }
        let (ontology, warnings) = self.documents.finish(&self.options.control)?;
        Ok(Loaded { ontology, warnings })
    }

    fn report_missing(&mut self, import: &Import, promised: Option<&Path>) -> Result<()> {
        let collector = &mut self.documents.collector;
        let iri = shorten(&import.iri);
        if self.options.ignore_imports {
            collector.file = import.file;
            collector.warn(WarningKind::MissingImport, import.line, || Some(format!("<{iri}>")));
            return Ok(());
        }
        let reason = match promised {
            Some(path) => format!("the catalog maps it to {}, which is not a file", path.display()),
            None => "absorb never downloads".to_owned(),
        };
        let file = &collector.ontology.files[import.file as usize];
        Err(LoadError::new(file, import.line, format!("cannot find the import <{iri}>; {reason}")).hint(
            format!(
                "put the ontology beside this file, or map it with <uri name=\"{iri}\" uri=\"FILE\"/> in \
             catalog-v001.xml or --catalog FILE, or go on without it with --ignore-imports"
            ),
        ))
    }
}

/// Whether an import names a vocabulary whose meaning OWL itself gives.
fn is_built_in(import: &str) -> bool {
    iri::STANDARD_PREFIXES.iter().any(|(_, namespace)| key(namespace) == key(import))
}
