//! A best-first search for words that match some patterns, fail others, and have a length within bounds.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::letters;
use crate::FxIndexSet;
use crate::map::{Atom, Pattern, Space, Value, XML_CHARACTERS};

/// How many steps of single patterns a search takes before it looks for two that conflict, and after that.
const FIRST_EFFORT: usize = 200_000;
const FULL_EFFORT: usize = 20_000_000;
/// A state is entered by at most so many different words.
const MAX_VISITS: u64 = 64;
const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Found {
    /// There is no such word.
    Nothing,
    Undecided,
    Enough,
}

impl Found {
    /// The outcome of a search that has these cases. It stops at the first that finds enough.
    pub fn best_of(cases: impl Iterator<Item = Self>) -> Self {
        let mut best = Self::Nothing;
        for found in cases {
            best = best.max(found);
            if best == Self::Enough {
                break;
            }
        }
        best
    }
}

pub struct WordSearch {
    pub space: Space,
    /// The values that do not count.
    pub listed: FxHashSet<Value>,
    pub wanted: u64,
}

/// The automaton of one pattern or of its complement. State 0 is the start.
struct Track {
    /// By state and letter.
    next: Vec<Vec<u32>>,
    /// By state, the fewest letters to an accepting one.
    distance: Vec<u32>,
}

impl Track {
    fn new(pattern: &Pattern, matches: bool, letters: &[char]) -> Self {
        let (mut states, mut next) = (FxIndexSet::from_iter([pattern.start()]), Vec::<Vec<u32>>::new());
        while let Some(&state) = states.get_index(next.len()) {
            let step = |&letter: &char| states.insert_full(pattern.step(state, letter.into())).0 as u32;
            next.push(letters.iter().map(step).collect());
        }
        let mut sources = vec![Vec::new(); next.len()];
        for (state, targets) in next.iter().enumerate() {
            targets.iter().for_each(|&target| sources[target as usize].push(state));
        }
        let mut distance: Vec<_> =
            states.iter().map(|&state| if pattern.accepts(state) == matches { 0 } else { NEVER }).collect();
        let mut open: VecDeque<_> = (0..next.len()).filter(|&state| distance[state] == 0).collect();
        while let Some(state) = open.pop_front() {
            for &source in &sources[state] {
                if distance[source] == NEVER {
                    distance[source] = distance[state] + 1;
                    open.push_back(source);
                }
            }
        }
        Self { next, distance }
    }
}

/// What a word must do.
struct Goal<'a> {
    tracks: &'a [&'a Track],
    lengths: &'a Range<u64>,
    letters: &'a [char],
}

impl Goal<'_> {
    /// Zero for a word that meets the goal, and `None` for one that no longer can.
    fn estimate(&self, states: &[u32], length: u64) -> Option<u64> {
        let mut total = self.lengths.start.saturating_sub(length);
        for (track, &state) in self.tracks.iter().zip(states) {
            let distance = Some(track.distance[state as usize]).filter(|&it| it != NEVER).map(u64::from)?;
            total += Some(distance).filter(|distance| length + distance < self.lengths.end)?;
        }
        (length < self.lengths.end).then_some(total)
    }
}

impl WordSearch {
    /// Looks for words that are in just those of `atoms` that are marked true.
    pub fn find(&self, atoms: &[(&Atom, bool)]) -> Found {
        let (mut patterns, mut lengths, mut has_language) = (Vec::new(), 0..u64::MAX, false);
        for &(atom, holds) in atoms {
            match atom {
                Atom::Matches(pattern) => patterns.push((pattern, holds)),
                Atom::MinLength(length) if holds => lengths.start = lengths.start.max(*length),
                Atom::MinLength(length) => lengths.end = lengths.end.min(*length),
                _ => has_language = true,
            }
        }
        if lengths.is_empty() {
            return Found::Nothing;
        }
        let all: Vec<_> = patterns.iter().map(|it| it.0).collect();
        let letters: Vec<_> = letters(&all, XML_CHARACTERS)
            .iter()
            .filter_map(|it| char::from_u32(it.ranges[0].start))
            .collect();
        let tracks: Vec<_> =
            patterns.iter().map(|&(pattern, holds)| Track::new(pattern, holds, &letters)).collect();
        let tracks: Vec<_> = tracks.iter().collect();
        let search = |tracks: &[&Track], effort| {
            self.search(&Goal { tracks, lengths: &lengths, letters: &letters }, effort)
        };
        let mut found = search(&tracks, FIRST_EFFORT);
        if found == Found::Undecided {
            let matched = tracks.iter().zip(&patterns).filter(|(_, pattern)| pattern.1);
            let mut pairs = matched.flat_map(|(&first, _)| tracks.iter().map(move |&second| [first, second]));
            let has_conflict = pairs.any(|pair| search(&pair, FIRST_EFFORT) == Found::Nothing);
            found = if has_conflict { Found::Nothing } else { search(&tracks, FULL_EFFORT) };
        }
        // The search knows nothing of language tags.
        if has_language { found.min(Found::Undecided) } else { found }
    }

    fn search(&self, goal: &Goal, effort: usize) -> Found {
        let max_visits = (self.wanted + self.listed.len() as u64).min(MAX_VISITS);
        // Without an upper bound, all lengths from the lower one on are alike.
        let longest = if goal.lengths.end == u64::MAX { goal.lengths.start } else { goal.lengths.end };
        let start = vec![0; goal.tracks.len()];
        let mut open = BinaryHeap::new();
        open.extend(goal.estimate(&start, 0).map(|estimate| Reverse((estimate, 0, None, start))));
        let mut visits = FxHashMap::<(Vec<u32>, u64), u64>::default();
        // Each word that was expanded, as an earlier one and a last letter.
        let mut words = Vec::<Option<(usize, char)>>::new();
        let (mut missing, mut otherwise) = (self.wanted, Found::Nothing);
        while let Some(Reverse((estimate, length, word, states))) = open.pop() {
            if estimate == 0 {
                otherwise = Found::Undecided;
                let backwards: Vec<_> = std::iter::successors(word, |&(prefix, _)| words[prefix]).collect();
                let text: String = backwards.iter().rev().map(|entry| entry.1).collect();
                missing -= u64::from(!self.listed.contains(&Value::word(self.space, text)));
                if missing == 0 {
                    return Found::Enough;
                }
            }
            if words.len() * goal.letters.len() * (goal.tracks.len() + 4) > effort {
                return Found::Undecided;
            }
            words.push(word);
            for (position, &letter) in goal.letters.iter().enumerate() {
                let step = |(track, &state): (&&Track, &u32)| track.next[state as usize][position];
                let next: Vec<_> = goal.tracks.iter().zip(&states).map(step).collect();
                let Some(estimate) = goal.estimate(&next, length + 1) else { continue };
                let count = visits.entry((next.clone(), longest.min(length + 1))).or_default();
                *count += 1;
                if *count <= max_visits {
                    open.push(Reverse((estimate, length + 1, Some((words.len() - 1, letter)), next)));
                }
            }
        }
        otherwise
    }
}
