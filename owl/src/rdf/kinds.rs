//! Settles what each node is: by declarations in any document first, then by use.

use absorb_kb::syntax::{OWL, RDF, RDFS, Vocabulary, XSD};
use rustc_hash::{FxHashMap, FxHashSet};

use super::digests::Digests;
use super::graph::{Graph, Triple};
use super::slips::Slip;
use super::term::*;

/// A set of the flags below. Punning gives a name more than one.
pub(super) type Kind = u8;

pub(super) const IS_CLASS: Kind = 1;
pub(super) const IS_DATATYPE: Kind = 1 << 1;
pub(super) const IS_OBJECT_PROPERTY: Kind = 1 << 2;
pub(super) const IS_DATA_PROPERTY: Kind = 1 << 3;
pub(super) const IS_ANNOTATION_PROPERTY: Kind = 1 << 4;
pub(super) const IS_INDIVIDUAL: Kind = 1 << 5;
/// An ontology, a rule, or a node that only spells an axiom: what is said about it is annotation.
pub(super) const IS_SYNTAX: Kind = 1 << 6;
/// In the namespace of RDF, RDF Schema, OWL or SWRL, and no entity of the logic.
pub(super) const IS_RESERVED: Kind = 1 << 7;

pub(super) const IS_LOGICAL_PROPERTY: Kind = IS_OBJECT_PROPERTY | IS_DATA_PROPERTY;
pub(super) const IS_PROPERTY: Kind = IS_LOGICAL_PROPERTY | IS_ANNOTATION_PROPERTY;

/// Vocabularies whose properties are commonly used for annotation without being declared.
const ANNOTATION_NAMESPACES: [&str; 5] = [
    "http://purl.org/dc/",
    "http://www.w3.org/2004/02/skos/core#",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.obolibrary.org/obo/IAO_",
    "http://creativecommons.org/ns#",
];

/// How far to follow first operands to learn whether an untyped node is a data range.
const LOOKAHEAD: usize = 64;

pub(crate) fn is_built_in_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || iri.strip_prefix(RDFS) == Some("Literal")
        || matches!(
            iri.strip_prefix(RDF),
            Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON")
        )
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
}

pub(super) fn is_conventional_annotation(iri: &str) -> bool {
    ANNOTATION_NAMESPACES.iter().any(|namespace| iri.starts_with(namespace))
}

pub(super) struct Kinds<'a> {
    graph: &'a Graph,
    kinds: Vec<Kind>,
}

impl<'a> Kinds<'a> {
    /// `known` holds the names of the other documents, or of the premise.
    pub fn new(graph: &'a Graph, known: &Vocabulary, is_conclusion: bool) -> Self {
        let mut kinds: Vec<Kind> =
            graph.iris.ids().map(|id| known_kind(graph.iris.name(id), known)).collect();
        kinds.resize(graph.slot_count(), 0);
        let mut kinds = Self { graph, kinds };
        for &(term, ..) in BUILT_IN.iter().take_while(|(term, ..)| term.is_built_in_annotation()) {
            kinds.add(term, IS_ANNOTATION_PROPERTY);
        }
        graph.triples.iter().for_each(|triple| kinds.read_declaration(triple));
        graph.triples.iter().for_each(|triple| kinds.read_datatype_definition(triple));
        graph.triples.iter().for_each(|triple| kinds.read_use(triple));
        kinds.spread_over_hierarchy();
        kinds.read_assertions(is_conclusion.then_some(&known.wordings));
        kinds.spread_over_hierarchy();
        kinds.default_to_object_properties();
        kinds.spread_over_hierarchy();
        kinds
    }

    #[inline]
    pub fn has(&self, term: Term, kind: Kind) -> bool {
        self.kinds[self.graph.slot(term)] & kind != 0
    }

    fn add(&mut self, term: Term, kind: Kind) {
        if !term.is_literal() {
            self.kinds[self.graph.slot(term)] |= kind;
        }
    }

    /// Gives a property that has no kind yet this one.
    fn suggest(&mut self, property: Term, kind: Kind) -> bool {
        let is_open = !self.has(property, IS_PROPERTY) && !property.is_literal() && !property.is_built_in();
        if is_open {
            self.add(property, kind);
        }
        is_open
    }

    pub fn is_data_range(&self, mut node: Term) -> bool {
        for _ in 0..LOOKAHEAD {
            if self.has(node, IS_DATATYPE) || !node.is_blank() {
                break;
            }
            let list = [ONE_OF, UNION_OF, INTERSECTION_OF]
                .into_iter()
                .find_map(|connective| self.graph.first(node, connective));
            match list.and_then(|list| self.graph.first(list, FIRST)) {
                Some(member) if member.is_literal() => return true,
                Some(member) => node = member,
                None => break,
            }
        }
        self.has(node, IS_DATATYPE)
    }

