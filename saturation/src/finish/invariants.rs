//! What must hold of every live draft when no rule applies any more.

use absorb_kb::Concept;

use super::ClosedRound;
use crate::round::{Demand, DraftId, LoadedLabel, Target};

/// Panics if a rule still applies to the draft.
pub(super) fn assert_closed(closed: ClosedRound, label: &mut LoadedLabel, id: DraftId) {
    let (round, program, this) = (closed.round, closed.round.program, Target::Draft(id));
    let draft = &round[id];
    label.load(round, id);
    let holds = |concept: &Concept| label.contains(*concept);
    assert!(
        draft.inbox.is_empty() && !draft.has_stale_links() && !draft.has_unadopted_links,
        "work on a draft was not scheduled"
    );
    assert!(draft.core.iter().all(holds), "a label has its core");
    for &concept in &draft.layer.concepts {
        assert!(!holds(&!concept), "a live label has no clash");
        assert!(program.implied(concept).iter().all(holds), "a label has what its members imply");
    }
    assert!(
        !draft.open.iter().any(|&open| program.disjuncts(open).iter().any(holds)),
        "a disjunction is met"
    );
    let plain = draft
        .plain_links
        .iter()
        .filter_map(|link| Demand::of(program, link.restriction).map(|demand| (demand.role, link.target)));
    let counted = draft.counted_links.iter().flatten();
    let counted = counted.flat_map(|link| link.roles.iter().map(|&role| (role, link.target)));
    let edges = closed.edges(id, |_| true).map(|(role, to)| (role, Target::Draft(to)));
    for (role, target) in plain.chain(counted).chain(edges) {
        assert!(!round.is_clashed(target), "a clash reaches the predecessors");
        assert!(holds(&program.domain(role)) || round[id].individual.is_none(), "an edge brings its domain");
        assert!(
            round.sent_across(target, role.inverse()).all(|it| holds(&it)),
            "neighbours' universals hold"
        );
    }
    let inherited = round.graph.plain_links(draft.base);
    for demand in round.demands(this).filter(|demand| !program.is_countable(demand.role)) {
        let is_own = draft.plain_links.binary_search_by_key(&demand.restriction, |it| it.restriction).is_ok();
        let is_inherited = inherited.binary_search_by_key(&demand.restriction, |it| it.restriction).is_ok();
        assert!(is_own || is_inherited, "each restriction has a link");
    }
}
