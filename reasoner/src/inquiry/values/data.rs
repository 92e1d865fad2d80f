//! The bounds on the data values of the individuals.

use absorb_checker::PreModel;
use absorb_datatypes::DataValue;
use absorb_kb::syntax::{Axiom, Vocabulary};
use absorb_kb::{DataPropertyId, IndividualId, Interrupt, LiteralId, MultiMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Bounds;
use super::equality::Equality;
use crate::Inquiry;

impl Inquiry {
    /// A value that is stated keeps its spelling. Any other has its first in the ontology, or a new one in `names`.
    pub(super) fn bound_data(
        &self,
        model: &PreModel,
        equality: &Equality,
        names: &mut Vocabulary,
        bounds: &mut Bounds,
    ) -> Result<(), Interrupt> {
        let mut hierarchy =
            Hierarchy::new(names.data_properties.len(), self.usable_axioms().map(|(_, axiom)| axiom));
        let mut spellings = FxHashMap::default();
        let literals = (0..names.literal_count() as u32).map(LiteralId);
        let first: Vec<_> =
            literals.map(|id| *spellings.entry(DataValue::of(names, id)).or_insert(id)).collect();
        let (mut stated, mut seen) = (FxHashSet::default(), FxHashSet::<(_, IndividualId, _)>::default());
        for (_, axiom) in self.usable_axioms() {
            let &Axiom::DataPropertyAssertion(property, individual, literal) = axiom else { continue };
            let leader = equality.leader(individual);
            for &property in hierarchy.above(property) {
                seen.insert((property, leader, first[literal.index()]));
                if stated.insert((property, leader, literal)) {
                    bounds.certain.push(Axiom::DataPropertyAssertion(property, leader, literal));
                }
            }
        }
        let mut derived = FxHashSet::default();
        if let Some(grounder) = self.reasoner.grounder() {
            grounder.read_instances(|instances, ground| {
                for instance in instances {
                    let &Axiom::DataPropertyAssertion(property, holder, literal) = instance else { continue };
                    let (leader, value) =
                        (equality.leader(holder), DataValue::of(&ground.vocabulary, literal));
                    derived.extend(
                        hierarchy.above(property).iter().map(|&above| (above, leader, value.clone())),
                    );
                }
            });
        }
        for node in model.nodes.iter().filter(|node| !node.individuals.is_empty()) {
            self.settings.control.check()?;
            let leaders = equality.named_leaders(&node.individuals);
            for (property, value) in &node.values {
                let Some(literal) = spellings.get(value).copied().or_else(|| value.intern(names)) else {
                    continue;
                };
                for &property in hierarchy.above(*property) {
                    for &leader in leaders.iter().filter(|&&leader| seen.insert((property, leader, literal)))
                    {
                        let is_certain =
                            !derived.is_empty() && derived.contains(&(property, leader, value.clone()));
                        let facts = if is_certain { &mut bounds.certain } else { &mut bounds.possible };
                        facts.push(Axiom::DataPropertyAssertion(property, leader, literal));
                    }
                }
            }
        }
        Ok(())
    }
}

/// The stated inclusions between data properties.
struct Hierarchy {
    parents: MultiMap<DataPropertyId>,
    above: FxHashMap<DataPropertyId, Vec<DataPropertyId>>,
}

impl Hierarchy {
    fn new<'a>(property_count: usize, axioms: impl Iterator<Item = &'a Axiom>) -> Self {
        let mut edges = Vec::new();
        for axiom in axioms {
            match axiom {
                Axiom::SubDataPropertyOf(sub, sup) => edges.push((sub.0, *sup)),
                Axiom::EquivalentDataProperties(members) => {
                    edges.extend(
                        members.iter().zip(members.iter().cycle().skip(1)).map(|(sub, &sup)| (sub.0, sup)),
                    );
                }
                _ => {}
            }
        }
        Self { parents: MultiMap::new(property_count, &edges), above: FxHashMap::default() }
    }

    /// `property` and those above it, but for the top one.
    fn above(&mut self, property: DataPropertyId) -> &[DataPropertyId] {
        self.above.entry(property).or_insert_with(|| {
            let (mut found, mut open) = (FxHashSet::from_iter([property]), vec![property]);
            while let Some(next) = open.pop() {
                open.extend(self.parents.get(next.index()).iter().filter(|&&parent| found.insert(parent)));
            }
            found.into_iter().filter(|&found| found != DataPropertyId::TOP).collect()
        })
    }
}
