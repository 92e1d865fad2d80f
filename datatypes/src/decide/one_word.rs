//! The path for many patterns: search for one word that meets a whole group.
//!
//! Counting needs the product of all the patterns, which has a state for each subset of them. A search visits
//! only the states on the way to its word.

use rustc_hash::FxHashMap;

use super::Context;
use crate::line::Line;
use crate::map::{Atom, Space};
use crate::ranges::{Node, NodeId, Ranges};
use crate::regions::{Found, Partition, WordSearch};
use crate::{Constraint, FxIndexSet};

/// The most cases into which the unions of one group are split.
const MAX_CASES: usize = 2_000;

/// That a word is in a node's set, or that it is not.
type Claim = (NodeId, bool);

impl Context<'_> {
    /// The answer for a group, if the words that meet all its demands at once settle it.
    pub fn by_one_word(self, line: &Line, group: &[Constraint]) -> Option<bool> {
        let demands: Vec<_> = group.iter().filter(|constraint| constraint.demand() > 0).collect();
        let wanted = demands.iter().map(|demand| demand.demand()).max()?;
        let is_open = |it: &Constraint| self.caps_domain(*it) || self.ranges.has_unknown(it.range);
        if group.iter().any(|it| is_open(it) || (1..wanted).contains(&it.cap().unwrap_or(0)))
            || self.has_disjoint_pair(demands.iter().map(|demand| demand.property))
        {
            return None;
        }
        let above =
            |cap: &Constraint, demand: &Constraint| self.properties.is_below(demand.property, cap.property);
        let bans =
            group.iter().filter(|it| it.cap() == Some(0) && demands.iter().any(|demand| above(it, demand)));
        let sides: Vec<_> =
            demands.iter().map(|it| (it.range, true)).chain(bans.map(|it| (it.range, false))).collect();
        let mut possible = line.whole();
        for &(range, holds) in &sides {
            let cells = line.cells(self.ranges, range);
            possible =
                if holds { possible.intersection(&cells.touched) } else { possible.without(&cells.inside) };
        }
        let claims: Vec<Claim> =
            sides.iter().map(|&(range, holds)| (self.ranges.root(range), holds)).collect();
        let found = line.spaces(&possible).map(|space| find_words(self.ranges, space, &claims, wanted));
        let is_forced = demands.len() == 1
            || group
                .iter()
                .any(|cap| cap.is_functionality() && demands.iter().all(|demand| above(cap, demand)));
        match Found::best_of(found) {
            Found::Enough => Some(true),
            Found::Nothing if is_forced => Some(false),
            _ => None,
        }
    }
}

/// Looks for `wanted` values of one space of which all `claims` are true.
fn find_words(ranges: &Ranges, space: Space, claims: &[Claim], wanted: u64) -> Found {
    if !matches!(space, Space::String | Space::Tagged | Space::Uri) {
        return Found::Undecided;
    }
    let partition = Partition::new(ranges, claims.iter().map(|claim| claim.0).collect());
    let listed: FxIndexSet<_> =
        partition.listed_values().filter(|&it| ranges.values.space(it) == space).collect();
    let fits =
        |&&value: &&_| partition.signature_of(value).iter().zip(claims).all(|(&is, claim)| is == claim.1);
    let fitting = listed.iter().filter(fits).take(wanted as usize).count() as u64;
    if fitting == wanted {
        return Found::Enough;
    }
    let listed = listed.iter().map(|&value| ranges.values.get(value).into_owned()).collect();
    let search = WordSearch { space, listed, wanted: wanted - fitting };
    let mut splitter = Splitter { ranges, search, settled: FxHashMap::default(), cases: 0 };
    splitter.settle(claims);
    match splitter.split(claims.to_vec(), Vec::new(), FxHashMap::default()) {
        Found::Nothing if fitting > 0 => Found::Undecided,
        found => found,
    }
}

/// Splits claims about a word that no range lists into cases, each a set of patterns and lengths.
struct Splitter<'a> {
    ranges: &'a Ranges,
    search: WordSearch,
    /// The nodes whose truth does not depend on the word.
    settled: FxHashMap<NodeId, bool>,
    cases: usize,
}

impl Splitter<'_> {
    fn settle(&mut self, claims: &[Claim]) {
        for (id, _) in self.ranges.below(claims.iter().copied()) {
            let junction = |parts: &[NodeId], decisive: bool| {
                let mut truths = parts.iter().map(|part| self.settled.get(part));
                let is_decided = truths.clone().any(|truth| truth == Some(&decisive));
                (is_decided || truths.all(|truth| truth.is_some())).then_some(decisive == is_decided)
            };
            let truth = match self.ranges.node(id) {
                Node::Atom(atom) => match **atom {
                    Atom::In(space) => Some(space == self.search.space),
                    Atom::Matches(_) | Atom::MinLength(_) => None,
                    Atom::Language(_) if self.search.space == Space::Tagged => None,
                    _ => Some(false),
                },
                Node::Not(part) => self.settled.get(part).map(|truth| !truth),
                Node::And(parts) => junction(parts, false),
                Node::Or(parts) => junction(parts, true),
                _ => Some(false),
            };
            self.settled.extend(truth.map(|truth| (id, truth)));
        }
    }

    /// `choices` are claims that one part makes true, and `assumed` are those taken in so far.
    fn split(
        &mut self,
        mut open: Vec<Claim>,
        mut choices: Vec<Claim>,
        mut assumed: FxHashMap<NodeId, bool>,
    ) -> Found {
        self.cases += 1;
        if self.cases > MAX_CASES {
            return Found::Undecided;
        }
        loop {
            while let Some((id, holds)) = open.pop() {
                match self.settled.get(&id).copied().or_else(|| assumed.insert(id, holds)) {
                    Some(truth) if truth != holds => return Found::Nothing,
                    Some(_) => continue,
                    None => {}
                }
                match (self.ranges.node(id), holds) {
                    (Node::Not(part), _) => open.push((*part, !holds)),
                    (Node::And(parts), true) | (Node::Or(parts), false) => {
                        open.extend(parts.iter().map(|&part| (part, holds)));
                    }
                    (Node::And(_) | Node::Or(_), _) => choices.push((id, holds)),
                    _ => {}
                }
            }
            let Some((id, holds)) = choices.pop() else { return self.find(&assumed) };
            let parts = self.ranges.node(id).parts();
            if parts.iter().any(|part| assumed.get(part) == Some(&holds)) {
                continue;
            }
            let is_free = |part: &&NodeId| !self.settled.contains_key(part) && !assumed.contains_key(part);
            match parts.iter().filter(is_free).collect::<Vec<_>>()[..] {
                [&only] => open.push((only, holds)),
                ref cases => {
                    let found = cases
                        .iter()
                        .map(|&&it| self.split(vec![(it, holds)], choices.clone(), assumed.clone()));
                    return Found::best_of(found);
                }
            }
        }
    }

    fn find(&self, assumed: &FxHashMap<NodeId, bool>) -> Found {
        let mut claims: Vec<_> = assumed.iter().collect();
        claims.sort_unstable();
        let atoms = claims.into_iter().filter_map(|(&id, &holds)| match self.ranges.node(id) {
            Node::Atom(atom) => Some((&**atom, holds)),
            _ => None,
        });
        self.search.find(&atoms.collect::<Vec<_>>())
    }
}
