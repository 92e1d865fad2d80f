//! A finite graph that has every path of a model between its individuals.

use absorb_checker::{Node, Place, PreModel};
use absorb_kb::{Control, Interrupt, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::{Inclusions, Relation};

/// By property, pairs of the nodes that have individuals, among them all that the model relates.
pub(crate) fn possible_edges(
    model: &PreModel,
    inclusions: &Inclusions,
    control: &Control,
) -> Result<Vec<Relation>, Interrupt> {
    let outline = Outline::new(model, inclusions, control)?;
    let mut is_individual: Vec<_> = model.nodes.iter().map(|node| !node.individuals.is_empty()).collect();
    is_individual.resize(outline.node_count, false);
    inclusions.close_among(&is_individual, outline.edges, control)
}

/// An image of the unravelling of a pre-model, without the anonymous elements that no chain can pass through.
///
/// A node that others refer to keeps its position. Each tree of anonymous elements below one becomes a single node
/// of its own, with the edges inside the tree as loops. The trees are kept apart, since a path that went down from
/// one individual and came up at another would relate all that have the same kind of successor.
struct Outline {
    node_count: usize,
    edges: Vec<(u32, Role, u32)>,
}

/// The edges of a tree: each with its end, unless that is in the tree.
type Tree = Vec<(Role, Option<u32>)>;

impl Outline {
    fn new(model: &PreModel, inclusions: &Inclusions, control: &Control) -> Result<Self, Interrupt> {
        let mut is_kept: Vec<_> = model.nodes.iter().map(|node| node.place != Place::Inner).collect();
        model
            .nodes
            .iter()
            .flat_map(|node| &node.references)
            .for_each(|edge| is_kept[edge.target as usize] = true);
        let view = View { nodes: &model.nodes, is_kept, is_in_chain: inclusions.in_chains() };
        let has_chains = view.is_in_chain.contains(&true);
        let (mut outline, mut trees) =
            (Self { node_count: model.nodes.len(), edges: Vec::new() }, FxHashMap::default());
        for (id, node) in (0..).zip(&model.nodes).filter(|(id, _)| view.is_kept[*id as usize]) {
            control.check()?;
            outline.edges.extend(node.loops.iter().map(|&role| (id, role, id)));
            outline.edges.extend(node.references.iter().map(|edge| (id, edge.role, edge.target)));
            for child in node.children.iter().filter(|_| has_chains) {
                let mut end = child.target;
                if !view.is_kept[end as usize] {
                    let tree: &Tree = trees.entry(end).or_insert_with(|| view.tree(end));
                    // A path can also enter a tree from an individual that it refers to.
                    if !view.is_passable(&child.roles) && tree.iter().all(|(_, exit)| exit.is_none()) {
                        continue;
                    }
                    end = outline.node_count as u32;
                    outline.node_count += 1;
                    outline.edges.extend(tree.iter().map(|&(role, exit)| (end, role, exit.unwrap_or(end))));
                }
                outline.edges.extend(child.roles.iter().map(|&role| (id, role, end)));
            }
        }
        Ok(outline)
    }
}

struct View<'a> {
    nodes: &'a [Node],
    /// By node.
    is_kept: Vec<bool>,
    /// By property.
    is_in_chain: Vec<bool>,
}

impl View<'_> {
    fn is_passable(&self, roles: &[Role]) -> bool {
        self.is_in_chain[0] || roles.iter().any(|role| self.is_in_chain[role.property().index()])
    }

    fn tree(&self, top: u32) -> Tree {
        let (mut edges, mut seen, mut open) = (FxHashSet::default(), FxHashSet::from_iter([top]), vec![top]);
        while let Some(node) = open.pop().map(|id| &self.nodes[id as usize]) {
            edges.extend(node.loops.iter().map(|&role| (role, None)));
            edges.extend(node.references.iter().map(|edge| (edge.role, Some(edge.target))));
            for child in &node.children {
                let exit = Some(child.target).filter(|&target| self.is_kept[target as usize]);
                edges.extend(child.roles.iter().map(|&role| (role, exit)));
                open.extend((exit.is_none() && seen.insert(child.target)).then_some(child.target));
            }
        }
        edges.into_iter().filter(|&(role, _)| self.is_passable(&[role])).collect()
    }
}
