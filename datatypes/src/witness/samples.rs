//! Concrete values: some of every kind that a set of atoms tells apart, or all where there are few.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::FxIndexSet;
use crate::map::{Atom, Density, MAX_OFFSET_MINUTES, SECONDS_PER_DAY, Space, Value, XML_CHARACTERS};

/// The search for words ends after so many.
const MAX_WORDS: usize = 1 << 20;

/// Up to `count` values of each kind, the plainest first.
pub(super) fn samples(atoms: &[&Atom], count: usize) -> Vec<Value> {
    let named = atoms.iter().filter_map(|atom| if let Atom::In(space) = atom { Some(*space) } else { None });
    let mut values = Vec::new();
    for space in named.chain([Space::String]).collect::<FxIndexSet<_>>() {
        match space {
            Space::Number | Space::Zoned | Space::Local | Space::ZonedTime | Space::LocalTime => {
                dense(atoms, space, count, &mut values);
            }
            Space::Float | Space::Double | Space::Boolean | Space::Calendar(_) => {
                discrete(atoms, space, count, &mut values)
            }
            Space::Xml => {
                values.extend((0..count).map(|number| Value::Xml(format!("<x>{number}</x>").into())))
            }
            Space::Other => {}
            _ => words(atoms, space, count, &mut values),
        }
    }
    values.extend((1..=count).map(|number| Value::Opaque(number.to_string().into(), Box::default())));
    values
}

fn discrete(atoms: &[&Atom], space: Space, count: usize, values: &mut Vec<Value>) {
    let (first, last) = space.ordinals().into_inner();
    let bounds = atoms.iter().filter_map(|atom| match atom {
        Atom::From(own, ordinal) if *own == space => Some(*ordinal),
        _ => None,
    });
    let mut cuts: Vec<_> =
        bounds.chain([first, 0, last + 1]).filter(|cut| (first..=last + 1).contains(cut)).collect();
    cuts.sort_unstable();
    let mut ordinals = Vec::new();
    for pair in cuts.windows(2) {
        let run = pair[0]..pair[1];
        if pair[0] < 0 { ordinals.extend(run.rev().take(count)) } else { ordinals.extend(run.take(count)) }
    }
    ordinals.sort_by_key(|&ordinal| (ordinal < 0, ordinal.unsigned_abs()));
    values.extend(ordinals.into_iter().map(|ordinal| Value::Discrete(space, ordinal)));
}

