//! The saturation graph of the absorb reasoner.
