//! The solver through its public interface.

mod calendar;
mod exhaustive;
mod properties;
mod search;
mod sizes;
mod values;

use std::collections::HashSet;

use absorb_datatypes::{Bound, Constraint, DatatypeMap, Solver};
use absorb_kb::syntax::{DataRange, Facet, OWL, RDF, RDFS, Vocabulary, XSD};
use absorb_kb::{DataBox, DataPropertyId, DatatypeId, LiteralId};

const P: DataPropertyId = DataPropertyId(2);
const Q: DataPropertyId = DataPropertyId(3);
const R: DataPropertyId = DataPropertyId(4);

/// A literal: its lexical form and the local name of its datatype.
type Written<'a> = (&'a str, &'a str);

struct World {
    names: Vocabulary,
    data: DataBox,
}

impl World {
    fn new() -> Self {
        Self { names: Vocabulary::default(), data: DataBox::new(100) }
    }

    fn datatype_id(&mut self, name: &str) -> DatatypeId {
        let namespace = match name {
            "real" | "rational" => OWL,
            "PlainLiteral" | "XMLLiteral" | "langString" => RDF,
            "Literal" => RDFS,
            _ if name.contains('#') => "",
            _ => XSD,
        };
        self.names.datatypes.intern(&format!("{namespace}{name}"))
    }

    fn literal(&mut self, (lexical, datatype): Written<'_>) -> LiteralId {
        let datatype = self.datatype_id(datatype);
        self.names.intern_literal(lexical, datatype)
    }

    fn datatype(&mut self, name: &str) -> DataRange {
        DataRange::Datatype(self.datatype_id(name))
    }

    fn one_of(&mut self, literals: &[Written<'_>]) -> DataRange {
        DataRange::OneOf(literals.iter().map(|&literal| self.literal(literal)).collect())
    }

    fn restricted(&mut self, name: &str, facets: &[(Facet, Written<'_>)]) -> DataRange {
        let facets = facets.iter().map(|&(facet, literal)| (facet, self.literal(literal))).collect();
        DataRange::Restriction(self.datatype_id(name), facets)
    }

    fn solver(&self) -> Solver {
        Solver::new(&self.names, &self.data)
    }

    fn allows(&mut self, constraints: &[(Bound, DataPropertyId, &DataRange)]) -> bool {
        let intern = |&(bound, property, range): &(_, _, &DataRange)| Constraint {
            bound,
            property,
            range: self.data.intern(range.clone()),
        };
        let constraints: Vec<_> = constraints.iter().map(intern).collect();
        let is_satisfiable = self.solver().is_satisfiable(&constraints).unwrap();
        if is_satisfiable && constraints.iter().all(|it| !matches!(it.bound, Bound::AtLeast(300..))) {
            self.confirm_witness(&constraints);
        }
        is_satisfiable
    }

    /// The listed values must meet every constraint, as far as its range is interpreted.
    fn confirm_witness(&self, constraints: &[Constraint]) {
        let (solver, map) = (self.solver(), DatatypeMap::new(&self.names, &self.data));
        let pairs = solver.witness(constraints, None).unwrap().expect("values for satisfiable constraints");
        for &Constraint { bound, property, range } in constraints {
            let supers = |sub| {
                [sub, DataPropertyId::TOP].into_iter().flat_map(|it| solver.super_properties(it).to_vec())
            };
            let values: HashSet<_> =
                pairs.iter().filter(|it| supers(it.0).any(|sup| sup == property)).map(|it| &it.1).collect();
            let count = |doubt| {
                values.iter().filter(|value| map.contains(range, value).unwrap_or(doubt)).count() as u32
            };
            match bound {
                Bound::AtLeast(n) => assert!(count(true) >= n, "{pairs:?} has fewer than {n}"),
                Bound::AtMost(n) => assert!(count(false) <= n, "{pairs:?} has more than {n}"),
            }
        }
    }

    #[track_caller]
    fn assert_size(&mut self, range: &DataRange, size: u32) {
        assert!(self.allows(&[(Bound::AtLeast(size), P, range)]), "fewer than {size}");
        assert!(!self.allows(&[(Bound::AtLeast(size + 1), P, range)]), "more than {size}");
    }

    fn is_plentiful(&mut self, range: &DataRange) -> bool {
        self.allows(&[(Bound::AtLeast(u32::MAX), P, range)])
    }
}

fn not(range: &DataRange) -> DataRange {
    DataRange::ComplementOf(Box::new(range.clone()))
}

fn both(first: &DataRange, second: &DataRange) -> DataRange {
    DataRange::IntersectionOf([first.clone(), second.clone()].into())
}
