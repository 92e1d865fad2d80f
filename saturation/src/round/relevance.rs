//! Which passive concepts matter to which nodes.
//!
//! A passive concept is *offered* to a node when a predecessor would send it there. It is *wanted* if it could
//! fire a rule at the node or below it. Only wanted concepts enter a core, so the many predecessors of a node, each
//! with markers of its own, share one successor.

use std::collections::VecDeque;

use absorb_kb::{Concept, Role};
use rustc_hash::FxHashMap;

use super::{DraftId, Queue, Target};
use crate::graph::SaturatedNodeId;

const END: u32 = u32::MAX;

/// A passive concept at a successor across `role`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arrival {
    pub concept: Concept,
    pub role: Role,
}

/// One arrival that is offered to one target in this round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OfferId(u32);

/// The offers to one target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PileId(u32);

/// What depends on the answer to an offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offerer {
    /// The link of a draft for this restriction.
    Link(DraftId, Concept),
    /// The offer that would lead to this one.
    Offer(OfferId),
    /// Someone who will ask again.
    Nobody,
}

/// What is known of an offer. It only ever changes towards being wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer<'a> {
    Wanted,
    /// By way of the nodes below, it would send these back.
    Ignored(&'a [Concept]),
}

#[derive(Clone, Copy)]
struct Entry {
    is_wanted: bool,
    has_echoes: bool,
    /// [`END`] once its round is over, and the answer final.
    offer: u32,
}

struct Offer {
    pile: PileId,
    arrival: Arrival,
    /// The start of its list in `offerers`.
    first_offerer: u32,
    is_waiting: bool,
}

struct Pile {
    target: Target,
    entries: FxHashMap<Arrival, Entry>,
    unexamined: Vec<OfferId>,
}

/// The offers of the current round, and the answers to those of earlier ones.
#[derive(Default)]
pub(crate) struct Relevance {
    piles: Vec<Pile>,
    by_target: FxHashMap<Target, PileId>,
    /// The piles from this one on are of this round.
    first_new: usize,
    echoes: FxHashMap<(u32, Arrival), Vec<Concept>>,
    offers: Vec<Offer>,
    /// Linked lists: an offerer, and the position of the next.
    offerers: Vec<(Offerer, u32)>,
    /// The piles with unexamined offers.
    waiting: VecDeque<PileId>,
    /// The drafts that have changed since their offers were examined.
    reopened: Queue,
    work: usize,
}

impl Relevance {
    pub fn pile(&mut self, target: Target) -> PileId {
        *self.by_target.entry(target).or_insert_with(|| {
            self.piles.push(Pile { target, entries: FxHashMap::default(), unexamined: Vec::new() });
            PileId(self.piles.len() as u32 - 1)
        })
    }

