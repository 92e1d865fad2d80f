//! The whole data domain on one line of cells, on which every range of the ontology is a few intervals.
//!
//! The line is made of *lanes*: one for each value space, and for numbers one for each density. An ordered lane
//! is cut at every bound and every literal, so each atom holds from some cell to the lane's end. Any other lane
//! has a cell for each literal and one for all the rest, which patterns and lengths cut across.

mod index;
mod spans;

use std::ops::Range;
use std::sync::OnceLock;

use absorb_kb::DataRangeId;
pub use index::SpanIndex;
use rustc_hash::FxHashMap;
pub use spans::Spans;

use crate::FxIndexMap;
use crate::map::{Atom, Density, Space, Value};
use crate::ranges::{Node, NodeId, Ranges};
use crate::regions::{PLENTY, ordered_runs};
use crate::values::ValueId;

/// The cells of a range. The two sets differ where it has patterns, lengths, languages or unknown parts.
#[derive(Debug)]
pub struct Cells {
    /// Those whose values are all in it.
    pub inside: Spans,
    /// Those that may have a value in it.
    pub touched: Spans,
}

impl Cells {
    fn exactly(spans: Spans) -> Self {
        Self { inside: spans.clone(), touched: spans }
    }

    pub fn is_exact(&self) -> bool {
        self.inside == self.touched
    }
}

#[derive(Debug)]
struct Lane {
    space: Space,
    cells: Range<u32>,
    /// For an ordered lane, a value like those of each cell.
    samples: Option<Vec<Value>>,
}

#[derive(Debug, Default)]
pub struct Line {
    lanes: Vec<Lane>,
    /// The number of values in each cell, which is never zero.
    sizes: Vec<u64>,
    cell_of: FxHashMap<ValueId, u32>,
    by_node: Vec<OnceLock<Box<Cells>>>,
}

/// Some values that all atoms treat alike: a sample, their number, and the value if it is a literal's.
type Run = (Value, u64, Option<ValueId>);

impl Line {
    pub fn new(ranges: &Ranges) -> Self {
        let atoms: Vec<_> = ranges.atoms().collect();
        let mut literals = FxIndexMap::<Space, Vec<ValueId>>::default();
        for atom in &atoms {
            if let Atom::In(space) = atom {
                literals.entry(*space).or_default();
            }
        }
        for id in ranges.values.ids().filter(|&id| !ranges.values.is_opaque(id)) {
            literals.entry(ranges.values.space(id)).or_default().push(id);
        }
        // Its one cell also stands for the spaces that nothing names.
        literals.entry(Space::Other).or_default();
        let by_node = (0..ranges.node_count()).map(|_| OnceLock::new()).collect();
        let mut line = Self { by_node, ..Self::default() };
        for (space, ids) in literals {
            if !space.is_ordered() {
                line.add_lane(space, ids.into_iter().map(|id| (1, Some(id))).chain([(PLENTY, None)]), None);
                continue;
            }
            let mut runs: Vec<Run> =
                ids.iter().map(|&id| (ranges.values.get(id).into_owned(), 1, Some(id))).collect();
            let between = ordered_runs(space, &atoms, runs.iter().map(|run| &run.0));
            runs.extend(
                between.into_iter().filter(|run| run.1 > 0).map(|(sample, size)| (sample, size, None)),
            );
            runs.sort_by(|a, b| (density(&a.0), a.0.position()).cmp(&(density(&b.0), b.0.position())));
            for lane in runs.chunk_by_mut(|a, b| density(&a.0) == density(&b.0)) {
                line.add_ordered_lane(space, lane);
            }
        }
        line
    }

    fn add_ordered_lane(&mut self, space: Space, runs: &mut [Run]) {
        // The literals at one point come out of the run of all values there, which is sorted after them.
        for at_one_point in runs.chunk_by_mut(|a, b| a.0.position() == b.0.position()) {
            if let [literals @ .., (_, size, None)] = at_one_point {
                *size -= literals.len() as u64;
            }
        }
        let cells = runs.iter().filter(|run| run.1 > 0);
        let samples = cells.clone().map(|run| run.0.clone()).collect();
        self.add_lane(space, cells.map(|run| (run.1, run.2)), Some(samples));
    }

