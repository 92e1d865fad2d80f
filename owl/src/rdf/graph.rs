//! Triples over interned terms, indexed by subject.

use absorb_kb::LiteralId;
use absorb_kb::syntax::{Interner, Literal, Location, Vocabulary};
use rustc_hash::FxHashSet;

use super::term::*;
use crate::collector::Collector;
use crate::error::{shorten, whole};
use crate::iri::STANDARD_PREFIXES;

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
    pub location: Location,
}

impl Triple {
    pub fn terms(&self) -> [Term; 3] {
        [self.subject, self.predicate, self.object]
    }
}

pub(crate) struct Graph {
    pub(super) iris: Interner<u32>,
    /// For each IRI its term, which is that of its successor if it has one.
    pub(super) terms: Vec<Term>,
    /// Each document, and the node that stands for it.
    pub(super) ontologies: FxHashSet<(u32, Term)>,
    pub(super) blank_count: u32,
    /// Most literals are annotations, so they stay out of the ontology's vocabulary until an axiom uses them.
    pub(super) literals: Vocabulary,
    pub(super) triples: Vec<Triple>,
    /// Predicates and objects, grouped by subject and in each group by predicate.
    edges: Vec<(Term, Term)>,
    /// The edges of the node in slot `i` are `starts[i]..starts[i + 1]`.
    starts: Vec<u32>,
}

impl Default for Graph {
    fn default() -> Self {
        let mut iris = Interner::default();
        for (term, namespace, local) in BUILT_IN {
            let number = iris.intern(&[*namespace, local].concat());
            debug_assert_eq!(Term::iri(number), *term);
        }
        Self {
            iris,
            terms: BUILT_IN.iter().map(|entry| entry.0).collect(),
            ontologies: FxHashSet::default(),
            blank_count: 0,
            literals: Vocabulary::default(),
            triples: Vec::new(),
            edges: Vec::new(),
            starts: Vec::new(),
        }
    }
}

impl Graph {
    /// The record keeps most literals of a graph, so they share one table. The graph has it while it works.
    pub(super) fn swap_literals(&mut self, collector: &mut Collector) {
        if let Some(record) = &mut collector.record {
            std::mem::swap(&mut self.literals, &mut record.literals);
        }
    }

    /// One for each IRI and blank node, and one that all literals share.
    pub(super) fn slot_count(&self) -> usize {
        self.iris.len() + self.blank_count as usize + 1
    }

    #[inline]
    pub(super) fn slot(&self, term: Term) -> usize {
        match term {
            _ if term.is_iri() => term.number() as usize,
            _ if term.is_blank() => self.iris.len() + term.number() as usize,
            _ => self.slot_count() - 1,
        }
    }

    /// Drops repeated triples and builds the index. No triple may be added afterwards.
    pub(super) fn index(&mut self) {
        let mut order: Vec<u32> = (0..self.triples.len() as u32).collect();
        self.starts = self.count_subjects();
        let mut next = self.starts.clone();
        for (position, triple) in (0..).zip(&self.triples) {
            let free = &mut next[self.slot(triple.subject)];
            order[*free as usize] = position;
            *free += 1;
        }
        let edge = |position: u32| {
            (self.triples[position as usize].predicate, self.triples[position as usize].object)
        };
        let mut is_kept = vec![false; order.len()];
        self.edges.reserve_exact(order.len());
        for bounds in self.starts.windows(2) {
            let group = &mut order[bounds[0] as usize..bounds[1] as usize];
            group.sort_unstable_by_key(|&position| (edge(position), position));
            for repeats in group.chunk_by(|&one, &other| edge(one) == edge(other)) {
                is_kept[repeats[0] as usize] = true;
            }
            group.sort_unstable_by_key(|&position| (edge(position).0, position));
            self.edges.extend(
                group.iter().filter(|&&position| is_kept[position as usize]).map(|&position| edge(position)),
            );
        }
        let mut is_kept = is_kept.into_iter();
        self.triples.retain(|_| is_kept.next() == Some(true));
        self.starts = self.count_subjects();
    }

