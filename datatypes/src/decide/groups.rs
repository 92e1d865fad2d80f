//! Splits constraints into groups that can be met independently.
//!
//! A smallest model has only the values that the demands ask for. Two demands therefore compete only if their
//! properties are disjoint, if they share a cap that they could exceed together, or if they depend on what
//! the same uninterpreted name means.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::Context;
use crate::{Constraint, FxIndexMap, FxIndexSet};

impl Context<'_> {
    /// Sorted subsets of `constraints` that are all satisfiable exactly if the whole is.
    pub fn groups(self, constraints: &[Constraint]) -> FxIndexSet<Vec<Constraint>> {
        let mut all = constraints.to_vec();
        all.retain(|constraint| constraint.demand() > 0 || constraint.cap().is_some());
        all.sort_unstable();
        all.dedup();
        if all.iter().any(|&constraint| self.caps_domain(constraint)) {
            return FxIndexSet::from_iter([all]);
        }
        let (demands, caps) = all.split_at(all.partition_point(|constraint| constraint.cap().is_none()));
        let mut rivals = UnionFind::new(demands.len());
        // Each cap that matters, with the demands under it.
        let mut binding = Vec::new();
        for &cap in caps {
            let is_under = |&demand: &usize| self.properties.is_below(demands[demand].property, cap.property);
            let under: Vec<usize> = (0..demands.len()).filter(is_under).collect();
            if Some(under.iter().map(|&demand| demands[demand].demand()).sum()) > cap.cap() {
                for pair in under.windows(2).filter(|_| cap.cap() != Some(0)) {
                    rivals.union(pair[0], pair[1]);
                }
                binding.push((cap, under));
            }
        }
        for (first, demand) in
            demands.iter().enumerate().filter(|(_, d)| self.properties.excludes_any(d.property))
        {
            for (second, other) in demands[..first].iter().enumerate() {
                if self.properties.are_disjoint(demand.property, other.property) {
                    rivals.union(first, second);
                }
            }
        }
        let mut groups = collect(demands, &binding, &rivals);
        if all.iter().any(|constraint| self.ranges.has_unknown(constraint.range)) {
            // The finer groups stay too: a clash within one is found even if the whole has too many unknowns.
            groups.extend(collect(demands, &binding, &UnionFind::new(demands.len())));
            let contested = self.unknowns(&all).contested;
            let own = demands.iter().enumerate().map(|(index, &demand)| (demand, vec![index]));
            let mut first_user = FxHashMap::default();
            for (constraint, users) in own.chain(binding.iter().cloned()) {
                let below = self.ranges.below([(self.ranges.root(constraint.range), true)]);
                for (unknown, _) in below.into_iter().filter(|(node, _)| contested.contains(node)) {
                    for &user in &users {
                        rivals.union(*first_user.entry(unknown).or_insert(user), user);
                    }
                }
            }
            groups.extend(collect(demands, &binding, &rivals));
        }
        groups
    }
}

fn collect(
    demands: &[Constraint],
    caps: &[(Constraint, Vec<usize>)],
    rivals: &UnionFind<usize>,
) -> FxIndexSet<Vec<Constraint>> {
    let mut groups = FxIndexMap::<usize, Vec<Constraint>>::default();
    for (index, &demand) in demands.iter().enumerate() {
        groups.entry(rivals.find(index)).or_default().push(demand);
    }
    for (cap, under) in caps {
        for &demand in under {
            let group = &mut groups[&rivals.find(demand)];
            if group.last() != Some(cap) {
                group.push(*cap);
            }
        }
    }
    groups.into_values().collect()
}
