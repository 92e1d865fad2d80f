//! Conversion from and to the model of horned-owl.

mod export;
mod import;

pub use self::export::to_horned;
pub use self::import::from_horned;
