//! The cells of strings, URIs and binary data.
//!
//! All patterns run together in one product automaton. Lengths stay out of it: the number of words that
//! reach each state is computed length by length, capped at "enough", until it repeats.

use std::ops::{Range, RangeInclusive};

use absorb_kb::Interrupt;

use super::{Cutter, Extent, PLENTY};
use crate::map::{Atom, Pattern, Space, Value, XML_CHARACTERS};
use crate::{FxIndexMap, FxIndexSet};

const MAX_TRANSITIONS: usize = 2_000_000;
const MAX_COUNTS: usize = 4_000_000;
const MAX_LISTED_LENGTH: u64 = 10_000;

fn limit(what: &str) -> Interrupt {
    Interrupt::Limit(format!("the string patterns and lengths on one data property need {what}"))
}

/// Characters that all patterns treat alike.
pub(super) struct Letter {
    pub ranges: Vec<Range<u32>>,
    size: u64,
}

pub(super) fn letters(patterns: &[&Pattern], alphabet: &[RangeInclusive<char>]) -> Vec<Letter> {
    let mut boundaries: Vec<u32> = patterns.iter().flat_map(|pattern| pattern.boundaries()).collect();
    boundaries
        .extend(alphabet.iter().flat_map(|range| [u32::from(*range.start()), u32::from(*range.end()) + 1]));
    boundaries.sort_unstable();
    boundaries.dedup();
    let mut letters = FxIndexMap::<Vec<u8>, Letter>::default();
    for pair in boundaries.windows(2) {
        if char::from_u32(pair[0]).is_some_and(|first| alphabet.iter().any(|range| range.contains(&first))) {
            let symbols = patterns.iter().map(|pattern| pattern.symbol(pair[0])).collect();
            let letter = letters.entry(symbols).or_insert(Letter { ranges: Vec::new(), size: 0 });
            letter.ranges.push(pair[0]..pair[1]);
            letter.size += u64::from(pair[1] - pair[0]);
        }
    }
    letters.into_values().collect()
}

struct Product {
    letters: Vec<Letter>,
    /// For each state, the next state by letter. State 0 is the start.
    next: Vec<Vec<usize>>,
    /// For each state, whether each pattern accepts.
    accepts: Vec<Vec<bool>>,
}

impl Product {
    fn new(patterns: &[&Pattern], alphabet: &[RangeInclusive<char>]) -> Result<Self, Interrupt> {
        let letters = letters(patterns, alphabet);
        let mut states = FxIndexSet::from_iter([patterns.iter().map(|p| p.start()).collect::<Vec<_>>()]);
        let (mut next, mut accepts) = (Vec::new(), Vec::new());
        while let Some(state) = states.get_index(next.len()).cloned() {
            if next.len() * letters.len() > MAX_TRANSITIONS {
                return Err(limit("an automaton of more than 2,000,000 transitions"));
            }
            let parts = || patterns.iter().zip(&state);
            let step = |letter: &Letter| parts().map(|(p, &at)| p.step(at, letter.ranges[0].start)).collect();
            next.push(letters.iter().map(|letter| states.insert_full(step(letter)).0).collect());
            accepts.push(parts().map(|(pattern, &at)| pattern.accepts(at)).collect());
        }
        Ok(Self { letters, next, accepts })
    }

    /// For each state, whether infinitely many words reach it: it lies on or behind a cycle.
    fn endless_states(&self) -> Vec<bool> {
        let mut incoming = vec![0usize; self.next.len()];
        self.next.iter().flatten().for_each(|&target| incoming[target] += 1);
        let mut open = Vec::from_iter((incoming[0] == 0).then_some(0));
        while let Some(state) = open.pop() {
            for &target in &self.next[state] {
                incoming[target] -= 1;
                open.extend((incoming[target] == 0).then_some(target));
            }
        }
        incoming.into_iter().map(|count| count > 0).collect()
    }
}

/// For each length, the states that words of this length reach, sorted, with the number of words.
struct Layers {
    layers: FxIndexSet<Vec<(usize, u64)>>,
    /// The layer that follows the last one, if the sequence was seen to repeat.
    repeats_from: Option<usize>,
}

impl Layers {
    fn new(product: &Product, horizon: u64, enough: u64) -> Result<Self, Interrupt> {
        let (mut layers, mut layer, mut stored) = (FxIndexSet::default(), vec![(0, 1)], 0);
        while layers.len() as u64 <= horizon {
            stored += layer.len();
            if stored > MAX_COUNTS {
                return Err(limit("more than 4,000,000 word counts"));
            }
            let mut reached = FxIndexMap::<usize, u64>::default();
            for &(state, count) in &layer {
                for (letter, &target) in product.letters.iter().zip(&product.next[state]) {
                    let total = reached.entry(target).or_default();
                    *total = total.saturating_add(letter.size.saturating_mul(count)).min(enough);
                }
            }
            if let (earlier, false) = layers.insert_full(layer) {
                return Ok(Self { layers, repeats_from: Some(earlier) });
            }
            layer = reached.into_iter().collect();
            layer.sort_unstable();
        }
        Ok(Self { layers, repeats_from: None })
    }

