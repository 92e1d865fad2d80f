//! An OWL 2 DL reasoner that plans its absorption.
