//! From nodes to entities, class expressions and data ranges.

use absorb_kb::syntax::{ClassExpr, DataRange, Facet, MAX_NESTING};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};
use rustc_hash::FxHashMap;

use super::digests::Digests;
use super::graph::Graph;
use super::kinds::{IS_DATA_PROPERTY, IS_OBJECT_PROPERTY, IS_PROPERTY, Kinds};
use super::slips::Slip;
use super::term::*;
use crate::collector::{Collector, cardinality, join, too_deep};
use crate::iri;

/// Shared blank nodes are copied at each use. All expressions together may have this many nodes,
const FREE_NODES: usize = 2_000_000;
/// and this many more for each triple.
const NODES_PER_TRIPLE: usize = 10;

pub(super) enum Fault {
    /// The triples spell no expression of the kind that is needed.
    Malformed,
    /// A limit was reached; the text names it.
    Limit(Box<str>),
}

pub(super) type Mapped<T> = Result<T, Fault>;

pub(super) fn required<T>(found: Option<T>) -> Mapped<T> {
    found.ok_or(Fault::Malformed)
}

pub(super) struct Mapper<'a> {
    pub graph: &'a Graph,
    pub kinds: Kinds<'a>,
    pub collector: &'a mut Collector,
    pub digests: Digests,
    /// What has been found out about predicates and types that are not built in.
    pub slips: FxHashMap<Term, Slip>,
    /// For lossless reading: the nodes that reify each triple.
    pub reifiers: FxHashMap<[Term; 3], Vec<Term>>,
    /// By slot: whether the node is being mapped, so that meeting it again is a cycle.
    is_open: Vec<bool>,
    depth: usize,
    budget: usize,
}

impl<'a> Mapper<'a> {
    pub fn new(graph: &'a Graph, kinds: Kinds<'a>, collector: &'a mut Collector) -> Self {
        let budget = FREE_NODES + NODES_PER_TRIPLE * graph.triples.len();
        Self {
            graph,
            kinds,
            collector,
            digests: Digests::default(),
            slips: FxHashMap::default(),
            reifiers: FxHashMap::default(),
            is_open: vec![false; graph.slot_count()],
            depth: 0,
            budget,
        }
    }

    fn spend(&mut self, nodes: usize) -> Mapped<()> {
        self.budget = self.budget.checked_sub(nodes).ok_or_else(|| {
            let limit = format!("{FREE_NODES} nodes and {NODES_PER_TRIPLE} for each triple");
            Fault::Limit(format!("shared blank nodes expand beyond the limit of {limit}").into())
        })?;
        Ok(())
    }

    pub fn inside<T>(&mut self, node: Term, map: fn(&mut Self, Term) -> Mapped<T>) -> Mapped<T> {
        let slot = self.graph.slot(node);
        self.spend(self.graph.edges(node).len().div_ceil(4))?;
        if self.is_open[slot] {
            return Err(Fault::Malformed);
        }
        if self.depth == MAX_NESTING {
            return Err(Fault::Limit(too_deep().into()));
        }
        (self.is_open[slot], self.depth) = (true, self.depth + 1);
        let mapped = map(self, node);
        (self.is_open[slot], self.depth) = (false, self.depth - 1);
        mapped
    }

    pub fn members(&mut self, list: Term) -> Mapped<Vec<Term>> {
        let members = self.graph.list(list);
        self.spend(members.as_ref().map_or_else(|walked| *walked, Vec::len))?;
        required(members.ok())
    }

    pub fn each<T>(&mut self, terms: &[Term], map: fn(&mut Self, Term) -> Mapped<T>) -> Mapped<Vec<T>> {
        let mut items = Vec::with_capacity(terms.len());
        for &term in terms {
            items.push(map(self, term)?);
        }
        Ok(items)
    }

    pub fn list<T>(&mut self, list: Term, map: fn(&mut Self, Term) -> Mapped<T>) -> Mapped<Vec<T>> {
        let members = self.members(list)?;
        self.each(&members, map)
    }

    pub fn class(&mut self, term: Term) -> Mapped<ClassId> {
        Ok(self.collector.vocabulary().classes.intern(required(self.graph.iri(term))?))
    }

    pub fn datatype(&mut self, term: Term) -> Mapped<DatatypeId> {
        Ok(self.collector.vocabulary().datatypes.intern(required(self.graph.iri(term))?))
    }

    /// Whether a term has this kind of property, or none at all.
    pub fn may_be(&self, term: Term, kind: u8) -> bool {
        self.kinds.has(term, kind) || !self.kinds.has(term, IS_PROPERTY)
    }

    pub fn data_property(&mut self, term: Term) -> Mapped<DataPropertyId> {
        let iri = required(self.graph.iri(term).filter(|_| self.may_be(term, IS_DATA_PROPERTY)))?;
        Ok(self.collector.vocabulary().data_properties.intern(iri))
    }

