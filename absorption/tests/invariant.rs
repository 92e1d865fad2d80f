//! The checker refuses each kind of incomplete rule set, and accepts its repair.

use absorb_absorption::{Flaw, check_readings as check};
use absorb_kb::syntax::Ontology;
use absorb_kb::{Concept, Definition, KnowledgeBase, Role, Rule, RuleSet};

fn names<const N: usize>() -> (KnowledgeBase, [Concept; N]) {
    let mut kb = KnowledgeBase::new(&Ontology::default());
    let names = std::array::from_fn(|_| kb.concepts.fresh_name());
    (kb, names)
}

fn rule(triggers: &[Concept], head: Concept) -> Rule {
    Rule { triggers: triggers.into(), head }
}

#[test]
fn every_trigger_must_agree_and_not_just_one() {
    let (mut kb, [a, b, c, head]) = names();
    let rules = vec![rule(&[!a], head), rule(&[!b], head), rule(&[c, a, b], head)];
    let mut set = RuleSet { rules, negative_names: vec![a, b], ..RuleSet::default() };
    assert_eq!(check(&kb, &set), Err(Flaw::Trigger { rule: 2, trigger: a }));
    set.rules[2] = rule(&[c], kb.concepts.or([!a, !b, head]));
    assert_eq!(check(&kb, &set), Ok(()));
    let restriction = kb.concepts.some(Role(4), c);
    set.rules.push(rule(&[restriction], head));
    assert_eq!(check(&kb, &set), Err(Flaw::Trigger { rule: 3, trigger: restriction }));
}

#[test]
fn a_defined_name_has_one_acyclic_definition_and_no_rule() {
    let (mut kb, [a, b, c]) = names();
    let only_b = kb.concepts.all(Role(4), b);
    let defined = |name, body, candidate_marker| Definition { name, body, candidate_marker };
    let checked = |definitions: &[Definition], rules: &[Rule]| {
        check(
            &kb,
            &RuleSet { definitions: definitions.to_vec(), rules: rules.to_vec(), ..RuleSet::default() },
        )
    };
    let first = defined(a, only_b, Some(c));
    assert_eq!(checked(&[first, defined(b, !c, None)], &[rule(&[c], a)]), Ok(()));
    assert_eq!(checked(&[first, defined(b, !a, None)], &[]), Err(Flaw::Cycle));
    assert_eq!(checked(&[first, defined(a, c, None)], &[]), Err(Flaw::Ambiguous(a)));
    assert_eq!(checked(&[first, defined(c, b, None)], &[]), Err(Flaw::Marker(c)));
    assert_eq!(checked(&[first], &[rule(&[a], c)]), Err(Flaw::Trigger { rule: 0, trigger: a }));
}

#[test]
fn a_resolved_name_needs_its_resolvents_and_no_cycle() {
    let (mut kb, [a, b, c, d]) = names();
    let rules = vec![rule(&[a, b], c), rule(&[!a], d)];
    let mut set = RuleSet { rules, resolved_names: vec![a], ..RuleSet::default() };
    assert_eq!(check(&kb, &set), Err(Flaw::Resolvent(a)));
    set.rules.push(rule(&[b], kb.concepts.or([c, d])));
    assert_eq!(check(&kb, &set), Ok(()));
    let some_a = kb.concepts.some(Role(4), a);
    set.rules = vec![rule(&[a], !some_a), rule(&[!a], some_a)];
    assert_eq!(check(&kb, &set), Err(Flaw::Cycle));
}
