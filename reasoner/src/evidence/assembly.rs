//! Putting one pre-model together from all that a finished graph relies on: its own nodes, the model of the
//! assertions, earlier models, and the saturation.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use absorb_checker::{Child, Node, Place, PreModel, Reference};
use absorb_datatypes::{Constraint, DataValue, TakenValues};
use absorb_kb::syntax::Vocabulary;
use absorb_kb::{Concept, Control, DataPropertyId, IndividualId, Interrupt, Role};
use absorb_program::{Op, Program};
use absorb_saturation::{Graph, SaturatedNodeId, Saturator};
use absorb_tableau::snapshot::{self, Borrowed, Relation, Snapshot, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::readings::Readings;

/// An element that an engine has found.
#[derive(Clone)]
pub(crate) enum Exhibit {
    /// One of a finished saturation node.
    Saturated(SaturatedNodeId),
    /// That of the node at this position in a finished graph.
    Tested(Arc<Snapshot>, usize),
}

/// How the element of a snapshot's node is reached.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum View {
    /// As in its own graph, with all its neighbours.
    InPlace,
    /// A copy with only the neighbours that it needs, reached from a new predecessor.
    Borrowed,
    /// Such a copy, whose predecessor takes the place of its parent.
    FromParent,
    /// Such a copy, whose predecessor takes the place of one child at this position.
    FromChild(usize),
}

/// A snapshot, compared by its address.
#[derive(Clone, Copy)]
struct Handle<'a>(&'a Snapshot);

impl PartialEq for Handle<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Handle<'_> {}

impl std::hash::Hash for Handle<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// What a node of the pre-model is made from.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Origin<'a> {
    /// With the roles from its predecessor, if those can meet one of its restrictions, and the markers that its label
    /// leaves out. Markers from one predecessor must not seem to reach another.
    Saturated(SaturatedNodeId, SmallVec<[Role; 2]>, Vec<Concept>),
    /// An individual that the saturation finished, with all its equals.
    Individual(IndividualId),
    Frozen(Handle<'a>, usize, View),
}

/// What the pre-models of one plan are made from.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    pub names: &'a Vocabulary,
    pub program: &'a Program,
    pub saturation: Option<&'a Graph>,
    pub readings: &'a Readings,
    /// The model of the assertions, unless that of the saturation is meant.
    pub base: Option<&'a Snapshot>,
    pub control: &'a Control,
}

struct Assembly<'a> {
    sources: Sources<'a>,
    /// The nodes of the base that no longer count.
    invalidated: &'a [usize],
    /// The individuals that have a node in a snapshot.
    individuals: FxHashMap<IndividualId, Origin<'a>>,
    numbers: FxHashMap<Origin<'a>, u32>,
    unfilled: Vec<(u32, Origin<'a>)>,
    nodes: Vec<Node>,
    /// Made when the first saturated node is filled.
    saturator: Option<Saturator<'a>>,
    taken: TakenValues,
    /// The values for some restrictions, which elements can share unless a key may apply to made-up values.
    values: FxHashMap<Vec<Constraint>, Vec<(DataPropertyId, DataValue)>>,
}

/// A pre-model with all individuals and `exhibits`, and the node of each of those. At most one of the exhibits may
/// have woken individuals, and then it must be the only one.
pub(super) fn assemble<'a>(
    sources: Sources<'a>,
    exhibits: &'a [Exhibit],
) -> Result<(PreModel, Vec<u32>), Interrupt> {
    let test = match exhibits {
        [Exhibit::Tested(snapshot, _)] => Some(&**snapshot),
        _ => None,
    };
    let mut assembly = Assembly {
        sources,
        invalidated: test.map_or(&[], |test| &test.invalidated),
        individuals: FxHashMap::default(),
        numbers: FxHashMap::default(),
        unfilled: Vec::new(),
        nodes: Vec::new(),
        saturator: None,
        taken: TakenValues::default(),
        values: FxHashMap::default(),
    };
    for snapshot in sources.base.into_iter().chain(test) {
        for (&position, node) in &snapshot.nodes {
            let origin = Origin::Frozen(Handle(snapshot), position, View::InPlace);
            assembly
                .individuals
                .extend(node.individuals.iter().map(|&individual| (individual, origin.clone())));
        }
    }
    for individual in sources.program.individuals.ids() {
        let node = assembly.individual(individual) as usize;
        let is_own = individual.index() < sources.names.individuals.len();
        assembly.nodes[node].individuals.extend(is_own.then_some(individual));
    }
    let foci = exhibits.iter().map(|exhibit| assembly.exhibit(exhibit)).collect();
    while let Some((id, origin)) = assembly.unfilled.pop() {
        assembly.fill(id, origin)?;
    }
    Ok((PreModel { nodes: assembly.nodes }, foci))
}

