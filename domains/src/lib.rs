//! Planning domains and cost model of the absorb reasoner.
