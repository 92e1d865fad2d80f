//! The SROIQ(D) tableau of the absorb reasoner.
