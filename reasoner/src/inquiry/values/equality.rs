//! The individuals that are the same in every model.

use absorb_checker::PreModel;
use absorb_kb::syntax::Axiom;
use absorb_kb::{IndividualId, Interrupt, MultiMap};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::markers::mark;
use crate::Inquiry;

/// The groups of equal individuals. The *leader* of a group is its first named member, if it has one.
pub(in crate::inquiry) struct Equality {
    leaders: Vec<IndividualId>,
    /// By leader, the named members.
    members: MultiMap<IndividualId>,
}

impl Equality {
    /// Only individuals that share a node of `model` can be the same. Each round marks some of those that are
    /// undecided, twice as many as the last, and finds all that equal a marked one.
    pub fn new(inquiry: &Inquiry, model: &PreModel) -> Result<Self, Interrupt> {
        let names = &inquiry.ontology.vocabulary;
        let mut same = UnionFind::<u32>::new(names.individuals.len());
        for (_, axiom) in inquiry.usable_axioms() {
            if let Axiom::SameIndividual(members) = axiom {
                members.windows(2).for_each(|pair| _ = same.union(pair[0].0, pair[1].0));
            }
        }
        let distinct = |node: &absorb_checker::Node| {
            node.individuals.iter().copied().filter(|it| same.find(it.0) == it.0).collect()
        };
        let mut open: Vec<Vec<_>> = model.nodes.iter().map(distinct).collect();
        for round in 0.. {
            open.retain(|group| group.len() > 1);
            if open.is_empty() {
                break;
            }
            let mut ontology = inquiry.usable_copy(names);
            let marked = open.iter().flat_map(|group| group.iter().take(1 << round));
            let owners: FxHashMap<_, _> =
                marked.map(|&it| (mark(&mut ontology, it, |marker| marker), it)).collect();
            let types = inquiry.realize_marked(&ontology)?;
            for group in &mut open {
                group.retain(|&individual| {
                    let twin = types.types(individual).iter().find_map(|class| owners.get(class));
                    twin.map(|twin| same.union(individual.0, twin.0)).is_none()
                });
            }
        }
        let (named, anonymous): (Vec<_>, Vec<_>) =
            names.individuals.ids().partition(|&it| !names.is_anonymous(it));
        let mut first = vec![None; names.individuals.len()];
        named
            .iter()
            .chain(&anonymous)
            .for_each(|&it| _ = first[same.find_mut(it.0) as usize].get_or_insert(it));
        let leaders: Vec<_> =
            names.individuals.ids().filter_map(|it| first[same.find_mut(it.0) as usize]).collect();
        let members: Vec<_> = named.iter().map(|&member| (leaders[member.index()].0, member)).collect();
        Ok(Self { members: MultiMap::new(leaders.len(), &members), leaders })
    }

    pub fn leader(&self, individual: IndividualId) -> IndividualId {
        self.leaders[individual.index()]
    }

    /// The named members of the group of `leader`.
    pub fn members(&self, leader: IndividualId) -> &[IndividualId] {
        self.members.get(leader.index())
    }

    /// Those of `individuals` that are named and lead their group.
    pub fn named_leaders(&self, individuals: &[IndividualId]) -> Vec<IndividualId> {
        individuals.iter().copied().filter(|&individual| !self.members(individual).is_empty()).collect()
    }

    /// The groups with several named members.
    pub fn groups(&self) -> impl Iterator<Item = &[IndividualId]> {
        (0..self.leaders.len()).map(|leader| self.members.get(leader)).filter(|members| members.len() > 1)
    }
}
