//! Where each axiom stands in a document.

use std::cmp::{Ordering, Reverse};

use absorb_kb::syntax::{Axiom, Vocabulary};
use rustc_hash::FxHashSet;

use super::fingerprint::{Fingerprint, fnv_hash};
use super::item::{Content, Document, Entry};
use super::order::{RecordOrder, iri_key, rank_of_kind, sort_operands, sorted_vocabulary};
use super::signature::{Kinds, Ranks, Signature, is_built_in};
use super::spell::Names;
use super::subjects::{as_triples, subject_of, without_lone_member};
use crate::entity::entities;
use crate::record::{Annotation, EntityKind, Header, NonLogical, Record, Value};
use crate::write::tree::kind_of;

/// How a syntax arranges its axioms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    /// Functional syntax: the declarations, then what is said of each entity.
    Entity,
    /// RDF: all triples of a subject together.
    Subject,
    /// OWL/XML: kind after kind of axiom, each by its entity.
    KindOfAxiom,
}

/// The parts of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Declarations,
    Entities(EntityKind),
    /// On IRIs that are no entity, or more than one.
    Annotations,
    General,
    Rules,
}

impl Section {
    fn rank(self, grouping: Grouping) -> u8 {
        match (self, grouping) {
            (Self::Declarations, _) | (_, Grouping::KindOfAxiom) => 0,
            (Self::Entities(EntityKind::AnnotationProperty), _) => 1,
            (Self::Entities(EntityKind::Datatype), Grouping::Subject) => 2,
            (Self::Entities(EntityKind::ObjectProperty), _) => 3,
            (Self::Entities(EntityKind::DataProperty), _) => 4,
            (Self::Entities(EntityKind::Datatype), _) => 5,
            (Self::Entities(EntityKind::Class), _) => 6,
            (Self::Entities(EntityKind::NamedIndividual), _) => 7,
            (Self::Annotations, Grouping::Subject) => 8,
            (Self::General, _) => 9,
            (Self::Rules, _) => 10,
            (Self::Annotations, _) => 11,
        }
    }
}

/// An axiom in its place.
pub(super) struct Placed<'a> {
    pub entry: Entry<'a>,
    pub annotations: &'a [Annotation],
    pub section: Section,
    /// The rank of the IRI that it is about; for a rule, of its text.
    subject: u32,
    /// The section, kind and subject, in the order in which they count.
    key: u64,
}

/// The axioms of one section that are about one IRI, or one that is about none.
pub(super) struct Frame<'a, 'b> {
    pub section: Section,
    pub subject: &'a str,
    pub axioms: &'b [Placed<'a>],
}

/// The axioms of a document, in order and without repeats.
pub(super) struct Layout<'a> {
    pub header: &'a Header,
    pub axioms: Vec<Placed<'a>>,
    /// Every IRI and every name of an anonymous individual, by rank.
    iris: Vec<&'a str>,
    /// By rank, the kinds of entity that the document uses the IRI for.
    kinds: Vec<Kinds>,
    sorted: Vocabulary,
    original: &'a Vocabulary,
    record: &'a Record,
    order: RecordOrder<'a>,
}

