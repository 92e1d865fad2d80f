//! Procedures that share no reasoning code with the product. They work on the axioms as written.

mod circuit;
mod data;
pub mod planted;
pub mod small_models;
pub mod type_elimination;

#[cfg(test)]
mod tests;
