//! Where every reader puts what it finds.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};

use absorb_kb::syntax::{Axiom, Location, MAX_CARDINALITY, MAX_NESTING, Ontology, RDF, Rule, Vocabulary};
use absorb_kb::{DatatypeId, IndividualId, LiteralId};
use rustc_hash::FxHashSet;

use crate::entity::is_language_tag;
use crate::iri::ontology_key;
use crate::labels::Labeller;
use crate::record::{Annotation, EntityKind, IriId, NonLogical, Record, Statement, Value};
use crate::warning::{Warning, WarningKind};

const EXAMPLES_PER_WARNING: usize = 3;

/// An ontology, and what its readers passed over.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The documents and their imports, merged.
    pub ontology: Ontology,
    /// At most one warning of each kind for each document.
    pub warnings: Vec<Warning>,
    /// All else that the documents say, if they were read [losslessly](crate::LoadOptions::lossless).
    pub record: Option<Record>,
}

/// The names of a document, and those of its imports.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub iri: Option<String>,
    pub version: Option<String>,
    /// Each import with its line.
    pub imports: Vec<(String, u32)>,
}

impl Header {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iri.iter().chain(&self.version).map(|name| ontology_key(name))
    }
}

#[derive(Default)]
pub(crate) struct Collector {
    pub ontology: Ontology,
    /// The document being read, as a position in the ontology's files.
    pub file: u32,
    pub header: Header,
    pub labeller: Labeller,
    pub record: Option<Record>,
    /// Whether the vocabulary is that of a premise, and the documents should follow from it.
    pub is_conclusion: bool,
    /// Whether rules are passed over with a warning.
    pub ignores_rules: bool,
    warnings: BTreeMap<(u32, WarningKind), Warning>,
    prefix_names: FxHashSet<String>,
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
        if let Some(record) = &mut self.record {
            record.headers.resize_with(self.ontology.files.len(), Default::default);
        }
    }

    /// Takes the header of the document that has been read.
    pub fn end_document(&mut self) -> Header {
        let header = std::mem::take(&mut self.header);
        if let Some(record) = &mut self.record {
            let kept = &mut record.headers[self.file as usize];
            (kept.iri, kept.version) = (header.iri.clone(), header.version.clone());
            kept.imports = header.imports.iter().map(|(import, _)| import.clone()).collect();
        }
        header
    }

    pub fn finish(self) -> Loaded {
        Loaded {
            ontology: self.ontology,
            warnings: self.warnings.into_values().collect(),
            record: self.record,
        }
    }

    #[inline]
    pub fn vocabulary(&mut self) -> &mut Vocabulary {
        &mut self.ontology.vocabulary
    }

    #[inline]
    pub fn push(&mut self, mut axiom: Axiom, annotations: Vec<Annotation>, line: u32) {
        match &mut axiom {
            Axiom::DisjointClasses(classes) | Axiom::DisjointUnion(_, classes) => drop_repeats(classes),
            Axiom::DisjointObjectProperties(roles) => drop_repeats(roles),
            Axiom::DisjointDataProperties(properties) => drop_repeats(properties),
            Axiom::DifferentIndividuals(individuals) => drop_repeats(individuals),
            _ => {}
        }
        let id = self.ontology.push(axiom, Location { file: self.file, line });
        if let Some(record) = self.record.as_mut().filter(|_| !annotations.is_empty()) {
            record.axiom_annotations.insert(id, annotations.into());
        }
    }

    /// Whether a reader has to build the rules, or may pass over their text.
    pub fn wants_rules(&self) -> bool {
        !self.ignores_rules || self.is_lossless()
    }

    pub fn push_rule(&mut self, rule: Rule, annotations: Vec<Annotation>, line: u32) {
        if self.is_lossless() {
            self.state(NonLogical::Rule(Box::new(rule.clone())), annotations, line);
        }
        match self.ignores_rules {
            true => self.warn(WarningKind::Rules, line, || None),
            false => self.push(Axiom::Rule(Box::new(rule)), Vec::new(), line),
        }
    }

    /// The individual of an IRI, or of a `_:label` that is local to the document.
    #[inline]
    pub fn individual(&mut self, name: &str) -> IndividualId {
        let Some(label) = name.strip_prefix("_:") else { return self.vocabulary().individuals.intern(name) };
        self.name_anonymous(label);
        self.ontology.vocabulary.individuals.intern(&self.scratch)
    }

    fn name_anonymous(&mut self, label: &str) {
        self.scratch.clear();
        let _ = write!(self.scratch, "_:{}.{label}", self.file);
    }

    /// Adds a name to the vocabulary, and its declaration to the record.
    pub fn declare(&mut self, kind: EntityKind, iri: &str, annotations: Vec<Annotation>, line: u32) {
        let names = &mut self.ontology.vocabulary;
        match kind {
            EntityKind::Class => _ = names.classes.intern(iri),
            EntityKind::ObjectProperty => _ = names.object_properties.intern(iri),
            EntityKind::DataProperty => _ = names.data_properties.intern(iri),
            EntityKind::AnnotationProperty => _ = names.annotation_properties.intern(iri),
            EntityKind::Datatype => _ = names.datatypes.intern(iri),
            EntityKind::NamedIndividual => _ = self.individual(iri),
        }
        if self.is_lossless() && !iri.starts_with("_:") {
            let declaration = NonLogical::Declaration(kind, self.recorded_iri(iri));
            self.state(declaration, annotations, line);
        }
    }

    /// The id of a literal. An empty `datatype` or `language` is absent.
    pub fn literal(&mut self, text: &str, datatype: &str, language: &str) -> LiteralId {
        let is_lossless = self.is_lossless();
        intern_literal(self.vocabulary(), [text, datatype, language], is_lossless)
    }

    /// Takes note of an annotation with a literal value, if it labels or deprecates its subject.
    #[inline]
    pub fn annotate(&mut self, subject: &str, property: &str, text: &str, language: &str) {
        self.labeller.note(&mut self.ontology.vocabulary, subject, property, text, language);
    }

    /// Notes a prefix for later names and output. The first document to use a name keeps it.
    pub fn prefix(&mut self, name: &str, namespace: &str) {
        if name == "xml" {
            return;
        }
        if self.prefix_names.insert(name.to_owned()) {
            self.ontology.prefixes.push((name.to_owned(), namespace.to_owned()));
        }
        if let Some(record) = &mut self.record {
            record.headers[self.file as usize].prefixes.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// Counts a case towards the current document's warning of that kind.
    pub fn warn(&mut self, kind: WarningKind, line: u32, example: impl FnOnce() -> Option<String>) {
        self.warn_of_many(kind, 1, line, example);
    }

    pub fn warn_of_many(
        &mut self,
        kind: WarningKind,
        count: usize,
        line: u32,
        example: impl FnOnce() -> Option<String>,
    ) {
        let file = &self.ontology.files[self.file as usize];
        let warning = self.warnings.entry((self.file, kind)).or_insert_with(|| Warning {
            kind,
            file: file.clone(),
            line,
            count: 0,
            examples: Vec::new(),
        });
        warning.count += count;
        let names_all = matches!(kind, WarningKind::MissingImport | WarningKind::AmbiguousImport);
        if warning.examples.len() < EXAMPLES_PER_WARNING || names_all {
            warning.examples.extend(example());
        }
    }

    /// Warns of a statement that is left out, unless it is a conclusion that its premise makes too.
    pub fn pass_over(
        &mut self,
        kind: WarningKind,
        digest: Option<u64>,
        line: u32,
        example: impl FnOnce() -> Option<String>,
    ) {
        if !self.is_conclusion {
            self.vocabulary().wordings.extend(digest);
        } else if digest.is_some_and(|digest| self.ontology.vocabulary.wordings.contains(&digest)) {
            return;
        }
        self.warn(kind, line, example);
    }
}

/// What only lossless reading keeps. A reader builds annotations only if [`Self::is_lossless`].
impl Collector {
    #[inline]
    pub fn is_lossless(&self) -> bool {
        self.record.is_some()
    }

    fn record(&mut self) -> &mut Record {
        self.record.as_mut().expect("the reader asked whether it reads losslessly")
    }

    pub fn recorded_iri(&mut self, iri: &str) -> IriId {
        self.record().iris.intern(iri)
    }

    /// The value of an IRI, or of a `_:label` that is local to the document.
    pub fn recorded_name(&mut self, name: &str) -> Value {
        let Some(label) = name.strip_prefix("_:") else { return Value::Iri(self.recorded_iri(name)) };
        self.name_anonymous(label);
        let name = std::mem::take(&mut self.scratch);
        Value::Anonymous(self.recorded_iri(&name))
    }

    /// An empty `datatype` or `language` is absent.
    pub fn recorded_literal(&mut self, text: &str, datatype: &str, language: &str) -> Value {
        Value::Literal(intern_literal(&mut self.record().literals, [text, datatype, language], true))
    }

    pub fn state(&mut self, content: NonLogical, annotations: Vec<Annotation>, line: u32) {
        let location = Location { file: self.file, line };
        self.record().statements.push(Statement { content, annotations: annotations.into(), location });
    }

    pub fn annotate_ontology(&mut self, annotation: Annotation) {
        let file = self.file as usize;
        self.record().headers[file].annotations.push(annotation);
    }
}

/// A hash by which [`Collector::pass_over`] knows a statement again.
pub(crate) fn digest(content: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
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

/// Brings the many spellings of a plain string to the two that [`Vocabulary`] knows.
///
/// Readers of Turtle put a language in lower case. So that a document stays the same when it is written back again, the
/// others do that too if they `lower_language`.
pub(crate) fn intern_literal(
    vocabulary: &mut Vocabulary,
    [text, datatype, language]: [&str; 3],
    lower_language: bool,
) -> LiteralId {
    let (text, language) = match datatype.strip_prefix(RDF) {
        _ if !language.is_empty() => (text, language),
        Some("PlainLiteral") => text.rsplit_once('@').unwrap_or((text, "")),
        Some("langString") => (text, ""),
        _ if datatype.is_empty() => (text, ""),
        _ => {
            let datatype = vocabulary.datatypes.intern(datatype);
            return vocabulary.intern_literal(text, datatype);
        }
    };
    // Java writes `en_US` for `en-US`.
    match language.replace('_', "-") {
        tag if tag.is_empty() => vocabulary.intern_literal(text, DatatypeId::STRING),
        tag if is_language_tag(&tag) => {
            let tag = if lower_language { tag.to_ascii_lowercase() } else { tag };
            vocabulary.intern_literal(&format!("{text}@{tag}"), DatatypeId::PLAIN_LITERAL)
        }
        // Protégé leaves the final `@` of a plain literal out, and so the end of a text can be taken for a language.
        _ => vocabulary.intern_literal(&format!("{text}@{language}"), DatatypeId::STRING),
    }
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
