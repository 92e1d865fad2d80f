//! The edges that the role inclusions add to a finite graph.

use std::collections::BTreeSet;

use absorb_kb::syntax::Axiom;
use absorb_kb::{Control, Interrupt, MultiMap, ObjectPropertyId, Role, for_each_role_inclusion};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Pairs of nodes, sorted and without repeats.
pub(crate) type Relation = Vec<(u32, u32)>;

/// The inclusions `r1 ∘ … ∘ rn ⊑ s` of an ontology. Reflexivity is one with no link.
pub(crate) struct Inclusions {
    rules: Vec<(Vec<Role>, Role)>,
    /// By property, the rules that have it as a link.
    users: MultiMap<u32>,
    property_count: usize,
}

impl Inclusions {
    pub fn of_roles<'a>(property_count: usize, axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut rules = Vec::new();
        for axiom in axioms {
            if let Axiom::ReflexiveObjectProperty(role) = *axiom {
                rules.push((Vec::new(), role));
            }
            for_each_role_inclusion(axiom, |links, sup| rules.push((links.to_vec(), sup)));
        }
        rules.retain(|(_, sup)| sup.property() != ObjectPropertyId::TOP);
        Self::new(property_count, rules)
    }

    /// Only the inclusions that can add to one of `properties`.
    pub fn bearing_on(mut self, mut properties: Vec<ObjectPropertyId>) -> Self {
        let steps = self
            .rules
            .iter()
            .flat_map(|(links, sup)| links.iter().map(|it| (sup.property().0, it.property())));
        let below = MultiMap::new(self.property_count, &steps.collect::<Vec<_>>());
        let mut is_wanted = vec![false; self.property_count];
        while let Some(property) = properties.pop() {
            if !std::mem::replace(&mut is_wanted[property.index()], true) {
                properties.extend(below.get(property.index()));
            }
        }
        self.rules.retain(|(_, sup)| is_wanted[sup.property().index()]);
        Self::new(self.property_count, self.rules)
    }

    fn new(property_count: usize, rules: Vec<(Vec<Role>, Role)>) -> Self {
        let uses = (0..)
            .zip(&rules)
            .flat_map(|(rule, (links, _))| links.iter().map(move |link| (link.property().0, rule)));
        let users = MultiMap::new(property_count, &uses.collect::<Vec<_>>());
        Self { rules, users, property_count }
    }

    /// By property, whether its edges can be part of a chain. Through the top property, all can.
    pub fn in_chains(&self) -> Vec<bool> {
        self.feeding(self.rules.iter().filter(|(links, _)| links.len() > 1))
    }

    /// By property, whether it is at or below a link of one of `chains`.
    fn feeding<'a>(&self, chains: impl Iterator<Item = &'a (Vec<Role>, Role)>) -> Vec<bool> {
        let feeds = self.rules.iter().filter(|(links, _)| links.len() == 1);
        let below: Vec<_> = feeds.map(|(links, sup)| (sup.property().0, links[0].property())).collect();
        let (below, mut is_in_chain) =
            (MultiMap::new(self.property_count, &below), vec![false; self.property_count]);
        let mut open: Vec<_> = chains.flat_map(|(links, _)| links).map(|link| link.property()).collect();
        while let Some(property) = open.pop() {
            if !std::mem::replace(&mut is_in_chain[property.index()], true) {
                open.extend(below.get(property.index()));
            }
        }
        is_in_chain
    }

    /// By property, the least relation over `node_count` nodes that has the `edges` and obeys the inclusions.
    /// That of the top property is not filled in.
    pub fn close(
        &self,
        node_count: usize,
        edges: impl IntoIterator<Item = (u32, Role, u32)>,
        control: &Control,
    ) -> Result<Vec<Relation>, Interrupt> {
        self.close_among(&vec![true; node_count], edges, control)
    }

    /// Like [`Self::close`], but gives only the pairs of wanted nodes.
    ///
    /// A transitive property that no other chain builds on is closed last, so that it never relates the other nodes.
    pub fn close_among(
        &self,
        is_wanted: &[bool],
        edges: impl IntoIterator<Item = (u32, Role, u32)>,
        control: &Control,
    ) -> Result<Vec<Relation>, Interrupt> {
        let node_count = is_wanted.len();
        let mut graph = Relations { node_count, by_property: vec![Relation::new(); self.property_count] };
        for (from, role, to) in edges {
            graph.by_property[role.property().index()].push(if role.is_inverse() {
                (to, from)
            } else {
                (from, to)
            });
        }
        graph.by_property.iter_mut().for_each(normalise);
        let is_transitivity = |(links, sup): &(Vec<Role>, Role)| links[..] == [*sup; 2];
        let is_link =
            self.feeding(self.rules.iter().filter(|rule| rule.0.len() > 1 && !is_transitivity(rule)));
        let is_last = |rule: usize| {
            is_transitivity(&self.rules[rule]) && !is_link[self.rules[rule].1.property().index()]
        };
        self.apply(&mut graph, 0..self.rules.len(), is_last, control)?;
        let mut last: Vec<_> = (0..self.rules.len())
            .filter(|&rule| is_last(rule))
            .map(|rule| self.rules[rule].1.property())
            .collect();
        last.sort_unstable();
        last.dedup();
        let has_wanted_ends = |&(from, to): &(u32, u32)| is_wanted[from as usize] && is_wanted[to as usize];
        for property in &last {
            control.check()?;
            let relation = &graph.by_property[property.index()];
            graph.by_property[property.index()] =
                graph.transitive_among(relation, |it| is_wanted[it as usize]);
        }
        graph.by_property.iter_mut().for_each(|relation| relation.retain(has_wanted_ends));
        let users = last.iter().flat_map(|it| self.users.get(it.index())).map(|&rule| rule as usize);
        self.apply(&mut graph, users, is_last, control)?;
        Ok(graph.by_property)
    }

    /// Applies the rules `first`, and all that they give work, until nothing changes.
    fn apply(
        &self,
        graph: &mut Relations,
        first: impl Iterator<Item = usize>,
        is_skipped: impl Fn(usize) -> bool,
        control: &Control,
    ) -> Result<(), Interrupt> {
        // Short rules go first, so that a chain is composed as seldom as can be.
        let entry = |rule: usize| (self.rules[rule].0.len(), rule);
        let mut due: BTreeSet<_> = first.map(entry).collect();
        while let Some((_, rule)) = due.pop_first() {
            control.check()?;
            let (links, sup) = &self.rules[rule];
            if !is_skipped(rule) && graph.extend(*sup, graph.derive(links, *sup)) {
                due.extend(self.users.get(sup.property().index()).iter().map(|&user| entry(user as usize)));
            }
        }
        Ok(())
    }
}