    fn read_declaration(&mut self, &Triple { subject, predicate, object, .. }: &Triple) {
        let kind = match (predicate, object) {
            (TYPE, CLASS | RDFS_CLASS | DEPRECATED_CLASS | RESTRICTION) => IS_CLASS,
            (TYPE, DATATYPE | DATA_RANGE) | (ON_DATATYPE | DATATYPE_COMPLEMENT_OF, _) => IS_DATATYPE,
            (TYPE, OBJECT_PROPERTY) => IS_OBJECT_PROPERTY,
            (TYPE, DATATYPE_PROPERTY) => IS_DATA_PROPERTY,
            (TYPE, ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY) => IS_ANNOTATION_PROPERTY,
            (TYPE, NAMED_INDIVIDUAL) | (SAME_AS | DIFFERENT_FROM, _) => IS_INDIVIDUAL,
            (TYPE, ONTOLOGY | AXIOM | ANNOTATION | RULE) => IS_SYNTAX,
            (
                TYPE,
                ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES | NEGATIVE_PROPERTY_ASSERTION,
            ) => IS_SYNTAX,
            (TYPE, _) if !self.has(object, IS_RESERVED) => IS_INDIVIDUAL,
            _ => return,
        };
        self.add(subject, kind);
    }

    fn read_datatype_definition(&mut self, &Triple { subject, predicate, object, .. }: &Triple) {
        let is_definition = match predicate {
            EQUIVALENT_CLASS => self.is_data_range(object),
            ONE_OF => self.graph.first(object, FIRST).is_some_and(Term::is_literal),
            _ => false,
        };
        if is_definition && !self.has(subject, IS_CLASS) {
            self.add(subject, IS_DATATYPE);
        }
    }

    /// The kind of property that can have `filler`, a value or a set of values.
    fn kind_for(&self, filler: Term) -> Kind {
        if filler.is_literal() || self.is_data_range(filler) { IS_DATA_PROPERTY } else { IS_OBJECT_PROPERTY }
    }

    fn read_use(&mut self, &Triple { subject, predicate, object, .. }: &Triple) {
        let graph = self.graph;
        match (predicate, object) {
            (TYPE, INVERSE_FUNCTIONAL_PROPERTY | TRANSITIVE_PROPERTY | SYMMETRIC_PROPERTY)
            | (TYPE, ASYMMETRIC_PROPERTY | REFLEXIVE_PROPERTY | IRREFLEXIVE_PROPERTY)
            | (PROPERTY_CHAIN_AXIOM | PROPERTY_CHAIN, _) => _ = self.suggest(subject, IS_OBJECT_PROPERTY),
            (INVERSE_OF, _) => {
                self.suggest(subject, IS_OBJECT_PROPERTY);
                self.suggest(object, IS_OBJECT_PROPERTY);
            }
            (RANGE, _) if !self.has(object, IS_RESERVED) => _ = self.suggest(subject, self.kind_for(object)),
            (SOME_VALUES_FROM | ALL_VALUES_FROM | HAS_VALUE | ON_CLASS | ON_DATA_RANGE | HAS_SELF, _) => {
                let kind = match predicate {
                    HAS_SELF | ON_CLASS => IS_OBJECT_PROPERTY,
                    ON_DATA_RANGE => IS_DATA_PROPERTY,
                    _ => self.kind_for(object),
                };
                if let Some(property) = graph.first(subject, ON_PROPERTY) {
                    self.suggest(property, kind);
                }
            }
            (TYPE, _) if !self.has(object, IS_RESERVED | IS_DATATYPE) => self.add(object, IS_CLASS),
            (TARGET_INDIVIDUAL | TARGET_VALUE, _) => {
                if let Some(property) = graph.first(subject, ASSERTION_PROPERTY) {
                    self.suggest(property, self.kind_for(object));
                }
            }
            (SUB_CLASS_OF | EQUIVALENT_CLASS | DISJOINT_WITH, _) if !self.has(subject, IS_DATATYPE) => {
                self.add(subject, IS_CLASS)
            }
            _ => {}
        }
    }

