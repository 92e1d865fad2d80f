//! Confirms that a finite [`PreModel`] unravels into a model of an ontology.
//!
//! The checker reads the axioms as their author wrote them. It shares their syntax and the datatype map with the
//! reasoner, and nothing else: no normal form, no rule, no role automaton and no solver.
//!
//! A node stands for many elements, which differ in what lies above them. An expression is *certain* at a node if
//! it holds of them all, and *possible* unless its complement is certain. An inclusion is accepted if, at each
//! node, the left side is not possible, or the right side is certain, or that is so in every case of the parts
//! that both sides share. The checker may therefore reject a true model, but accepts no false one.
//!
//! The property hierarchies and chains hold by construction: each property is read as the least relation that has
//! its edges and satisfies them.
//!
//! Two things get the benefit of the doubt: whether a value is in a range that is not interpreted, and which values
//! `owl:topDataProperty` has beyond those listed.

mod automaton;
mod check;
mod evaluate;
mod formula;
mod frame;
mod hierarchy;
mod pre_model;
mod theory;

pub use check::{Checker, Model, Rejection};
pub use pre_model::{Child, Node, Place, PreModel, Reference};

/// Runs one level of a recursion over formulas. A chain of definitions can nest deeper than any one expression.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}