    pub fn role(&mut self, term: Term) -> Mapped<Role> {
        if term.is_blank() {
            return self.inside(term, |mapper, node| {
                Ok(mapper.role(required(mapper.graph.first(node, INVERSE_OF))?)?.inverse())
            });
        }
        let iri = required(self.graph.iri(term).filter(|_| self.may_be(term, IS_OBJECT_PROPERTY)))?;
        Ok(self.collector.vocabulary().object_properties.intern(iri).role())
    }

    pub fn individual(&mut self, term: Term) -> Mapped<IndividualId> {
        if term.is_blank() {
            return Ok(self.collector.individual(&blank_name(term)));
        }
        Ok(self.collector.individual(required(self.graph.iri(term))?))
    }

    pub fn literal(&mut self, term: Term) -> Mapped<LiteralId> {
        let literal = required(self.graph.literal(term))?;
        let vocabulary = self.collector.vocabulary();
        let datatype = vocabulary.datatypes.intern(self.graph.literals.datatypes.name(literal.datatype));
        Ok(vocabulary.intern_literal(literal.lexical, datatype))
    }

    pub fn class_expr(&mut self, term: Term) -> Mapped<ClassExpr> {
        if term.is_blank() {
            self.inside(term, Self::described_class)
        } else {
            self.class(term).map(ClassExpr::Class)
        }
    }

    /// A node with several descriptions, such as a least and a greatest cardinality, meets them all.
    fn described_class(&mut self, node: Term) -> Mapped<ClassExpr> {
        let (mut first, mut others) = (None, Vec::new());
        for &(predicate, object) in self.graph.edges(node).iter().filter(|edge| describes_class(edge.0)) {
            others.extend(first.replace(self.description(node, predicate, object)?));
        }
        let last = required(first)?;
        if others.is_empty() {
            return Ok(last);
        }
        others.push(last);
        Ok(ClassExpr::IntersectionOf(others.into()))
    }

    /// The expression that one triple of `node` spells, for a predicate that [`describes_class`].
    pub fn description(&mut self, node: Term, predicate: Term, object: Term) -> Mapped<ClassExpr> {
        match predicate {
            INTERSECTION_OF => self.connective(object, ClassExpr::IntersectionOf, ClassExpr::THING),
            UNION_OF => self.connective(object, ClassExpr::UnionOf, ClassExpr::NOTHING),
            COMPLEMENT_OF => self.class_expr(object).map(|operand| ClassExpr::ComplementOf(operand.into())),
            ONE_OF if object == NIL => Ok(ClassExpr::NOTHING),
            ONE_OF => self.list(object, Self::individual).map(|members| ClassExpr::OneOf(members.into())),
            _ => self.restriction(node, predicate, object),
        }
    }

    fn connective(
        &mut self,
        list: Term,
        make: fn(Box<[ClassExpr]>) -> ClassExpr,
        neutral: ClassExpr,
    ) -> Mapped<ClassExpr> {
        Ok(if list == NIL { neutral } else { join(self.list(list, Self::class_expr)?, make) })
    }

    /// Whether a property is used as a data property when it has these values.
    pub fn is_data_use(&self, property: Term, filler: Option<Term>) -> bool {
        let filler_is_data =
            || filler.is_some_and(|filler| filler.is_literal() || self.kinds.is_data_range(filler));
        match (self.kinds.has(property, IS_OBJECT_PROPERTY), self.kinds.has(property, IS_DATA_PROPERTY)) {
            (true, false) => false,
            (false, true) => true,
            _ => filler_is_data(),
        }
    }

    fn restriction(&mut self, node: Term, predicate: Term, object: Term) -> Mapped<ClassExpr> {
        let property = required(self.graph.only(node, ON_PROPERTY))?;
        let filler = match predicate {
            SOME_VALUES_FROM | ALL_VALUES_FROM | HAS_VALUE => Some(object),
            _ => {
                let mut fillers =
                    self.graph.objects(node, ON_CLASS).chain(self.graph.objects(node, ON_DATA_RANGE));
                let (filler, None) = (fillers.next(), fillers.next()) else { return Err(Fault::Malformed) };
                filler
            }
        };
        if self.is_data_use(property, filler) {
            return self.data_restriction(property, predicate, object, filler);
        }
        let role = self.role(property)?;
        if matches!(predicate, HAS_VALUE | HAS_SELF) {
            return self.value_restriction(role, predicate, object);
        }
        let filler = Box::new(filler.map_or(Ok(ClassExpr::THING), |filler| self.class_expr(filler))?);
        Ok(match predicate {
            SOME_VALUES_FROM => ClassExpr::SomeValuesFrom(role, filler),
            ALL_VALUES_FROM => ClassExpr::AllValuesFrom(role, filler),
            MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY => {
                ClassExpr::MinCardinality(self.number(object)?, role, filler)
            }
            MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY => {
                ClassExpr::MaxCardinality(self.number(object)?, role, filler)
            }
            _ => ClassExpr::ExactCardinality(self.number(object)?, role, filler),
        })
    }