fn normalise(relation: &mut Relation) {
    sort(relation);
    relation.dedup();
}

/// A stable sort merges sorted runs in linear time.
fn sort(relation: &mut Relation) {
    relation.sort_by_key(|&(from, to)| u64::from(from) << 32 | u64::from(to));
}

/// The starts of the pairs are in order already, so it is enough to group them by their ends.
fn reversed(relation: &[(u32, u32)]) -> Relation {
    let turned: Relation = relation.iter().map(|&(from, to)| (to, from)).collect();
    let bound = turned.iter().map(|pair| pair.0 + 1).max().unwrap_or(0);
    let starts = MultiMap::new(bound as usize, &turned);
    let mut reversed = Relation::with_capacity(turned.len());
    (0..bound).for_each(|to| reversed.extend(starts.get(to as usize).iter().map(|&from| (to, from))));
    debug_assert!(reversed.is_sorted());
    reversed
}

struct Relations {
    node_count: usize,
    by_property: Vec<Relation>,
}

impl Relations {
    fn of(&self, role: Role) -> Relation {
        let nodes = 0..self.node_count as u32;
        match &self.by_property[role.property().index()] {
            _ if role.property() == ObjectPropertyId::TOP => {
                nodes.clone().flat_map(|from| nodes.clone().map(move |to| (from, to))).collect()
            }
            relation if role.is_inverse() => reversed(relation),
            relation => relation.clone(),
        }
    }

