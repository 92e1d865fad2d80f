//! The data property hierarchy, with disjointness and the top and bottom properties.

use absorb_kb::{DataBox, DataPropertyId, Disjointness, Hierarchy};

#[derive(Debug)]
pub struct Properties {
    hierarchy: Hierarchy<DataPropertyId>,
    disjointness: Disjointness<DataPropertyId>,
    is_empty: Vec<bool>,
}

impl Properties {
    pub fn new(data: &DataBox) -> Self {
        let count = data.property_count.max(2) + 1;
        let hierarchy = Hierarchy::new(count, &data.sub_properties);
        // Every property is below the top one. That matters here only where that is disjoint from something.
        let universal = hierarchy.above([DataPropertyId::TOP]);
        let disjointness =
            if data.disjoint_properties.iter().flatten().any(|it| universal.binary_search(it).is_ok()) {
                let implicit = (0..count as u32).map(|id| (DataPropertyId(id), DataPropertyId::TOP));
                let inclusions: Vec<_> = data.sub_properties.iter().copied().chain(implicit).collect();
                Disjointness::new(&Hierarchy::new(count, &inclusions), &data.disjoint_properties)
            } else {
                Disjointness::new(&hierarchy, &data.disjoint_properties)
            };
        let mut properties = Self { hierarchy, disjointness, is_empty: Vec::new() };
        let is_empty =
            |id| properties.is_below(id, DataPropertyId::BOTTOM) || properties.are_disjoint(id, id);
        properties.is_empty = (0..count as u32).map(DataPropertyId).map(is_empty).collect();
        properties
    }

    /// A property that no axiom mentions, for questions about ranges alone.
    pub fn spare(&self) -> DataPropertyId {
        DataPropertyId(self.is_empty.len() as u32 - 1)
    }

    /// Sorted, and `property` among them.
    pub fn supers(&self, property: DataPropertyId) -> Vec<DataPropertyId> {
        self.hierarchy.above([property])
    }

    /// Whether every individual has every value for it.
    pub fn is_universal(&self, property: DataPropertyId) -> bool {
        self.hierarchy.is_below(DataPropertyId::TOP, property)
    }

    /// Whether it can have no value.
    pub fn is_empty(&self, property: DataPropertyId) -> bool {
        self.is_empty[property.index()]
    }

    pub fn is_below(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        sub == sup || self.is_universal(sup) || self.hierarchy.is_below(sub, sup)
    }

    /// Whether it is disjoint from any property.
    pub fn excludes_any(&self, property: DataPropertyId) -> bool {
        self.disjointness.excludes_any(property)
    }

    /// Whether a value of `first` cannot be a value of `second`.
    pub fn are_disjoint(&self, first: DataPropertyId, second: DataPropertyId) -> bool {
        self.disjointness.are_disjoint(first, second)
    }
}
