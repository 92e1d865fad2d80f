//! Which paths imply a role: the chains as a grammar, run by an automaton that is built as paths are read.

use absorb_kb::{ObjectPropertyId, Role};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::hierarchy::Hierarchy;

/// The letter of a step to any element at all.
pub(crate) const ANYWHERE: Role = ObjectPropertyId::TOP.role();

/// What remains to be read. The last field of each is the item to go on with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Done,
    /// A path that implies the role.
    Before(Role, u32),
    /// What may extend such a path.
    After(Role, u32),
}

/// A set of items, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State(u32);

/// The object properties. The chains must be regular.
pub(crate) struct Roles {
    pub hierarchy: Hierarchy,
    /// The left sides of the chains, under the first of the roles that are equivalent to the right side.
    chains: FxHashMap<Role, Vec<Box<[Role]>>>,
    /// For each role, the keys of `chains` that are at or below it.
    composite_below: FxHashMap<Role, Vec<Role>>,
    items: IndexSet<Item, FxBuildHasher>,
    states: IndexSet<Box<[u32]>, FxBuildHasher>,
    starts: FxHashMap<Role, State>,
    steps: FxHashMap<(State, Role), Option<State>>,
}

impl Roles {
    /// `inclusions` have a chain of one or more roles on their left.
    pub fn new(count: usize, inclusions: &[(Box<[Role]>, Role)]) -> Self {
        let reversed = |chain: &[Role]| chain.iter().rev().map(|role| role.inverse()).collect::<Box<[_]>>();
        let both_ways = inclusions
            .iter()
            .filter(|(_, sup)| sup.property() != ObjectPropertyId::TOP)
            .flat_map(|(chain, sup)| [(chain.clone(), *sup), (reversed(chain), sup.inverse())]);
        let (simple, chains): (Vec<_>, Vec<_>) = both_ways.partition(|(chain, _)| chain.len() == 1);
        let top = [(ANYWHERE.0, ANYWHERE.inverse().0), (ANYWHERE.inverse().0, ANYWHERE.0)];
        let mut roles = Self {
            hierarchy: Hierarchy::new(count, simple.iter().map(|(sub, sup)| (sub[0].0, sup.0)).chain(top)),
            chains: FxHashMap::default(),
            composite_below: FxHashMap::default(),
            items: IndexSet::from_iter([Item::Done]),
            states: IndexSet::default(),
            starts: FxHashMap::default(),
            steps: FxHashMap::default(),
        };
        for (chain, sup) in chains.into_iter().filter(|(chain, _)| !chain.is_empty()) {
            let chain = chain.iter().map(|&role| roles.leader(role)).collect();
            roles.chains.entry(roles.leader(sup)).or_default().push(chain);
        }
        for &composite in roles.chains.keys() {
            for &sup in roles.hierarchy.above(composite) {
                roles.composite_below.entry(Role(sup)).or_default().push(composite);
            }
        }
        roles
    }

    fn leader(&self, role: Role) -> Role {
        let mut above = self.hierarchy.above(role).iter().copied().map(Role);
        above.find(|&other| self.hierarchy.is_below(other, role)).unwrap_or(role)
    }

    /// Whether only single edges imply `role`.
    pub fn is_simple(&self, role: Role) -> bool {
        !self.composite_below.contains_key(&role) && !self.hierarchy.is_below(ANYWHERE, role)
    }

    pub fn start(&mut self, role: Role) -> State {
        if let Some(&known) = self.starts.get(&role) {
            return known;
        }
        let item = self.item(Item::Before(self.leader(role), 0));
        let start = self.close(vec![item]);
        *self.starts.entry(role).or_insert(start)
    }

    pub fn accepts(&self, state: State) -> bool {
        self.states[state.0 as usize].first() == Some(&0)
    }

    /// The state after an edge of `letter`, unless no path that goes on this way implies the role.
    pub fn step(&mut self, state: State, letter: Role) -> Option<State> {
        if let Some(&known) = self.steps.get(&(state, letter)) {
            return known;
        }
        let mut reached = Vec::new();
        for item in self.states[state.0 as usize].clone() {
            if let Item::Before(role, then) = self.items[item as usize]
                && self.hierarchy.is_below(letter, role)
            {
                reached.push(self.after(role, then));
            }
        }
        let next = (!reached.is_empty()).then(|| self.close(reached));
        *self.steps.entry((state, letter)).or_insert(next)
    }

