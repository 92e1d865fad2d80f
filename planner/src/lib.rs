//! A* search of the absorb reasoner.
