//! Random ontologies, and their shrinking.

pub mod families;
mod grammar;
mod shrink;
mod term;

pub use grammar::Grammar;
pub use term::Case;
