//! The checks of a release.

use absorb_kb::ClassId;
use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_reasoner::{PropertyKind, Taxonomy};
use petgraph::unionfind::UnionFind;

use super::finder::Finder;
use super::finding::{FindingKind, Findings};
use crate::{Reasoner, Result, Warning};

/// Which equivalences between named classes pass a check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Equivalences {
    /// Any.
    #[default]
    All,
    /// None.
    None,
    /// Only those that `EquivalentClasses` axioms state.
    AssertedOnly,
}

impl Reasoner {
    /// Finds inconsistency, or else the root unsatisfiable classes, the empty properties and the equivalences
    /// that are not `allowed`; each with up to `most` justifications, and one at least.
    pub fn check(&self, allowed: Equivalences, most: usize) -> Result<Findings> {
        self.check_with(&[PropertyKind::Object, PropertyKind::Data], allowed, most)
    }

    /// Like [`check`](Self::check), where only the properties of these `kinds` may not be empty.
    pub(crate) fn check_with(
        &self,
        kinds: &[PropertyKind],
        allowed: Equivalences,
        most: usize,
    ) -> Result<Findings> {
        self.ask(|| {
            let (inquiry, ontology) = (self.inquiry()?, self.syntax());
            let mut finder = Finder::new(inquiry, ontology, most);
            finder.find_incoherence()?;
            if let Some(taxonomy) = self.engine().classify()? {
                for claim in inquiry.empty_properties(kinds)? {
                    finder.justify(FindingKind::EmptyProperty, &claim)?;
                }
                let mut groups = UnionFind::new(ontology.vocabulary.classes.len());
                if allowed == Equivalences::AssertedOnly {
                    ontology.axioms.iter().for_each(|axiom| join_asserted(&mut groups, axiom));
                }
                if allowed != Equivalences::All {
                    for claim in equivalences_beyond(groups, taxonomy) {
                        finder.justify(FindingKind::Equivalence, &claim)?;
                    }
                }
            }
            let found =
                finder.report("The ontology is consistent, with no unsatisfiable class or empty property.");
            let ignored = self.warnings().iter().map(Warning::to_string).collect();
            Ok(Findings { passed: Some(found.is_empty()), ignored, ..found })
        })
    }
}

fn join_asserted(groups: &mut UnionFind<u32>, axiom: &Axiom) {
    let Axiom::EquivalentClasses(members) = axiom else { return };
    let mut named = members.iter().filter_map(|member| match member {
        ClassExpr::Class(class) => Some(class.0),
        _ => None,
    });
    if let Some(first) = named.next() {
        named.for_each(|other| _ = groups.union(first, other));
    }
}

/// The fewest equivalences that, with the `allowed` ones, make up the satisfiable groups of `taxonomy`.
fn equivalences_beyond(mut allowed: UnionFind<u32>, taxonomy: &Taxonomy) -> Vec<Axiom> {
    let leaders = taxonomy.leaders().filter(|&leader| leader != ClassId::NOTHING);
    let pairs =
        leaders.flat_map(|leader| taxonomy.equivalents(leader).iter().map(move |&member| [leader, member]));
    let beyond = pairs.filter(|[leader, member]| allowed.union(leader.0, member.0));
    beyond.map(|pair| Axiom::EquivalentClasses(pair.map(ClassExpr::Class).into())).collect()
}
