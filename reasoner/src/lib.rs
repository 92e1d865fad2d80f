//! Reasoning tasks of the absorb reasoner.
