//! The cost model. It knows no operator.

mod cost;
mod descent;
mod factors;
mod frequencies;
mod proposal;
mod resolvents;
mod triggers;

pub(crate) use cost::Model;
pub(crate) use descent::Descent;
pub use factors::Factor;
pub(crate) use factors::Factors;
pub(crate) use frequencies::Frequencies;
pub use frequencies::Task;
pub(crate) use proposal::{Proposal, Split};
pub(crate) use resolvents::{Resolvable, resolving_rule};
pub(crate) use triggers::{Assumption, Estimate, Estimator, Fit, Trigger};
