//! A hierarchy of properties, closed on demand.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

/// Told inclusions between numbered properties.
pub(crate) struct Hierarchy {
    told: Vec<Vec<u32>>,
    above: Vec<OnceLock<Box<[u32]>>>,
}

impl Hierarchy {
    pub fn new(count: usize, inclusions: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut told = vec![Vec::new(); count];
        inclusions.into_iter().for_each(|(sub, sup)| told[sub as usize].push(sup));
        Self { told, above: vec![OnceLock::new(); count] }
    }

    /// The number of properties.
    pub fn count(&self) -> usize {
        self.told.len()
    }

    /// The properties at or above `sub`, sorted.
    pub fn above(&self, sub: impl Into<u32>) -> &[u32] {
        let sub = sub.into();
        self.above[sub as usize].get_or_init(|| {
            let (mut seen, mut open) = (FxHashSet::from_iter([sub]), vec![sub]);
            while let Some(next) = open.pop() {
                open.extend(self.told[next as usize].iter().filter(|&&sup| seen.insert(sup)));
            }
            let mut above: Box<[_]> = seen.into_iter().collect();
            above.sort_unstable();
            above
        })
    }

    #[inline]
    pub fn is_below<Id: Into<u32> + PartialEq>(&self, sub: Id, sup: Id) -> bool {
        sub == sup || self.above(sub).binary_search(&sup.into()).is_ok()
    }
}
