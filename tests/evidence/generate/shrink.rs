//! Shrinks a failing ontology until no axiom can go and no expression can get simpler.

use proptest::strategy::ValueTree;

use super::Case;
use super::term::{Sort, Term};

/// Constructors that take any number of arguments, with the fewest that they need.
const VARIADIC: [(&str, usize); 7] = [
    ("ObjectIntersectionOf", 2),
    ("ObjectUnionOf", 2),
    ("ObjectOneOf", 1),
    ("DataOneOf", 1),
    ("DisjointClasses", 2),
    ("DifferentIndividuals", 2),
    ("ObjectPropertyChain", 2),
];

pub struct Shrinker {
    current: Case,
    /// The steps from the smallest failing case that are still to be tried, the boldest last.
    untried: Vec<Case>,
}

impl Shrinker {
    pub fn new(current: Case) -> Self {
        Self { current, untried: Vec::new() }
    }
}

impl ValueTree for Shrinker {
    type Value = Case;

    fn current(&self) -> Case {
        self.current.clone()
    }

    /// The current case fails.
    fn simplify(&mut self) -> bool {
        let axioms = &self.current.axioms;
        let smaller = without_one(axioms).chain(with_one_simpler(axioms));
        let steps: Vec<_> = smaller.map(|axioms| Case { axioms, ..self.current }).collect();
        // Under all steps lies the failing case itself, which is left as the result.
        self.untried = std::iter::once(self.current.clone()).chain(steps.into_iter().rev()).collect();
        self.complicate()
    }

    /// The current case passes.
    fn complicate(&mut self) -> bool {
        while let Some(next) = self.untried.pop() {
            if next.violations().is_empty() {
                self.current = next;
                return !self.untried.is_empty();
            }
        }
        false
    }
}

fn without_one(terms: &[Term]) -> impl Iterator<Item = Vec<Term>> {
    (0..terms.len()).map(|gone| [&terms[..gone], &terms[gone + 1..]].concat())
}

fn with_one_simpler(terms: &[Term]) -> Vec<Vec<Term>> {
    let replacements =
        (0..terms.len()).flat_map(|at| simpler(&terms[at]).into_iter().map(move |new| (at, new)));
    replacements.map(|(at, new)| [&terms[..at], &[new], &terms[at + 1..]].concat()).collect()
}

fn simpler(term: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    if term.sort() == Sort::Class && !matches!(term, Term::Leaf(name) if name.starts_with("owl:")) {
        found.extend(["owl:Thing", "owl:Nothing"].map(|name| Term::Leaf(name.into())));
    }
    match term {
        Term::Leaf(text) => {
            let lower = text.parse::<u32>().ok().and_then(|number| number.checked_sub(1));
            found.extend(lower.map(|number| Term::Leaf(number.to_string())));
        }
        Term::Call { name, sort, arguments } => {
            found.extend(
                arguments.iter().filter(|part| *sort != Sort::Other && part.sort() == *sort).cloned(),
            );
            let is_long = VARIADIC.iter().any(|(known, fewest)| known == name && arguments.len() > *fewest);
            let changed = without_one(arguments).filter(|_| is_long).chain(with_one_simpler(arguments));
            found.extend(changed.map(|arguments| Term::Call { name, sort: *sort, arguments }));
        }
    }
    found
}