impl<'a> Layout<'a> {
    pub fn new(document: Document<'a>, grouping: Grouping) -> Self {
        let (vocabulary, record) = (document.vocabulary, document.record);
        let recorded = record.iris.ids().map(|id| record.iris.name(id));
        let datatypes = record.literals.datatypes.ids().map(|id| record.literals.datatypes.name(id));
        let all: FxHashSet<_> =
            entities(vocabulary).map(|it| vocabulary.iri(it)).chain(recorded).chain(datatypes).collect();
        let (mut anonymous, mut iris): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|name| name.starts_with("_:"));
        iris.sort_by_cached_key(|iri| iri_key(iri));
        anonymous.sort_unstable_by_key(|name| (name.len(), *name));
        if anonymous.len() > 1 {
            // Their names are the readers' invention, so they are ordered by what is said of them.
            let uses = Self::ordered(document.clone(), grouping, &anonymous, &iris)
                .uses_of_anonymous(anonymous.len());
            let mut keyed: Vec<_> = uses.into_iter().map(Reverse).zip(anonymous).collect();
            keyed.sort_by_key(|(uses, _)| *uses);
            anonymous = keyed.into_iter().map(|(_, name)| name).collect();
        }
        Self::ordered(document, grouping, &anonymous, &iris)
    }

    fn ordered(document: Document<'a>, grouping: Grouping, anonymous: &[&'a str], iris: &[&'a str]) -> Self {
        let Document { vocabulary, record, header, items, imported } = document;
        let iris = [iris, anonymous].concat();
        let ranks: Ranks<'a> = iris.iter().copied().zip(0..).collect();
        let mut this = Self {
            header,
            axioms: Vec::with_capacity(items.len()),
            iris,
            kinds: Vec::new(),
            sorted: sorted_vocabulary(vocabulary, anonymous),
            original: vocabulary,
            record,
            order: RecordOrder::new(record, |iri| ranks[iri]),
        };
        // A rule is written from its statement, which has its annotations.
        let items =
            items.into_iter().filter(|item| !matches!(item.content, Content::Logical(Axiom::Rule(_))));
        items.for_each(|item| this.add(item.content, item.annotations, grouping));
        this.kinds = this.signature(&ranks);
        this.declare_the_rest(imported.iter().map(|&(kind, iri)| (kind, record.iris.name(iri))), &ranks);
        this.sort(grouping, &ranks);
        this
    }

    pub fn names(&self) -> Names<'_> {
        Names { sorted: &self.sorted, original: self.original, record: self.record, order: &self.order }
    }

    pub fn frames(&self) -> impl Iterator<Item = Frame<'a, '_>> {
        let has_subject = |section| matches!(section, Section::Entities(_) | Section::Annotations);
        let together = move |first: &Placed<'_>, second: &Placed<'_>| {
            (first.section, first.subject) == (second.section, second.subject) && has_subject(first.section)
        };
        self.axioms.chunk_by(together).map(move |axioms| {
            let Placed { section, subject, .. } = axioms[0];
            Frame {
                section,
                subject: if has_subject(section) { self.iris[subject as usize] } else { "" },
                axioms,
            }
        })
    }

    /// The annotation properties that the document uses.
    pub fn annotation_properties(&self) -> impl Iterator<Item = &'a str> {
        let used = self.iris.iter().zip(&self.kinds);
        used.filter(|(_, kinds)| kinds.contains(EntityKind::AnnotationProperty)).map(|(&iri, _)| iri)
    }

    fn push(&mut self, entry: Entry<'a>, annotations: &'a [Annotation]) {
        self.axioms.push(Placed { entry, annotations, section: Section::General, subject: 0, key: 0 });
    }

    fn add(&mut self, content: Content<'a>, annotations: &'a [Annotation], grouping: Grouping) {
        match content {
            Content::Other(&NonLogical::Declaration(kind, iri)) => {
                self.push(Entry::Declaration(kind, self.record.iris.name(iri)), annotations);
            }
            Content::Other(statement) => self.push(Entry::Other(statement), annotations),
            Content::Logical(axiom) => {
                let is_rdf = grouping == Grouping::Subject;
                let mut axiom = without_lone_member(self.sorted.import(self.original, axiom), is_rdf);
                sort_operands(&mut axiom);
                let parts = if is_rdf { as_triples(axiom) } else { vec![axiom] };
                parts.into_iter().for_each(|part| self.push(Entry::Logical(Box::new(part)), annotations));
            }
        }
    }

    /// For each anonymous individual, a digest of the axioms that it occurs in; 0 if there is none.
    fn uses_of_anonymous(&self, count: usize) -> Vec<u64> {
        let mut uses = vec![0; count];
        let of_axioms = self.axioms.iter().map(|placed| {
            let mut print = Fingerprint::default();
            self.names().spell(&mut print, &placed.entry, placed.annotations);
            (print, matches!(&placed.entry, Entry::Logical(axiom) if !matches!(**axiom, Axiom::ObjectPropertyAssertion(..))))
        });
        let of_header = self.header.annotations.iter().map(|annotation| {
            let mut print = Fingerprint::default();
            self.names().spell_annotation(&mut print, annotation);
            (print, false)
        });
        for (print, may_be_a_set) in of_axioms.chain(of_header) {
            let digest = if print.anonymous.is_empty() { 0 } else { fnv_hash(&print.text) };
            for (position, &individual) in (0..).zip(&print.anonymous) {
                uses[individual as usize] += u64::from(digest) + if may_be_a_set { 1 } else { 1 + position };
            }
        }
        uses
    }

    fn signature(&self, ranks: &Ranks<'_>) -> Vec<Kinds> {
        let mut signature = Signature { ranks, kinds: vec![Kinds::default(); ranks.len()] };
        let names = self.names();
        self.header.annotations.iter().for_each(|it| names.spell_annotation(&mut signature, it));
        self.axioms.iter().for_each(|it| names.spell(&mut signature, &it.entry, it.annotations));
        signature.kinds
    }

    /// Declares each entity that is not built in and that neither the document nor its imports declare.
    fn declare_the_rest(&mut self, imported: impl Iterator<Item = (EntityKind, &'a str)>, ranks: &Ranks<'_>) {
        let own = self.axioms.iter().filter_map(|placed| match placed.entry {
            Entry::Declaration(kind, iri) => Some((kind, iri)),
            _ => None,
        });
        let mut declared = vec![Kinds::default(); ranks.len()];
        own.chain(imported).for_each(|(kind, iri)| declared[ranks[iri] as usize].insert(kind));
        for (rank, declared) in declared.into_iter().enumerate() {
            let (iri, used) = (self.iris[rank], self.kinds[rank]);
            let is_logical = |kinds: Kinds| {
                kinds.contains(EntityKind::ObjectProperty) || kinds.contains(EntityKind::DataProperty)
            };
            for kind in used.iter().filter(|&kind| !declared.contains(kind) && !is_built_in(kind, iri)) {
                // A second declaration of a property would make its assertions ambiguous in RDF.
                if kind != EntityKind::AnnotationProperty || !is_logical(used) && !is_logical(declared) {
                    self.push(Entry::Declaration(kind, iri), &[]);
                }
            }
        }
    }

    fn sort(&mut self, grouping: Grouping, ranks: &Ranks<'_>) {
        let mut axioms = std::mem::take(&mut self.axioms);
        let rules = self.rule_texts(&axioms);
        for placed in &mut axioms {
            (placed.section, placed.subject) = self.place(&placed.entry, grouping, ranks);
            if placed.section == Section::Rules {
                placed.subject = rules
                    .binary_search(&Fingerprint::of(self.names(), &placed.entry))
                    .unwrap_or_default() as u32;
            }
            let is_annotation = matches!(placed.entry, Entry::Other(NonLogical::AnnotationAssertion { .. }));
            let kind =
                if is_annotation && grouping == Grouping::Entity { 0 } else { rank_of_kind(&placed.entry) };
            let [section, kind, subject] =
                [placed.section.rank(grouping).into(), kind.into(), u64::from(placed.subject)];
            placed.key =
                section << 40 | if section == 0 { kind << 32 | subject } else { subject << 8 | kind };
        }
        axioms.sort_unstable_by(|first, second| self.compare(first, second));
        axioms.dedup_by(|first, second| self.compare(first, second).is_eq());
        self.axioms = axioms;
    }

    fn rule_texts(&self, axioms: &[Placed<'_>]) -> Vec<Fingerprint> {
        let rules = axioms.iter().filter(|placed| matches!(placed.entry, Entry::Other(NonLogical::Rule(_))));
        let mut texts: Vec<_> = rules.map(|rule| Fingerprint::of(self.names(), &rule.entry)).collect();
        texts.sort_unstable();
        texts.dedup();
        texts
    }

    fn compare(&self, first: &Placed<'_>, second: &Placed<'_>) -> Ordering {
        let entries = || match (&first.entry, &second.entry) {
            (Entry::Logical(first), Entry::Logical(second)) => first.cmp(second),
            (Entry::Other(first), Entry::Other(second)) => self.order.statements(first, second),
            _ => Ordering::Equal,
        };
        (first.key.cmp(&second.key).then_with(entries))
            .then_with(|| self.order.annotations(first.annotations, second.annotations))
    }

    fn place(&self, entry: &Entry<'_>, grouping: Grouping, ranks: &Ranks<'_>) -> (Section, u32) {
        match *entry {
            Entry::Declaration(kind, iri) if grouping == Grouping::Subject => {
                (Section::Entities(kind), ranks[iri])
            }
            Entry::Declaration(_, iri) => (Section::Declarations, ranks[iri]),
            Entry::Logical(ref axiom) => subject_of(axiom).map_or((Section::General, 0), |entity| {
                (Section::Entities(kind_of(entity)), ranks[self.sorted.iri(entity)])
            }),
            Entry::Other(&NonLogical::AnnotationAssertion {
                subject: Value::Iri(iri) | Value::Anonymous(iri),
                ..
            }) => {
                let rank = self.order.rank(iri);
                let mut kinds = self.kinds[rank as usize].iter();
                match (kinds.next(), kinds.next()) {
                    (Some(kind), None) => (Section::Entities(kind), rank),
                    _ if self.iris[rank as usize].starts_with("_:") => {
                        (Section::Entities(EntityKind::NamedIndividual), rank)
                    }
                    _ => (Section::Annotations, rank),
                }
            }
            Entry::Other(
                &(NonLogical::SubAnnotationPropertyOf(property, _)
                | NonLogical::AnnotationPropertyDomain(property, _)
                | NonLogical::AnnotationPropertyRange(property, _)),
            ) => (Section::Entities(EntityKind::AnnotationProperty), self.order.rank(property)),
            Entry::Other(_) => (Section::Rules, 0),
        }
    }
}