fn dense(atoms: &[&Atom], space: Space, count: usize, values: &mut Vec<Value>) {
    let whole = |number: i64| BigRational::from_integer(number.into());
    let bounds = atoms.iter().filter_map(|atom| match atom {
        Atom::Above { space: own, point, .. } if *own == space => Some(point.clone()),
        _ => None,
    });
    let reach = i64::from(MAX_OFFSET_MINUTES);
    let day = [-60 * reach, i64::from(SECONDS_PER_DAY), i64::from(SECONDS_PER_DAY) + 60 * reach];
    let ends = matches!(space, Space::ZonedTime | Space::LocalTime).then_some(day.map(whole));
    let mut cuts: Vec<_> = bounds.chain(ends.into_iter().flatten()).chain([Zero::zero()]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let margin = whole(count as i64 + 1);
    let (lowest, highest) = (&cuts[0] - &margin, &cuts[cuts.len() - 1] + &margin);
    let cuts = [vec![lowest], cuts, vec![highest]].concat();
    let mut points = Vec::new();
    for pair in cuts.windows(2) {
        let (low, high) = (&pair[0], &pair[1]);
        let multiples = |denominator: BigInt| {
            let step = BigRational::new(1.into(), denominator);
            let first = ((low / &step).floor() + whole(1)) * &step;
            std::iter::successors(Some(first), move |last| Some(last + &step))
                .take_while(|point| point < high)
        };
        // Fine enough for the interval to hold twice as many steps as are wanted.
        let scales = std::iter::successors(Some(BigInt::from(10)), |scale| Some(scale * 10));
        let scale = scales
            .into_iter()
            .find(|scale| (high - low) * scale > whole(2 * count as i64 + 2))
            .unwrap_or_default();
        let decimals: Vec<_> = multiples(scale.clone()).filter(|it| !it.is_integer()).take(count).collect();
        if space == Space::Number {
            let thirds = multiples(&scale * 3).filter(|it| !(it * &scale).is_integer());
            points.extend(thirds.take(count).map(|point| (point, false)));
            points.extend(decimals.iter().map(|point| (point.clone(), true)));
        }
        let exact = multiples(1.into()).take(count).chain(decimals).chain([high.clone()]);
        points.extend(exact.map(|point| (point, false)));
    }
    // An instant is a different value in each zone, and a time of day is one only where it falls on the day.
    let is_on_day = |point: &BigRational, zone: i64| {
        (whole(0)..whole(SECONDS_PER_DAY.into())).contains(&(point + whole(60 * zone)))
    };
    let zones = || (0..=reach).chain(-reach..0);
    let first = values.len();
    for (point, is_irrational) in points {
        match space {
            Space::Number if is_irrational => values.push(Value::Number(point, Density::Real)),
            Space::Number => values.push(Value::number(point)),
            Space::Local => values.push(Value::Instant(point, None)),
            Space::Zoned => values
                .extend(zones().take(count).map(|zone| Value::Instant(point.clone(), Some(zone as i16)))),
            Space::LocalTime => values.extend(is_on_day(&point, 0).then_some(Value::Time(point, None))),
            _ => {
                let fitting = zones().filter(|&zone| is_on_day(&point, zone)).take(count);
                values.extend(fitting.map(|zone| Value::Time(point.clone(), Some(zone as i16))));
            }
        }
    }
    values[first..].sort_by_key(|value| match value {
        Value::Number(number, density) => (*density, *number < whole(0)),
        _ => (Density::Real, false),
    });
}

/// Breadth first through the states of all patterns together, with the length as far as any bound tells it apart.
fn words(atoms: &[&Atom], space: Space, count: usize, values: &mut Vec<Value>) {
    let (mut patterns, mut lengths, mut languages) = (Vec::new(), vec![0], vec!["x"]);
    for atom in atoms {
        match atom {
            Atom::Matches(pattern) => patterns.push(pattern),
            Atom::MinLength(length) => lengths.push(*length),
            Atom::Language(range) => languages.push(range),
            _ => {}
        }
    }
    let alphabet =
        if matches!(space, Space::Hex | Space::Base64) { &['\0'..='\u{FF}'][..] } else { XML_CHARACTERS };
    let ends = alphabet.iter().flat_map(|range| [u32::from(*range.start()), u32::from(*range.end()) + 1]);
    let mut cuts: Vec<_> =
        patterns.iter().flat_map(|it| it.boundaries()).chain(ends).chain(['a'.into()]).collect();
    cuts.sort_unstable();
    let mut letters: Vec<_> =
        cuts.windows(2).filter_map(|pair| Some((char::from_u32(pair[0])?, pair[1]))).collect();
    letters.retain(|letter| alphabet.iter().any(|range| range.contains(&letter.0)));
    letters.sort_by_key(|letter| (!letter.0.is_ascii_lowercase(), !letter.0.is_ascii_graphic()));
    lengths.sort_unstable();
    let longest = lengths[lengths.len() - 1];

    // Each word is the position of its prefix and its last character.
    let (mut prefixes, mut found) = (vec![(0, '\0')], Vec::new());
    let start: Vec<_> = patterns.iter().map(|pattern| pattern.start()).collect();
    let mut open = VecDeque::from([(0, start, 0)]);
    let (mut visits, mut listed) = (FxHashMap::<_, usize>::default(), FxHashMap::<_, usize>::default());
    while let Some((word, states, length)) = open.pop_front().filter(|_| prefixes.len() < MAX_WORDS) {
        for &(first, end) in &letters {
            let next: Vec<_> =
                patterns.iter().zip(&states).map(|(it, &state)| it.step(state, first.into())).collect();
            let seen = visits.entry((next.clone(), longest.min(length + 1))).or_default();
            for character in (first.into()..end).filter_map(char::from_u32).take(count - *seen) {
                *seen += 1;
                open.push_back((prefixes.len(), next.clone(), length + 1));
                prefixes.push((word, character));
            }
        }
        let alike = listed.entry((states, lengths.partition_point(|&bound| bound <= length))).or_default();
        *alike += 1;
        if *alike <= count + 1 {
            let backwards =
                std::iter::successors(Some(word), |&at| Some(prefixes[at].0)).take(length as usize);
            found.push(
                backwards.map(|at| prefixes[at].1).collect::<Vec<_>>().into_iter().rev().collect::<String>(),
            );
        }
    }
    // The empty word is the least plain.
    found.rotate_left(1);
    for word in found {
        if space != Space::Tagged {
            values.push(Value::word(space, word));
            continue;
        }
        for language in &languages {
            let tags = (0..count)
                .map(|it| if it == 0 { (*language).to_owned() } else { format!("{language}-x-{it}") });
            values.extend(tags.map(|tag| Value::Word(space, word.as_str().into(), tag.into())));
        }
    }
}
