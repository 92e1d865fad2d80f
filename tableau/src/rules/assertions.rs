//! The assertions, as level 0 of the graph.

use absorb_kb::IndividualId;
use absorb_saturation::NominalMask;
use rustc_hash::FxHashSet;

use crate::graph::{CompletionGraph, Reason};
use crate::reuse::Context;
use crate::stop::Applied;

/// Loads the individuals that the saturation left open. All are loaded if a nominal can reach them, or if a
/// class may hold where no label lists it.
pub(crate) fn load(graph: &mut CompletionGraph, context: Context) -> Applied {
    let (program, individuals) = (context.program, &context.program.individuals);
    let saturated = |individual: IndividualId| {
        context.saturation.and_then(|saturation| Some((saturation, saturation.individual(individual)?)))
    };
    let is_open = |individual: IndividualId| {
        saturated(individual).is_none_or(|(saturation, node)| {
            !saturation.node(node).status.is_finished(NominalMask::default())
        })
    };
    let loads_all = program.traits.rules_have_nominals
        || !program.unlisted_classes.is_empty()
        || program.traits.has_nominals && individuals.ids().any(is_open);
    let leader = |individual| context.saturation.map_or(individual, |it| it.representative(individual));
    let (leaders, equals): (Vec<_>, Vec<_>) = individuals.ids().partition(|&it| leader(it) == it);
    for &individual in leaders.iter().filter(|&&individual| loads_all || is_open(individual)) {
        let node = graph.create_individual(individual)?;
        let known = saturated(individual).into_iter().flat_map(|(saturation, node)| saturation.label(node));
        for concept in known.chain(individuals.concepts(individual).iter().copied()) {
            graph.add(node, concept, Reason::GIVEN)?;
        }
    }
    equals.into_iter().for_each(|individual| graph.share_node(individual, leader(individual)));
    for individual in leaders {
        let Some(from) = graph.individual_node(individual) else { continue };
        let mut edges = match context.saturation {
            Some(saturation) => saturation.edges(program, individual),
            None => individuals.edges(individual).to_vec(),
        };
        edges.dedup();
        for (role, other) in edges.into_iter().filter(|edge| !edge.0.is_inverse()) {
            if let Some(to) = graph.individual_node(other) {
                graph.push_edge(from, role, to, Reason::GIVEN);
            }
        }
    }
    for group in &individuals.different {
        let members: Vec<_> = group.iter().filter_map(|&member| graph.individual_node(member)).collect();
        debug_assert!(members.iter().collect::<FxHashSet<_>>().len() == members.len(), "a clash was missed");
        graph.add_group(members, Reason::GIVEN);
    }
    Ok(())
}
