//! Absorption rewrites of the absorb reasoner.
