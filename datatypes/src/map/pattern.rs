//! Patterns as deterministic automata.
//!
//! The characters that a pattern treats alike become one symbol, a byte. That keeps the automaton small
//! under Unicode categories, and makes one step one character, which counting by length needs.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind};

use super::pattern_syntax;
use crate::FxIndexSet;

const MAX_AUTOMATON_BYTES: usize = 8 << 20;

/// Sorted ranges of code points, each without its end.
type CharacterSet = Vec<(u32, u32)>;

#[derive(Debug)]
pub struct Pattern {
    /// The first code point of each stretch of characters, and their symbol.
    symbols: Vec<(u32, u8)>,
    automaton: Box<dense::DFA<Vec<u32>>>,
    start: StateID,
}

impl Pattern {
    /// Compiles an XML Schema regular expression, or says why not.
    pub fn new(pattern: &str) -> Result<Self, String> {
        let syntax = regex_syntax::parse(&pattern_syntax::translate(pattern)?)
            .map_err(|_| "it is not a regular expression")?;
        let mut sets = FxIndexSet::default();
        replace_sets(&syntax, &mut |set| {
            sets.insert(set);
            Hir::empty()
        });
        let symbols = symbols(&sets).ok_or("it tells more than 256 kinds of character apart")?;
        let syntax = replace_sets(&syntax, &mut |set| {
            let members = symbols.iter().filter(|(first, _)| holds(&set, *first));
            let ranges = members.map(|&(_, symbol)| ClassBytesRange::new(symbol, symbol));
            Hir::class(Class::Bytes(ClassBytes::new(ranges)))
        });
        let (automaton, start) = determinise(&syntax).ok_or("its automaton would take more than 8 MB")?;
        Ok(Self { symbols, automaton: Box::new(automaton), start })
    }

    pub fn matches(&self, text: &str) -> bool {
        self.accepts(text.chars().fold(self.start, |state, character| self.step(state, character.into())))
    }

    pub fn start(&self) -> StateID {
        self.start
    }

    pub fn step(&self, state: StateID, code_point: u32) -> StateID {
        self.automaton.next_state(state, self.symbol(code_point))
    }

    pub fn accepts(&self, state: StateID) -> bool {
        self.automaton.is_match_state(self.automaton.next_eoi_state(state))
    }

    /// The code points at which [`Self::step`] may start to behave differently.
    pub fn boundaries(&self) -> impl Iterator<Item = u32> {
        self.symbols.iter().map(|&(first, _)| first)
    }

    /// What [`Self::step`] sees of a character.
    pub fn symbol(&self, code_point: u32) -> u8 {
        self.symbols[self.symbols.partition_point(|&(first, _)| first <= code_point) - 1].1
    }
}

fn holds(set: &CharacterSet, code_point: u32) -> bool {
    set.get(set.partition_point(|&(_, end)| end <= code_point)).is_some_and(|&(first, _)| first <= code_point)
}

fn symbols(sets: &FxIndexSet<CharacterSet>) -> Option<Vec<(u32, u8)>> {
    let mut boundaries: Vec<u32> = sets.iter().flatten().flat_map(|&(first, end)| [first, end]).collect();
    boundaries.push(0);
    boundaries.sort_unstable();
    boundaries.dedup();
    let mut kinds = FxIndexSet::<Vec<bool>>::default();
    let with_symbol = boundaries.into_iter().map(|first| {
        let kind = kinds.insert_full(sets.iter().map(|set| holds(set, first)).collect()).0;
        Some((first, kind.try_into().ok()?))
    });
    with_symbol.collect()
}

/// Rebuilds an expression with something else for each character and character class.
fn replace_sets(syntax: &Hir, replace: &mut dyn FnMut(CharacterSet) -> Hir) -> Hir {
    let range = |first: char, last: char| (u32::from(first), u32::from(last) + 1);
    match syntax.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            Hir::concat(text.chars().map(|character| replace(vec![range(character, character)])).collect())
        }
        HirKind::Class(Class::Unicode(class)) => {
            replace(class.iter().map(|members| range(members.start(), members.end())).collect())
        }
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(replace_sets(&repetition.sub, replace)))
        }
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(|part| replace_sets(part, replace)).collect()),
        HirKind::Alternation(parts) => {
            Hir::alternation(parts.iter().map(|part| replace_sets(part, replace)).collect())
        }
        // The empty word and the empty class; the translation makes neither groups nor assertions.
        _ => syntax.clone(),
    }
}

fn determinise(syntax: &Hir) -> Option<(dense::DFA<Vec<u32>>, StateID)> {
    let limit = Some(MAX_AUTOMATON_BYTES);
    let over_bytes = thompson::Config::new()
        .utf8(false)
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(limit);
    let choices = thompson::Compiler::new().configure(over_bytes).build_from_hir(syntax).ok()?;
    let whole_words = dense::Config::new()
        .start_kind(StartKind::Anchored)
        .match_kind(MatchKind::All)
        .dfa_size_limit(limit)
        .determinize_size_limit(limit);
    let automaton = dense::Builder::new().configure(whole_words).build_from_nfa(&choices).ok()?;
    let start = automaton.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
    Some((automaton, start))
}
