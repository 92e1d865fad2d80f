//! The check accounts for every clause: it notices whatever is dropped from a good rule set, or weakened in it.

use absorb_absorption::{Certificate, Clause, Conditions, Flaw, Repertoire, Rewriter, Terminology, check};
use absorb_kb::syntax::Ontology;
use absorb_kb::{AxiomId, Concept, Equivalence, Inclusion, KnowledgeBase, Options, Reading, Role, RuleSet};

const R: Role = Role(4);

#[derive(Clone)]
struct Absorbed {
    kb: KnowledgeBase,
    clauses: Vec<Clause>,
    set: RuleSet,
    certificate: Certificate,
}

impl Absorbed {
    fn check(mut self) -> Result<(), Flaw> {
        check(&mut self.kb, &self.clauses, &self.set, &self.certificate)
    }
}

/// Triggers on as much of each condition as can be.
fn absorb_greedily(rewriter: &mut Rewriter<'_>, clause: &Clause) {
    let mut kept = clause.conditions(rewriter.concepts);
    let mut guards: Conditions = kept.iter().map(|&condition| rewriter.relax(condition)).collect();
    kept.retain(|condition| !guards.contains(condition));
    guards.retain(|guard| *guard != Concept::TOP);
    let head = !rewriter.concepts.and(kept);
    let (head, triggers) = (rewriter.name_nested_unions(head), rewriter.triggers(&guards));
    rewriter.add(triggers, head);
}

/// Axioms that call for markers, guards, named unions, a kept definition and a synonym.
fn absorbed() -> Absorbed {
    let mut ontology = Ontology::default();
    ontology.vocabulary.object_properties.intern("r");
    let [a, b, c, d, e, defined, synonym]: [Concept; 7] =
        std::array::from_fn(|n| Concept::class(ontology.vocabulary.classes.intern(&format!("C{n}"))));
    let mut kb = KnowledgeBase::new(&ontology);
    let concepts = &mut kb.concepts;
    let (either, horn, only) = (concepts.or([a, b]), concepts.or([!c, d]), concepts.all(R, e));
    let (some, two) = (concepts.some(R, either), concepts.at_least(2, R, c));
    let (body, nested) = (concepts.and([d, only]), concepts.all(R, horn));
    let inclusions = [
        (synonym, concepts.some(R, b)),
        (concepts.and([some, c, d]), e),
        (either, concepts.and([horn, nested])),
        (concepts.and([two, defined]), b),
    ];
    kb.inclusions =
        (0..).zip(inclusions).map(|(n, (sub, sup))| Inclusion { sub, sup, origin: AxiomId(n) }).collect();
    kb.equivalences.push(Equivalence { left: defined, right: body, origin: AxiomId(4) });
    kb.equivalences.push(Equivalence { left: a, right: synonym, origin: AxiomId(5) });
    let repertoire = Repertoire { nested_unions: true, ..Repertoire::default() };
    let Terminology { clauses, synonyms, .. } = Terminology::new(&mut kb, Options::default(), repertoire);
    let mut rewriter = Rewriter::new(&mut kb.concepts, repertoire, &[(defined, Reading::Defined)]);
    rewriter.define(defined, body);
    for clause in &clauses {
        rewriter.clause(|rewriter| {
            if !clause.from_equivalence {
                absorb_greedily(rewriter, clause);
            }
        });
    }
    let (set, certificate) = rewriter.finish(&synonyms);
    Absorbed { kb, clauses, set, certificate }
}

#[test]
fn a_faithful_rule_set_passes() {
    assert_eq!(absorbed().check(), Ok(()));
}

#[test]
fn any_dropped_clause_is_caught() {
    let good = absorbed();
    for position in 0..good.clauses.len() {
        let mut bad = good.clone();
        let origin = bad.clauses.remove(position).origin;
        bad.certificate.clause_rules.remove(position);
        assert_eq!(bad.check(), Err(Flaw::Dropped(origin)));
    }
}

#[test]
fn any_weakened_clause_is_caught() {
    let good = absorbed();
    for position in 0..good.clauses.len() {
        let mut bad = good.clone();
        let (escape, clause) = (bad.kb.concepts.fresh_name(), &mut bad.clauses[position]);
        clause.sup = bad.kb.concepts.or([clause.sup, escape]);
        assert_eq!(bad.check(), Err(Flaw::Dropped(good.clauses[position].origin)));
    }
}

#[test]
fn any_dropped_or_weakened_rule_is_caught() {
    let good = absorbed();
    assert!(good.set.rules.len() > 10);
    for position in 0..good.set.rules.len() {
        let [mut dropped, mut wider, mut rarer] = [(); 3].map(|()| good.clone());
        dropped.set.rules[position].head = Concept::TOP;
        let escape = wider.kb.concepts.fresh_name();
        wider.set.rules[position].head = wider.kb.concepts.or([good.set.rules[position].head, escape]);
        rarer.set.rules[position].triggers.push(rarer.kb.concepts.fresh_name());
        for bad in [dropped, wider, rarer] {
            let rule = &good.set.rules[position];
            assert!(matches!(bad.check(), Err(Flaw::Weakened(_) | Flaw::Lemma(..))), "{rule:?}");
        }
    }
}

#[test]
fn a_dropped_definition_and_a_false_candidate_marker_are_caught() {
    let [mut dropped, mut marked] = [(); 2].map(|()| absorbed());
    dropped.set.definitions.clear();
    assert!(dropped.check().is_err());
    let (name, stray) = (marked.set.definitions[0].name, marked.kb.concepts.fresh_name());
    marked.set.definitions[0].candidate_marker = Some(stray);
    assert_eq!(marked.check(), Err(Flaw::Lemma(name, stray)));
}

#[test]
fn a_false_synonym_is_caught() {
    let mut bad = absorbed();
    let tie = &mut bad.certificate.synonyms[0];
    tie.rules.end -= 1;
    let flaw = Flaw::Lemma(tie.sub, tie.sup);
    assert_eq!(bad.check(), Err(flaw));
}
