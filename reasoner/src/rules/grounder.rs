//! The instances of the rules so far, and the search for more.

use std::sync::{Mutex, MutexGuard, PoisonError};

use absorb_checker::{Model, PreModel};
use absorb_datatypes::Calculator;
use absorb_kb::syntax::{Axiom, ClassExpr, Ontology, Rule};
use absorb_kb::{
    AxiomId, ClassId, Control, Counter, Interrupt, Optimisation, Options, Role, Statistics,
    properties_that_mix_dates,
};
use rustc_hash::FxHashSet;

use super::certain::certain_facts;
use super::chase::{Basis, Chase, Instance, Reach};
use super::facts::{Differences, Fact, Facts};
use super::instances::{assertion, clause};
use super::modelled::{facts_of_model, stated_values};
use super::program::{DIFFERENT, Predicate, Program, Test};
use super::values::{OfferedValues, ValueTable};
use crate::Settings;
use crate::engines::Run;
use crate::inquiry::Extend;

/// What one rule has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleWork {
    /// The rule.
    pub rule: AxiomId,
    /// The matches of its body, over all rounds and models.
    pub matches: u64,
    /// The facts that it gave for certain.
    pub facts: u64,
    /// The instances that were left to case analysis.
    pub clauses: u64,
}

/// What the rules have done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleReport {
    /// How often the engines were started on more instances.
    pub rounds: u64,
    /// An entry for each rule that is applied.
    pub rules: Vec<RuleWork>,
}

/// Is shown every model, from any thread, and turns what they violate into assertions.
pub(crate) struct Grounder {
    /// For each class expression of the rules, a definition by which the checker can be asked about it.
    pub probes: Vec<(ClassId, ClassExpr)>,
    /// It has no watch. A review of the plan would wait for the lock on `state`, while its holder waits for the review.
    control: Control,
    state: Mutex<State>,
}

struct State {
    program: Program,
    options: Options,
    /// The author's axioms in their places, and then the instances.
    ontology: Ontology,
    own_axioms: usize,
    /// The fresh role by which an assertion on one individual speaks of another.
    link: Role,
    values: ValueTable,
    /// The data facts that `ontology` states. A model may list other values in place of those that are not interpreted.
    stated: Vec<Fact>,
    calculator: Calculator,
    /// The instances that models have violated. Each is pending, or follows from `ontology`.
    seen: FxHashSet<Instance>,
    pending: Vec<Instance>,
    /// By clause.
    matches: Vec<u64>,
    report: RuleReport,
}