    fn value_restriction(&mut self, role: Role, predicate: Term, value: Term) -> Mapped<ClassExpr> {
        if predicate == HAS_VALUE {
            return Ok(ClassExpr::HasValue(role, self.individual(value)?));
        }
        let is_true =
            self.graph.literal(value).is_some_and(|literal| matches!(literal.lexical.trim(), "true" | "1"));
        required(is_true.then_some(ClassExpr::HasSelf(role)))
    }

    fn data_restriction(
        &mut self,
        property: Term,
        predicate: Term,
        object: Term,
        filler: Option<Term>,
    ) -> Mapped<ClassExpr> {
        let property = self.data_property(property)?;
        if predicate == HAS_VALUE {
            return Ok(ClassExpr::DataHasValue(property, self.literal(object)?));
        }
        let range = Box::new(
            filler.map_or(Ok(DataRange::Datatype(DatatypeId::LITERAL)), |filler| self.data_range(filler))?,
        );
        Ok(match predicate {
            HAS_SELF => return Err(Fault::Malformed),
            SOME_VALUES_FROM => ClassExpr::DataSomeValuesFrom(property, range),
            ALL_VALUES_FROM => ClassExpr::DataAllValuesFrom(property, range),
            MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY => {
                ClassExpr::DataMinCardinality(self.number(object)?, property, range)
            }
            MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY => {
                ClassExpr::DataMaxCardinality(self.number(object)?, property, range)
            }
            _ => ClassExpr::DataExactCardinality(self.number(object)?, property, range),
        })
    }

    fn number(&self, term: Term) -> Mapped<u32> {
        let text = required(self.graph.literal(term))?.lexical.trim();
        // A language that the whole document sets clings to an untyped number.
        let digits = text.split('@').next().unwrap_or(text);
        cardinality(digits).map_err(|message| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            if is_number { Fault::Limit(message.into()) } else { Fault::Malformed }
        })
    }

    pub fn data_range(&mut self, term: Term) -> Mapped<DataRange> {
        if !term.is_blank() {
            return self.datatype(term).map(DataRange::Datatype);
        }
        self.inside(term, |mapper, node| {
            let mut descriptions =
                mapper.graph.edges(node).iter().filter(|edge| describes_data_range(edge.0));
            let (Some(&(predicate, object)), None) = (descriptions.next(), descriptions.next()) else {
                return Err(Fault::Malformed);
            };
            mapper.data_description(node, predicate, object)
        })
    }

    /// The data range that one triple of `node` spells.
    pub fn data_description(&mut self, node: Term, predicate: Term, object: Term) -> Mapped<DataRange> {
        let any = DataRange::Datatype(DatatypeId::LITERAL);
        Ok(match predicate {
            INTERSECTION_OF if object == NIL => any,
            UNION_OF | ONE_OF if object == NIL => DataRange::ComplementOf(any.into()),
            INTERSECTION_OF => join(self.list(object, Self::data_range)?, DataRange::IntersectionOf),
            UNION_OF => join(self.list(object, Self::data_range)?, DataRange::UnionOf),
            ONE_OF => DataRange::OneOf(self.list(object, Self::literal)?.into()),
            DATATYPE_COMPLEMENT_OF | COMPLEMENT_OF => {
                DataRange::ComplementOf(self.data_range(object)?.into())
            }
            ON_DATATYPE => self.datatype_restriction(node, object)?,
            _ => return Err(Fault::Malformed),
        })
    }

    fn datatype_restriction(&mut self, node: Term, datatype: Term) -> Mapped<DataRange> {
        let datatype = self.datatype(datatype)?;
        let mut facets = Vec::new();
        for restriction in self.members(required(self.graph.only(node, WITH_RESTRICTIONS))?)? {
            self.add_facets(restriction, &mut facets)?;
        }
        Ok(if facets.is_empty() {
            DataRange::Datatype(datatype)
        } else {
            DataRange::Restriction(datatype, facets.into())
        })
    }

    fn add_facets(&mut self, restriction: Term, facets: &mut Vec<(Facet, LiteralId)>) -> Mapped<()> {
        let (edges, before) = (self.graph.edges(restriction), facets.len());
        self.spend(edges.len())?;
        for &(predicate, value) in edges.iter().filter(|edge| edge.0 != TYPE) {
            facets.push((required(self.graph.iri(predicate).and_then(iri::facet))?, self.literal(value)?));
        }
        required((facets.len() > before).then_some(()))
    }
}

/// The mark keeps the number apart from the labels of other syntaxes.
pub(super) fn blank_name(node: Term) -> String {
    format!("_:#{}", node.number())
}

pub(super) fn describes_class(predicate: Term) -> bool {
    (INTERSECTION_OF..=ONE_OF).contains(&predicate)
        || (SOME_VALUES_FROM..=QUALIFIED_CARDINALITY).contains(&predicate)
}

pub(super) fn describes_data_range(predicate: Term) -> bool {
    (INTERSECTION_OF..=ON_DATATYPE).contains(&predicate)
}
