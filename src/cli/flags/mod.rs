//! The flags that several commands share.

mod equivalences;
mod output;
mod planning;
mod shared;
mod subject;

pub use equivalences::Allowed;
pub(crate) use output::formats;
pub use output::{
    ExplanationFormat, FindingsOutput, OwlOutput, ReportOutput, by_extension, text_unless_told,
};
pub use shared::{Flags, Input, seconds};
pub use subject::Subject;