    fn add_lane(
        &mut self,
        space: Space,
        cells: impl Iterator<Item = (u64, Option<ValueId>)>,
        samples: Option<Vec<Value>>,
    ) {
        let first = self.sizes.len() as u32;
        for (size, literal) in cells {
            self.cell_of.extend(literal.map(|literal| (literal, self.sizes.len() as u32)));
            self.sizes.push(size);
        }
        self.lanes.push(Lane { space, cells: first..self.sizes.len() as u32, samples });
    }

    pub fn whole(&self) -> Spans {
        (0..self.sizes.len() as u32).into()
    }

    /// Whether `spans` hold at least `count` values.
    pub fn holds_at_least(&self, spans: &Spans, count: u64) -> bool {
        let mut missing = count;
        spans.iter().flatten().any(|cell| {
            missing = missing.saturating_sub(self.sizes[cell as usize]);
            missing == 0
        })
    }

    /// The value spaces that `spans` reach.
    pub fn spaces<'a>(&'a self, spans: &'a Spans) -> impl Iterator<Item = Space> + 'a {
        let is_reached = |lane: &&Lane| !Spans::from(lane.cells.clone()).intersection(spans).is_empty();
        self.lanes.iter().filter(is_reached).map(|lane| lane.space)
    }

    pub fn cells(&self, ranges: &Ranges, range: DataRangeId) -> &Cells {
        let root = ranges.root(range);
        if self.by_node[root as usize].get().is_none() {
            for (id, _) in ranges.below([(root, true)]) {
                self.by_node[id as usize].get_or_init(|| Box::new(self.evaluate(ranges.node(id))));
            }
        }
        self.known(root)
    }

    fn known(&self, id: NodeId) -> &Cells {
        self.by_node[id as usize].get().expect("a part is evaluated before its whole")
    }

    fn evaluate(&self, node: &Node) -> Cells {
        let union = |parts: &[NodeId], side: fn(&Cells) -> &Spans| {
            Spans::union(parts.iter().map(|&part| side(self.known(part))))
        };
        let intersection = |parts: &[NodeId], side: fn(&Cells) -> &Spans| {
            let outside = parts.iter().map(|&part| self.whole().without(side(self.known(part))));
            self.whole().without(&Spans::union(&outside.collect::<Vec<_>>()))
        };
        match node {
            Node::Atom(atom) => self.evaluate_atom(atom),
            Node::Value(_) | Node::Values(_) => {
                Cells::exactly(node.listed().iter().map(|id| self.cell_of[id]).map(|at| at..at + 1).collect())
            }
            Node::UnknownSet | Node::UnknownValue(_) => {
                Cells { inside: Spans::default(), touched: self.whole() }
            }
            Node::Not(part) => {
                let Cells { inside, touched } = self.known(*part);
                Cells { inside: self.whole().without(touched), touched: self.whole().without(inside) }
            }
            Node::And(parts) => Cells {
                inside: intersection(parts, |it| &it.inside),
                touched: intersection(parts, |it| &it.touched),
            },
            Node::Or(parts) => {
                Cells { inside: union(parts, |it| &it.inside), touched: union(parts, |it| &it.touched) }
            }
        }
    }

    fn evaluate_atom(&self, atom: &Atom) -> Cells {
        if atom.is_about_words() {
            let lanes = self.lanes.iter().filter(|lane| lane.space.has_words());
            return Cells {
                inside: Spans::default(),
                touched: lanes.map(|lane| lane.cells.clone()).collect(),
            };
        }
        let tail = |lane: &Lane| {
            let skipped = match &lane.samples {
                Some(samples) => samples.partition_point(|sample| !atom.contains(sample)),
                None if matches!(atom, Atom::In(space) if *space == lane.space) => 0,
                None => lane.cells.len(),
            };
            lane.cells.start + skipped as u32..lane.cells.end
        };
        Cells::exactly(self.lanes.iter().map(tail).collect())
    }
}

fn density(value: &Value) -> Option<Density> {
    if let Value::Number(_, density) = value { Some(*density) } else { None }
}
