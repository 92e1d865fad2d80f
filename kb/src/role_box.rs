//! The object property hierarchy, and the global restrictions of OWL 2 DL on it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::{AxiomId, Role};

/// A set of roles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RoleSet(smallvec::SmallVec<[u64; 2]>);

impl RoleSet {
    /// Adds `role`, and says whether it is new.
    pub fn insert(&mut self, role: Role) -> bool {
        let new = !self.contains(role);
        if self.0.len() <= role.index() / 64 {
            self.0.resize(role.index() / 64 + 1, 0);
        }
        self.0[role.index() / 64] |= 1 << (role.0 % 64);
        new
    }

    /// Whether `role` is a member.
    #[inline]
    pub fn contains(&self, role: Role) -> bool {
        self.0.get(role.index() / 64).is_some_and(|word| word >> (role.0 % 64) & 1 == 1)
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the sets share a member.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Adds the members of `other`.
    #[inline]
    pub fn union_with(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a |= b);
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = Role> + '_ {
        (0u32..).zip(&self.0).flat_map(|(position, &word)| {
            let remainders = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            remainders
                .take_while(|&rest| rest != 0)
                .map(move |rest| Role(position * 64 + rest.trailing_zeros()))
        })
    }
}

impl FromIterator<Role> for RoleSet {
    fn from_iter<I: IntoIterator<Item = Role>>(roles: I) -> Self {
        let mut set = Self::default();
        for role in roles {
            set.insert(role);
        }
        set
    }
}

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
    supers: Vec<RoleSet>,
    composite: RoleSet,
    /// The chains as told. Each also holds reversed, for the inverses.
    pub chains: Vec<Chain>,
    /// Told pairs of roles that share no edge; asymmetry is the pair `(r, r⁻)`.
    pub disjoint: Vec<(Role, Role)>,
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
        let mut told = vec![Vec::new(); role_count];
        for &(sub, sup) in inclusions {
            told[sub.index()].push(sup);
            told[sub.inverse().index()].push(sup.inverse());
        }
        let reachable = |start: Role| {
            let (mut seen, mut open) = (RoleSet::from_iter([start]), vec![start]);
            while let Some(role) = open.pop() {
                open.extend(told[role.index()].iter().filter(|&&sup| seen.insert(sup)));
            }
            seen
        };
        let supers = (0..role_count as u32).map(|role| reachable(Role(role))).collect();
        let mut roles = Self { supers, chains, ..Self::default() };
        roles.drop_irregular_chains(inclusions, violations);
        for chain in &roles.chains {
            roles.composite.union_with(&roles.supers[chain.sup.index()]);
            roles.composite.union_with(&roles.supers[chain.sup.inverse().index()]);
        }
        roles
    }

    /// The number of roles, inverses included.
    pub fn role_count(&self) -> usize {
        self.supers.len()
    }

    /// The roles above `role`, itself among them.
    #[inline]
    pub fn supers(&self, role: Role) -> &RoleSet {
        &self.supers[role.index()]
    }

    /// Whether the hierarchy puts `sub` at or below `sup`.
    #[inline]
    pub fn is_sub_role(&self, sub: Role, sup: Role) -> bool {
        self.supers(sub).contains(sup)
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
