//! The complete procedure: a system of inequalities over the regions of the data domain.
//!
//! A row stands for a constraint, for an uninterpreted literal (exactly one value is it), or for the size of
//! a small region. A column stands for the values of a region that take one of their options.

use absorb_counting::{MAX_ROWS, Outcome, Row};
use absorb_kb::{DataPropertyId, Interrupt};
use rustc_hash::FxHashMap;

use super::Context;
use super::options::Sides;
use super::unknowns::{MAX_CONTESTED, Unknowns};
use crate::ranges::Node;
use crate::regions::{Detail, Partition};
use crate::values::ValueId;
use crate::{Bound, Constraint, FxIndexMap, FxIndexSet};

fn too_many_rows() -> Interrupt {
    Interrupt::Limit(format!("more than {MAX_ROWS} data restrictions on one individual constrain each other"))
}

/// Values that are interchangeable.
#[derive(PartialEq, Eq, Hash)]
struct Region {
    /// The properties that they are told to be values of.
    told: Vec<DataPropertyId>,
    /// For each choice of the unknowns, the signature: whether they are in the range of each constraint.
    signatures: Vec<usize>,
}

/// The regions with their sizes.
struct Survey {
    signatures: FxIndexSet<Vec<bool>>,
    regions: FxIndexMap<Region, u64>,
}

impl Context<'_> {
    /// Decides a group exactly.
    pub fn by_counting(self, group: &[Constraint]) -> Result<bool, Interrupt> {
        let mut told = FxIndexMap::<ValueId, Vec<DataPropertyId>>::default();
        let mut constraints = Vec::new();
        for &constraint in group {
            match self.told_value(constraint).filter(|&value| !self.ranges.values.is_opaque(value)) {
                Some(value) => told.entry(value).or_default().push(constraint.property),
                None => constraints.push(constraint),
            }
        }
        let unknowns = self.unknowns(&constraints);
        let choices = unknowns.choices();
        let survey = self.survey(&constraints, &told, &unknowns, &choices)?;

        let mut rows = Vec::new();
        let mut add_row = |row: Row| {
            rows.push(row);
            1u64.checked_shl(rows.len() as u32 - 1).ok_or_else(too_many_rows)
        };
        let implied = self.implied_demands(&constraints, &survey.signatures);
        let mut with_rows = Vec::new();
        for (&constraint, implied) in constraints.iter().zip(implied) {
            let needs_row = !implied && constraint.bound != Bound::AtMost(0);
            let row = Row { at_least: constraint.demand(), at_most: constraint.cap() };
            with_rows.push((constraint, if needs_row { add_row(row)? } else { 0 }));
        }
        let mut literal_rows = Vec::new();
        for &unknown in &unknowns.contested {
            let is_literal = matches!(self.ranges.node(unknown), Node::UnknownValue(_));
            literal_rows.push(if is_literal { add_row(Row { at_least: 1, at_most: Some(1) })? } else { 0 });
        }
        let side =
            |is_on: fn(&Row) -> bool| (0..rows.len()).filter(|&i| is_on(&rows[i])).map(|i| 1 << i).sum();
        let sides = Sides { demands: side(|row| row.at_least > 0), caps: side(|row| row.at_most.is_some()) };

        let mut by_options = FxIndexMap::<Vec<u64>, u64>::default();
        let mut known_options = FxHashMap::default();
        for (region, &size) in &survey.regions {
            let mut options = Vec::new();
            for (&signature, choice) in region.signatures.iter().zip(&choices) {
                let key = (signature, &region.told);
                if let std::collections::hash_map::Entry::Vacant(entry) = known_options.entry(key) {
                    let matching: Vec<_> = selected(&with_rows, &survey.signatures[signature]).collect();
                    entry.insert(self.options(&matching, &region.told, sides)?);
                }
                let literals: u64 = selected(&literal_rows, choice).sum();
                options.extend(known_options[&key].iter().map(|option| option | literals));
            }
            sides.keep_best(&mut options);
            let total = by_options.entry(options).or_default();
            *total = total.saturating_add(size);
        }
        let feasible = is_feasible(rows, sides, by_options)?;
        if !feasible && !unknowns.are_exhausted() {
            let text = "uninterpreted literals and datatypes on one individual constrain each other";
            return Err(Interrupt::Limit(format!("more than {MAX_CONTESTED} {text}")));
        }
        Ok(feasible)
    }

    fn survey(
        self,
        constraints: &[Constraint],
        told: &FxIndexMap<ValueId, Vec<DataPropertyId>>,
        unknowns: &Unknowns,
        choices: &[Vec<bool>],
    ) -> Result<Survey, Interrupt> {
        let partition =
            Partition::new(self.ranges, constraints.iter().map(|c| self.ranges.root(c.range)).collect());
        let bounds: u64 = constraints.iter().map(|c| c.demand() + c.cap().unwrap_or(0)).sum();
        let detail = Detail { enough: bounds + unknowns.contested.len() as u64 + 1, members: false };
        let mut survey = Survey { signatures: FxIndexSet::default(), regions: FxIndexMap::default() };
        for cell in partition.cells(told.keys().copied(), detail)? {
            let signatures = choices.iter().map(|choice| {
                survey.signatures.insert_full(partition.signature(&cell, |id| unknowns.holds(id, choice))).0
            });
            let told = cell.point.and_then(|point| told.get(&point)).cloned().unwrap_or_default();
            let size = survey.regions.entry(Region { told, signatures: signatures.collect() }).or_default();
            *size = size.saturating_add(cell.extent.size);
        }
        Ok(survey)
    }

    /// For each constraint, whether it is a demand that another one, which is kept, implies.
    fn implied_demands(self, constraints: &[Constraint], signatures: &FxIndexSet<Vec<bool>>) -> Vec<bool> {
        let mut implied = vec![false; constraints.len()];
        for (weak, demand) in constraints.iter().enumerate().filter(|(_, demand)| demand.demand() > 0) {
            implied[weak] = constraints.iter().enumerate().any(|(strong, other)| {
                (strong != weak && !implied[strong] && other.demand() >= demand.demand())
                    && self.properties.is_below(other.property, demand.property)
                    && signatures.iter().all(|signature| !signature[strong] || signature[weak])
            });
        }
        implied
    }
}

