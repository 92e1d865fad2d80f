//! A tableau for SROIQ(D) that learns from its clashes.
//!
//! A [`Tableau`] has four parts. Each owns its state, and uses only those listed before it.
//!
//! | part | its job |
//! | --- | --- |
//! | `graph` | the completion graph, the trail of facts with their reasons, and what each change makes due |
//! | `reuse` | earlier work: learnt clashes, stand-ins, blocking, the model of the assertions |
//! | `rules` | the expansion rules |
//! | `search` | the order of the rules, the choices, and going back after a clash |

#[cfg(test)]
mod fixture;
mod graph;
mod memberships;
mod reuse;
mod rules;
mod search;
mod stop;
mod tableau;

pub use memberships::Memberships;
pub use reuse::snapshot::{self, Snapshot};
pub use reuse::{AboxModel, Context, ModelCache, PseudoModel};
pub use tableau::{Subject, Tableau};
