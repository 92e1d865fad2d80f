//! A pre-model that is well formed, indexed for evaluation.

use std::sync::Arc;

use absorb_kb::{ClassId, DataPropertyId, MultiMap, Role};
use rustc_hash::FxHashMap;

use crate::{Child, Node, Place, PreModel, Reference};

/// Sorted positions of nodes.
pub(crate) type NodeSet = Arc<[u32]>;

pub(crate) struct Frame<'m> {
    pub nodes: &'m [Node],
    /// By individual, its root.
    pub roots: Vec<u32>,
    /// The nodes that list each class.
    pub members: FxHashMap<ClassId, NodeSet>,
    /// The nodes that list a value for each data property.
    pub holders: FxHashMap<DataPropertyId, Vec<u32>>,
    /// By node: each parent, with the position of the child among that one's.
    parents: MultiMap<(u32, u32)>,
    /// By node, sorted: its references, with those from root to root at both ends.
    references: MultiMap<Reference>,
    /// By node: the references to it that are not among its own, each read backwards.
    referrers: MultiMap<Reference>,
    /// By node, sorted: the edges that some of its elements may have.
    arcs: MultiMap<(Role, u32)>,
}

/// What keeps a pre-model from having an unravelling, and the node at fault.
pub(crate) type Flaw = (&'static str, Option<u32>);

impl<'m> Frame<'m> {
    pub fn new(model: &'m PreModel, individual_count: usize, role_count: usize) -> Result<Self, Flaw> {
        let nodes = &model.nodes[..];
        check_shape(nodes, role_count)?;
        let (mut parents, mut references, mut referrers, mut arcs) = (vec![], vec![], vec![], vec![]);
        let (mut members, mut holders) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (id, node) in (0u32..).zip(nodes) {
            let mut join = |role: Role, to: u32| arcs.extend([(id, (role, to)), (to, (role.inverse(), id))]);
            for (position, child) in (0..).zip(&node.children) {
                parents.push((child.target, (id, position)));
                child.roles.iter().for_each(|&role| join(role, child.target));
            }
            node.loops.iter().for_each(|&role| join(role, id));
            for &reference in &node.references {
                let Reference { target, role } = reference;
                join(role, target);
                references.push((id, reference));
                let is_exact = node.place == Place::Root && nodes[target as usize].place == Place::Root;
                if is_exact { &mut references } else { &mut referrers }
                    .push((target, Reference { target: id, role: role.inverse() }));
            }
            node.classes.iter().for_each(|&class| members.entry(class).or_default().push(id));
            node.values.iter().for_each(|value| holders.entry(value.0).or_default().push(id));
        }
        Ok(Self {
            nodes,
            roots: roots(nodes, individual_count)?,
            members: members.into_iter().map(|(class, nodes)| (class, nodes.into())).collect(),
            holders,
            parents: MultiMap::new(nodes.len(), &parents),
            references: sorted(nodes.len(), references),
            referrers: sorted(nodes.len(), referrers),
            arcs: sorted(nodes.len(), arcs),
        })
    }

    pub fn ids(&self) -> std::ops::Range<u32> {
        0..self.nodes.len() as u32
    }

    #[inline]
    pub fn node(&self, node: u32) -> &'m Node {
        &self.nodes[node as usize]
    }

    #[inline]
    pub fn is_root(&self, node: u32) -> bool {
        self.node(node).place == Place::Root
    }

    /// Each way in which an element of `node` can be a child: the parent's node, and the edges from it.
    pub fn parents(&self, node: u32) -> impl Iterator<Item = (u32, &'m Child)> {
        let parents = self.parents.get(node as usize).iter();
        parents.map(|&(parent, position)| (parent, &self.node(parent).children[position as usize]))
    }

    pub fn references(&self, node: u32) -> &[Reference] {
        self.references.get(node as usize)
    }

    pub fn referrers(&self, node: u32) -> &[Reference] {
        self.referrers.get(node as usize)
    }

    /// The roles that are sure to lead from each element of `node` to itself.
    pub fn loops(&self, node: u32) -> impl Iterator<Item = Role> {
        let own = if self.is_root(node) { to(self.references(node), node) } else { &[] };
        let told = self.node(node).loops.iter().flat_map(|&role| [role, role.inverse()]);
        told.chain(own.iter().map(|reference| reference.role))
    }

    /// The roles that may lead from an element of `node` to itself.
    pub fn possible_loops(&self, node: u32) -> impl Iterator<Item = Role> {
        let own = to(self.references(node), node).iter().flat_map(|it| [it.role, it.role.inverse()]);
        self.loops(node).chain(own)
    }

    pub fn degree(&self, node: u32) -> usize {
        self.arcs.get(node as usize).len()
    }

    /// The edges that an element of `node` may have, role by role.
    pub fn arcs(&self, node: u32) -> impl Iterator<Item = (Role, &[(Role, u32)])> {
        let mut rest = self.arcs.get(node as usize);
        std::iter::from_fn(move || {
            let role = rest.first()?.0;
            let (same, others) = rest.split_at(rest.partition_point(|arc| arc.0 == role));
            rest = others;
            Some((role, same))
        })
    }

    /// The edges that every element of `node` has, whatever its parent.
    pub fn sure_arcs(&self, node: u32) -> impl Iterator<Item = (Role, u32)> {
        let children = self.node(node).children.iter();
        children
            .flat_map(|child| child.roles.iter().map(|&role| (role, child.target)))
            .chain(self.references(node).iter().map(|reference| (reference.role, reference.target)))
            .chain(self.loops(node).map(move |role| (role, node)))
    }
}

