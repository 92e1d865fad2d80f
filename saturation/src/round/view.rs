//! Reading the whole label and the links of a draft or a published node, through the layers of its bases.

use absorb_datatypes::Constraint;
use absorb_kb::{Concept, Role};
use absorb_program::{Forall, Op};
use smallvec::SmallVec;

use super::{Demand, DraftId, Layer, Round, Target};
use crate::graph::{CountedLink, PlainLink, Roles, SaturatedNodeId};

/// Like `collect`, but by internal iteration, which is several times as fast over the layers of a label.
#[inline]
pub(crate) fn gather<A: smallvec::Array>(items: impl Iterator<Item = A::Item>) -> SmallVec<A> {
    let mut gathered = SmallVec::new();
    items.for_each(|item| gathered.push(item));
    gathered
}

impl Round<'_> {
    pub fn is_clashed(&self, target: Target) -> bool {
        match target {
            Target::Draft(id) => self[id].is_clashed,
            Target::Published(id) => self.graph.node(id).is_clashed,
        }
    }

    pub fn is_nominal(&self, target: Target) -> bool {
        match target {
            Target::Draft(id) => !self[id].layer.nominals.is_empty(),
            Target::Published(id) => self.graph.node(id).is_nominal,
        }
    }

    /// The plain links of a whole label, sorted by restriction.
    pub fn plain_links(&self, target: Target) -> Vec<PlainLink<Target>> {
        let (own, base) = match target {
            Target::Draft(id) => {
                (&self[id].plain_links[..], self[id].base.filter(|_| !self[id].hides_base_links))
            }
            Target::Published(id) => (&[][..], Some(id)),
        };
        let inherited =
            self.graph.plain_links(base).into_iter().map(|it| it.with_target(Target::Published(it.target)));
        let mut links: Vec<_> = own.iter().copied().chain(inherited).collect();
        links.sort_by_key(|link| link.restriction);
        links.dedup_by_key(|link| link.restriction);
        links
    }

    /// The counted links of a whole label.
    pub fn counted_links(&self, target: Target) -> Vec<CountedLink<Target>> {
        let base = match target {
            Target::Draft(id) => match &self[id].counted_links {
                Some(own) => return own.clone(),
                None => self[id].base,
            },
            Target::Published(id) => Some(id),
        };
        self.graph.counted_links(base).iter().map(|it| it.with_target(Target::Published(it.target))).collect()
    }

    /// The roles and the target of each link of a whole label.
    pub fn links(&self, target: Target) -> Vec<(Roles, Target)> {
        let plain = self.plain_links(target).into_iter().filter_map(|link| {
            Some((smallvec::smallvec![Demand::of(self.program, link.restriction)?.role], link.target))
        });
        plain.chain(self.counted_links(target).into_iter().map(|link| (link.roles, link.target))).collect()
    }

    fn layer_and_base(&self, target: Target) -> (Option<&Layer>, Option<SaturatedNodeId>) {
        match target {
            Target::Draft(id) => (Some(&self[id].layer), self[id].base),
            Target::Published(id) => (None, Some(id)),
        }
    }

    /// The whole label of a node or draft.
    pub fn label(&self, target: Target) -> impl Iterator<Item = Concept> + '_ {
        let (own, base) = self.layer_and_base(target);
        let shared = self.graph.layers(base).flat_map(|layer| &layer.concepts);
        own.into_iter().flat_map(|layer| &layer.concepts).chain(shared).copied()
    }

    /// Whether a label has `concept`. This walks the label; ask [`LoadedLabel`] where that will do.
    pub fn has(&self, target: Target, concept: Concept) -> bool {
        concept == Concept::TOP || self.label(target).any(|member| member == concept)
    }

    /// The restrictions in the whole label of a node or draft.
    pub fn restrictions(&self, target: Target) -> impl Iterator<Item = Concept> + Clone + '_ {
        let (own, base) = self.layer_and_base(target);
        let shared = self.graph.layers(base).flat_map(|layer| &layer.restrictions);
        own.into_iter().flat_map(|layer| &layer.restrictions).chain(shared).copied()
    }

    /// The at-least restrictions in the whole label of a node or draft.
    pub fn demands(&self, target: Target) -> impl Iterator<Item = Demand> + '_ {
        self.restrictions(target).filter_map(|concept| Demand::of(self.program, concept))
    }

    /// The roles `s` with `≤1 s.⊤` in a whole label.
    pub fn functional_roles(&self, target: Target) -> Roles {
        let functional = |concept| match self.program.op(concept) {
            Op::AtMost(1, role, Concept::TOP) => Some(role),
            _ => None,
        };
        gather(self.restrictions(target).filter_map(functional))
    }

    /// The roles of the loops that a whole label asks for, in both directions.
    pub fn loops(&self, target: Target) -> impl Iterator<Item = Role> + '_ {
        let restrictions = self.program.traits.has_loops.then(|| self.restrictions(target));
        let roles = restrictions.into_iter().flatten().filter_map(|concept| match self.program.op(concept) {
            Op::Loop(role) => Some([role, role.inverse()]),
            _ => None,
        });
        roles.flatten()
    }

    /// The data restrictions in the whole label of a draft.
    pub fn data_constraints(&self, id: DraftId) -> SmallVec<[Constraint; 8]> {
        gather(self.restrictions(Target::Draft(id)).filter_map(|it| self.program.data_constraint(it)))
    }

    /// The universal steps in the whole label of a node or draft, layer by layer.
    pub fn foralls(&self, target: Target) -> impl Iterator<Item = &[Forall]> + '_ {
        let (own, base) = self.layer_and_base(target);
        let shared = self.graph.layers(base).map(|layer| &layer.foralls[..]);
        own.map(|layer| &layer.foralls[..]).into_iter().chain(shared)
    }

    /// What the whole label of a node or draft sends across an edge of `role`.
    pub fn sent_across(&self, target: Target, role: Role) -> impl Iterator<Item = Concept> + '_ {
        self.foralls(target).flat_map(move |steps| self.program.fillers_across(steps, role))
    }
}
