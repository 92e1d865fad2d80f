//! The combinations of triggers that a clause is offered.

use smallvec::{SmallVec, smallvec};

use crate::estimates::{Assumption, Trigger};

/// Up to this many combinations, a clause is offered them all.
const MAX_COMBINATIONS: usize = 81;
/// A wider clause is offered all conditions at once; of its first ones also each alone, and all but each.
const MAX_SINGLED_OUT: usize = 12;

/// The trigger of one condition under each assumption.
pub(crate) type Triggers = [Option<Trigger>; Assumption::ALL.len()];

/// For each condition, its trigger or none.
type Combination<'a> = SmallVec<[Option<&'a Trigger>; 8]>;

/// Offers combinations of the `triggers` of the conditions. Their number does not grow with the clause's width.
pub(crate) fn combinations<'a>(triggers: &'a [Triggers], mut offer: impl FnMut(&[Option<&'a Trigger>])) {
    if every_combination(triggers, Assumption::ALL.len(), &mut offer) {
        return;
    }
    // A strategy without negative names has fewer combinations, and must not be offered one that this lacks.
    every_combination(triggers, Assumption::Free as usize, &mut offer);
    let nothing: Combination<'a> = smallvec![None; triggers.len()];
    offer(&nothing);
    for assumption in 0..Assumption::ALL.len() {
        let all: Combination<'a> = triggers.iter().map(|it| it[assumption].as_ref()).collect();
        offer(&all);
        offer(&all.iter().map(|it| it.filter(|it| it.estimate.markers == 0.0)).collect::<Combination<'a>>());
        for position in (0..all.len()).filter(|&position| all[position].is_some()).take(MAX_SINGLED_OUT) {
            for (base, trigger) in [(&nothing, all[position]), (&all, None)] {
                let mut changed = base.clone();
                changed[position] = trigger;
                offer(&changed);
            }
        }
    }
}

/// Offers every combination under the first `assumptions`, unless there are too many.
fn every_combination<'a>(
    triggers: &'a [Triggers],
    assumptions: usize,
    offer: &mut impl FnMut(&[Option<&'a Trigger>]),
) -> bool {
    let distinct = |triggers: &'a Triggers| {
        let mut distinct: Combination<'a> = smallvec![None];
        for trigger in triggers[..assumptions].iter().rev().map(Option::as_ref) {
            if !distinct.contains(&trigger) {
                distinct.push(trigger);
            }
        }
        distinct
    };
    let options: SmallVec<[_; 4]> = triggers.iter().map(distinct).collect();
    let count = options.iter().fold(1, |count: usize, options| count.saturating_mul(options.len()));
    for mut number in (0..count).take_while(|_| count <= MAX_COMBINATIONS) {
        let digit = |options: &Combination<'a>| {
            let trigger = options[number % options.len()];
            number /= options.len();
            trigger
        };
        offer(&options.iter().map(digit).collect::<Combination<'a>>());
    }
    count <= MAX_COMBINATIONS
}
