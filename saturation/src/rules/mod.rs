//! The inference rules. Each is a function whose doc comment states it.
//!
//! `local` works inside one label, `successors` makes the links, `offers` says which markers their cores need, and
//! `upward` passes new concepts to predecessors and copies. `assertions` and `equality` work among the individuals,
//! and `guesses` has the rules that are not sound.

mod assertions;
mod equality;
mod guesses;
mod local;
mod offers;
mod successors;
mod upward;

use absorb_kb::{Concept, IndividualId, Interrupt};
use absorb_program::Op;

pub(crate) use assertions::Abox;
pub(crate) use equality::Equalities;
pub(crate) use guesses::advance_guess;
pub(crate) use offers::{examine_offers, pass};
pub(crate) use successors::relink;

use crate::round::{Demand, DraftId, Lengths, LoadedLabel, Round, Target};

/// Takes in the inbox of the loaded draft, applies every rule that it enables, and passes the news on. `abox`
/// is given in the round of the individuals.
pub(crate) fn close(
    round: &mut Round,
    label: &mut LoadedLabel,
    mut abox: Option<&mut Abox>,
) -> Result<(), Interrupt> {
    let id = label.draft();
    let before = round[id].layer.lengths();
    let (mut reflected, mut acted) = (before, before);
    while !round[id].inbox.is_empty() {
        local::unfold(round, label);
        if round[id].is_clashed {
            if round.is_guessing() {
                guesses::repair(round, id)
            } else {
                upward::pass_on_clash(round, id)
            }
            return Ok(());
        }
        local::propagate_units(round, label);
        local::reflect(round, label, reflected);
        reflected = round[id].layer.lengths();
        if round[id].inbox.is_empty() {
            let nominals = std::mem::replace(&mut acted.nominals, reflected.nominals)..reflected.nominals;
            for position in nominals {
                meet_nominal(round, label, abox.as_deref_mut(), round[id].layer.nominals[position]);
            }
        }
        // Successors are made last, when their cores are as full as they can be.
        if round[id].inbox.is_empty() {
            meet_restrictions(round, label, std::mem::replace(&mut acted, reflected))?;
        }
    }
    upward::pass_to_predecessors(round, id, before);
    upward::pass_to_copies(round, id, before);
    if let (Some(abox), Some(individual)) = (abox, round[id].individual) {
        abox.pass_on(round, individual, before);
    }
    Ok(())
}

fn meet_nominal(round: &mut Round, label: &LoadedLabel, abox: Option<&mut Abox>, individual: IndividualId) {
    let original = match abox {
        Some(abox) => {
            if round[label.draft()].individual.is_some_and(|own| abox.equate(own, individual)) {
                return;
            }
            Target::Draft(DraftId::of(abox.graph.representative(individual)))
        }
        None => Target::Published(round.graph.individual(individual).expect("the individuals come first")),
    };
    upward::copy_individual(round, label, original);
}

fn meet_restrictions(round: &mut Round, label: &LoadedLabel, since: Lengths) -> Result<(), Interrupt> {
    let (program, id) = (round.program, label.draft());
    let mut has_new_data = false;
    for position in since.restrictions..round[id].layer.restrictions.len() {
        let restriction = round[id].layer.restrictions[position];
        match program.op(restriction) {
            Op::AtLeast(count, role, filler) if !program.is_countable(role) => {
                successors::link_plain(round, label, Demand { restriction, count, role, filler });
            }
            Op::AtLeast(..) | Op::AtMost(..) => round[id].counted_links_are_stale = true,
            Op::Data => has_new_data = true,
            _ => {}
        }
    }
    if has_new_data && !local::has_data_values(round, id)? {
        round[id].inbox.push(Concept::BOTTOM);
    }
    Ok(())
}