    fn item(&mut self, item: Item) -> u32 {
        self.items.insert_full(item).0 as u32
    }

    fn after(&mut self, role: Role, then: u32) -> u32 {
        let is_extensible =
            self.chains.get(&role).is_some_and(|chains| chains.iter().any(|it| it[0] == role));
        if is_extensible { self.item(Item::After(role, then)) } else { then }
    }

    fn sequence(&mut self, roles: &[Role], then: u32) -> u32 {
        roles.iter().rev().fold(then, |then, &role| self.item(Item::Before(role, then)))
    }

    /// The state of all items that can be reached from `open` without reading an edge.
    fn close(&mut self, mut open: Vec<u32>) -> State {
        let (mut seen, mut waiting) = (FxHashSet::default(), Vec::new());
        while let Some(item) = open.pop() {
            if !seen.insert(item) {
                continue;
            }
            match self.items[item as usize] {
                Item::Done => waiting.push(item),
                Item::Before(role, then) => {
                    waiting.push(item);
                    let after = self.after(role, then);
                    for smaller in self.nearest_composites(role) {
                        open.push(self.item(Item::Before(smaller, after)));
                    }
                    for chain in self.chains.get(&role).cloned().unwrap_or_default() {
                        match chain[..] {
                            [first, ..] if first == role => {}
                            [ref front @ .., last] if last == role => open.push(self.sequence(front, item)),
                            _ => open.push(self.sequence(&chain, after)),
                        }
                    }
                }
                Item::After(role, then) => {
                    open.push(then);
                    for chain in self.chains[&role].clone().iter().filter(|chain| chain[0] == role) {
                        let is_transitivity = chain[1..] == [role];
                        open.push(self.sequence(&chain[1..], if is_transitivity { then } else { item }));
                    }
                }
            }
        }
        waiting.sort_unstable();
        State(self.states.insert_full(waiting.into()).0 as u32)
    }

    /// The highest roles strictly below `role` that have chains of their own.
    fn nearest_composites(&self, role: Role) -> Vec<Role> {
        let below =
            || self.composite_below.get(&role).into_iter().flatten().copied().filter(|&it| it != role);
        below()
            .filter(|&it| !below().any(|other| other != it && self.hierarchy.is_below(it, other)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const R: Role = Role(4);
    const S: Role = Role(6);
    const T: Role = Role(8);

    fn implies(roles: &mut Roles, path: &[Role], role: Role) -> bool {
        let start = roles.start(role);
        path.iter()
            .try_fold(start, |state, &letter| roles.step(state, letter))
            .is_some_and(|end| roles.accepts(end))
    }

    #[test]
    fn chains_extend_a_path_at_either_end_and_below_a_larger_role() {
        let told: [(&[Role], Role); 3] = [(&[R, S], R), (&[S.inverse(), R], R), (&[R], T)];
        let mut roles = Roles::new(10, &told.map(|(chain, sup)| (chain.into(), sup)));
        assert!(implies(&mut roles, &[S.inverse(), S.inverse(), R, S], T));
        assert!(implies(&mut roles, &[S.inverse(), R.inverse(), S], T.inverse()));
        for path in [&[S, R][..], &[R, R], &[T, S], &[S], &[]] {
            assert!(!implies(&mut roles, path, T), "{path:?}");
        }
        assert_eq!([R, S, T].map(|role| roles.is_simple(role)), [false, true, false]);
    }

    #[test]
    fn a_transitive_role_repeats_its_other_chains() {
        let told: [(&[Role], Role); 2] = [(&[T, T], T), (&[R, S], T)];
        let mut roles = Roles::new(10, &told.map(|(chain, sup)| (chain.into(), sup)));
        assert!(implies(&mut roles, &[R, S, T, R, S], T));
        assert!(!implies(&mut roles, &[R, T, S], T));
    }
}
