//! The OWL 2 datatype map and its solver.