    /// The lengths within `lengths` that have this layer: the first, the step and their number.
    fn occurrences(&self, layer: usize, lengths: &Range<u64>) -> (u64, u64, u64) {
        let own = layer as u64;
        let Some(start) = self.repeats_from.filter(|&start| start <= layer) else {
            return (own, 1, lengths.contains(&own).into());
        };
        let period = (self.layers.len() - start) as u64;
        let first = own + lengths.start.saturating_sub(own).div_ceil(period) * period;
        (first, period, lengths.end.saturating_sub(first).div_ceil(period))
    }

    fn at(&self, length: usize) -> &[(usize, u64)] {
        match self.repeats_from.filter(|&start| start <= length) {
            Some(start) => &self.layers[start + (length - start) % (self.layers.len() - start)],
            None => &self.layers[length],
        }
    }

    /// The words of this length that reach `state`. Walking backwards meets no dead end.
    fn words(&self, product: &Product, state: usize, length: u64) -> Result<Vec<String>, Interrupt> {
        if length > MAX_LISTED_LENGTH {
            return Err(limit("a list of key values that are longer than 10,000 characters"));
        }
        let mut suffixes = vec![(state, String::new())];
        for position in (0..length as usize).rev() {
            let mut longer = Vec::new();
            for (target, suffix) in &suffixes {
                for &(source, _) in self.at(position) {
                    let letters =
                        product.letters.iter().zip(&product.next[source]).filter(|(_, to)| *to == target);
                    let characters = letters.flat_map(|(letter, _)| letter.ranges.iter().cloned().flatten());
                    longer.extend(
                        characters.filter_map(char::from_u32).map(|c| (source, format!("{c}{suffix}"))),
                    );
                }
            }
            suffixes = longer;
        }
        Ok(suffixes.into_iter().map(|(_, word)| word).collect())
    }
}

impl Cutter<'_> {
    pub(super) fn cut_words(&mut self, space: Space) -> Result<(), Interrupt> {
        let (mut patterns, mut cuts, mut languages) = (Vec::new(), vec![0, PLENTY], vec![""]);
        for atom in &self.atoms {
            match atom {
                Atom::Matches(pattern) => patterns.push(pattern),
                Atom::MinLength(length) => cuts.push(*length),
                // Each range stands for the tags that extend it and no longer range.
                Atom::Language(range) if space == Space::Tagged => languages.push(range),
                _ => {}
            }
        }
        cuts.sort_unstable();
        cuts.dedup();
        let is_binary = matches!(space, Space::Hex | Space::Base64);
        let product = Product::new(&patterns, if is_binary { &['\0'..='\u{FF}'] } else { XML_CHARACTERS })?;
        let endless = product.endless_states();
        let longest_path = endless.iter().filter(|&&endless| !endless).count() as u64;
        let layers =
            Layers::new(&product, longest_path.max(cuts[cuts.len() - 2]), self.detail.enough.max(1))?;
        for pair in cuts.windows(2) {
            let lengths = pair[0]..pair[1];
            for (accepts, mut extent) in self.measure(space, &product, &layers, &lengths, &endless)? {
                if space == Space::Tagged {
                    extent = Extent { size: PLENTY, members: Vec::new() };
                }
                for language in &languages {
                    let sample = Value::Word(space, Box::default(), (*language).into());
                    let mut accepts = accepts.iter();
                    let truths = self.atoms.iter().map(|atom| match atom {
                        Atom::Matches(_) => accepts.next() == Some(&true),
                        Atom::MinLength(length) => lengths.start >= *length,
                        _ => atom.contains(&sample),
                    });
                    let members = std::mem::take(&mut extent.members);
                    self.add(truths.collect(), Extent { size: extent.size, members });
                }
            }
        }
        Ok(())
    }

    /// The words of some lengths, by the patterns that accept them.
    fn measure<'a>(
        &self,
        space: Space,
        product: &'a Product,
        layers: &Layers,
        lengths: &Range<u64>,
        endless: &[bool],
    ) -> Result<FxIndexMap<&'a [bool], Extent>, Interrupt> {
        let mut extents = FxIndexMap::<&[bool], Extent>::default();
        for state in (0..endless.len()).filter(|&state| endless[state] && lengths.end == PLENTY) {
            extents.entry(&product.accepts[state]).or_default().size = PLENTY;
        }
        let mut sources = Vec::new();
        for (index, layer) in layers.layers.iter().enumerate() {
            let (first, step, times) = layers.occurrences(index, lengths);
            for &(state, count) in layer.iter().filter(|_| times > 0) {
                let size = &mut extents.entry(&product.accepts[state]).or_default().size;
                *size = size.saturating_add(count.saturating_mul(times));
                if *size >= self.detail.enough {
                    *size = PLENTY;
                } else if self.detail.members && space != Space::Tagged {
                    sources.extend((0..times).map(|turn| (state, first + turn * step)));
                }
            }
        }
        for (state, length) in sources {
            let extent = &mut extents[&*product.accepts[state]];
            if self.lists(extent.size) {
                let words = layers.words(product, state, length)?;
                extent.members.extend(words.into_iter().map(|word| Value::word(space, word)));
            }
        }
        Ok(extents)
    }
}
