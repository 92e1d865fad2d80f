//! Deciding which drafts are finished, and publishing them.

use absorb_kb::{Concept, Counter, IndividualId, Role};
use absorb_program::{MultiMap, Op};

use crate::draft::{Link, Target};
use crate::{Node, NodeId, Saturator};

/// An over-approximation of a set of individuals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NominalMask(u64);

impl NominalMask {
    /// The mask that covers every individual.
    pub const ALL: Self = Self(u64::MAX);

    /// Adds an individual.
    pub fn insert(&mut self, individual: IndividualId) {
        self.0 |= 1 << (individual.0 % 64);
    }
}

/// What keeps a node from standing for a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// It or a node below it has an open disjunction, or may break an at-most or disjointness constraint.
    pub is_critical: bool,
    /// The individuals among the nodes below it.
    pub nominals: NominalMask,
}

impl Status {
    const CRITICAL: Self = Self { is_critical: true, nominals: NominalMask(0) };

    /// Whether the node is complete, given the individuals whose model asks more of their neighbours than
    /// their saturated labels do.
    pub fn is_finished(self, changed: NominalMask) -> bool {
        !self.is_critical && self.nominals.0 & changed.0 == 0
    }

    fn join(self, other: Self) -> Self {
        Self {
            is_critical: self.is_critical | other.is_critical,
            nominals: NominalMask(self.nominals.0 | other.nominals.0),
        }
    }

    fn critical_if(condition: bool) -> Self {
        if condition { Self::CRITICAL } else { Self::default() }
    }
}

const PLAIN: usize = 0;
const COUNTED: usize = 1;

