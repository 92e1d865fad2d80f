//! The rules over numbered predicates, variables and values.

use absorb_datatypes::{BuiltIn, DataValue, DatatypeMap};
use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, Rule, Vocabulary};
use absorb_kb::{
    AxiomId, ClassId, DataBox, DataPropertyId, DataRangeId, IndividualId, MultiMap, ObjectPropertyId,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::implied::Implied;
use super::prepare::{is_relational, sorted};
use super::values::ValueTable;
use crate::inquiry::Inclusions;

/// What a fact is about. A class counts as a relation from each member to itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Predicate {
    Same,
    Different,
    Class(ClassExpr),
    Role(ObjectPropertyId),
    Data(DataPropertyId),
}

/// The numbers of the first predicates.
pub(super) const SAME: u32 = 0;
pub(super) const DIFFERENT: u32 = 1;
pub(super) const THING: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Variable(usize),
    Individual(IndividualId),
    Value(u32),
}

/// An atom that stands for facts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pattern {
    pub predicate: u32,
    pub terms: [Term; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    Different,
    Range(DataRangeId),
    BuiltIn(&'static BuiltIn),
}

/// An atom that is evaluated.
#[derive(Debug)]
pub(super) struct Condition {
    pub test: Test,
    /// Each term, and whether this is the atom that gives it its value.
    pub terms: Vec<(Term, bool)>,
}

#[derive(Debug)]
pub(super) struct Clause {
    /// The author's rule; none for an implied one.
    pub origin: Option<AxiomId>,
    /// By variable, whether it stands for a data value.
    pub is_value: Vec<bool>,
    pub body: Vec<Pattern>,
    /// The rest of the body. Each comes after those that bind its terms.
    pub conditions: Vec<Condition>,
    pub head: Vec<Pattern>,
    /// The rest of the head, which is false if one of these fails.
    pub demands: Vec<Condition>,
}

impl Clause {
    pub fn has_false_head(&self) -> bool {
        self.head.is_empty() && self.demands.is_empty()
    }
}

/// All that is fixed about the rules of an ontology.
pub(super) struct Program {
    pub predicates: IndexSet<Predicate, FxBuildHasher>,
    /// The author's rules come first.
    pub clauses: Vec<Clause>,
    /// By predicate: each clause that has it in its body, with the position there.
    pub triggers: MultiMap<(u32, u32)>,
    /// By predicate, whether a clause has it.
    pub is_used: Vec<bool>,
    /// By individual.
    pub is_named: Vec<bool>,
    pub ranges: DatatypeMap,
    /// The role inclusions that bear on the predicates.
    pub inclusions: Inclusions,
    /// How many of the author's rules can compute a value.
    pub computing_rules: u32,
}

impl Program {
    /// `rules` are prepared, and `axioms` are all that is inside OWL 2 DL.
    pub fn new(
        rules: &[(AxiomId, Rule)],
        axioms: &[&Axiom],
        names: &Vocabulary,
        values: &mut ValueTable,
    ) -> Self {
        let predicates =
            IndexSet::from_iter([Predicate::Same, Predicate::Different, Predicate::Class(ClassExpr::THING)]);
        let mut compiler =
            Compiler { predicates, data: DataBox::new(names.data_properties.len()), names, values };
        let mut clauses: Vec<_> = rules.iter().map(|(id, rule)| compiler.clause(Some(*id), rule)).collect();
        let computes =
            |clause: &&Clause| clause.conditions.iter().flat_map(|it| &it.terms).any(|term| term.1);
        let computing_rules = clauses.iter().filter(computes).count() as u32;

        let prepared: Vec<_> = rules.iter().map(|(_, rule)| Axiom::Rule(rule.clone().into())).collect();
        let mut implied = Implied::default();
        axioms.iter().copied().chain(&prepared).for_each(|axiom| implied.axiom(axiom));
        // A question may name a value, which must not become known for that.
        implied.rules.retain(|rule| {
            rule.head.iter().flat_map(Atom::arguments).all(|argument| match *argument {
                Argument::Literal(literal) => {
                    compiler.values.find(&DataValue::of(names, literal)).is_some_and(|(_, is_known)| is_known)
                }
                _ => true,
            })
        });
        let implied = implied.rules.iter().map(|rule| compiler.clause(None, rule)).collect();
        clauses.extend(useful(implied, &clauses, &compiler.predicates));

        let Compiler { predicates, mut data, .. } = compiler;
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(datatype, range) = axiom {
                let range = data.intern(range.clone());
                data.definitions.push((*datatype, range));
            }
        }
        let (mut is_used, mut triggers) = (vec![false; predicates.len()], Vec::new());
        for (number, clause) in (0..).zip(&clauses) {
            clause.body.iter().chain(&clause.head).for_each(|it| is_used[it.predicate as usize] = true);
            triggers.extend((0..).zip(&clause.body).map(|(position, it)| (it.predicate, (number, position))));
        }
        let properties = predicates.iter().zip(&is_used).filter_map(|entry| match entry {
            (Predicate::Role(property), true) => Some(*property),
            _ => None,
        });
        let inclusions = Inclusions::of_roles(names.object_properties.len(), axioms.iter().copied());
        Self {
            inclusions: inclusions.bearing_on(properties.collect()),
            triggers: MultiMap::new(predicates.len(), &triggers),
            is_named: names.individuals.ids().map(|individual| !names.is_anonymous(individual)).collect(),
            ranges: DatatypeMap::new(names, &data),
            predicates,
            clauses,
            is_used,
            computing_rules,
        }
    }

    /// The predicates that a clause has, with their numbers.
    pub fn used_predicates(&self) -> impl Iterator<Item = (u32, &Predicate)> {
        (0..).zip(&self.predicates).filter(|&(number, _)| self.is_used[number as usize])
    }

    /// The number of `predicate`, if a clause has it.
    pub fn number_of(&self, predicate: &Predicate) -> Option<u32> {
        self.predicates
            .get_index_of(predicate)
            .filter(|&number| self.is_used[number])
            .map(|number| number as u32)
    }

    /// The class by which the checker is asked about a predicate. Its id is beyond any that a plan makes.
    pub fn probe(predicate: u32) -> ClassId {
        ClassId(u32::MAX - predicate)
    }
}

