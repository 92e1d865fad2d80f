//! Absorbed rules, compiled for the engines of the absorb reasoner.
