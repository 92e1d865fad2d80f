//! The object property hierarchy, and the global restrictions of OWL 2 DL on it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::{AxiomId, Hierarchy, Role, RoleSet};

/// `r1 ∘ … ∘ rn ⊑ sup` with `n ≥ 2`; transitivity is `r ∘ r ⊑ r`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    /// The left side.
    pub roles: Vec<Role>,
    /// The right side.
    pub sup: Role,
    /// The axiom that this comes from.
    pub origin: AxiomId,
}

/// A restriction of OWL 2 DL that an ontology breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViolationKind {
    /// A property chain depends on its own result other than at one of its ends.
    IrregularChain,
    /// This role is implied by a chain or transitivity, yet stands where only simple roles may.
    CompositeRole(Role),
}

/// An axiom that is outside OWL 2 DL.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The axiom, which the knowledge base leaves out.
    pub axiom: AxiomId,
    /// What is wrong with it.
    pub kind: ViolationKind,
    /// A shortest sequence of axioms that it conflicts with, each building on the one before.
    pub causes: Vec<AxiomId>,
}

/// The closed role hierarchy, with a regular set of chains.
#[derive(Clone, Debug, Default)]
pub struct RoleBox {
    /// The inclusions, which hold of the inverses as well.
    pub hierarchy: Hierarchy<Role>,
    composite: RoleSet,
    /// The chains as told. Each also holds reversed, for the inverses.
    pub chains: Vec<Chain>,
    /// Told groups of roles of which no two share an edge; asymmetry is the group of `r` and `r⁻`.
    pub disjoint: Vec<Vec<Role>>,
}

impl RoleBox {
    /// Closes `inclusions` over `role_count` roles. Chains that make the box irregular are left out and
    /// reported.
    pub(crate) fn new(
        role_count: usize,
        inclusions: &[(Role, Role)],
        chains: Vec<Chain>,
        violations: &mut Vec<Violation>,
    ) -> Self {
        let both_ways =
            inclusions.iter().flat_map(|&(sub, sup)| [(sub, sup), (sub.inverse(), sup.inverse())]);
        let hierarchy = Hierarchy::new(role_count, &both_ways.collect::<Vec<_>>());
        let mut roles = Self { hierarchy, chains, ..Self::default() };
        roles.drop_irregular_chains(inclusions, violations);
        let results = roles.chains.iter().flat_map(|chain| [chain.sup, chain.sup.inverse()]);
        roles.composite = roles.hierarchy.above(results).into_iter().collect();
        roles
    }

    /// The number of roles, inverses included.
    pub fn role_count(&self) -> usize {
        self.hierarchy.count()
    }

    /// The roles above `role`, itself among them.
    pub fn supers(&self, role: Role) -> Vec<Role> {
        self.hierarchy.above([role])
    }

    /// Whether the hierarchy puts `sub` at or below `sup`.
    #[inline]
    pub fn is_sub_role(&self, sub: Role, sup: Role) -> bool {
        self.hierarchy.is_below(sub, sup)
    }

    /// Whether each role is below the other.
    pub fn are_equivalent(&self, first: Role, second: Role) -> bool {
        self.is_sub_role(first, second) && self.is_sub_role(second, first)
    }

    /// Whether no chain and no transitivity implies `role`.
    #[inline]
    pub fn is_simple(&self, role: Role) -> bool {
        !self.composite.contains(role)
    }

    /// The part of a chain that must be smaller than its result: all but an end that repeats the result.
    pub fn inner_roles<'a>(&self, roles: &'a [Role], sup: Role) -> &'a [Role] {
        let repeats = |role: &Role| self.are_equivalent(*role, sup);
        match roles {
            [first, last] if repeats(first) && repeats(last) => &[],
            [first, rest @ ..] if repeats(first) => rest,
            [rest @ .., last] if repeats(last) => rest,
            _ => roles,
        }
    }

    /// A box is regular if no inner role of a chain depends on the chain's result.
    fn drop_irregular_chains(&mut self, inclusions: &[(Role, Role)], violations: &mut Vec<Violation>) {
        let mut edges: Vec<_> =
            inclusions.iter().map(|(sub, sup)| (sub.property().0, sup.property().0)).collect();
        for chain in &self.chains {
            edges.extend(chain.roles.iter().map(|role| (role.property().0, chain.sup.property().0)));
        }
        let mut component = vec![0; self.role_count() / 2];
        for (number, members) in kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges)).iter().enumerate() {
            members.iter().for_each(|member| component[member.index()] = number);
        }
        let component_of = |role: Role| component[role.property().index()];
        let (irregular, regular): (Vec<_>, Vec<_>) = self.chains.iter().cloned().partition(|chain| {
            let inner = self.inner_roles(&chain.roles, chain.sup);
            inner.iter().any(|&role| component_of(role) == component_of(chain.sup))
        });
        for chain in &irregular {
            let causes = Vec::new();
            violations.push(Violation { axiom: chain.origin, kind: ViolationKind::IrregularChain, causes });
        }
        self.chains = regular;
    }
}
