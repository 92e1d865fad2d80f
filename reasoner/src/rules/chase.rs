//! Semi-naive evaluation of the clauses over some facts.
//!
//! The facts at the start are joined once. Each later fact is then joined with those before it, so that no match is
//! found twice. A join always goes on with the atom that has the fewest candidates.

use absorb_datatypes::{Calculator, Evaluation};
use absorb_kb::{Control, Interrupt};
use smallvec::SmallVec;

use super::facts::{Fact, Facts};
use super::program::{Clause, Condition, DIFFERENT, Pattern, Predicate, Program, Term, Test};
use super::values::ValueTable;

/// A chase stops for the engines once the values made by recursion have doubled and grown by this many: the
/// recursion may rest on a choice, or end in a clash.
const LEAST_RECURSION: usize = 64;

/// A rule with an individual or value for each variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub clause: u32,
    pub binding: SmallVec<[u32; 4]>,
    pub has_false_head: bool,
}

impl Instance {
    /// A pattern of its clause, with the individuals as the rule names them.
    pub fn fact(&self, predicate: u32, terms: [Term; 2]) -> Fact {
        let end = |term| match term {
            Term::Variable(number) => self.binding[number],
            Term::Individual(individual) => individual.0,
            Term::Value(value) => value,
        };
        Fact { predicate, ends: terms.map(end) }
    }
}

/// What the facts are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basis {
    /// All that holds in one model, and so closed under the implied clauses.
    Model,
    /// Some of what holds in every model, closed under the role inclusions.
    Certain,
}

pub(super) struct Chase<'a> {
    pub program: &'a Program,
    pub facts: &'a mut Facts,
    pub values: &'a mut ValueTable,
    pub calculator: &'a mut Calculator,
    pub control: &'a Control,
    /// By clause, the matches so far.
    pub matches: &'a mut [u64],
    /// Is shown each instance of an author's rule whose head is not sure, with the facts before that is added. It says
    /// whether the instance is new. Only then is its head added.
    pub on_violation: &'a mut dyn FnMut(&Instance, &Facts) -> bool,
    pub reach: Reach,
}

/// How far a chase has come.
#[derive(Default)]
pub(super) struct Reach {
    /// Whether there has been a new instance. Until then, all facts are true of the basis.
    has_news: bool,
    /// The highest generation of a value that a model has revealed.
    generation: u32,
}

