//! Cuts the data domain into the regions that some ranges tell apart, and measures them.

mod ordered;
mod word_search;
mod words;

use absorb_kb::Interrupt;
pub use ordered::ordered_runs;
use rustc_hash::FxHashMap;
pub use word_search::{Found, WordSearch};

use crate::map::{Atom, Space, Value};
use crate::ranges::{Node, NodeId, Ranges};
use crate::values::ValueId;
use crate::{FxIndexMap, FxIndexSet};

/// The size of a region that is infinite, or at least large enough.
pub const PLENTY: u64 = u64::MAX;

/// What a caller needs to know of the regions.
#[derive(Clone, Copy)]
pub struct Detail {
    /// Sizes from this one up may be given as any such size.
    pub enough: u64,
    /// Whether to list the members of the smaller regions.
    pub members: bool,
}

#[derive(Default)]
pub struct Extent {
    pub size: u64,
    /// Complete if they were asked for and the size is below [`Detail::enough`].
    pub members: Vec<Value>,
}

impl Extent {
    pub fn absorb(&mut self, other: Self) {
        self.size = self.size.saturating_add(other.size);
        self.members.extend(other.members);
    }
}

/// Values that agree on all atoms and enumerations.
pub struct Cell {
    /// Whether they are in each atom.
    truths: Vec<bool>,
    /// The one value, if an enumeration or the caller names it.
    pub point: Option<ValueId>,
    pub extent: Extent,
}

/// Collects the cells of the atoms.
struct Cutter<'a> {
    atoms: Vec<&'a Atom>,
    detail: Detail,
    cells: FxIndexMap<Vec<bool>, Extent>,
}

impl Cutter<'_> {
    fn truths(&self, value: &Value) -> Vec<bool> {
        self.atoms.iter().map(|atom| atom.contains(value)).collect()
    }

    fn lists(&self, size: u64) -> bool {
        self.detail.members && size < self.detail.enough
    }

    fn add(&mut self, truths: Vec<bool>, extent: Extent) {
        if extent.size > 0 {
            self.cells.entry(truths).or_default().absorb(extent);
        }
    }

    /// Adds `size` values that are like `first`; if they are few, they are `first` and its successors.
    fn add_run(&mut self, first: Value, size: u64) {
        let truths = self.truths(&first);
        let listed = if self.lists(size) { size as usize } else { 0 };
        let members = std::iter::successors(Some(first), Value::successor).take(listed).collect();
        self.add(truths, Extent { size, members });
    }
}

/// The part of the range graph below some roots.
pub struct Partition<'a> {
    ranges: &'a Ranges,
    /// Ascending.
    nodes: Vec<NodeId>,
    position: FxHashMap<NodeId, usize>,
    roots: Vec<NodeId>,
}

impl<'a> Partition<'a> {
    pub fn new(ranges: &'a Ranges, roots: Vec<NodeId>) -> Self {
        let below = ranges.below(roots.iter().map(|&root| (root, true)));
        let nodes: Vec<_> = below.into_iter().map(|(id, _)| id).collect();
        let position = nodes.iter().copied().zip(0..).collect();
        Self { ranges, nodes, position, roots }
    }

    fn atoms(&self) -> impl Iterator<Item = &'a Atom> {
        self.nodes.iter().filter_map(|&id| match self.ranges.node(id) {
            Node::Atom(atom) => Some(&**atom),
            _ => None,
        })
    }

    /// The values of the map that the enumerations below the roots list.
    pub fn listed_values(&self) -> impl Iterator<Item = ValueId> {
        self.nodes.iter().flat_map(|&id| self.ranges.node(id).listed()).copied()
    }

    /// Whether a value of the map is in each root. The roots must have no unknown parts.
    pub fn signature_of(&self, point: ValueId) -> Vec<bool> {
        let value = self.ranges.values.get(point);
        let truths = self.atoms().map(|atom| atom.contains(&value)).collect();
        self.signature(&Cell { truths, point: Some(point), extent: Extent::default() }, |_| false)
    }

    /// The cells, none of them empty. Each of `points` gets a cell of its own.
    pub fn cells(
        &self,
        points: impl Iterator<Item = ValueId>,
        detail: Detail,
    ) -> Result<Vec<Cell>, Interrupt> {
        let points: FxIndexSet<_> = points.chain(self.listed_values()).collect();
        let mut cutter = Cutter {
            atoms: self.atoms().collect(),
            detail: Detail { enough: detail.enough.saturating_add(points.len() as u64), ..detail },
            cells: FxIndexMap::default(),
        };
        // The spaces that no range names are like the values outside the map.
        cutter.add(vec![false; cutter.atoms.len()], Extent { size: PLENTY, members: Vec::new() });
        let named = cutter
            .atoms
            .iter()
            .filter_map(|atom| if let Atom::In(space) = atom { Some(*space) } else { None });
        let spaces: FxIndexSet<Space> = named.collect();
        for &space in &spaces {
            if space.is_ordered() {
                let runs = ordered_runs(space, &cutter.atoms, std::iter::empty());
                runs.into_iter().for_each(|(first, size)| cutter.add_run(first, size));
            } else if space.has_words() {
                cutter.cut_words(space)?;
            } else {
                cutter.add_run(Value::Xml(Box::default()), PLENTY);
            }
        }
        let mut cells = Vec::new();
        let mut taken = FxIndexSet::default();
        for point in points {
            let value = self.ranges.values.get(point).into_owned();
            let truths = cutter.truths(&value);
            if let Some(extent) = cutter.cells.get_mut(&truths).filter(|extent| extent.size != PLENTY) {
                extent.size -= 1;
            }
            let members = Vec::from_iter(detail.members.then_some(value));
            taken.extend(members.iter().cloned());
            cells.push(Cell { truths, point: Some(point), extent: Extent { size: 1, members } });
        }
        for (truths, mut extent) in cutter.cells.into_iter().filter(|(_, extent)| extent.size > 0) {
            extent.members.retain(|member| !taken.contains(member));
            cells.push(Cell { truths, point: None, extent });
        }
        Ok(cells)
    }

    /// Whether a cell is in each root, given whether it is in each unknown set and is each unknown value.
    pub fn signature(&self, cell: &Cell, unknown: impl Fn(NodeId) -> bool) -> Vec<bool> {
        let mut atoms = cell.truths.iter();
        let mut holds = Vec::<bool>::with_capacity(self.nodes.len());
        for &id in &self.nodes {
            let part = |part: &NodeId| holds[self.position[part]];
            holds.push(match self.ranges.node(id) {
                Node::Atom(_) => atoms.next() == Some(&true),
                Node::UnknownSet | Node::UnknownValue(_) => unknown(id),
                Node::Not(inner) => !part(inner),
                Node::And(parts) => parts.iter().all(part),
                Node::Or(parts) => parts.iter().any(part),
                listing => cell.point.is_some_and(|point| listing.listed().binary_search(&point).is_ok()),
            });
        }
        self.roots.iter().map(|root| holds[self.position[root]]).collect()
    }

    /// The unknown values below the roots.
    pub fn unknown_values(&self) -> impl Iterator<Item = ValueId> {
        self.nodes.iter().filter_map(|&id| match self.ranges.node(id) {
            Node::UnknownValue(value) => Some(*value),
            _ => None,
        })
    }
}