fn selected<T: Copy>(items: &[T], flags: &[bool]) -> impl Iterator<Item = T> {
    items.iter().zip(flags).filter_map(|(&item, &flag)| flag.then_some(item))
}

/// Whether each value can take one of its options; `regions` has the number of values for each set of them.
fn is_feasible(
    mut rows: Vec<Row>,
    sides: Sides,
    regions: FxIndexMap<Vec<u64>, u64>,
) -> Result<bool, Interrupt> {
    // The rows that all options of a region fill are settled first, which leaves told values without a row.
    let mut open = FxIndexMap::<Vec<u64>, u64>::default();
    for (options, size) in regions {
        let Some(common) = options.iter().copied().reduce(|a, b| a & b) else { return Ok(false) };
        for (_, row) in rows.iter_mut().enumerate().filter(|(index, _)| common >> index & 1 == 1) {
            if row.at_most.is_some_and(|room| room < size) {
                return Ok(false);
            }
            *row = Row {
                at_least: row.at_least.saturating_sub(size),
                at_most: row.at_most.map(|room| room - size),
            };
        }
        if options.len() > 1 {
            let total = open.entry(options.iter().map(|option| option ^ common).collect()).or_default();
            *total = total.saturating_add(size);
        }
    }
    let demand: u64 = rows.iter().map(|row| row.at_least).sum();
    let room: u64 = rows.iter().filter_map(|row| row.at_most).sum();
    let mut columns = Vec::new();
    for (options, size) in open {
        let can_idle = options.iter().any(|option| option & sides.caps == 0);
        if !can_idle && size > room {
            return Ok(false);
        }
        let mut size_row = 0;
        if !can_idle || size < demand {
            size_row = 1u64.checked_shl(rows.len() as u32).ok_or_else(too_many_rows)?;
            rows.push(Row { at_least: if can_idle { 0 } else { size }, at_most: Some(size) });
        }
        columns.extend(options.iter().map(|option| option | size_row));
    }
    match absorb_counting::solve(&rows, &columns) {
        Outcome::Feasible(_) => Ok(true),
        Outcome::Infeasible => Ok(false),
        Outcome::GaveUp => {
            Err(Interrupt::Limit("counting the data values of one individual is too hard".into()))
        }
    }
}