impl Saturator<'_> {
    /// Turns the drafts into nodes.
    pub(crate) fn publish(&mut self) -> Vec<NodeId> {
        let mut nodes: Vec<Node> = (0..self.draft_count).map(|id| self.layer(id)).collect();
        let mut is_copy = vec![false; nodes.len()];
        for id in 0..nodes.len() {
            if !nodes[id].is_clashed {
                self.assess(id, &mut nodes);
                is_copy[id] = self.assess_nominals(id, &mut nodes);
            }
        }
        self.spread(&mut nodes, &is_copy);
        let publish = |(id, node): (usize, Node)| {
            self.counts.add(Counter::CriticalNodes, usize::from(node.status.is_critical));
            self.counts.add(Counter::SaturationFacts, node.concepts.len());
            let published = self.graph.push(node);
            if self.drafts[id].individual.is_none() {
                self.graph.register(&self.drafts[id].core, published);
            }
            published
        };
        nodes.into_iter().enumerate().map(publish).collect()
    }

    fn layer(&self, id: usize) -> Node {
        let (program, draft) = (self.program, &self.drafts[id]);
        if draft.is_clashed {
            return Node { is_clashed: true, ..Node::default() };
        }
        let base = draft.base.map(|base| self.graph.node(base));
        let is_class = |concept: &Concept| program.concepts.as_class(*concept).is_some();
        let mut concepts = Vec::with_capacity(draft.concepts.len());
        concepts.extend(draft.concepts.iter().copied().filter(is_class));
        let class_count = concepts.len() as u32;
        concepts.extend(draft.concepts.iter().copied().filter(|concept| !is_class(concept)));
        let mut foralls = Vec::with_capacity(draft.foralls.len());
        foralls.extend_from_slice(&draft.downward);
        foralls.extend(draft.foralls.iter().filter(|&&step| !program.reaches_successors(step)));
        let substance = draft.concepts.iter().filter(|&&concept| !program.is_glue(concept)).count();
        Node {
            base: draft.base,
            depth: base.map_or(0, |base| base.depth + 1),
            name: draft.core.first().copied().filter(|name| draft.core.len() == 1 && is_class(name)),
            class_total: base.map_or(0, |base| base.class_total) + class_count,
            concepts: concepts.into(),
            class_count,
            foralls: foralls.into(),
            downward_count: draft.downward.len() as u32,
            restrictions: draft.restrictions[..].into(),
            open: draft.open[..].into(),
            size: base.map_or(0, |base| base.size) + substance as u32,
            inherited: base.map(|base| base.inherited).unwrap_or_default(),
            is_nominal: draft
                .restrictions
                .iter()
                .any(|&concept| matches!(program.op(concept), Op::Nominal(_))),
            ..Node::default()
        }
    }

    fn node<'n>(&'n self, target: Target, nodes: &'n [Node]) -> &'n Node {
        match target {
            Target::Draft(id) => &nodes[id],
            Target::Published(id) => self.graph.node(id),
        }
    }

    /// Finds what makes a draft critical by itself, and which of its at-most restrictions are full.
    fn assess(&mut self, id: usize, nodes: &mut [Node]) {
        let program = self.program;
        let mut is_critical = false;
        if !self.drafts[id].open.is_empty() || !program.keys.keys.is_empty() {
            self.load(id);
            // An open disjunction does no harm if a disjunct is true for want of its complement.
            let is_true = |&disjunct: &Concept| {
                program.is_false_unless_listed(!disjunct) && !self.marks.contains(!disjunct)
            };
            is_critical |=
                !self.drafts[id].open.iter().all(|&open| program.disjuncts(open).iter().any(is_true));
            is_critical |= self.drafts[id].individual.is_some()
                && program.keys.keys.iter().any(|key| self.marks.contains(key.0));
        }
        let draft = &self.drafts[id];
        let edges = draft.individual.map_or(&[][..], |individual| program.individuals.edges(individual));
        is_critical |= self.has_disjoint_edges(id, edges);
        if draft.counted_links.is_none() && !nodes[id].is_nominal && !program.traits.has_loops {
            nodes[id].full_roles =
                draft.base.map(|base| self.graph.node(base).full_roles.clone()).unwrap_or_default();
        } else {
            let (is_exceeded, full_roles) = self.count_neighbours(id, edges, nodes);
            nodes[id].full_roles = full_roles.into();
            if draft.counted_links.is_some() {
                nodes[id].inherited[COUNTED] = Status::critical_if(is_exceeded);
            }
            is_critical |= is_exceeded;
        }
        nodes[id].status = Status::critical_if(is_critical);
    }

    fn loops(&self, id: usize) -> impl Iterator<Item = Role> + '_ {
        let restrictions = self.program.traits.has_loops.then(|| self.restrictions(Target::Draft(id)));
        restrictions
            .into_iter()
            .flatten()
            .flat_map(|concept| match self.program.op(concept) {
                Op::Loop(role) => [Some(role), Some(role.inverse())],
                _ => [None; 2],
            })
            .flatten()
    }

    fn has_disjoint_edges(&self, id: usize, edges: &[(Role, IndividualId)]) -> bool {
        let program = self.program;
        let loops = self.loops(id).map(|role| (None, role));
        let all = edges.iter().map(|&(role, to)| (Some(to), role)).chain(loops);
        let mut suspects: Vec<_> = all.filter(|edge| program.has_disjoint(edge.1)).collect();
        suspects.sort_unstable();
        let mut parallel = suspects.chunk_by(|a, b| a.0 == b.0);
        parallel.any(|edges| edges.iter().any(|a| edges.iter().any(|b| program.are_disjoint(a.1, b.1))))
    }

    /// Whether an at-most restriction may be exceeded, and the roles of those that are full.
    fn count_neighbours(
        &self,
        id: usize,
        edges: &[(Role, IndividualId)],
        nodes: &[Node],
    ) -> (bool, Vec<(Role, bool)>) {
        let (program, draft) = (self.program, &self.drafts[id]);
        let (mut is_exceeded, mut full_roles) = (false, Vec::new());
        for concept in self.restrictions(Target::Draft(id)) {
            let Op::AtMost(limit, sup, qualifier) = program.op(concept) else { continue };
            let under = |role: Role| program.roles.is_sub_role(role, sup);
            let may_qualify = |target: Target, is_exact: bool| match is_exact
                && program.is_false_unless_listed(qualifier)
            {
                true => self.label(target).any(|concept| concept == qualifier),
                false => qualifier == Concept::TOP || self.label(target).all(|concept| concept != !qualifier),
            };
            let successors: u64 = match &draft.counted_links {
                Some(links) => (links.iter())
                    .filter(|link| link.roles.iter().any(|&role| under(role)))
                    .filter(|link| may_qualify(link.target, !self.node(link.target, nodes).is_nominal))
                    .map(|link| u64::from(link.count))
                    .sum(),
                // The base knows only whether it has room left, so assume that it has the least.
                None => {
                    let is_full = draft.base.is_some_and(|base| {
                        self.graph.node(base).full_roles.iter().any(|full| full.0 == sup)
                    });
                    u64::from(limit) - u64::from(!is_full)
                }
            };
            let mut asserted: Vec<_> = edges.iter().filter(|edge| under(edge.0)).map(|edge| edge.1).collect();
            asserted.sort_unstable();
            asserted.dedup();
            asserted.retain(|&neighbour| may_qualify(self.individual_target(neighbour), true));
            let has_loop = self.loops(id).any(under);
            let total = successors + asserted.len() as u64 + u64::from(has_loop);
            is_exceeded |= total > u64::from(limit);
            if total >= u64::from(limit) || nodes[id].is_nominal {
                // A successor that came under the role only by a merge below it is not merged upwards.
                let is_demanded = match &draft.counted_links {
                    Some(links) => {
                        links.iter().flat_map(|link| &link.roles[..link.demanded]).any(|&role| under(role))
                    }
                    None => {
                        draft.base.is_some_and(|base| self.graph.node(base).full_roles.contains(&(sup, true)))
                    }
                };
                let merges = limit == 1
                    && qualifier == Concept::TOP
                    && is_demanded
                    && !has_loop
                    && !nodes[id].is_nominal;
                full_roles.push((sup, merges));
            }
        }
        (is_exceeded, full_roles)
    }

    /// A draft with a nominal is finished only as a plain copy of that individual; says whether it is one.
    fn assess_nominals(&self, id: usize, nodes: &mut [Node]) -> bool {
        let draft = &self.drafts[id];
        let mut others = draft.restrictions.iter().filter_map(|&concept| match self.program.op(concept) {
            Op::Nominal(individual) if Some(individual) != draft.individual => Some(individual),
            _ => None,
        });
        let Some(individual) = others.next() else { return false };
        let is_copy = draft.individual.is_none()
            && others.next().is_none()
            && nodes[id].size == self.node(self.individual_target(individual), nodes).size;
        nodes[id].status = Status::critical_if(!is_copy);
        nodes[id].status.nominals.insert(individual);
        is_copy
    }

    /// Whether a link is a problem in itself, whatever the status of its target.
    fn is_critical_link(&self, link: &Link, target: &Node) -> bool {
        let program = self.program;
        let overfills = |&(sup, merges): &(Role, bool)| {
            !merges && link.roles.iter().any(|role| program.roles.is_sub_role(role.inverse(), sup))
        };
        !link.is_exact
            || target.full_roles.iter().any(overfills)
            || link.roles.iter().any(|&a| link.roles.iter().any(|&b| program.are_disjoint(a, b)))
            || target.is_nominal
                && (link.count > 1 || link.roles.iter().any(|&role| program.is_shape_sensitive(role)))
    }

    /// Passes the statuses up the links, and both ways along asserted edges.
    fn spread(&self, nodes: &mut [Node], is_copy: &[bool]) {
        let mut dependents = Vec::new();
        for (id, draft) in self.drafts[..nodes.len()].iter().enumerate() {
            if draft.is_clashed || is_copy[id] {
                continue;
            }
            let plain = draft.plain_links.iter().map(|link| (PLAIN, link));
            for (kind, link) in plain.chain(draft.counted_links.iter().flatten().map(|link| (COUNTED, link)))
            {
                let target = self.node(link.target, nodes);
                let status = target.status.join(Status::critical_if(self.is_critical_link(link, target)));
                nodes[id].inherited[kind] = nodes[id].inherited[kind].join(status);
                if let Target::Draft(target) = link.target {
                    dependents.push((target as u32, (id, kind)));
                }
            }
            nodes[id].status = nodes[id].inherited.into_iter().fold(nodes[id].status, Status::join);
        }
        let mut changed: Vec<_> =
            (0..nodes.len()).filter(|&id| nodes[id].status != Status::default()).collect();
        if changed.is_empty() || nodes.len() == 1 {
            return;
        }
        let dependents = MultiMap::new(nodes.len(), &dependents);
        while let Some(id) = changed.pop() {
            let status = nodes[id].status;
            let edges = self.drafts[id]
                .individual
                .map_or(&[][..], |individual| self.program.individuals.edges(individual));
            let neighbours = edges.iter().map(|edge| (edge.1.index(), PLAIN));
            for (dependent, kind) in dependents.get(id).iter().copied().chain(neighbours) {
                let node = &mut nodes[dependent];
                node.inherited[kind] = node.inherited[kind].join(status);
                if node.status.join(status) != node.status {
                    node.status = node.status.join(status);
                    changed.push(dependent);
                }
            }
        }
    }
}
