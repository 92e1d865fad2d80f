//! The questions that the engines ask.

use std::sync::{OnceLock, PoisonError, RwLock};

use absorb_kb::syntax::Vocabulary;
use absorb_kb::{DataBox, DataPropertyId, DataRangeId, Interrupt, Optimisation, Options};
use rustc_hash::FxHashMap;

use crate::decide::Context;
use crate::line::{Cells, Line};
use crate::map::lexical;
use crate::properties::Properties;
use crate::ranges::Ranges;
use crate::regions::{Detail, Extent, Partition};
use crate::{DataValue, FxIndexMap, FxIndexSet, TakenValues, ValueId, Warning, compile, witness};

/// How many answers are remembered.
const MAX_REMEMBERED: usize = 100_000;

/// Counting is cubic in the bounds and exponential in the patterns of its ranges, but the line sorts every literal
/// of the ontology. So ranges with no more nodes than this in all are counted.
const MAX_PLAIN_SIZE: usize = 24;

/// A bound on a number of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    /// This many or more.
    AtLeast(u32),
    /// This many or fewer.
    AtMost(u32),
}

/// A bound on the values that an individual has for a property within a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    /// How many values there may be.
    pub bound: Bound,
    /// The property.
    pub property: DataPropertyId,
    /// Which values count.
    pub range: DataRangeId,
}

/// Decides the data restrictions of one knowledge base.
#[derive(Debug)]
pub struct Solver {
    ranges: Ranges,
    properties: Properties,
    warnings: Vec<Warning>,
    /// Made when it is first needed.
    line: OnceLock<Line>,
    searches_values: bool,
    /// The answers for groups that the told values left open.
    answers: RwLock<FxHashMap<Vec<Constraint>, bool>>,
}

impl Solver {
    /// A solver for the ranges that `data` holds now.
    pub fn new(vocabulary: &Vocabulary, data: &DataBox) -> Self {
        let (ranges, warnings) = compile::compile(vocabulary, data);
        let (properties, line, answers) = (Properties::new(data), OnceLock::new(), RwLock::default());
        Self { ranges, properties, warnings, line, searches_values: true, answers }
    }