    /// Gives properties the kind of those that they are below, above, equivalent to or disjoint with.
    fn spread_over_hierarchy(&mut self) {
        let mut open_neighbours: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
        let mut settled = Vec::new();
        for triple in self.graph.triples.iter().filter(|triple| relates_properties(triple.predicate)) {
            for (from, to) in [(triple.subject, triple.object), (triple.object, triple.subject)] {
                if !self.has(to, IS_PROPERTY) {
                    open_neighbours.entry(from).or_default().push(to);
                    settled.extend(self.has(from, IS_PROPERTY).then_some(from));
                }
            }
        }
        while let Some(property) = settled.pop() {
            let kind = self.kinds[self.graph.slot(property)] & IS_PROPERTY;
            let neighbours = open_neighbours.remove(&property).unwrap_or_default();
            settled.extend(neighbours.into_iter().filter(|&neighbour| self.suggest(neighbour, kind)));
        }
    }

    /// Types the remaining properties by their values, if the schema speaks of them or if they only ever
    /// describe individuals.
    ///
    /// A conclusion that took an assertion for an annotation would be entailed for no reason, so there an
    /// unknown name is an individual too, unless the triple is among those that the `premise` passed over.
    fn read_assertions(&mut self, premise: Option<&FxHashSet<u64>>) {
        let graph = self.graph;
        let mut digests = Digests::default();
        // The kinds that the values allow, and whether each triple looks like an assertion.
        let mut uses: FxHashMap<Term, (Kind, bool)> = FxHashMap::default();
        for triple in
            graph.triples.iter().filter(|triple| !self.has(triple.predicate, IS_PROPERTY | IS_RESERVED))
        {
            let is_restated = premise
                .is_some_and(|premise| digests.of(graph, triple).is_some_and(|it| premise.contains(&it)));
            let is_individual =
                |term| self.has(term, IS_INDIVIDUAL) || (premise.is_some() && !self.has(term, Kind::MAX));
            let (kinds, is_assertion) = uses.entry(triple.predicate).or_insert((0, true));
            *kinds |= if triple.object.is_literal() { IS_DATA_PROPERTY } else { IS_OBJECT_PROPERTY };
            *is_assertion &= !is_restated
                && is_individual(triple.subject)
                && (triple.object.is_literal() || is_individual(triple.object));
        }
        for property in graph.triples.iter().filter_map(constrained_property) {
            if let Some(&(kinds, _)) = uses.get(&property) {
                self.suggest(property, kinds);
            }
        }
        for (property, (kinds, is_assertion)) in uses {
            let iri = graph.iri(property).unwrap_or_default();
            let is_ordinary =
                || !is_conventional_annotation(iri) && !iri.starts_with(XSD) && Slip::of(iri) == Slip::None;
            if is_assertion && is_ordinary() {
                self.suggest(property, kinds);
            }
        }
    }

    fn default_to_object_properties(&mut self) {
        for property in self.graph.triples.iter().filter_map(constrained_property) {
            self.suggest(property, IS_OBJECT_PROPERTY);
        }
    }
}

fn relates_properties(predicate: Term) -> bool {
    matches!(predicate, SUB_PROPERTY_OF | EQUIVALENT_PROPERTY | PROPERTY_DISJOINT_WITH)
}

/// The property that a triple shows to be logical, without telling of which kind.
fn constrained_property(triple: &Triple) -> Option<Term> {
    match (triple.predicate, triple.object) {
        (ON_PROPERTY, property) => Some(property),
        (TYPE, FUNCTIONAL_PROPERTY)
        | (DOMAIN | SUB_PROPERTY_OF | EQUIVALENT_PROPERTY | PROPERTY_DISJOINT_WITH, _) => {
            Some(triple.subject)
        }
        _ => None,
    }
}

fn known_kind(iri: &str, known: &Vocabulary) -> Kind {
    let flags = [
        (known.classes.get(iri).is_some(), IS_CLASS),
        (known.datatypes.get(iri).is_some() || is_built_in_datatype(iri), IS_DATATYPE),
        (known.object_properties.get(iri).is_some(), IS_OBJECT_PROPERTY),
        (known.data_properties.get(iri).is_some(), IS_DATA_PROPERTY),
        (known.annotation_properties.get(iri).is_some(), IS_ANNOTATION_PROPERTY),
        (known.individuals.get(iri).is_some(), IS_INDIVIDUAL),
    ];
    let kind = flags.into_iter().filter(|(is_set, _)| *is_set).fold(0, |kind, (_, flag)| kind | flag);
    // That another document uses `owl:Class` as a class does not turn declarations into assertions.
    let is_entity = is_built_in_datatype(iri)
        || iri.strip_prefix(OWL).is_some_and(|local| {
            matches!(local, "Thing" | "Nothing")
                || (kind != 0 && (local.starts_with("top") || local.starts_with("bottom")))
        });
    let is_reserved = !is_entity && [RDF, RDFS, OWL, SWRL].iter().any(|namespace| iri.starts_with(namespace));
    if is_reserved { kind & IS_PROPERTY | IS_RESERVED } else { kind }
}
