//! OWL readers and writers of the absorb reasoner.
