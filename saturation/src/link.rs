//! The rules that give a draft its successors.

use absorb_kb::{Concept, Role};
use absorb_program::Op;

use crate::draft::{Core, Link, Roles, Target};
use crate::{NodeId, Saturator};

/// An at-least restriction with its count, role and filler.
type Demand = (Concept, u32, Role, Concept);

impl Saturator<'_> {
    /// Brings the links of a draft up to date with its universals and at-most restrictions.
    pub(crate) fn relink(&mut self, id: usize) {
        if self.drafts[id].is_clashed {
            return;
        }
        self.load(id);
        let (program, draft) = (self.program, &self.drafts[id]);
        let new_steps = &draft.downward[draft.linked_downward..];
        if !new_steps.is_empty() {
            let is_stale = |demand: &Demand| {
                !program.is_countable(demand.2)
                    && new_steps.iter().any(|&step| program.crosses(step, demand.2))
            };
            let stale: Vec<_> = self.demands(Target::Draft(id)).filter(is_stale).collect();
            self.drafts[id].linked_downward = self.drafts[id].downward.len();
            stale.into_iter().for_each(|demand| self.link_plain(id, demand.0));
        }
        if std::mem::take(&mut self.drafts[id].counted_links_are_stale) {
            self.link_counted(id);
        }
        if !self.drafts[id].inbox.is_empty() {
            self.schedule_closing(id);
        }
    }

    fn demands(&self, target: Target) -> impl Iterator<Item = Demand> + '_ {
        self.restrictions(target).filter_map(|concept| match self.program.op(concept) {
            Op::AtLeast(count, role, filler) => Some((concept, count, role, filler)),
            _ => None,
        })
    }

    fn functional_roles(&self, target: Target) -> Roles {
        let functional = |concept| match self.program.op(concept) {
            Op::AtMost(1, role, Concept::TOP) => Some(role),
            _ => None,
        };
        self.restrictions(target).filter_map(functional).collect()
    }

    /// Successors: `∃r.C` and `∀r.D1, …, ∀r.Dn` link to the node of `{C, D1, …, Dn}`.
    pub(crate) fn link_plain(&mut self, id: usize, restriction: Concept) {
        let Op::AtLeast(count, role, filler) = self.program.op(restriction) else { return };
        let links = &self.drafts[id].plain_links;
        let place = links.binary_search_by_key(&restriction, |link| link.restriction);
        let earlier = place.ok().map(|place| links[place].target);
        let hint = earlier.and_then(Self::published);
        let (target, is_exact) = self.successor(id, &[role], &[filler], hint);
        let link =
            Link { restriction, roles: smallvec::smallvec![role], demanded: 1, count, target, is_exact };
        if earlier != Some(target) {
            self.connect(id, &link);
        }
        match place {
            Ok(place) => self.drafts[id].plain_links[place] = link,
            Err(place) => self.drafts[id].plain_links.insert(place, link),
        }
    }

    fn published(target: Target) -> Option<NodeId> {
        match target {
            Target::Published(node) => Some(node),
            Target::Draft(_) => None,
        }
    }

    /// Merging successors: `≤1 s`, `∃r1.C1` and `∃r2.C2` with `r1, r2 ⊑ s` share one link.
    ///
    /// Merging into the predecessor: an `r`-successor with `≤1 s` and `∃t.D`, where `r⁻, t ⊑ s`, gives `D` at
    /// the predecessor and `t⁻` on the link.
    fn link_counted(&mut self, id: usize) {
        let program = self.program;
        let under = |role: Role, sup: Role| program.roles.is_sub_role(role, sup);
        let demands: Vec<_> =
            self.demands(Target::Draft(id)).filter(|demand| program.is_countable(demand.2)).collect();
        let functional = self.functional_roles(Target::Draft(id));
        let mut links = Vec::<Link>::new();
        let mut is_linked = vec![false; demands.len()];
        for (first, &(restriction, count, role, filler)) in demands.iter().enumerate() {
            if is_linked[first] {
                continue;
            }
            let (mut roles, mut fillers) = (Roles::from_slice(&[role]), Core::from_slice(&[filler]));
            let mut members = vec![first];
            let (mut settled, mut demanded) = (0, 0);
            let (target, is_exact) = loop {
                while let Some(&merged) = roles.get(settled) {
                    settled += 1;
                    for &sup in functional.iter().filter(|&&sup| count == 1 && under(merged, sup)) {
                        for (other, demand) in demands.iter().enumerate() {
                            if demand.1 == 1 && under(demand.2, sup) && !members.contains(&other) {
                                members.push(other);
                                is_linked[other] = true;
                                links.retain(|link| link.restriction != demand.0);
                                fillers.push(demand.3);
                                roles.extend((!roles.contains(&demand.2)).then_some(demand.2));
                            }
                        }
                    }
                }
                if demanded == 0 {
                    demanded = roles.len();
                }
                let (target, is_exact) = self.successor(id, &roles, &fillers, None);
                self.merge_into_predecessor(id, target, &mut roles);
                if settled == roles.len() {
                    break (target, is_exact);
                }
            };
            links.push(Link { restriction, roles, demanded, count, target, is_exact });
        }
        let earlier = self.drafts[id].counted_links.take().unwrap_or_default();
        links.iter().filter(|link| !earlier.contains(link)).for_each(|link| self.connect(id, link));
        self.drafts[id].counted_links = Some(links);
    }

    fn merge_into_predecessor(&mut self, id: usize, successor: Target, roles: &mut Roles) {
        let program = self.program;
        let mut gained = Core::new();
        for sup in self.functional_roles(successor) {
            if roles.iter().any(|role| program.roles.is_sub_role(role.inverse(), sup)) {
                for (_, _, role, filler) in self.demands(successor) {
                    if program.roles.is_sub_role(role, sup) {
                        gained.extend([filler, program.domain(role.inverse())]);
                        roles.extend((!roles.contains(&role.inverse())).then_some(role.inverse()));
                    }
                }
            }
        }
        self.drafts[id].inbox.extend(gained.into_iter().filter(|&concept| !self.marks.contains(concept)));
    }

    /// The node for a successor of the loaded draft, and whether its core is exact.
    fn successor(
        &mut self,
        id: usize,
        roles: &[Role],
        fillers: &[Concept],
        hint: Option<NodeId>,
    ) -> (Target, bool) {
        let program = self.program;
        let mut core = Core::from_slice(fillers);
        for &role in roles {
            core.push(program.domain(role.inverse()));
            core.extend(program.fillers_across(&self.marks.base_downward, role));
            core.extend(program.fillers_across(&self.drafts[id].downward, role));
        }
        program.normalise_core(&mut core);
        self.graph.reduce_core(program, fillers[0], &mut core);
        if self.draft_count < self.draft_budget || core[..] == fillers[..1] {
            return (self.target(&core, hint), true);
        }
        match self.graph.find(&core) {
            Some(node) => (Target::Published(node), true),
            None => (self.target(&fillers[..1], None), false),
        }
    }

    /// Takes what the target of a new link already sends up, and asks for the rest.
    fn connect(&mut self, id: usize, link: &Link) {
        let mut inbox = std::mem::take(&mut self.drafts[id].inbox);
        inbox.extend(self.is_clashed(link.target).then_some(Concept::BOTTOM));
        for &role in &link.roles {
            for steps in self.foralls(link.target) {
                let sent = self.program.fillers_across(steps, role.inverse());
                inbox.extend(sent.filter(|&filler| !self.marks.contains(filler)));
            }
            if let Target::Draft(target) = link.target {
                self.drafts[target].predecessors.push((id, role));
            }
        }
        self.drafts[id].inbox = inbox;
    }
}
