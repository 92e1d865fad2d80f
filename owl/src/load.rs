//! Reads documents and their imports into one ontology.

use std::collections::VecDeque;
use std::fs::File;
use std::hash::Hasher;
use std::io::Read;
use std::path::{Path, PathBuf};

use absorb_kb::syntax::{Axiom, Ontology};
use absorb_kb::{Control, Phase};
use rustc_hash::{FxHashSet, FxHasher};

use crate::catalog::identity;
use crate::collector::{Collector, Loaded, digest};
use crate::documents::Documents;
use crate::error::{LoadError, Result, whole};
use crate::imports::{Finder, Found};
use crate::input::{Bytes, unreadable};
use crate::iri::{self, ontology_key};
use crate::labels::Labels;
use crate::record::Record;
use crate::warning::{Warning, WarningKind};

/// How documents are loaded.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// An XML catalog that maps imports to files. It goes before any `catalog-v001.xml` beside a document.
    pub catalog: Option<PathBuf>,
    /// Whether an import that cannot be found is a warning and not an error.
    pub ignore_imports: bool,
    /// Whether SWRL rules are left out, with a warning.
    pub ignore_rules: bool,
    /// Which labels are kept and shown.
    pub labels: Labels,
    /// Whether to keep all that the documents say, in [`Loaded::record`].
    pub lossless: bool,
    /// Cancels the reading.
    pub control: Control,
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
/// The conclusion shares no anonymous individual with the premise. A document of the premise adds no axiom,
/// since it follows whatever it says.
///
/// It is an error if any logic would be left out: what remains might follow although the whole does not.
pub fn load_conclusion(
    path: &Path,
    premise: &mut Ontology,
    options: &LoadOptions,
) -> Result<(Vec<Axiom>, Vec<Warning>)> {
    conclusion(premise, options, |loader| loader.read_path(path, None))
}

/// Like [`load_conclusion`], from memory. `name` stands for the path.
pub fn load_conclusion_bytes(
    bytes: &[u8],
    name: &str,
    premise: &mut Ontology,
    options: &LoadOptions,
) -> Result<(Vec<Axiom>, Vec<Warning>)> {
    conclusion(premise, options, |loader| loader.read(Box::new(bytes), name, Path::new(name), None))
}

fn conclusion(
    premise: &mut Ontology,
    options: &LoadOptions,
    read: impl FnOnce(&mut Loader<'_>) -> Result<()>,
) -> Result<(Vec<Axiom>, Vec<Warning>)> {
    let names = Ontology {
        vocabulary: premise.vocabulary.clone(),
        files: premise.files.clone(),
        prefixes: premise.prefixes.clone(),
        ..Ontology::default()
    };
    let mut loader = Loader::new(names, options)?;
    loader.documents.collector.is_conclusion = true;
    loader.known.extend(premise.iri.as_deref().map(|iri| ontology_key(iri).to_owned()));
    read(&mut loader)?;
    loader.read_imports()?;
    let restated = std::mem::take(&mut loader.restated);
    let Loaded { ontology, mut warnings, .. } = loader.finish()?;
    warnings.retain(|warning| !restated.iter().any(|&file| ontology.files[file as usize] == warning.file));
    let is_loss = |it: &&Warning| it.leaves_out_logic() || it.kind() == WarningKind::UndeclaredProperties;
    if let Some(loss) = warnings.iter().find(is_loss) {
        let message = format!("part of this conclusion cannot be checked, so there is no answer\n  {loss}");
        return Err(LoadError::new(&loss.file, loss.line, message));
    }
    (premise.vocabulary, premise.files, premise.prefixes) =
        (ontology.vocabulary, ontology.files, ontology.prefixes);
    let placed = ontology.axioms.into_iter().zip(ontology.locations);
    let new = placed.filter(|(_, location)| !restated.contains(&location.file));
    Ok((new.map(|(axiom, _)| axiom).collect(), warnings))
}

/// Hashes what is read through it.
struct Hashing<'a, 'h>(Bytes<'a>, &'h mut FxHasher);

impl Read for Hashing<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.write(&buffer[..count]);
        Ok(count)
    }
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
    /// The documents of a conclusion that are those of its premise too.
    restated: FxHashSet<u32>,
}

