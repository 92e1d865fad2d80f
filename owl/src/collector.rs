//! Where every reader puts what it finds.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::hash::Hash;

use absorb_kb::syntax::{Axiom, Location, MAX_CARDINALITY, MAX_NESTING, Ontology, RDF, Vocabulary};
use absorb_kb::{DatatypeId, IndividualId, LiteralId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::iri;
use crate::warning::{Warning, WarningKind};

const EXAMPLES_PER_WARNING: usize = 3;
const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";

/// What a document says about itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub iri: Option<String>,
    pub version: Option<String>,
    /// Each import with its line.
    pub imports: Vec<(String, u32)>,
}

#[derive(Default)]
pub(crate) struct Collector {
    pub ontology: Ontology,
    /// The document being read, as a position in the ontology's files.
    pub file: u32,
    pub header: Header,
    warnings: BTreeMap<(u32, WarningKind), Warning>,
    prefix_names: FxHashSet<String>,
    /// The rank of each label that a better one may still replace.
    makeshift_labels: FxHashMap<Box<str>, u8>,
    scratch: String,
}

impl Collector {
    /// A collector that adds to `ontology`.
    pub fn extending(ontology: Ontology) -> Self {
        let prefix_names = ontology.prefixes.iter().map(|(name, _)| name.clone()).collect();
        Self { ontology, prefix_names, ..Self::default() }
    }

    pub fn start_document(&mut self, name: &str) {
        self.file = self.ontology.files.len() as u32;
        self.ontology.files.push(name.to_owned());
    }

    pub fn finish(self) -> (Ontology, Vec<Warning>) {
        (self.ontology, self.warnings.into_values().collect())
    }

    #[inline]
    pub fn vocabulary(&mut self) -> &mut Vocabulary {
        &mut self.ontology.vocabulary
    }

    #[inline]
    pub fn push(&mut self, mut axiom: Axiom, line: u32) {
        match &mut axiom {
            Axiom::DisjointClasses(classes) | Axiom::DisjointUnion(_, classes) => drop_repeats(classes),
            Axiom::DisjointObjectProperties(roles) => drop_repeats(roles),
            Axiom::DisjointDataProperties(properties) => drop_repeats(properties),
            Axiom::DifferentIndividuals(individuals) => drop_repeats(individuals),
            _ => {}
        }
        self.ontology.push(axiom, Location { file: self.file, line });
    }

    /// The individual of an IRI, or of a `_:label` that is local to the document.
    #[inline]
    pub fn individual(&mut self, name: &str) -> IndividualId {
        let Some(label) = name.strip_prefix("_:") else { return self.vocabulary().individuals.intern(name) };
        self.scratch.clear();
        let _ = write!(self.scratch, "_:{}.{label}", self.file);
        self.ontology.vocabulary.individuals.intern(&self.scratch)
    }

    /// The id of a literal. An empty `datatype` or `language` is absent.
    pub fn literal(&mut self, text: &str, datatype: &str, language: &str) -> LiteralId {
        intern_literal(self.vocabulary(), text, datatype, language)
    }

    /// Keeps the value of an annotation if it is the best label so far: `rdfs:label` before
    /// `skos:prefLabel`, then English or no language before others, then the first.
    pub fn annotate(&mut self, subject: &str, property: &str, text: &str, language: &str) {
        if !is_label(property) || subject.starts_with("_:") {
            return;
        }
        let is_foreign = !language.is_empty()
            && !language.split('-').next().is_some_and(|code| code.eq_ignore_ascii_case("en"));
        let rank = 2 * u8::from(property != iri::LABEL) + u8::from(is_foreign);
        if self.ontology.vocabulary.label(subject).is_some() {
            if self.makeshift_labels.get(subject).is_none_or(|&earlier| earlier <= rank) {
                return;
            }
            self.makeshift_labels.remove(subject);
        }
        if rank > 0 {
            self.makeshift_labels.insert(subject.into(), rank);
        }
        self.vocabulary().set_label(subject, text, is_foreign);
    }

    /// Notes a prefix for later names and output. The first document to use a name keeps it.
    pub fn prefix(&mut self, name: &str, namespace: &str) {
        if name != "xml" && self.prefix_names.insert(name.to_owned()) {
            self.ontology.prefixes.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// Counts a case towards the current document's warning of that kind.
    pub fn warn(&mut self, kind: WarningKind, line: u32, example: impl FnOnce() -> Option<String>) {
        let file = &self.ontology.files[self.file as usize];
        let warning = self.warnings.entry((self.file, kind)).or_insert_with(|| Warning {
            kind,
            file: file.clone(),
            line,
            count: 0,
            examples: Vec::new(),
        });
        warning.count += 1;
        if warning.examples.len() < EXAMPLES_PER_WARNING || kind == WarningKind::MissingImport {
            warning.examples.extend(example());
        }
    }
}

/// Operands are a set, so naming one twice does not set it apart from itself. Only an axiom that names
/// nothing else must mean that.
fn drop_repeats<T: Clone + Eq + Hash>(operands: &mut Box<[T]>) {
    if operands.len() > 2 {
        let mut seen = FxHashSet::default();
        let distinct: Vec<&T> = operands.iter().filter(|&operand| seen.insert(operand)).collect();
        if (2..operands.len()).contains(&distinct.len()) {
            *operands = distinct.into_iter().cloned().collect();
        }
    }
}

pub(crate) fn is_label(property: &str) -> bool {
    property == iri::LABEL || property == PREFERRED_LABEL
}

/// Brings the many spellings of a plain string to the two that [`Vocabulary`] knows.
pub(crate) fn intern_literal(
    vocabulary: &mut Vocabulary,
    text: &str,
    datatype: &str,
    language: &str,
) -> LiteralId {
    if !language.is_empty() {
        return vocabulary.intern_literal(&format!("{text}@{language}"), DatatypeId::PLAIN_LITERAL);
    }
    let (text, datatype) = match (datatype, datatype.strip_prefix(RDF)) {
        ("", _) | (_, Some("langString")) => (text, DatatypeId::STRING),
        (_, Some("PlainLiteral")) => match text.rsplit_once('@') {
            Some((string, "")) => (string, DatatypeId::STRING),
            Some(_) => (text, DatatypeId::PLAIN_LITERAL),
            None => (text, DatatypeId::STRING),
        },
        _ => (text, vocabulary.datatypes.intern(datatype)),
    };
    vocabulary.intern_literal(text, datatype)
}

/// Reads a cardinality, or says why it is none.
pub(crate) fn cardinality(text: &str) -> Result<u32, String> {
    let digits = text.trim().trim_start_matches('+');
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!(
            "a cardinality must be a whole number from 0, not `{}`",
            crate::error::shorten(text)
        ));
    }
    let number = digits.parse().ok().filter(|&number| number <= MAX_CARDINALITY);
    number.ok_or_else(|| format!("this cardinality is above the limit of {MAX_CARDINALITY}"))
}

pub(crate) fn too_deep() -> String {
    format!("expressions are nested deeper than the limit of {MAX_NESTING}")
}

/// Joins operands; a single one stands for itself.
pub(crate) fn join<T>(mut operands: Vec<T>, connective: fn(Box<[T]>) -> T) -> T {
    if operands.len() == 1 { operands.swap_remove(0) } else { connective(operands.into()) }
}