impl<'a> Assembly<'a> {
    fn saturation(&self) -> &'a Graph {
        self.sources.saturation.expect("only a saturation has saturated nodes")
    }

    fn node(&mut self, origin: Origin<'a>) -> u32 {
        *self.numbers.entry(origin).or_insert_with_key(|origin| {
            let is_root = match *origin {
                Origin::Frozen(snapshot, position, View::InPlace) => snapshot.0.nodes[&position].is_root,
                Origin::Individual(_) => true,
                _ => false,
            };
            self.nodes
                .push(Node { place: if is_root { Place::Root } else { Place::Inner }, ..Node::default() });
            self.unfilled.push((self.nodes.len() as u32 - 1, origin.clone()));
            self.nodes.len() as u32 - 1
        })
    }

    /// A node that has an element without a predecessor.
    fn start(&mut self, origin: Origin<'a>) -> u32 {
        let id = self.node(origin);
        let place = &mut self.nodes[id as usize].place;
        *place = if *place == Place::Root { Place::Root } else { Place::Start };
        id
    }

    fn exhibit(&mut self, exhibit: &'a Exhibit) -> u32 {
        self.start(match exhibit {
            Exhibit::Saturated(node) => Origin::Saturated(*node, SmallVec::new(), Vec::new()),
            Exhibit::Tested(snapshot, position) => {
                let frozen = Origin::Frozen(Handle(snapshot), *position, View::InPlace);
                // A subject may have turned out to be an individual, which need not have woken for that.
                match self.sources.base.filter(|_| !snapshot.nodes.contains_key(position)) {
                    Some(base) => Origin::Frozen(Handle(base), *position, View::InPlace),
                    None => frozen,
                }
            }
        })
    }

    fn individual(&mut self, individual: IndividualId) -> u32 {
        let frozen = self.individuals.get(&individual).cloned();
        self.node(frozen.unwrap_or_else(|| Origin::Individual(self.saturation().representative(individual))))
    }

    fn fill(&mut self, id: u32, origin: Origin<'a>) -> Result<(), Interrupt> {
        match origin {
            Origin::Saturated(node, incoming, left_out) => {
                self.fill_saturated(id, node, &incoming, &left_out)
            }
            Origin::Individual(individual) => {
                let saturation = self.saturation();
                for (role, other) in saturation.edges(self.sources.program, individual) {
                    let target = self.individual(other);
                    self.refer(id, &[role], target);
                }
                self.fill_saturated(
                    id,
                    saturation.individual(individual).expect("they are saturated first"),
                    &[],
                    &[],
                )
            }
            Origin::Frozen(snapshot, position, view) => {
                let node = &snapshot.0.nodes[&position];
                node.neighbours
                    .iter()
                    .for_each(|neighbour| self.join(id, (snapshot, position, view), neighbour));
                node.borrowed.iter().for_each(|borrowed| self.borrow(id, snapshot, view, borrowed));
                self.label(id, &node.label)
            }
        }
    }

    fn fill_saturated(
        &mut self,
        id: u32,
        node: SaturatedNodeId,
        incoming: &[Role],
        left_out: &[Concept],
    ) -> Result<(), Interrupt> {
        let (program, saturation) = (self.sources.program, self.saturation());
        let successors = saturation.successors(program, node, incoming);
        let saturator =
            self.saturator.get_or_insert_with(|| Saturator::new(program, saturation, self.sources.control));
        for (successor, left_out) in successors.iter().zip(saturator.left_out(node, left_out, &successors)) {
            self.adopt_saturated(id, &successor.roles, successor.count, successor.target, left_out);
        }
        let label: Vec<_> = saturation.label(node).collect();
        for &concept in &label {
            if let Op::Loop(role) = program.op(concept) {
                let roles = self.own_roles(&[role]);
                self.nodes[id as usize].loops.extend(roles);
            }
        }
        self.label(id, &label)
    }

    fn adopt_saturated(
        &mut self,
        id: u32,
        roles: &[Role],
        copies: u32,
        target: SaturatedNodeId,
        left_out: Vec<Concept>,
    ) {
        let (program, saturation) = (self.sources.program, self.saturation());
        let node = saturation.node(target);
        let nominal =
            |concept| if let Op::Nominal(individual) = program.op(concept) { Some(individual) } else { None };
        if let Some(individual) =
            node.is_nominal.then(|| saturation.label(target).find_map(nominal)).flatten()
        {
            let target = self.individual(individual);
            return self.refer(id, roles, target);
        }
        let matters = roles.iter().any(|&role| node.is_full_for(program, role));
        self.adopt(
            id,
            roles,
            copies,
            Origin::Saturated(target, if matters { roles.into() } else { SmallVec::new() }, left_out),
        );
    }

    fn join(
        &mut self,
        id: u32,
        (snapshot, position, view): (Handle<'a>, usize, View),
        neighbour: &snapshot::Neighbour,
    ) {
        let (roles, other) = (&neighbour.roles[..], neighbour.position);
        let is_kept = match view {
            View::InPlace => {
                Some(snapshot) != self.sources.base.map(Handle)
                    || self.invalidated.binary_search(&other).is_err()
            }
            _ => neighbour.is_needed,
        };
        let below = if view == View::InPlace { view } else { View::FromParent };
        match neighbour.relation {
            Relation::Itself => {
                let roles = self.own_roles(roles);
                self.nodes[id as usize].loops.extend(roles);
            }
            _ if !is_kept => {}
            _ if neighbour.is_parent && matches!(view, View::InPlace | View::FromParent) => {}
            Relation::Individual(individual) => {
                let target = self.individual(individual);
                self.refer(id, roles, target);
            }
            Relation::Child { shown_by, copies } => {
                let copies = copies - u32::from(view == View::FromChild(other));
                self.adopt(id, roles, copies, Origin::Frozen(snapshot, shown_by, below));
            }
            Relation::Anonymous if neighbour.is_parent => {
                self.adopt(id, roles, 1, Origin::Frozen(snapshot, other, View::FromChild(position)));
            }
            Relation::Anonymous => {
                let target = self.shared(snapshot, other, view);
                self.refer(id, roles, target);
            }
        }
    }

    fn borrow(&mut self, id: u32, snapshot: Handle<'a>, view: View, borrowed: &'a Borrowed) {
        let (roles, copies) = ([borrowed.role], borrowed.count);
        match borrowed.source {
            Source::Saturated(node) => self.adopt_saturated(id, &roles, copies, node, Vec::new()),
            Source::Cached(ref earlier, position) => {
                self.adopt(id, &roles, copies, Origin::Frozen(Handle(earlier), position, View::Borrowed));
            }
            Source::Copied(position) => {
                self.adopt(id, &roles, copies, Origin::Frozen(snapshot, position, View::Borrowed))
            }
            Source::Shared(position) => {
                let target = self.shared(snapshot, position, view);
                self.refer(id, &roles, target);
            }
        }
    }

    /// The node at `position`, with all that it takes for it to have an element.
    fn shared(&mut self, snapshot: Handle<'a>, position: usize, view: View) -> u32 {
        if view != View::InPlace {
            return self.start(Origin::Frozen(snapshot, position, View::Borrowed));
        }
        let needed_parent = |position: &usize| {
            let neighbours = &snapshot.0.nodes[position].neighbours;
            neighbours.iter().find(|it| it.is_parent && it.is_needed).map(|it| it.position)
        };
        let top = std::iter::successors(Some(position), needed_parent).last().unwrap_or(position);
        self.start(Origin::Frozen(snapshot, top, view));
        self.node(Origin::Frozen(snapshot, position, view))
    }

    /// Without the role through which the engines give the top property its meaning.
    fn own_roles(&self, roles: &[Role]) -> SmallVec<[Role; 2]> {
        let count = self.sources.names.object_properties.len();
        roles.iter().copied().filter(|role| role.property().index() < count).collect()
    }

    fn adopt(&mut self, id: u32, roles: &[Role], copies: u32, child: Origin<'a>) {
        if copies > 0 {
            let child = Child { roles: self.own_roles(roles), target: self.node(child), copies };
            self.nodes[id as usize].children.push(child);
        }
    }

    fn refer(&mut self, id: u32, roles: &[Role], target: u32) {
        let roles = self.own_roles(roles);
        self.nodes[id as usize].references.extend(roles.into_iter().map(|role| Reference { target, role }));
    }

    /// Gives a node the classes and the data values of a label.
    fn label(&mut self, id: u32, label: &[Concept]) -> Result<(), Interrupt> {
        let (Sources { program, readings, .. }, node) = (self.sources, &mut self.nodes[id as usize]);
        let classes = label.iter().flat_map(|&it| [program.concepts.as_class(it), readings.flag(it)]);
        node.classes = classes.flatten().collect();
        node.classes.sort_unstable();
        node.classes.dedup();
        let asked = label.iter().filter(|&&it| program.op(it) == Op::Data);
        let mut constraints: Vec<_> = asked.filter_map(|&it| program.data_constraint(it)).collect();
        constraints.sort_unstable();
        if constraints.is_empty() {
            return Ok(());
        }
        if !program.data_triggers.is_empty() {
            let decided: FxHashSet<_> = label.iter().map(|concept| concept.unsigned()).collect();
            constraints.extend(program.data_triggers.bans(|trigger| decided.contains(&trigger.unsigned())));
        }
        // Without values that meet the restrictions, the checker will name an axiom that fails.
        node.values = if node.individuals.is_empty() || program.keys.open_properties.is_empty() {
            match self.values.entry(constraints) {
                Entry::Occupied(known) => known.get().clone(),
                Entry::Vacant(entry) => {
                    let found = program.data.witness(entry.key(), None)?;
                    entry.insert(found.unwrap_or_default()).clone()
                }
            }
        } else {
            let apart: Vec<_> =
                constraints.iter().copied().chain(program.keys.scarce_bounds(label)).collect();
            let constraints = if program.data.is_satisfiable(&apart)? { apart } else { constraints };
            program.data.witness(&constraints, Some(&mut self.taken))?.unwrap_or_default()
        };
        Ok(())
    }
}