impl<'a> Loader<'a> {
    fn new(ontology: Ontology, options: &'a LoadOptions) -> Result<Self> {
        options.control.enter(Phase::Reading, 0);
        let mut collector = Collector::extending(ontology);
        collector.vocabulary().shows_iris |= options.labels == Labels::None;
        collector.labeller.wanted = options.labels.clone();
        collector.ignores_rules = options.ignore_rules;
        collector.record = options.lossless.then(Record::default);
        Ok(Self {
            options,
            documents: Documents::new(collector),
            finder: Finder::new(options.catalog.as_deref(), &options.control)?,
            files: FxHashSet::default(),
            known: FxHashSet::default(),
            imports: VecDeque::new(),
            restated: FxHashSet::default(),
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
        match (File::open(path), iri::to_path(&name)) {
            (Ok(file), _) => self.read(Box::new(file), &name, path, root),
            (Err(_), Some(path)) => self.read_path(&path, root),
            (Err(_), None) if iri::is_absolute(&name) && name.contains("://") => {
                let error = LoadError::new(&name, 0, "this is a URL, and absorb never downloads");
                Err(error.hint("fetch the file first, or pipe it in with `curl -L URL | absorb COMMAND -`"))
            }
            (Err(error), None) => Err(unreadable(&name, &error)),
        }
    }

    fn read(&mut self, source: Bytes<'_>, name: &str, path: &Path, root: Option<&Path>) -> Result<()> {
        let mut content = FxHasher::default();
        self.documents.read(Box::new(Hashing(source, &mut content)), name, path, &self.options.control)?;
        let collector = &mut self.documents.collector;
        // Relative IRIs mean something else in another place.
        let wording = digest((identity(path), content.finish()));
        if !collector.is_conclusion {
            collector.vocabulary().wordings.insert(wording);
        } else if collector.vocabulary().wordings.contains(&wording) {
            self.restated.insert(collector.file);
        }
        let header = collector.end_document();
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

    fn read_imports(&mut self) -> Result<()> {
        let mut missing = Vec::new();
        while let Some(import) = self.imports.pop_front() {
            if self.known.contains(ontology_key(&import.iri)) || is_built_in(&import.iri) {
                continue;
            }
            let mut folders: Vec<&Path> =
                [&import.root, &import.importer].into_iter().filter_map(|path| path.parent()).collect();
            folders.dedup();
            match self.finder.find(&import.iri, &import.importer, &folders, &self.options.control)? {
                Found::File(path, rivals) => {
                    // A relative import may mean another file in another document.
                    if iri::is_absolute(iri::as_reference(&import.iri)) {
                        self.known.insert(ontology_key(&import.iri).to_owned());
                    }
                    self.report_rivals(&import, &path, &rivals);
                    self.read_path(&path, Some(&import.root))?;
                }
                Found::Nothing(promised) => missing.push((import, promised)),
            }
        }
        // A document that was read later may have turned out to be the one.
        for (import, promised) in missing {
            if self.known.insert(ontology_key(&import.iri).to_owned()) {
                self.report_missing(&import, promised.as_deref())?;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Loaded> {
        self.read_imports()?;
        self.documents.finish(&self.options.control)
    }

    fn report_rivals(&mut self, import: &Import, chosen: &Path, rivals: &[PathBuf]) {
        if !rivals.is_empty() {
            let rivals: Vec<_> = rivals.iter().map(|path| path.to_string_lossy()).collect();
            let choice =
                format!("<{}> is read from {}, not {}", import.iri, chosen.display(), rivals.join(" or "));
            self.documents.collector.file = import.file;
            self.documents.collector.warn(WarningKind::AmbiguousImport, import.line, || Some(whole(&choice)));
        }
    }

    fn report_missing(&mut self, import: &Import, promised: Option<&Path>) -> Result<()> {
        let collector = &mut self.documents.collector;
        let iri = whole(&import.iri);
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
    iri::STANDARD_PREFIXES.iter().any(|(_, namespace)| ontology_key(namespace) == ontology_key(import))
}