    /// For each slot, how many triples have their subject in an earlier one.
    fn count_subjects(&self) -> Vec<u32> {
        let mut starts = vec![0; self.slot_count() + 1];
        for triple in &self.triples {
            starts[self.slot(triple.subject) + 1] += 1;
        }
        for slot in 1..starts.len() {
            starts[slot] += starts[slot - 1];
        }
        starts
    }

    /// The predicates and objects of a subject.
    #[inline]
    pub(super) fn edges(&self, subject: Term) -> &[(Term, Term)] {
        let slot = self.slot(subject);
        &self.edges[self.starts[slot] as usize..self.starts[slot + 1] as usize]
    }

    /// The objects in the order of the document.
    #[inline]
    pub(super) fn objects(&self, subject: Term, predicate: Term) -> impl Iterator<Item = Term> {
        let edges = self.edges(subject);
        let edges = &edges[edges.partition_point(|edge| edge.0 < predicate)..];
        edges.iter().take_while(move |edge| edge.0 == predicate).map(|edge| edge.1)
    }

    pub(super) fn first(&self, subject: Term, predicate: Term) -> Option<Term> {
        self.objects(subject, predicate).next()
    }

    /// The object, if there is exactly one.
    pub(super) fn only(&self, subject: Term, predicate: Term) -> Option<Term> {
        let mut objects = self.objects(subject, predicate);
        objects.next().filter(|_| objects.next().is_none())
    }

    /// The members of a list, or how many came before it broke off, forked or ran in a circle.
    pub(super) fn list(&self, mut cell: Term) -> Result<Vec<Term>, usize> {
        let (mut members, mut milestone) = (Vec::new(), NIL);
        while cell != NIL {
            let step = self.only(cell, FIRST).zip(self.only(cell, REST)).filter(|_| cell != milestone);
            let (member, rest) = step.ok_or(members.len())?;
            members.push(member);
            // Brent's test for cycles.
            if members.len().is_power_of_two() {
                milestone = cell;
            }
            cell = rest;
        }
        Ok(members)
    }

    pub(super) fn iri(&self, term: Term) -> Option<&str> {
        term.is_iri().then(|| self.iris.name(term.number()))
    }

    pub(super) fn literal(&self, term: Term) -> Option<Literal<'_>> {
        term.is_literal().then(|| self.literals.literal(LiteralId(term.number())))
    }

    /// The triple that a node reifies, in the vocabulary of OWL 2 or of its drafts.
    pub(super) fn reified(&self, node: Term, location: Location) -> Option<Triple> {
        let part = |name, draft| self.only(node, name).or_else(|| self.only(node, draft));
        Some(Triple {
            subject: part(ANNOTATED_SOURCE, SUBJECT).filter(|subject| !subject.is_literal())?,
            predicate: part(ANNOTATED_PROPERTY, PREDICATE).filter(|predicate| predicate.is_iri())?,
            object: part(ANNOTATED_TARGET, OBJECT)?,
            location,
        })
    }

    pub(super) fn has_type(&self, node: Term, class: Term) -> bool {
        // The types that matter are those of nodes that spell something, and they have few.
        self.objects(node, TYPE).take(8).any(|own| own == class)
    }

    /// A triple as a message shows it.
    pub(super) fn show(&self, triple: &Triple) -> String {
        let show = |term| match (self.iri(term), self.literal(term)) {
            (Some(iri), _) => {
                let short = STANDARD_PREFIXES
                    .iter()
                    .find_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
                short.map_or_else(
                    || format!("<{}>", whole(iri)),
                    |(name, local)| format!("{name}:{}", shorten(local)),
                )
            }
            (_, Some(literal)) => format!("\"{}\"", shorten(literal.lexical)),
            _ => "[…]".to_owned(),
        };
        let Triple { subject, predicate, object, location } = *triple;
        let place = if location.line == 0 { String::new() } else { format!(" (line {})", location.line) };
        format!("{} {} {}{place}", show(subject), show(predicate), show(object))
    }
}
