//! The one table of counters.

macro_rules! counters {
    ($($variant:ident $name:literal $description:literal)*) => {
        /// Something that the engines count.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Counter {
            $(#[doc = $description] $variant,)*
        }

        impl Counter {
            /// Every counter.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in `--stats`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

counters! {
    SaturationNodes "saturation-nodes" "Nodes of the saturation graph."
    CriticalNodes "critical-nodes" "Saturation nodes that the saturation could not finish."
    SaturationFacts "saturation-facts" "Concepts that the saturation derived."
    Tests "tests" "Runs of the tableau."
    Nodes "nodes" "Tableau nodes created."
    Facts "facts" "Facts that the tableau derived."
    Branches "branches" "Choices made."
    Clashes "clashes" "Contradictions met."
}

/// A value for every [`Counter`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statistics([u64; Counter::ALL.len()]);

impl Default for Statistics {
    fn default() -> Self {
        Self([0; Counter::ALL.len()])
    }
}

impl Statistics {
    /// The value of one counter.
    pub fn get(&self, counter: Counter) -> u64 {
        self.0[counter as usize]
    }

    /// Raises one counter.
    #[inline]
    pub fn add(&mut self, counter: Counter, amount: usize) {
        self.0[counter as usize] += amount as u64;
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        for (total, count) in self.0.iter_mut().zip(other.0) {
            *total += count;
        }
    }
}
