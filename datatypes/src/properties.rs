//! The data property hierarchy, with disjointness and the top and bottom properties.

use absorb_kb::{DataBox, DataPropertyId};
use smallvec::{SmallVec, smallvec};

type PropertySet = SmallVec<[DataPropertyId; 4]>;

#[derive(Debug, Default)]
struct Property {
    /// Sorted; itself among them.
    supers: PropertySet,
    /// Sorted; the properties that it or one of its supers is told to be disjoint from.
    excluded: PropertySet,
    /// Whether it is at or above the top property.
    is_universal: bool,
    is_empty: bool,
}

#[derive(Debug)]
pub struct Properties(Vec<Property>);

impl Properties {
    pub fn new(data: &DataBox) -> Self {
        let count = data.property_count.max(2);
        let (mut told, mut disjoint) = (vec![PropertySet::new(); count], vec![PropertySet::new(); count]);
        for &(sub, sup) in &data.sub_properties {
            told[sub.index()].push(sup);
        }
        for &(first, second) in &data.disjoint_properties {
            disjoint[first.index()].push(second);
            disjoint[second.index()].push(first);
        }
        let mut reached_from = vec![usize::MAX; count];
        let close = |start: usize| {
            let (mut supers, mut done): (PropertySet, _) = (smallvec![DataPropertyId(start as u32)], 0);
            reached_from[start] = start;
            while let Some(next) = supers.get(done) {
                let mut is_new =
                    |sup: DataPropertyId| std::mem::replace(&mut reached_from[sup.index()], start) != start;
                supers.extend(told[next.index()].iter().copied().filter(|&sup| is_new(sup)));
                done += 1;
            }
            supers.sort_unstable();
            let mut excluded: PropertySet =
                supers.iter().flat_map(|sup| &disjoint[sup.index()]).copied().collect();
            excluded.sort_unstable();
            excluded.dedup();
            Property { supers, excluded, ..Property::default() }
        };
        let mut properties = Self((0..count).map(close).collect());
        for universal in properties.0[DataPropertyId::TOP.index()].supers.clone() {
            properties.0[universal.index()].is_universal = true;
        }
        for id in (0..count as u32).map(DataPropertyId) {
            properties.0[id.index()].is_empty =
                properties.is_below(id, DataPropertyId::BOTTOM) || properties.are_disjoint(id, id);
        }
        properties
    }

    pub fn supers(&self, property: DataPropertyId) -> &[DataPropertyId] {
        &self.0[property.index()].supers
    }

    /// Whether every individual has every value for it.
    pub fn is_universal(&self, property: DataPropertyId) -> bool {
        self.0[property.index()].is_universal
    }

    /// Whether it can have no value.
    pub fn is_empty(&self, property: DataPropertyId) -> bool {
        self.0[property.index()].is_empty
    }

    pub fn is_below(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        sub == sup || self.is_universal(sup) || self.supers(sub).binary_search(&sup).is_ok()
    }

    /// Whether it is disjoint from any property.
    pub fn excludes_any(&self, property: DataPropertyId) -> bool {
        !self.0[property.index()].excluded.is_empty()
    }

    /// Whether a value of `first` cannot be a value of `second`.
    pub fn are_disjoint(&self, first: DataPropertyId, second: DataPropertyId) -> bool {
        self.0[first.index()].excluded.iter().any(|&excluded| self.is_below(second, excluded))
    }
}