    /// The number of offers that were made or repeated since this was last asked.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// The answer so far. If it changes, `offerer` hears of that.
    #[inline]
    pub fn offer(&mut self, pile: PileId, arrival: Arrival, offerer: Offerer) -> Answer<'_> {
        self.work += 1;
        let known = self.piles[pile.0 as usize].entries.get(&arrival).copied();
        let entry = known.unwrap_or_else(|| self.add(pile, arrival));
        if entry.is_wanted {
            return Answer::Wanted;
        }
        if let Some(offer) = self.offers.get_mut(entry.offer as usize) {
            self.offerers.push((offerer, offer.first_offerer));
            offer.first_offerer = self.offerers.len() as u32 - 1;
        }
        Answer::Ignored(if entry.has_echoes { &self.echoes[&(pile.0, arrival)] } else { &[] })
    }

    fn add(&mut self, pile: PileId, arrival: Arrival) -> Entry {
        let entry = Entry { is_wanted: false, has_echoes: false, offer: self.offers.len() as u32 };
        self.piles[pile.0 as usize].entries.insert(arrival, entry);
        self.offers.push(Offer { pile, arrival, first_offerer: END, is_waiting: false });
        self.schedule(OfferId(entry.offer));
        entry
    }

    fn schedule(&mut self, id: OfferId) {
        let offer = &mut self.offers[id.0 as usize];
        if !std::mem::replace(&mut offer.is_waiting, true) {
            let pile = &mut self.piles[offer.pile.0 as usize];
            self.waiting.extend(pile.unexamined.is_empty().then_some(offer.pile));
            pile.unexamined.push(id);
        }
    }

    /// Has the offers to a draft examined again, since its label or its links have changed.
    #[inline]
    pub fn reopen(&mut self, id: DraftId) {
        if !self.offers.is_empty() {
            self.reopened.push(id);
        }
    }

    pub fn is_settled(&self) -> bool {
        self.waiting.is_empty() && self.reopened.is_empty()
    }

    /// The next target to examine. Its offers go into `offers`.
    pub fn next_pile(&mut self, offers: &mut Vec<(OfferId, Arrival)>) -> Option<Target> {
        while let Some(draft) = self.reopened.pop() {
            let entries =
                self.by_target.get(&Target::Draft(draft)).map(|pile| &self.piles[pile.0 as usize].entries);
            let open =
                entries.into_iter().flat_map(|entries| entries.values()).filter(|entry| !entry.is_wanted);
            open.map(|entry| OfferId(entry.offer))
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|id| self.schedule(id));
        }
        let pile = &mut self.piles[self.waiting.pop_front()?.0 as usize];
        offers.clear();
        for id in std::mem::take(&mut pile.unexamined) {
            let offer = &mut self.offers[id.0 as usize];
            offer.is_waiting = false;
            offers.extend((!pile.entries[&offer.arrival].is_wanted).then_some((id, offer.arrival)));
        }
        Some(pile.target)
    }

    /// Records the answer to an offer. If that is news, so is it for all that lead to the offer, and the links among
    /// those go to `outdate`.
    pub fn answer(&mut self, id: OfferId, answer: Answer, mut outdate: impl FnMut(DraftId, Concept)) {
        let mut changed = smallvec::SmallVec::<[_; 16]>::from_slice(&[id]);
        while let Some(id) = changed.pop() {
            if !self.record(id, answer) {
                continue;
            }
            let mut next = std::mem::replace(&mut self.offers[id.0 as usize].first_offerer, END);
            while let Some(&(offerer, after)) = self.offerers.get(next as usize) {
                match offerer {
                    Offerer::Link(draft, restriction) => outdate(draft, restriction),
                    Offerer::Offer(earlier) if answer == Answer::Wanted => changed.push(earlier),
                    Offerer::Offer(earlier) => self.schedule(earlier),
                    Offerer::Nobody => {}
                }
                next = after;
            }
        }
    }

    /// Says whether the answer is news.
    fn record(&mut self, id: OfferId, answer: Answer) -> bool {
        let Offer { pile, arrival, .. } = self.offers[id.0 as usize];
        let entry = self.piles[pile.0 as usize].entries.get_mut(&arrival).expect("an offer is on its pile");
        let Answer::Ignored(echoes) = answer else { return !std::mem::replace(&mut entry.is_wanted, true) };
        entry.has_echoes = true;
        let known = self.echoes.entry((pile.0, arrival)).or_default();
        let count = known.len();
        echoes.iter().for_each(|echo| known.extend((!known.contains(echo)).then_some(*echo)));
        known.len() > count
    }

    /// Makes final the answers of a round whose drafts have become `nodes`.
    pub fn remember(&mut self, nodes: &[SaturatedNodeId]) {
        debug_assert!(self.is_settled());
        for Offer { pile, arrival, .. } in self.offers.drain(..) {
            self.piles[pile.0 as usize].entries.entry(arrival).and_modify(|entry| entry.offer = END);
        }
        for (pile, number) in self.piles[self.first_new..].iter_mut().zip(self.first_new as u32..) {
            if let Target::Draft(id) = pile.target {
                self.by_target.remove(&pile.target);
                pile.target = Target::Published(nodes[id.index()]);
                self.by_target.insert(pile.target, PileId(number));
            }
        }
        self.first_new = self.piles.len();
        self.offerers.clear();
    }

    /// Forgets everything if the round was broken off, since its answers are not final.
    pub fn end_round(&mut self) {
        if !self.offers.is_empty() || self.first_new < self.piles.len() {
            *self = Self::default();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MARKER: Arrival = Arrival { concept: Concept(10), role: Role(4) };
    const LINK: Offerer = Offerer::Link(DraftId(0), Concept(20));

    /// A link offers the marker to draft 1, which offers it to draft 2, which offers it back.
    fn cycle() -> (Relevance, [OfferId; 2]) {
        let (mut relevance, mut offers) = (Relevance::default(), Vec::new());
        let [upper, lower] = [1, 2].map(|id| relevance.pile(Target::Draft(DraftId(id))));
        assert_eq!(relevance.offer(upper, MARKER, LINK), Answer::Ignored(&[]));
        let ids = [lower, upper].map(|below| {
            relevance.next_pile(&mut offers).unwrap();
            relevance.offer(below, MARKER, Offerer::Offer(offers[0].0));
            offers[0].0
        });
        assert!(relevance.is_settled());
        (relevance, ids)
    }

    #[test]
    fn a_wanted_offer_reaches_the_links_above_it_once() {
        let ((mut relevance, [_, lower]), mut outdated) = (cycle(), Vec::new());
        relevance.answer(lower, Answer::Wanted, |draft, restriction| {
            outdated.push(Offerer::Link(draft, restriction))
        });
        assert_eq!(outdated, [LINK]);
        let upper = relevance.pile(Target::Draft(DraftId(1)));
        assert_eq!(relevance.offer(upper, MARKER, LINK), Answer::Wanted);
    }

    #[test]
    fn an_echo_or_a_change_has_an_offer_examined_again() {
        let ((mut relevance, [upper, lower]), mut offers) = (cycle(), Vec::new());
        relevance.answer(lower, Answer::Ignored(&[Concept(12)]), |_, _| panic!("no link offered it"));
        relevance.reopen(DraftId(2));
        let examined = [(); 2].map(|()| relevance.next_pile(&mut offers).map(|_| offers[0].0));
        assert_eq!(examined, [Some(upper), Some(lower)]);
    }
}
