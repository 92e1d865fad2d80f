//! The flags that several commands share.

mod output;
mod planning;
mod shared;
mod subject;

pub(crate) use output::formats;
pub use output::{ExplanationFormat, FindingsOutput, OwlOutput, ReportOutput, text_unless_told};
pub use shared::{Flags, Input, seconds};
pub use subject::Subject;