    /// This solver with the optimisations of `options`.
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Self { searches_values: options.uses(Optimisation::ValueSearch), ..self }
    }

    fn context(&self) -> Context<'_> {
        Context { ranges: &self.ranges, properties: &self.properties }
    }

    pub(crate) fn ranges(&self) -> &Ranges {
        &self.ranges
    }

    fn line(&self) -> &Line {
        self.line.get_or_init(|| Line::new(&self.ranges))
    }

    pub(crate) fn cells(&self, range: DataRangeId) -> &Cells {
        self.line().cells(&self.ranges, range)
    }

    /// Whether `sub` can be shown, within the limits, to have no value outside `sup`.
    pub(crate) fn is_sub_range(&self, sub: DataRangeId, sup: DataRangeId) -> bool {
        let (property, outside) =
            (self.properties.spare(), [(Bound::AtLeast(1), sub), (Bound::AtMost(0), sup)]);
        self.is_satisfiable(&outside.map(|(bound, range)| Constraint { bound, property, range })) == Ok(false)
    }

    /// The line, if `constraints` are large enough to call for it.
    fn line_for(&self, constraints: &[Constraint]) -> Option<&Line> {
        let size: usize = constraints.iter().map(|constraint| self.ranges.size(constraint.range)).sum();
        (self.searches_values && size > MAX_PLAIN_SIZE).then(|| self.line())
    }

    /// Whether one individual can meet all `constraints`, under the property hierarchy and disjointness.
    ///
    /// # Errors
    /// [`Interrupt::Limit`] if the constraints are too entangled to decide; the text names the limit.
    pub fn is_satisfiable(&self, constraints: &[Constraint]) -> Result<bool, Interrupt> {
        let context = self.context();
        let by_intervals = || context.by_intervals(self.line_for(constraints)?, constraints);
        if let Some(answer) = context.by_told_values(constraints).or_else(by_intervals) {
            return Ok(answer);
        }
        // A group that hits a limit does not matter if another one is unsatisfiable.
        let mut outcome = Ok(true);
        for group in context.groups(constraints) {
            match context.by_told_values(&group).map_or_else(|| self.decide_group(context, group), Ok) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                limit => outcome = limit,
            }
        }
        outcome
    }

    /// Values that meet all `constraints`, each with a property that has it; `None` if there are none. What is not
    /// interpreted is not held against a value. Where there is a choice, those `taken` are avoided and added to.
    ///
    /// # Errors
    /// [`Interrupt::Limit`] if the values are too many or too hard to list.
    pub fn witness(
        &self,
        constraints: &[Constraint],
        taken: Option<&mut TakenValues>,
    ) -> Result<Option<Vec<(DataPropertyId, DataValue)>>, Interrupt> {
        witness::witness(Context { ranges: &self.ranges, properties: &self.properties }, constraints, taken)
    }

    fn decide_group(&self, context: Context<'_>, group: Vec<Constraint>) -> Result<bool, Interrupt> {
        if let Some(&answer) = self.answers.read().unwrap_or_else(PoisonError::into_inner).get(&group) {
            return Ok(answer);
        }
        let by_search =
            |line| context.by_intervals(line, &group).or_else(|| context.by_one_word(line, &group));
        let answer =
            self.line_for(&group).and_then(by_search).map_or_else(|| context.by_counting(&group), Ok)?;
        let mut answers = self.answers.write().unwrap_or_else(PoisonError::into_inner);
        if answers.len() < MAX_REMEMBERED {
            answers.insert(group, answer);
        }
        Ok(answer)
    }

    /// The properties that the axioms put at or above `property`, sorted. The top property is among them
    /// only if an axiom puts it there.
    pub fn super_properties(&self, property: DataPropertyId) -> Vec<DataPropertyId> {
        self.properties.supers(property)
    }

    /// Whether every value of `sub` is a value of `sup`.
    pub fn is_sub_property(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        self.properties.is_below(sub, sup)
    }

    /// The at-least constraints that may need a value besides the literals of the map that others assert.
    pub fn open_demands(&self, constraints: &[Constraint]) -> Vec<Constraint> {
        self.context().open_demands(constraints)
    }

    /// Whether every datatype, facet and literal of a range has a meaning.
    pub fn is_interpreted(&self, range: DataRangeId) -> bool {
        !self.ranges.has_unknown(range)
    }

    /// The value of a range that enumerates one literal.
    pub fn single_value(&self, range: DataRangeId) -> Option<ValueId> {
        self.ranges.single_value(range)
    }

    /// Cuts the data domain into the regions that `ranges` tell apart, and lists the values of each region
    /// that has fewer than `enough`, as lexical form and datatype IRI. In the other regions a value can be
    /// chosen fresh. Literals that are not interpreted are listed as they were written.
    ///
    /// # Errors
    /// [`Interrupt::Limit`] if the patterns are too large, or a value has no lexical form within the limits.
    pub fn scarce_values(
        &self,
        ranges: &[DataRangeId],
        enough: u64,
    ) -> Result<Vec<(String, String)>, Interrupt> {
        if enough < 2 {
            return Ok(Vec::new());
        }
        // There may be a range for each data assertion; those need no place in the signatures.
        let singles: FxIndexSet<_> = ranges.iter().filter_map(|&range| self.single_value(range)).collect();
        let sets: Vec<_> =
            ranges.iter().copied().filter(|&range| self.single_value(range).is_none()).collect();
        let partition =
            Partition::new(&self.ranges, sets.iter().map(|&range| self.ranges.root(range)).collect());
        let known = singles.iter().copied().filter(|&value| !self.ranges.values.is_opaque(value));
        let mut regions = FxIndexMap::<_, Extent>::default();
        let is_open = sets.iter().any(|&range| self.ranges.has_unknown(range));
        for (number, cell) in
            partition.cells(known, Detail { enough, members: true })?.into_iter().enumerate()
        {
            if !cell.point.is_some_and(|point| singles.contains(&point)) {
                // Cells that agree while the unknown sets are empty may differ otherwise, so they stay apart.
                let region = (partition.signature(&cell, |_| false), is_open.then_some(number));
                regions.entry(region).or_default().absorb(cell.extent);
            }
        }
        let named: FxIndexSet<_> = singles.iter().copied().chain(partition.unknown_values()).collect();
        let named = named.into_iter().map(|value| self.ranges.values.get(value).into_owned());
        let scarce =
            regions.into_values().filter(|region| region.size < enough).flat_map(|region| region.members);
        let literals: Option<Vec<_>> = named.chain(scarce).map(|value| lexical::render(&value)).collect();
        literals
            .ok_or_else(|| Interrupt::Limit("a key value lies beyond the supported range of times".into()))
    }

    /// What is loaded but not interpreted.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
