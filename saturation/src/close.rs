//! The rules that work inside one label, and passing the new concepts on.

use absorb_kb::{Concept, IndividualId, Interrupt};
use absorb_program::{Forall, Op, Program, Watch};
use smallvec::SmallVec;

use crate::Saturator;
use crate::draft::Target;

impl Saturator<'_> {
    /// Takes in a draft's inbox and applies every rule that it enables.
    pub(crate) fn close(&mut self, id: usize) -> Result<(), Interrupt> {
        if self.drafts[id].is_clashed {
            self.drafts[id].inbox.clear();
            self.drafts[id].awaits_closing = false;
            return Ok(());
        }
        self.load(id);
        let draft = &self.drafts[id];
        let (old_concepts, old_foralls) = (draft.concepts.len(), draft.foralls.len());
        let old_restrictions = draft.restrictions.len();
        let mut acted = old_restrictions;
        let mut reflected = old_foralls;
        while !self.drafts[id].inbox.is_empty() && !self.drafts[id].is_clashed {
            self.derive(id);
            if self.drafts[id].is_clashed {
                break;
            }
            self.propagate_units(id);
            self.reflect(id, reflected, acted);
            reflected = self.drafts[id].foralls.len();
            // Successors are made last, when their cores are as full as they can be.
            while self.drafts[id].inbox.is_empty() && acted < self.drafts[id].restrictions.len() {
                let end = self.drafts[id].restrictions.len();
                self.act(id, acted..end)?;
                acted = end;
            }
        }
        self.drafts[id].awaits_closing = false;
        if self.drafts[id].is_clashed {
            self.pass_on_clash(id);
        } else {
            self.pass_on(id, old_concepts, old_foralls, old_restrictions);
        }
        Ok(())
    }

    /// Unfolding: `C` and `C ⊑ D` give `D`. Conjunctive rules: `T1, …, Tn` and `T1 ⊓ … ⊓ Tn ⊑ D` give `D`.
    /// Clash: `C` and `¬C` give `⊥`.
    fn derive(&mut self, id: usize) {
        let (program, graph) = (self.program, self.graph);
        let (draft, marks) = (&mut self.drafts[id], &mut self.marks);
        let base_size = draft.base.map_or(0, |base| graph.node(base).size as usize);
        while let Some(concept) = draft.inbox.pop() {
            if !marks.insert(concept) {
                continue;
            }
            draft.concepts.push(concept);
            if concept == Concept::BOTTOM || marks.contains(!concept) {
                draft.is_clashed = true;
                return;
            }
            draft.inbox.extend(program.implied(concept).iter().filter(|&&implied| !marks.contains(implied)));
            let watches = program.watches(concept);
            let fires =
                |watch: &&Watch| program.further_triggers(watch).iter().all(|&other| marks.contains(other));
            if Program::is_popular(watches, base_size + draft.concepts.len()) {
                for &partner in
                    graph.layers(draft.base).flat_map(|layer| &layer.concepts).chain(&draft.concepts)
                {
                    let matched = Program::watches_with(watches, partner).iter().filter(fires);
                    draft.inbox.extend(matched.map(|watch| watch.head));
                }
            } else {
                let matched = watches.iter().filter(|watch| marks.contains(watch.partner)).filter(fires);
                draft.inbox.extend(matched.map(|watch| watch.head));
            }
            match program.op(concept) {
                Op::Inert => {}
                Op::Or => draft.open.push(concept),
                Op::Forall(forall) => {
                    draft.foralls.push(forall);
                    if program.reaches_successors(forall) {
                        draft.downward.push(forall);
                        draft.counted_links_are_stale |= program.crosses_countable(forall);
                    }
                }
                _ => draft.restrictions.push(concept),
            }
        }
    }

    /// Unit propagation: `C1 ⊔ … ⊔ Cn` and all but one `¬Ci` give the remaining `Ci`.
    fn propagate_units(&mut self, id: usize) {
        let (draft, marks) = (&mut self.drafts[id], &self.marks);
        draft.open.retain(|&disjunction| {
            let disjuncts = self.program.disjuncts(disjunction);
            if disjuncts.iter().any(|&disjunct| marks.contains(disjunct)) {
                return false;
            }
            let mut possible = disjuncts.iter().filter(|&&disjunct| !marks.contains(!disjunct));
            let (first, second) = (possible.next(), possible.next());
            if second.is_none() {
                draft.inbox.push(first.copied().unwrap_or(Concept::BOTTOM));
            }
            second.is_some()
        });
    }

    /// Loops: `∃r.Self` and `∀r.C` or `∀r⁻.C` give `C`.
    fn reflect(&mut self, id: usize, old_foralls: usize, old_restrictions: usize) {
        let program = self.program;
        if !program.traits.has_loops {
            return;
        }
        let (this, draft) = (Target::Draft(id), &self.drafts[id]);
        let mut fillers = Vec::new();
        for concept in self.restrictions(this) {
            let Op::Loop(role) = program.op(concept) else { continue };
            let crosses =
                |step: &&Forall| program.crosses(**step, role) || program.crosses(**step, role.inverse());
            if draft.restrictions[old_restrictions..].contains(&concept) {
                fillers.extend(self.foralls(this).flatten().filter(crosses).map(|step| step.filler));
            } else {
                fillers.extend(draft.foralls[old_foralls..].iter().filter(crosses).map(|step| step.filler));
            }
        }
        self.drafts[id].inbox.extend(fillers.into_iter().filter(|&filler| !self.marks.contains(filler)));
    }

    /// Acts on the new restrictions at `positions`.
    fn act(&mut self, id: usize, positions: std::ops::Range<usize>) -> Result<(), Interrupt> {
        let mut has_new_data = false;
        for position in positions {
            let concept = self.drafts[id].restrictions[position];
            match self.program.op(concept) {
                Op::AtLeast(_, role, _) if !self.program.is_countable(role) => self.link_plain(id, concept),
                Op::AtLeast(..) | Op::AtMost(..) => self.drafts[id].counted_links_are_stale = true,
                Op::Nominal(individual) => self.copy_individual(id, individual),
                Op::Data => has_new_data = true,
                _ => {}
            }
        }
        if has_new_data {
            let restrictions = self.restrictions(Target::Draft(id));
            let constraints: SmallVec<[_; 8]> =
                restrictions.filter_map(|c| self.program.data_constraint(c)).collect();
            if !self.program.data.is_satisfiable(&constraints)? {
                self.drafts[id].inbox.push(Concept::BOTTOM);
            }
        }
        Ok(())
    }

    /// Nominals: `{a}` gives all that is known of `a`.
    fn copy_individual(&mut self, id: usize, individual: IndividualId) {
        let source = self.individual_target(individual);
        if let Target::Draft(source) = source {
            if source == id {
                return;
            }
            self.drafts[source].copies.push(id);
        }
        let mut known: Vec<_> = self.label(source).filter(|&concept| !self.marks.contains(concept)).collect();
        known.extend(self.is_clashed(source).then_some(Concept::BOTTOM));
        self.drafts[id].inbox.extend(known);
    }

    pub(crate) fn is_clashed(&self, target: Target) -> bool {
        match target {
            Target::Draft(id) => self.drafts[id].is_clashed,
            Target::Published(id) => self.graph.node(id).is_clashed,
        }
    }

    /// Clashes go up: `∃r.C` with a clashed successor gives `⊥`.
    fn pass_on_clash(&mut self, id: usize) {
        let predecessors = std::mem::take(&mut self.drafts[id].predecessors).into_iter().map(|entry| entry.0);
        for other in predecessors.chain(std::mem::take(&mut self.drafts[id].copies)) {
            self.send(other, &[Concept::BOTTOM]);
        }
    }

    /// Universals go up: `∀r⁻.C` at an `r`-successor gives `C` at its predecessor.
    fn pass_on(&mut self, id: usize, old_concepts: usize, old_foralls: usize, old_restrictions: usize) {
        let program = self.program;
        let draft = &self.drafts[id];
        let has_upward = draft.foralls[old_foralls..].iter().any(|&step| program.reaches_predecessors(step));
        let affects_merging =
            draft.restrictions[old_restrictions..].iter().any(|&concept| match program.op(concept) {
                Op::AtLeast(_, role, _) => program.is_countable(role),
                op => matches!(op, Op::AtMost(..)),
            });
        if has_upward || affects_merging {
            let mut predecessors = std::mem::take(&mut self.drafts[id].predecessors);
            predecessors.sort_by_key(|entry| entry.1);
            for by_role in predecessors.chunk_by(|a, b| a.1 == b.1) {
                let (role, steps) = (by_role[0].1, &self.drafts[id].foralls[old_foralls..]);
                let fillers: SmallVec<[_; 32]> = program.fillers_across(steps, role.inverse()).collect();
                for &(predecessor, _) in by_role {
                    self.send(predecessor, &fillers);
                    if affects_merging && program.is_countable(role) {
                        self.drafts[predecessor].counted_links_are_stale = true;
                        self.schedule_relinking(predecessor);
                    }
                }
            }
            self.drafts[id].predecessors = predecessors;
        }
        if !self.drafts[id].copies.is_empty() {
            let known = self.drafts[id].concepts[old_concepts..].to_vec();
            (0..self.drafts[id].copies.len())
                .for_each(|position| self.send(self.drafts[id].copies[position], &known));
        }
        self.pass_along_assertions(id, old_foralls);
        let draft = &mut self.drafts[id];
        draft.is_started = true;
        if draft.counted_links_are_stale || draft.linked_downward < draft.downward.len() {
            self.schedule_relinking(id);
        }
    }
}