impl Grounder {
    /// `rules` are prepared, and `usable` are the axioms inside OWL 2 DL.
    pub fn new(
        original: &Ontology,
        usable: &[&Axiom],
        rules: &[(AxiomId, Rule)],
        settings: &Settings,
    ) -> Self {
        let mut ontology = original.clone();
        let link = ontology.fresh_role();
        if ontology.vocabulary.individuals.is_empty() {
            // An assertion needs an individual, even if it is plainly false.
            ontology.fresh_anonymous_individual();
        }
        ontology.mixed_dates = Some(properties_that_mix_dates(original));
        let own_offer = || OfferedValues::new(usable.iter().copied(), &ontology.vocabulary).into();
        let offered = settings.offered_values.clone().unwrap_or_else(own_offer);
        let mut values = ValueTable::new(&offered, usable, &ontology.vocabulary);
        let program = Program::new(rules, usable, &ontology.vocabulary, &mut values);
        let probes = program.used_predicates().filter_map(|(number, predicate)| match predicate {
            Predicate::Class(class) => Some((Program::probe(number), class.clone())),
            _ => None,
        });
        let probes = probes.collect();
        let work = rules.iter().map(|&(rule, _)| RuleWork { rule, matches: 0, facts: 0, clauses: 0 });
        let state = State {
            stated: stated_values(&program, &mut values, &ontology),
            matches: vec![0; program.clauses.len()],
            report: RuleReport { rounds: 0, rules: work.collect() },
            own_axioms: ontology.axioms.len(),
            program,
            options: settings.plan.options,
            ontology,
            link,
            values,
            calculator: Calculator::default(),
            seen: FxHashSet::default(),
            pending: Vec::new(),
        };
        Self { probes, control: settings.control.clone(), state: Mutex::new(state) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes the instances that a model may violate, unless they were noted before. If there is none and none is
    /// pending, the model satisfies all rules, since it is one of the instances that were added.
    pub fn inspect(&self, model: &mut Model, pre_model: &PreModel) -> Result<(), Interrupt> {
        let control = &self.control;
        let State { program, options, values, stated, calculator, seen, pending, matches, .. } =
            &mut *self.state();
        let facts = &mut facts_of_model(program, values, (model, pre_model), control)?;
        stated.iter().for_each(|&fact| facts.insert(facts.with_leaders(program, fact), true));
        let on_violation = &mut |instance: &Instance, _: &Facts| {
            let is_new = seen.insert(instance.clone());
            pending.extend(is_new.then(|| instance.clone()));
            is_new
        };
        Chase { program, facts, values, calculator, control, matches, on_violation, reach: Reach::default() }
            .run(Basis::Model, options.uses(Optimisation::RuleChaining))
    }

    /// Whether a model has violated an instance that is not added yet.
    pub fn is_pending(&self) -> bool {
        !self.state().pending.is_empty()
    }

    /// Adds what the rules give from all that is certain after `run`, and then the pending instances. Gives the
    /// ontology for the next round.
    pub fn refine(&self, run: &Run) -> Result<Ontology, Interrupt> {
        let state = &mut *self.state();
        let before = state.ontology.axioms.len();
        let certain = match state.options.uses(Optimisation::CertainBodies) {
            true => state.add_certain_heads(run)?,
            false => {
                let leaders = Facts::leaders(&state.program, |individual| individual.0);
                Facts::new(&state.program, leaders, Differences::Told(Default::default()))
            }
        };
        std::mem::take(&mut state.pending).iter().for_each(|instance| state.add_instance(instance, &certain));
        state.stated = stated_values(&state.program, &mut state.values, &state.ontology);
        state.report.rounds += 1;
        let mut counts = Statistics::default();
        counts.add(Counter::RuleRounds, 1);
        counts.add(Counter::RuleInstances, state.ontology.axioms.len() - before);
        run.control.record(&mut counts);
        Ok(state.ontology.clone())
    }

    /// The work so far.
    pub fn report(&self) -> RuleReport {
        let state = self.state();
        let mut report = state.report.clone();
        report.rules.iter_mut().zip(&state.matches).for_each(|(work, &matches)| work.matches = matches);
        report
    }

    /// What `read` makes of the instances so far, and of the ontology that has their literals.
    pub fn read_instances<T>(&self, read: impl FnOnce(&[Axiom], &Ontology) -> T) -> T {
        let state = self.state();
        read(&state.ontology.axioms[state.own_axioms..], &state.ontology)
    }
}

impl State {
    /// Gives the certain facts, which then have those heads too.
    fn add_certain_heads(&mut self, run: &Run) -> Result<Facts, Interrupt> {
        let Self { program, options, ontology, values, stated, calculator, matches, .. } = self;
        let (mut facts, mut heads) = (certain_facts(program, stated, ontology, run)?, Vec::new());
        let on_violation = &mut |instance: &Instance, facts: &Facts| {
            heads
                .extend(open_heads(program, instance, facts).into_iter().map(|head| (instance.clause, head)));
            true
        };
        Chase {
            program,
            facts: &mut facts,
            values,
            calculator,
            control: &run.control,
            matches,
            on_violation,
            reach: Reach::default(),
        }
        .run(Basis::Certain, options.uses(Optimisation::RuleChaining))?;
        if let Some(&contradiction) = heads.iter().find(|head| head.1.is_none()) {
            heads = vec![contradiction];
        }
        heads.into_iter().for_each(|(number, head)| self.add(number, &[], head));
        Ok(facts)
    }

    /// Adds `instance` without the atoms that are `certain`.
    fn add_instance(&mut self, instance: &Instance, certain: &Facts) {
        let clause = &self.program.clauses[instance.clause as usize];
        let differences =
            clause.conditions.iter().filter(|condition| matches!(condition.test, Test::Different));
        let body = (clause.body.iter().map(|atom| instance.fact(atom.predicate, atom.terms)))
            .chain(differences.map(|it| instance.fact(DIFFERENT, [it.terms[0].0, it.terms[1].0])));
        let premises: Vec<_> =
            body.filter(|&fact| !certain.is_sure(certain.with_leaders(&self.program, fact))).collect();
        for head in open_heads(&self.program, instance, certain) {
            self.add(instance.clause, &premises, head);
        }
    }

    /// Adds that the `premises` imply `head`, or that they cannot all hold if there is none.
    fn add(&mut self, number: u32, premises: &[Fact], head: Option<Fact>) {
        let Self { program, ontology, values, link, report, .. } = self;
        let mut stated = |fact| assertion(fact, program, values, &mut ontology.vocabulary);
        let work = &mut report.rules[number as usize];
        let axiom = match head.map(&mut stated) {
            Some(head) if premises.is_empty() => {
                work.facts += 1;
                head
            }
            head => {
                work.clauses += 1;
                clause(premises.iter().copied().map(stated).collect(), head, *link)
            }
        };
        ontology.push(axiom, ontology.locations[work.rule.index()]);
    }
}

/// The atoms of the head that are not `certain`; `None` stands for a false one.
fn open_heads(program: &Program, instance: &Instance, certain: &Facts) -> Vec<Option<Fact>> {
    if instance.has_false_head {
        return vec![None];
    }
    let head = program.clauses[instance.clause as usize].head.iter();
    let facts = head.map(|atom| instance.fact(atom.predicate, atom.terms));
    facts.filter(|&fact| !certain.is_sure(certain.with_leaders(program, fact))).map(Some).collect()
}
