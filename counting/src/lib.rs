//! Exact integer arithmetic for cardinality restrictions.
