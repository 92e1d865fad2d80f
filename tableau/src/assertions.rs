//! The individuals as level 0 of the graph, and the consistency test.

use std::mem::swap;
use std::sync::PoisonError;

use absorb_kb::{IndividualId, Interrupt};
use absorb_saturation::NominalMask;

use crate::agenda::Agenda;
use crate::fact::{Fact, NodeId, Reason, Reasons};
use crate::node::Node;
use crate::tableau::{Step, Stop};
use crate::{AboxModel, Context, Tableau};

/// Level 0 of a tableau.
#[derive(Default)]
pub(crate) struct Base {
    nodes: Vec<Node>,
    count: usize,
    individual_nodes: Vec<Option<NodeId>>,
    facts: Vec<Fact>,
    reasons: Reasons,
    agenda: Agenda,
}

impl<'a> Tableau<'a> {
    /// A model of the ontology, or `None` if it is inconsistent. A saturation must have its individuals.
    pub fn find_abox_model(context: Context<'a>) -> Result<Option<AboxModel>, Interrupt> {
        let mut tableau = Self::new(context);
        let start = tableau.load_assertions();
        if start.is_ok() {
            tableau.open_level(None);
            // A domain is never empty. An individual that the saturation finished shows that as well.
            if context.program.individuals.count() == 0 {
                tableau.create_node(None, None);
            }
        }
        if !tableau.search(start)? {
            return Ok(None);
        }
        tableau.cache_model();
        let model = tableau.abox_model();
        tableau.retire_base(&model);
        Ok(Some(model))
    }

    /// A tableau with the individuals, which stay as `model` has them until a test disturbs them.
    pub fn with_individuals(context: Context<'a>, model: &'a AboxModel) -> Result<Self, Interrupt> {
        let mut tableau = Self::new(context);
        let spare = model.spare_bases.lock().unwrap_or_else(PoisonError::into_inner).pop();
        match spare {
            Some(mut base) => tableau.swap_base(&mut base),
            None => match tableau.load_assertions() {
                Err(Stop::Interrupted(interrupt)) => return Err(*interrupt),
                loaded => loaded.expect("assertions that have a model load without a clash"),
            },
        }
        tableau.fall_dormant(model);
        Ok(tableau)
    }

    /// Leaves level 0 to the next tableau for `model`.
    pub(crate) fn retire_base(&mut self, model: &AboxModel) {
        self.backtrack(0);
        let mut base = Base::default();
        self.swap_base(&mut base);
        model.spare_bases.lock().unwrap_or_else(PoisonError::into_inner).push(base);
    }

    fn swap_base(&mut self, base: &mut Base) {
        swap(&mut self.nodes, &mut base.nodes);
        swap(&mut self.base_count, &mut base.count);
        swap(&mut self.individual_nodes, &mut base.individual_nodes);
        swap(&mut self.facts, &mut base.facts);
        swap(&mut self.reasons, &mut base.reasons);
        swap(&mut self.agenda, &mut base.agenda);
        (self.node_count, self.propagated) = (self.base_count, self.facts.len());
    }
    /// Loads the individuals that the saturation left open, and draws what needs no choice and no new node.
    /// All are loaded if a nominal can reach them, or if a class may hold where no label lists it.
    fn load_assertions(&mut self) -> Step {
        let (program, saturation) = (self.program, self.context.saturation);
        let individuals = &program.individuals;
        let saturated = |individual: IndividualId| {
            saturation.and_then(|graph| Some((graph, graph.individual(individual)?)))
        };
        let is_open = |individual: IndividualId| {
            saturated(individual)
                .is_none_or(|(graph, node)| !graph.node(node).status.is_finished(NominalMask::default()))
        };
        let loads_all = program.traits.rules_have_nominals
            || !program.unlisted_classes.is_empty()
            || program.traits.has_nominals && individuals.ids().any(is_open);
        self.individual_nodes = vec![None; individuals.count()];
        for individual in individuals.ids().filter(|&individual| loads_all || is_open(individual)) {
            let node = self.create_node(None, None);
            self.individual_nodes[individual.index()] = Some(node);
            let known = saturated(individual).into_iter().flat_map(|(graph, node)| graph.label(node));
            let asserted = individuals.concepts(individual).iter().copied();
            for concept in [individuals.nominal(individual)].into_iter().chain(known).chain(asserted) {
                self.add(node, concept, Reason::GIVEN)?;
            }
        }
        self.base_count = self.node_count;
        for individual in individuals.ids() {
            let Some(from) = self.individual_nodes[individual.index()] else { continue };
            for repeated in individuals.edges(individual).chunk_by(|a, b| a == b) {
                let (role, other) = repeated[0];
                if let Some(to) = self.individual_nodes[other.index()].filter(|_| !role.is_inverse()) {
                    self.push_edge(from, role, to, Reason::GIVEN);
                }
            }
        }
        for group in &individuals.different {
            let members: Vec<_> =
                group.iter().filter_map(|member| self.individual_nodes[member.index()]).collect();
            self.add_group(members, Reason::GIVEN);
        }
        self.settle()?;
        self.undo.clear();
        Ok(())
    }
}