    /// Adds `pairs` to `role`, and says whether any was new.
    fn extend(&mut self, role: Role, pairs: Relation) -> bool {
        let relation = &mut self.by_property[role.property().index()];
        let mut pairs = if role.is_inverse() { reversed(&pairs) } else { pairs };
        debug_assert!(pairs.is_sorted());
        let mut known = relation.iter().peekable();
        pairs.retain(|pair| {
            while known.next_if(|&it| it < pair).is_some() {}
            known.peek() != Some(&pair)
        });
        if !pairs.is_empty() {
            relation.extend(&pairs);
            sort(relation);
        }
        !pairs.is_empty()
    }

    /// What applying `links ⊑ sup` again and again adds to `sup`.
    fn derive(&self, links: &[Role], sup: Role) -> Relation {
        let is_empty = |link: &Role| {
            link.property() != ObjectPropertyId::TOP && self.by_property[link.property().index()].is_empty()
        };
        match *links {
            _ if links.iter().any(is_empty) => Relation::new(),
            [first, second] if first == sup && second == sup => self.transitive(&self.of(sup)),
            [first, ref rest @ ..] if first == sup && !rest.is_empty() => {
                self.compose(&self.of(sup), &self.transitive(&self.path(rest)))
            }
            [ref rest @ .., last] if last == sup && !rest.is_empty() => {
                self.compose(&self.transitive(&self.path(rest)), &self.of(sup))
            }
            _ => self.path(links),
        }
    }

    fn path(&self, links: &[Role]) -> Relation {
        let composed =
            links.iter().map(|&link| self.of(link)).reduce(|path, link| self.compose(&path, &link));
        composed.unwrap_or_else(|| (0..self.node_count as u32).map(|node| (node, node)).collect())
    }

    fn compose(&self, first: &Relation, second: &Relation) -> Relation {
        let onward = MultiMap::new(self.node_count, second);
        let (mut reached_from, mut composed) = (vec![u32::MAX; self.node_count], Relation::new());
        for row in first.chunk_by(|one, other| one.0 == other.0) {
            let (from, start) = (row[0].0, composed.len());
            for &to in row.iter().flat_map(|&(_, middle)| onward.get(middle as usize)) {
                if std::mem::replace(&mut reached_from[to as usize], from) != from {
                    composed.push((from, to));
                }
            }
            composed[start..].sort_unstable();
        }
        composed
    }

    fn transitive(&self, relation: &Relation) -> Relation {
        self.transitive_among(relation, |_| true)
    }

    /// The nodes of a strongly connected component reach the same nodes, so each component is searched once.
    fn transitive_among(&self, relation: &Relation, is_wanted: impl Fn(u32) -> bool) -> Relation {
        let successors = MultiMap::new(self.node_count, relation);
        let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(relation));
        let (mut component_of, mut reached_from) =
            (vec![usize::MAX; self.node_count], vec![usize::MAX; self.node_count]);
        let mut reach: Vec<Vec<u32>> = Vec::with_capacity(components.len());
        for (number, component) in components.iter().enumerate() {
            let mut reached = Vec::new();
            let mut is_new =
                |node: &u32| std::mem::replace(&mut reached_from[*node as usize], number) != number;
            for &next in component.iter().flat_map(|node| successors.get(node.index())) {
                if is_new(&next) {
                    reached.extend(is_wanted(next).then_some(next));
                    let beyond = reach.get(component_of[next as usize]).into_iter().flatten();
                    reached.extend(beyond.copied().filter(&mut is_new));
                }
            }
            reached.sort_unstable();
            reach.push(reached);
            component.iter().copied().map(NodeIndex::index).for_each(|node| component_of[node] = number);
        }
        let rows = (0..).zip(&component_of).filter(|&(from, _)| is_wanted(from));
        let rows = rows.filter_map(|(from, &component)| Some((from, reach.get(component)?)));
        rows.flat_map(|(from, reached)| reached.iter().map(move |&to| (from, to))).collect()
    }
}
