//! The values of `--equivalent-classes-allowed`.

use absorb::Equivalences;
use clap::ValueEnum;

#[derive(Clone, Copy, ValueEnum)]
pub enum Allowed {
    /// Any
    #[value(alias = "true")]
    All,
    /// None
    #[value(alias = "false")]
    None,
    /// Only those that EquivalentClasses axioms state
    AssertedOnly,
}

impl From<Allowed> for Equivalences {
    fn from(allowed: Allowed) -> Self {
        match allowed {
            Allowed::All => Self::All,
            Allowed::None => Self::None,
            Allowed::AssertedOnly => Self::AssertedOnly,
        }
    }
}