/// One join in progress.
struct Join<'a> {
    number: u32,
    clause: &'a Clause,
    binding: SmallVec<[Option<u32>; 8]>,
    /// The atoms that are not matched yet, each with the position before which its facts lie.
    open: SmallVec<[(&'a Pattern, u32); 8]>,
    /// By condition, whether it has been evaluated.
    is_met: SmallVec<[bool; 8]>,
}

impl<'a> Chase<'a> {
    /// Finds every violated instance among the facts at the start, and if it `follows_heads`, goes on from there.
    pub fn run(&mut self, basis: Basis, follows_heads: bool) -> Result<(), Interrupt> {
        let (program, start) = (self.program, self.facts.len());
        let pause = 2 * self.values.recursive_count() + LEAST_RECURSION;
        let is_role =
            |atom: &Pattern| matches!(program.predicates[atom.predicate as usize], Predicate::Role(_));
        for (number, clause) in (0..).zip(&program.clauses) {
            let is_closed = || basis == Basis::Model || clause.body.iter().chain(&clause.head).all(is_role);
            if clause.origin.is_some() || !is_closed() {
                self.extend(&mut Join::new(number, clause, |_| Some(start)))?;
            }
        }
        let mut next = start;
        while next < self.facts.len() {
            // A model stands only if the values that it reveals have all been followed.
            let may_stand = basis == Basis::Model && !self.reach.has_news;
            if !may_stand && (!follows_heads || self.values.recursive_count() >= pause) {
                break;
            }
            let fact = self.facts.get(next);
            let is_followed = basis == Basis::Certain || self.is_near_model(fact);
            for &(number, trigger) in
                program.triggers.get(fact.predicate as usize).iter().filter(|_| is_followed)
            {
                let (clause, trigger) = (&program.clauses[number as usize], trigger as usize);
                let bound = |atom| (atom != trigger).then_some(next + u32::from(atom > trigger));
                if clause.origin.is_some() || !may_stand {
                    self.descend(&mut Join::new(number, clause, bound), &clause.body[trigger], fact)?;
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// A recursion from a choice may be cut short by the axioms, so it is followed only twice as far as a model has
    /// taken it. All that the model has revealed is within that.
    fn is_near_model(&self, fact: Fact) -> bool {
        !matches!(self.program.predicates[fact.predicate as usize], Predicate::Data(_))
            || self.values.generation(fact.ends[1])
                <= 2 * self.reach.generation + self.program.computing_rules
    }

    fn value_of(&self, join: &Join, term: Term) -> Option<u32> {
        match term {
            Term::Variable(number) => join.binding[number],
            Term::Individual(individual) => Some(self.facts.leader(individual)),
            Term::Value(value) => Some(value),
        }
    }

    /// Goes on with `atom` matched to `fact`, if it fits.
    fn descend(&mut self, join: &mut Join<'a>, atom: &Pattern, fact: Fact) -> Result<(), Interrupt> {
        let before = join.binding.clone();
        let fits = atom.terms.into_iter().zip(fact.ends).all(|(term, end)| {
            match (self.value_of(join, term), term) {
                (None, Term::Variable(number)) => {
                    join.binding[number] = Some(end);
                    join.clause.is_value[number]
                        || join.clause.origin.is_none()
                        || self.program.is_named[end as usize]
                }
                (value, _) => value == Some(end),
            }
        });
        if fits {
            self.extend(join)?;
        }
        join.binding = before;
        Ok(())
    }

    /// Finds all ways to complete the join. It may leave variables bound.
    fn extend(&mut self, join: &mut Join<'a>) -> Result<(), Interrupt> {
        self.control.check()?;
        let was_met = join.is_met.clone();
        if self.meet_conditions(join)? {
            self.match_next_atom(join)?;
        }
        join.is_met = was_met;
        Ok(())
    }

    fn match_next_atom(&mut self, join: &mut Join<'a>) -> Result<(), Interrupt> {
        let candidates = join.open.iter().enumerate().map(|(place, &(atom, bound))| {
            let (list, count) = match atom.terms.map(|term| self.value_of(join, term)) {
                [Some(from), Some(to)] => {
                    let position = self.facts.position(Fact { predicate: atom.predicate, ends: [from, to] });
                    return (usize::from(position.is_some_and(|it| it < bound)), None, place);
                }
                ends => self.facts.lookup(atom.predicate, ends, bound),
            };
            (count, Some(list), place)
        });
        let Some((count, list, place)) = candidates.min() else { return self.conclude(join) };
        let entry = join.open.remove(place);
        for candidate in 0..count {
            match list {
                Some(list) => self.descend(join, entry.0, self.facts.listed(list, candidate))?,
                None => self.extend(join)?,
            }
        }
        join.open.insert(place, entry);
        Ok(())
    }

    /// Evaluates the conditions whose operands are bound. Those that compute wait for the whole match, so that a
    /// limit is reached only over values that belong together.
    fn meet_conditions(&mut self, join: &mut Join<'a>) -> Result<bool, Interrupt> {
        for (number, condition) in join.clause.conditions.iter().enumerate() {
            let is_ready = |&(term, is_result): &(Term, bool)| {
                if is_result { join.open.is_empty() } else { self.value_of(join, term).is_some() }
            };
            if !join.is_met[number] && condition.terms.iter().all(is_ready) {
                if self.evaluate(join, condition)? != Some(true) {
                    return Ok(false);
                }
                join.is_met[number] = true;
            }
        }
        Ok(true)
    }

    /// Whether `condition` holds, if that can be told. It binds its results.
    fn evaluate(&mut self, join: &mut Join<'a>, condition: &Condition) -> Result<Option<bool>, Interrupt> {
        let operand = |&(term, is_result): &(Term, bool)| self.value_of(join, term).filter(|_| !is_result);
        let operands: SmallVec<[_; 4]> = condition.terms.iter().map(operand).collect();
        let built_in = match (condition.test, &operands[..]) {
            (Test::Different, &[Some(one), Some(other)]) => {
                return Ok(Some(self.facts.is_sure(Fact { predicate: DIFFERENT, ends: [one, other] })));
            }
            (Test::Range(range), &[Some(value)]) => {
                return Ok(self.program.ranges.contains(range, self.values.get(value)));
            }
            (Test::BuiltIn(built_in), _) => built_in,
            _ => unreachable!("the operands of a condition are bound"),
        };
        let operands: SmallVec<[_; 4]> =
            operands.iter().map(|it| it.map(|value| self.values.get(value))).collect();
        let evaluation = self.calculator.evaluate(built_in, &operands)?;
        drop(operands);
        let results = match evaluation {
            Evaluation::Holds(results) => results,
            Evaluation::Fails => return Ok(Some(false)),
            Evaluation::Open => return Ok(None),
        };
        let variables = condition.terms.iter().filter_map(|term| match *term {
            (Term::Variable(number), true) => Some(number),
            _ => None,
        });
        // One variable may stand for several results.
        let agree = variables.zip(results).all(|(variable, result)| {
            let value = self.values.intern(result);
            *join.binding[variable].get_or_insert(value) == value
        });
        Ok(Some(agree))
    }

    fn conclude(&mut self, join: &mut Join<'a>) -> Result<(), Interrupt> {
        let (program, clause) = (self.program, join.clause);
        debug_assert!(join.is_met.iter().all(|&is_met| is_met));
        self.matches[join.number as usize] += 1;
        let mut has_false_head = clause.has_false_head();
        for demand in &clause.demands {
            has_false_head |= self.evaluate(join, demand)? == Some(false);
        }
        let binding =
            join.binding.iter().map(|value| value.expect("the body binds every variable")).collect();
        let instance = Instance { clause: join.number, binding, has_false_head };
        let head = clause.head.iter().map(|atom| instance.fact(atom.predicate, atom.terms));
        let mut missing: SmallVec<[_; 2]> = head.map(|fact| self.facts.with_leaders(program, fact)).collect();
        for &fact in &missing {
            if self.facts.reveal(fact) {
                self.reach.generation = self.reach.generation.max(self.values.generation(fact.ends[1]));
            }
        }
        missing.retain(|fact| !self.facts.is_sure(*fact));
        if missing.is_empty() && !has_false_head {
            return Ok(());
        }
        if clause.origin.is_some() {
            let is_new = (self.on_violation)(&instance, self.facts);
            self.reach.has_news |= is_new;
            if !is_new || has_false_head {
                return Ok(());
            }
        }
        for fact in missing {
            self.facts.insert(fact, true);
            if matches!(program.predicates[fact.predicate as usize], Predicate::Data(_)) {
                let sources =
                    instance.binding.iter().zip(&clause.is_value).filter(|it| *it.1).map(|it| *it.0);
                self.values.note_result(fact.ends[1], sources, program.computing_rules)?;
            }
        }
        Ok(())
    }
}

impl<'a> Join<'a> {
    /// `bound` gives, for each atom that is to be matched, the position before which its facts lie.
    fn new(number: u32, clause: &'a Clause, bound: impl Fn(usize) -> Option<u32>) -> Self {
        Self {
            number,
            clause,
            binding: SmallVec::from_elem(None, clause.is_value.len()),
            open: clause.body.iter().enumerate().filter_map(|(at, atom)| Some((atom, bound(at)?))).collect(),
            is_met: SmallVec::from_elem(false, clause.conditions.len()),
        }
    }
}
