//! The concepts that do nothing by themselves.
//!
//! Absorption turns `B ⊓ ∃r.A ⊑ C` into `A ⊑ ∀r⁻.F` and `B ⊓ F ⊑ C`. The marker `F`, like the automaton states
//! that carry it, only travels on and waits for `B`. It is *passive*: where it meets no partner, a label without it
//! stands for the same model. A state that also implies a class is as harmless where the label has that class.

use absorb_kb::{Concept, MultiMap, Role, Shape};
use petgraph::unionfind::UnionFind;

use crate::{Op, Program};

/// A concept that implies more than this is not worth following.
const MAX_CLOSURE: usize = 64;

/// The passive concepts that a universal can send.
#[derive(Default)]
pub struct PassiveConcepts {
    /// For each of them, its closure. Empty if there is none.
    closures: Option<MultiMap<Concept>>,
    /// For each passive member of a closure, its *family*: all that are joined to it by implications and steps.
    families: Vec<Option<u32>>,
    /// By family, the universal steps that send a member.
    steps: MultiMap<Concept>,
    /// By family, the others that have a trigger in one rule with it.
    rivals: MultiMap<u32>,
}

impl PassiveConcepts {
    /// `observed` are the concepts that something other than a rule looks for in labels.
    pub(crate) fn new(program: &Program, observed: impl Iterator<Item = Concept>) -> Self {
        let concepts = || (0..program.concepts.index_bound() as u32).map(Concept);
        let sent = concepts().filter_map(|concept| match program.op(concept) {
            Op::Forall(step) if program.reaches_successors(step) || program.reaches_predecessors(step) => {
                Some(step.filler)
            }
            _ => None,
        });
        let mut sent: Vec<_> = sent.filter(|&it| program.concepts.as_class(it).is_none()).collect();
        if !concepts()
            .any(|it| matches!(program.op(it), Op::Forall(step) if program.reaches_successors(step)))
        {
            return Self::default();
        }
        sent.sort_unstable();
        sent.dedup();
        let mut is_excluded = complements_in_use(program);
        observed.for_each(|concept| is_excluded[concept.index()] = true);
        let is_quiet = |concept: Concept| {
            !is_excluded[concept.index()]
                && program.concepts.as_class(concept.unsigned()).is_none()
                && concept.unsigned() != Concept::TOP
                && matches!(program.op(concept), Op::Inert | Op::Forall(_))
                && !program.is_qualifier(concept)
                && !program.is_qualifier(!concept)
                && has_plain_rules(program, concept)
        };
        let bound = is_excluded.len();
        let (mut pairs, mut kin, mut is_member) =
            (Vec::new(), UnionFind::<u32>::new(bound), vec![false; bound]);
        for concept in sent {
            for member in closure(program, concept, is_quiet).unwrap_or_default() {
                pairs.push((concept.0, member));
                is_member[member.index()] = is_quiet(member);
            }
        }
        let members = || concepts().filter(|it| is_member[it.index()]);
        let sent_by =
            |concept| if let Op::Forall(step) = program.op(concept) { Some(step.filler) } else { None };
        for member in members() {
            for next in
                program.implied(member).iter().chain(&sent_by(member)).filter(|it| is_member[it.index()])
            {
                kin.union(member.0, next.0);
            }
        }
        let families: Vec<_> = concepts().map(|it| is_member[it.index()].then(|| kin.find(it.0))).collect();
        let mut rivals = Vec::new();
        for member in members() {
            let triggers = |watch| program.further_triggers(watch).iter().chain([&watch.partner]);
            let others =
                program.watches(member).iter().flat_map(triggers).filter_map(|it| families[it.index()]);
            rivals.extend(others.map(|other| (kin.find(member.0), other)).filter(|pair| pair.0 != pair.1));
        }
        rivals.sort_unstable();
        rivals.dedup();
        let steps: Vec<_> =
            concepts().filter_map(|step| Some((families[sent_by(step)?.index()]?, step))).collect();
        Self {
            closures: (!pairs.is_empty()).then(|| MultiMap::new(bound, &pairs)),
            families,
            steps: MultiMap::new(bound, &steps),
            rivals: MultiMap::new(bound, &rivals),
        }
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.closures.is_none()
    }