/// The `implied` clauses that can lead to the body of a rule. The engines tell which classes are certain, so a
/// clause that gives a class name must also be reached from the head of a rule.
fn useful(
    implied: Vec<Clause>,
    rules: &[Clause],
    predicates: &IndexSet<Predicate, FxBuildHasher>,
) -> Vec<Clause> {
    let reach = |start: Vec<u32>, steps: Vec<(u32, u32)>| {
        let (steps, mut open) = (MultiMap::new(predicates.len(), &steps), start);
        let mut is_reached = vec![false; predicates.len()];
        while let Some(next) = open.pop() {
            if !std::mem::replace(&mut is_reached[next as usize], true) {
                open.extend(steps.get(next as usize));
            }
        }
        is_reached
    };
    let steps = |clauses: &[Clause]| -> Vec<(u32, u32)> {
        clauses
            .iter()
            .flat_map(|it| it.body.iter().map(|atom| (atom.predicate, it.head[0].predicate)))
            .collect()
    };
    let heads = rules.iter().flat_map(|rule| &rule.head).map(|atom| atom.predicate);
    let is_derived = reach(heads.collect(), steps(&implied));
    let mut kept = implied;
    kept.retain(|clause| {
        clause.body.iter().any(|atom| is_derived[atom.predicate as usize])
            || !matches!(predicates[clause.head[0].predicate as usize], Predicate::Class(ClassExpr::Class(_)))
    });
    kept.retain(|clause| clause.head[0].predicate != THING);
    let bodies = rules.iter().flat_map(|rule| &rule.body).map(|atom| atom.predicate);
    let is_wanted = reach(bodies.collect(), steps(&kept).into_iter().map(|(from, to)| (to, from)).collect());
    kept.retain(|clause| is_wanted[clause.head[0].predicate as usize]);
    kept
}

struct Compiler<'a> {
    predicates: IndexSet<Predicate, FxBuildHasher>,
    /// Only its ranges and definitions are used.
    data: DataBox,
    names: &'a Vocabulary,
    values: &'a mut ValueTable,
}

/// The variables of a rule so far, each with whether it stands for a data value.
type Variables<'r> = IndexSet<(&'r Argument, bool), FxBuildHasher>;

impl Compiler<'_> {
    fn clause(&mut self, origin: Option<AxiomId>, rule: &Rule) -> Clause {
        let mut variables = Variables::default();
        let (mut body, mut conditions, mut head, mut demands) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for atom in &rule.body {
            match is_relational(atom) {
                true => body.push(self.pattern(atom, &mut variables)),
                false => conditions.push(self.condition(atom, &mut variables)),
            }
        }
        let bound = variables.len();
        for atom in &rule.head {
            match atom {
                Atom::DataRange(..) | Atom::BuiltIn(..) => demands.push(self.condition(atom, &mut variables)),
                _ => head.push(self.pattern(atom, &mut variables)),
            }
        }
        debug_assert_eq!(variables.len(), bound, "the body binds every variable");
        Clause {
            origin,
            is_value: variables.iter().map(|it| it.1).collect(),
            body,
            conditions,
            head,
            demands,
        }
    }

    fn terms<'r>(&mut self, atom: &'r Atom, variables: &mut Variables<'r>) -> Vec<Term> {
        let term = |(argument, is_value): (&'r Argument, bool)| match *argument {
            Argument::Variable(_) => Term::Variable(variables.insert_full((argument, is_value)).0),
            Argument::Individual(individual) => Term::Individual(individual),
            Argument::Literal(literal) => Term::Value(self.values.intern(DataValue::of(self.names, literal))),
        };
        sorted(atom).map(term).collect()
    }

    fn pattern<'r>(&mut self, atom: &'r Atom, variables: &mut Variables<'r>) -> Pattern {
        let mut terms = self.terms(atom, variables);
        let predicate = match atom {
            Atom::Class(class, _) => Predicate::Class(class.clone()),
            Atom::ObjectProperty(role, ..) => {
                if role.is_inverse() {
                    terms.reverse();
                }
                Predicate::Role(role.property())
            }
            Atom::DataProperty(property, ..) => Predicate::Data(*property),
            Atom::SameIndividual(..) => Predicate::Same,
            Atom::DifferentIndividuals(..) => Predicate::Different,
            Atom::DataRange(..) | Atom::BuiltIn(..) => unreachable!("these are conditions"),
        };
        let predicate = self.predicates.insert_full(predicate).0 as u32;
        Pattern { predicate, terms: [terms[0], terms[terms.len() - 1]] }
    }

    fn condition<'r>(&mut self, atom: &'r Atom, variables: &mut Variables<'r>) -> Condition {
        let bound = variables.len();
        let terms = self.terms(atom, variables).into_iter();
        let test = match atom {
            Atom::DataRange(range, _) => Test::Range(self.data.intern(range.clone())),
            Atom::BuiltIn(iri, _) => Test::BuiltIn(BuiltIn::from_iri(iri).expect("the rule was prepared")),
            _ => Test::Different,
        };
        let is_new = |term| matches!(term, Term::Variable(number) if number >= bound);
        Condition { test, terms: terms.map(|term| (term, is_new(term))).collect() }
    }
}
