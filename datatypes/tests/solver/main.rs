//! The solver through its public interface.

mod calendar;
mod exhaustive;
mod properties;
mod search;
mod sizes;
mod values;

use absorb_datatypes::{Bound, Constraint, Solver};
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
        self.solver().is_satisfiable(&constraints).unwrap()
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