    /// Whether `concept` is one of them.
    #[inline]
    pub fn contains(&self, concept: Concept) -> bool {
        !self.closure(concept).is_empty()
    }

    /// A passive concept and what it implies, down to the concepts that are not passive; nothing for any other
    /// concept.
    #[inline]
    pub fn closure(&self, concept: Concept) -> &[Concept] {
        self.closures.as_ref().map_or(&[], |closures| closures.get(concept.index()))
    }

    /// Whether `concept` is a passive member of a closure, and so may hold of an element whose label lacks it.
    #[inline]
    pub fn may_be_left_out(&self, concept: Concept) -> bool {
        self.families[concept.index()].is_some()
    }

    /// Whether `other` may come to be left out wherever `member` of a closure is.
    #[inline]
    pub fn are_kin(&self, member: Concept, other: Concept) -> bool {
        self.families[member.index()] == self.families[other.index()]
    }

    /// Whether a passive concept has any [`Self::rival_steps`].
    #[inline]
    pub fn has_rivals(&self, passive: Concept) -> bool {
        self.rival_steps(passive).next().is_some()
    }

    /// The universal steps that may lead to a trigger of the same rule as a passive concept may.
    #[inline]
    pub fn rival_steps(&self, passive: Concept) -> impl Iterator<Item = Concept> {
        let rivals =
            self.families[passive.index()].map_or(&[][..], |family| self.rivals.get(family as usize));
        rivals.iter().flat_map(|&rival| self.steps.get(rival as usize)).copied()
    }
}

impl Program {
    /// What the closure of a passive concept sends across an edge of `role`.
    #[inline]
    pub fn passive_fillers_across(&self, passive: Concept, role: Role) -> impl Iterator<Item = Concept> {
        self.passive.closure(passive).iter().filter_map(move |&member| match self.op(member) {
            Op::Forall(step) if self.crosses(step, role) => Some(step.filler),
            _ => None,
        })
    }
}

/// For each concept, whether its complement can be derived or is a disjunct.
fn complements_in_use(program: &Program) -> Vec<bool> {
    let mut is_used = vec![false; program.concepts.index_bound()];
    let mut note = |concept: Concept| is_used[(!concept).index()] = true;
    for concept in (0..program.concepts.index_bound() as u32).map(Concept) {
        program.implied(concept).iter().copied().for_each(&mut note);
        program.watches(concept).iter().for_each(|watch| note(watch.head));
        match program.op(concept) {
            Op::Or => program.disjuncts(concept).iter().copied().for_each(&mut note),
            Op::AtLeast(_, _, filler) => note(filler),
            Op::Forall(step) => note(step.filler),
            _ => {}
        }
    }
    let asserted = program.individuals.ids().flat_map(|id| program.individuals.concepts(id));
    asserted.chain(&program.domains).copied().for_each(note);
    is_used
}

/// Whether a concept and its partners in rules hold just where they are listed. The reading of a resolved name
/// looks at the other triggers of the rules on its complement.
fn has_plain_rules(program: &Program, concept: Concept) -> bool {
    let is_plain =
        |trigger: Concept| program.is_false_unless_listed(trigger) || program.op(trigger) == Op::Data;
    let is_read = concept.is_negated() && program.concepts.shape(!concept) == Shape::Name
        || program.concepts.shape(concept) == Shape::Name && !is_plain(concept);
    !is_read
        && program.watches(concept).iter().all(|watch| {
            is_plain(watch.partner) && program.further_triggers(watch).iter().all(|&it| is_plain(it))
        })
}

/// A quiet concept and all that it implies through quiet ones, if those are few.
fn closure(program: &Program, concept: Concept, is_quiet: impl Fn(Concept) -> bool) -> Option<Vec<Concept>> {
    let (mut members, mut done) = (is_quiet(concept).then(|| vec![concept])?, 0);
    while let Some(&member) = members.get(done) {
        let implied = if is_quiet(member) { program.implied(member) } else { &[] };
        if members.len() + implied.len() > MAX_CLOSURE {
            return None;
        }
        for &implied in implied {
            members.extend((!members.contains(&implied)).then_some(implied));
        }
        done += 1;
    }
    Some(members)
}
