//! Lists of values under dense keys, in two flat arrays.

/// A fixed list of values for each key below some bound.
#[derive(Clone, Debug)]
pub struct MultiMap<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T> Default for MultiMap<T> {
    fn default() -> Self {
        Self { starts: vec![0], values: Vec::new() }
    }
}

impl<T: Copy> MultiMap<T> {
    /// Groups `pairs` by their keys, which are below `bound`. Each list keeps the order of `pairs`.
    pub fn new(bound: usize, pairs: &[(u32, T)]) -> Self {
        let mut starts = vec![0u32; bound + 1];
        for &(key, _) in pairs {
            starts[key as usize] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut values = pairs.first().map_or_else(Vec::new, |first| vec![first.1; pairs.len()]);
        for &(key, value) in pairs.iter().rev() {
            starts[key as usize] -= 1;
            values[starts[key as usize] as usize] = value;
        }
        Self { starts, values }
    }

    /// The values of `key`.
    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    /// Sorts each list.
    pub fn sort_lists_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for bounds in self.starts.windows(2).filter(|bounds| bounds[1] - bounds[0] > 1) {
            self.values[bounds[0] as usize..bounds[1] as usize].sort_by_key(&key);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_list_keeps_the_order_of_the_pairs() {
        let map = MultiMap::new(3, &[(2, 'b'), (0, 'c'), (2, 'a')]);
        assert_eq!([map.get(0), map.get(1), map.get(2)], [&['c'][..], &[], &['b', 'a']]);
    }
}
