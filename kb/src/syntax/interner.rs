//! Strings to dense ids, in one arena.

use std::hash::BuildHasher;
use std::marker::PhantomData;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers strings in the order in which they are first seen.
#[derive(Clone, Debug)]
pub struct Interner<Id> {
    text: String,
    /// String `i` spans `bounds[i]..bounds[i + 1]`.
    bounds: Vec<usize>,
    /// Id and hash. The hash is kept so that growing the table reads no text.
    table: HashTable<(u32, u32)>,
    id: PhantomData<Id>,
}

impl<Id> Default for Interner<Id> {
    fn default() -> Self {
        Self { text: String::new(), bounds: vec![0], table: HashTable::new(), id: PhantomData }
    }
}

fn short_hash(string: &str) -> u32 {
    let hash = FxBuildHasher.hash_one(string.as_bytes());
    (hash ^ hash >> 32) as u32
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<Id: From<u32> + Into<u32>> Interner<Id> {
    /// The id of `string`, which is added if it is new.
    pub fn intern(&mut self, string: &str) -> Id {
        let hash = short_hash(string);
        self.find(string, hash).unwrap_or_else(|| {
            let id = self.len() as u32;
            self.text.push_str(string);
            self.bounds.push(self.text.len());
            self.table.insert_unique(widen(hash), (id, hash), |entry| widen(entry.1));
            id.into()
        })
    }

    /// The id of `string`, if it is known.
    pub fn get(&self, string: &str) -> Option<Id> {
        self.find(string, short_hash(string))
    }

    fn find(&self, string: &str, hash: u32) -> Option<Id> {
        let matches = |entry: &(u32, u32)| entry.1 == hash && self.name(entry.0.into()) == string;
        self.table.find(widen(hash), matches).map(|entry| entry.0.into())
    }

    /// The string behind `id`.
    #[inline]
    pub fn name(&self, id: Id) -> &str {
        let index = id.into() as usize;
        &self.text[self.bounds[index]..self.bounds[index + 1]]
    }

    /// How many strings there are.
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether there is no string.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All ids, in order.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<Id> {
        (0..self.len() as u32).map(Id::from)
    }
}
