//! Tests of the readers and writers through the crate's public interface.

mod conclusions;
mod documents;
#[cfg(feature = "horned")]
mod horned;
mod imports;
mod limits;
mod lossless;
mod manchester;
mod obo;
mod rdf;
mod refusals;
mod round_trip;
mod syntaxes;
mod text;
mod writers;

use std::path::{Path, PathBuf};

use absorb_kb::syntax::{Axiom, Ontology};
use absorb_owl::{
    Format, InputError, LoadError, LoadOptions, Loaded, WarningKind, load, load_bytes, write, write_document,
};
use tempfile::TempDir;

fn sample(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples").join(name)).unwrap()
}

fn try_read(bytes: impl AsRef<[u8]>) -> Result<Loaded, LoadError> {
    load_bytes(bytes.as_ref(), "input", &LoadOptions::default())
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Loaded {
    try_read(bytes).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> InputError {
    match try_read(bytes) {
        Err(LoadError::Input(error)) => *error,
        other => panic!("expected a refusal, got {:?}", other.map(|loaded| lines(&loaded.ontology))),
    }
}

/// The kind and count of each warning.
fn warnings(loaded: &Loaded) -> Vec<(WarningKind, usize)> {
    loaded.warnings.iter().map(|warning| (warning.kind(), warning.count())).collect()
}

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn load(&self, names: &[&str], options: &LoadOptions) -> Result<Loaded, LoadError> {
        load(&names.iter().map(|name| self.path(name)).collect::<Vec<_>>(), options)
    }

    fn axioms(&self, names: &[&str]) -> Vec<String> {
        lines(&self.load(names, &LoadOptions::default()).unwrap().ontology)
    }
}

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://t/>)\nOntology(\n{axioms}\n)")
}

fn turtle(triples: &str) -> String {
    format!("@prefix : <http://t/> .\n{triples}")
}

fn written(format: Format, ontology: &Ontology) -> String {
    let mut out = Vec::new();
    write_document(&mut out, format, ontology, &ontology.axioms).unwrap();
    String::from_utf8(out).unwrap()
}

/// The axioms in functional syntax, sorted, with `http://t/` and the labels of anonymous individuals left out.
fn lines_of(ontology: &Ontology, axioms: &[Axiom]) -> Vec<String> {
    let line = |axiom| {
        let mut out = Vec::new();
        write(&mut out, Format::Functional, ontology, std::slice::from_ref(axiom)).unwrap();
        let text = String::from_utf8(out).unwrap().replace("http://t/", "");
        let pieces = text["Ontology(\n".len()..text.len() - "\n)\n".len()].split("_:a");
        pieces
            .map(|piece| piece.trim_start_matches(|digit: char| digit.is_ascii_digit()))
            .collect::<Vec<_>>()
            .join("_")
    };
    let mut lines: Vec<String> = axioms.iter().map(line).collect();
    lines.sort();
    lines
}

fn lines(ontology: &Ontology) -> Vec<String> {
    lines_of(ontology, &ontology.axioms)
}

/// The axioms, declarations and labels, in an order that does not depend on the syntax.
fn content(ontology: &Ontology) -> Vec<String> {
    let text = written(Format::Functional, ontology);
    let is_about_names = |line: &&str| {
        ["Ontology(", "Declaration(", "AnnotationAssertion("].iter().any(|start| line.starts_with(start))
    };
    let mut content: Vec<String> = text.lines().filter(is_about_names).map(str::to_owned).collect();
    content.sort();
    content.extend(lines(ontology));
    content
}
