//! The OWL 2 datatype map, and a decision procedure for the data restrictions on one individual.
//!
//! The engines make no nodes for data values. They hand all `≥n d.R` and `≤n d.R` of a label to
//! [`Solver::is_satisfiable`], which cuts the value spaces into the regions that the ranges tell apart and
//! counts in those. Many ranges are first tried as intervals on one line, and many patterns by a search for one
//! word.
//!
//! What the map does not define is left open: an unknown datatype or facet may hold of any values, and a
//! literal that cannot be read may denote any one value. Each such case is a [`Warning`].

mod built_ins;
mod compile;
mod decide;
mod line;
mod map;
mod membership;
mod properties;
mod range_index;
mod ranges;
mod regions;
mod solver;
mod values;
mod warning;
mod witness;

pub use built_ins::{BuiltIn, Calculator, Evaluation};
pub use membership::{DataValue, DatatypeMap};
pub use range_index::RangeIndex;
pub use solver::{Bound, Constraint, Solver};
pub use values::ValueId;
pub use warning::Warning;
pub use witness::TakenValues;

type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
type FxIndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
