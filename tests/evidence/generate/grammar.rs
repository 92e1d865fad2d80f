//! Weighted grammars over terms.
//!
//! A rule is `Name = 3* first | second ;` with optional weights. Deep in a term the first alternative
//! replaces any complex one, so it must not recurse. The rule `Ontology` lists what to make, as `Name fewest most`.
//! `$Name` is expanded once for each ontology, so that axioms can share a part.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use proptest::prelude::RngExt;
use proptest::strategy::{NewTree, Strategy};
use proptest::test_runner::{TestRng, TestRunner};

use super::Case;
use super::shrink::Shrinker;
use super::term::{Sort, Term};
use crate::oracle::planted::Plant;

const MAX_DEPTH: usize = 3;
const PLANTED_AXIOMS: RangeInclusive<usize> = 30..=200;

pub struct Grammar {
    /// Each alternative is listed as often as its weight says.
    rules: HashMap<String, Vec<Vec<Term>>>,
    plant: Option<Plant>,
}

/// The state of making one ontology.
struct Draw<'a> {
    random: &'a mut TestRng,
    shared: HashMap<String, Vec<Term>>,
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_set().entries(self.rules.keys()).finish()
    }
}

impl Grammar {
    /// A later rule replaces an earlier one of the same name.
    pub fn new(texts: &[&str]) -> Self {
        let mut rules = HashMap::new();
        for rule in texts.iter().flat_map(|text| text.split(';')).filter(|rule| !rule.trim().is_empty()) {
            let (name, alternatives) = rule.split_once('=').expect("a rule");
            let weighted = alternatives.split('|').flat_map(|alternative| {
                let (weight, terms) = alternative.split_once('*').unwrap_or(("1", alternative));
                vec![Term::parse_all(terms); weight.trim().parse().expect("a weight")]
            });
            rules.insert(name.trim().to_owned(), weighted.collect());
        }
        Self { rules, plant: None }
    }

    /// Keeps only axioms that are true in a random model of this kind.
    pub fn planted(self, plant: Plant) -> Self {
        Self { plant: Some(plant), ..self }
    }

    fn expand(&self, template: &Term, depth: usize, draw: &mut Draw, out: &mut Vec<Term>) {
        match template {
            Term::Call { name, sort, arguments } => {
                let mut expanded = Vec::new();
                arguments.iter().for_each(|argument| self.expand(argument, depth + 1, draw, &mut expanded));
                out.push(Term::Call { name, sort: *sort, arguments: expanded });
            }
            Term::Leaf(name) if name.starts_with('$') => {
                if !draw.shared.contains_key(name) {
                    let mut terms = Vec::new();
                    self.expand(&Term::Leaf(name[1..].into()), 1, draw, &mut terms);
                    draw.shared.insert(name.clone(), terms);
                }
                out.extend_from_slice(&draw.shared[name]);
            }
            Term::Leaf(name) => {
                let Some(alternatives) = self.rules.get(name) else { return out.push(template.clone()) };
                let nests =
                    |term: &Term| matches!(term, Term::Call { sort: Sort::Class | Sort::DataRange, .. });
                let mut chosen = &alternatives[draw.random.random_range(0..alternatives.len())];
                if depth >= MAX_DEPTH && chosen.iter().any(nests) {
                    chosen = &alternatives[0];
                }
                chosen.iter().for_each(|term| self.expand(term, depth, draw, out));
            }
        }
    }
}

impl Strategy for Grammar {
    type Tree = Shrinker;
    type Value = Case;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let mut case = Case { axioms: Vec::new(), seed: runner.rng().random(), plant: self.plant };
        let mut draw = Draw { random: runner.rng(), shared: HashMap::new() };
        for part in self.rules["Ontology"][0].chunks(3) {
            let [fewest, most] =
                [1, 2].map(|index| part[index].to_string().parse::<usize>().expect("a count"));
            for _ in 0..draw.random.random_range(fewest..=most) {
                self.expand(&part[0], 0, &mut draw, &mut case.axioms);
            }
        }
        if let Some(plant) = self.plant {
            let mut is_true = plant.true_axioms(&case.ontology(), case.seed).into_iter();
            case.axioms.retain(|_| is_true.next() == Some(true));
            case.axioms.truncate(draw.random.random_range(PLANTED_AXIOMS));
        }
        while let Some(&outside_dl) = case.violations().last() {
            case.axioms.remove(outside_dl);
        }
        Ok(Shrinker::new(case))
    }
}