/// Those of sorted `references` that lead to `target`.
pub(crate) fn to(references: &[Reference], target: u32) -> &[Reference] {
    let rest = &references[references.partition_point(|it| it.target < target)..];
    &rest[..rest.partition_point(|it| it.target == target)]
}

fn sorted<T: Copy + Ord>(bound: usize, mut pairs: Vec<(u32, T)>) -> MultiMap<T> {
    pairs.sort_unstable();
    pairs.dedup();
    MultiMap::new(bound, &pairs)
}

fn roots(nodes: &[Node], individual_count: usize) -> Result<Vec<u32>, Flaw> {
    let mut roots = vec![None; individual_count];
    for (id, node) in (0u32..).zip(nodes) {
        for individual in &node.individuals {
            match roots.get_mut(individual.index()) {
                Some(root @ None) if node.place == Place::Root => *root = Some(id),
                _ => return Err(("an individual does not denote exactly one element", Some(id))),
            }
        }
    }
    roots.into_iter().collect::<Option<_>>().ok_or(("an individual denotes no element", None))
}

/// Every node must have an element, and every edge a known role and end.
fn check_shape(nodes: &[Node], role_count: usize) -> Result<(), Flaw> {
    for (id, node) in (0u32..).zip(nodes) {
        let is_proper = |child: &Child| {
            child.copies > 0 && nodes.get(child.target as usize).is_some_and(|it| it.place != Place::Root)
        };
        let of_children = node.children.iter().flat_map(|child| &child.roles);
        let mut roles = of_children.chain(&node.loops).chain(node.references.iter().map(|it| &it.role));
        if !node.children.iter().all(is_proper)
            || node.references.iter().any(|reference| reference.target as usize >= nodes.len())
            || roles.any(|role| role.index() >= role_count)
            || !node.classes.is_sorted_by(|a, b| a < b)
        {
            return Err(("a node is malformed", Some(id)));
        }
    }
    let mut has_element: Vec<_> = nodes.iter().map(|node| node.place != Place::Inner).collect();
    let mut open: Vec<_> = (0..nodes.len()).filter(|&id| has_element[id]).collect();
    while let Some(id) = open.pop() {
        let children = nodes[id].children.iter().map(|child| child.target as usize);
        open.extend(children.filter(|&child| !std::mem::replace(&mut has_element[child], true)));
    }
    match has_element.iter().position(|&has| !has) {
        _ if nodes.is_empty() => Err(("there is no element", None)),
        Some(id) => Err(("a node has no element", Some(id as u32))),
        None => Ok(()),
    }
}
