//! From a knowledge base and its rule set to a [`Program`].

use absorb_datatypes::Solver;
use absorb_kb::syntax::Vocabulary;
use absorb_kb::{
    Concept, Control, DataPropertyId, Interrupt, KnowledgeBase, MultiMap, ObjectPropertyId, Optimisation,
    Options, Role, RuleSet, Shape,
};
use rustc_hash::FxHashMap;

use crate::activation::Activation;
use crate::automaton::Automata;
use crate::crossings::Crossings;
use crate::data_triggers::{self, DataTriggers};
use crate::edge_roles::{EdgeRoles, disjointness, loop_concepts};
use crate::sorted_rules::SortedRules;
use crate::tables::Tables;
use crate::universals::Universals;
use crate::{Individuals, Keys, Op, PassiveConcepts, Program, Traits};

struct Compiler<'a> {
    tables: Tables,
    rules: SortedRules,
    universals: Universals<'a>,
    domains: Vec<Concept>,
    /// For each data property met so far, those at or above it.
    data_supers: FxHashMap<DataPropertyId, Vec<DataPropertyId>>,
    loop_concepts: MultiMap<Concept>,
    disjunctions_with: Vec<(u32, Concept)>,
    data: &'a Solver,
    data_triggers: &'a DataTriggers,
}

impl Compiler<'_> {
    fn compile_domains(&mut self, role_count: usize) -> Result<(), Interrupt> {
        let mut members = vec![Vec::new(); role_count];
        for (&role, heads) in &self.rules.domains {
            let head = self.tables.bundle(heads);
            for (letter, concept) in self.universals.domain(&mut self.tables, role, head)? {
                members[letter.index()].push(concept);
            }
        }
        self.tables.end_domains();
        let mut bundles = FxHashMap::default();
        for mut members in members {
            members.sort_unstable();
            members.dedup();
            self.domains
                .push(*bundles.entry(members).or_insert_with_key(|members| self.tables.bundle(members)));
        }
        Ok(())
    }

    fn compile_concept(&mut self, concept: Concept) -> Result<(), Interrupt> {
        let tables = &mut self.tables;
        let op = match tables.concepts.shape(concept) {
            Shape::And(_) => {
                tables.split_conjunction(concept);
                return Ok(());
            }
            Shape::Or(disjuncts) => {
                self.disjunctions_with.extend(disjuncts.iter().map(|disjunct| (disjunct.0, concept)));
                Op::Or
            }
            Shape::All(role, filler) => return self.universals.define(tables, concept, role, filler),
            Shape::Some(role, filler) => Op::AtLeast(1, role, filler),
            Shape::AtLeast(n, role, filler) => Op::AtLeast(n, role, filler),
            Shape::AtMost(n, role, filler) => Op::AtMost(n, role, filler),
            Shape::HasSelf(role) => {
                let ends = [self.domains[role.index()], self.domains[role.inverse().index()]];
                let implied = ends.iter().chain(self.loop_concepts.get(role.index()));
                implied.for_each(|&consequence| tables.imply(concept, consequence));
                Op::Loop(role)
            }
            Shape::DataAtLeast(_, property, range) => {
                let supers =
                    self.data_supers.entry(property).or_insert_with(|| self.data.super_properties(property));
                let domains = supers.iter().filter_map(|sup| self.rules.data_domains.get(sup)).flatten();
                domains.for_each(|&head| tables.imply(concept, head));
                let triggers = self.data_triggers.implied_by(self.data, supers, range).into_iter();
                triggers.filter(|&it| it != concept).for_each(|trigger| tables.imply(concept, trigger));
                Op::Data
            }
            Shape::DataAtMost(..) => Op::Data,
            _ => return Ok(()),
        };
        if let Op::AtLeast(_, role, _) = op {
            tables.imply(concept, self.domains[role.index()]);
        }
        tables.set_op(concept, op);
        Ok(())
    }
}

impl Program {
    /// Compiles `rule_set`, which stands for the inclusions and equivalences of `kb`.
    pub fn new(
        mut kb: KnowledgeBase,
        mut rule_set: RuleSet,
        vocabulary: &Vocabulary,
        options: Options,
        control: &Control,
    ) -> Result<Self, Interrupt> {
        let individuals = Individuals::new(&mut kb);
        let mut rules = std::mem::take(&mut rule_set.rules);
        let mut activation = Activation::default();
        let bodies = rule_set.definitions.iter().flat_map(|definition| [definition.body, !definition.body]);
        activation.activate(&kb.concepts, rules.iter().map(|rule| rule.head).chain(bodies));
        let rules_name_nominals = !activation.nominals.is_empty();
        let excluded_by_rules = activation.excluded_nominals.clone();
        activation.activate(&kb.concepts, individuals.ids().flat_map(|id| individuals.concepts(id)).copied());
        let data = Solver::new(vocabulary, &kb.data);
        let data_triggers = data_triggers::collect(&mut kb.concepts, &data, &mut rules, &mut activation);
        let (keys, data) = Keys::new(&mut kb, vocabulary, data, &individuals, &mut rules, &mut activation)?;
        let data = data.with_options(options);
        let data_triggers = DataTriggers::new(&kb.concepts, &data, &data_triggers);

        let KnowledgeBase { concepts, roles, .. } = kb;
        let edges = EdgeRoles::new(&concepts, &roles, &activation.complex, &individuals);
        let disjointness = disjointness(&roles);
        let mut compiler = Compiler {
            loop_concepts: loop_concepts(&concepts, &roles, &edges),
            tables: Tables::new(concepts),
            rules: SortedRules::default(),
            universals: Universals::new(Automata::new(&roles, &edges.ranked, control)),
            domains: Vec::new(),
            data_supers: FxHashMap::default(),
            disjunctions_with: Vec::new(),
            data: &data,
            data_triggers: &data_triggers,
        };
        rules.into_iter().for_each(|rule| compiler.rules.add(&mut compiler.tables, rule));
        for definition in &rule_set.definitions {
            compiler.tables.imply(definition.name, definition.body);
            compiler.tables.imply(!definition.name, !definition.body);
        }
        let self_disjoint = edges.all.iter().filter(|&role| disjointness.are_disjoint(role, role));
        for empty in self_disjoint.chain([ObjectPropertyId::BOTTOM.role()]) {
            compiler.rules.domains.entry(empty).or_default().push(Concept::BOTTOM);
        }
        compiler.compile_domains(roles.role_count())?;
        activation.complex.iter().try_for_each(|&concept| compiler.compile_concept(concept))?;

        let Compiler { mut tables, rules, universals, domains, loop_concepts, disjunctions_with, .. } =
            compiler;
        let bound = tables.concepts.index_bound();
        let (ops, mut flags) = tables.ops_and_flags(&rule_set);
        if options.uses(Optimisation::ListedUnions) {
            tables.list_counted_unions(&mut flags);
        }
        let (watches, further_triggers) = rules.watches(bound);
        let letter_sets: Vec<_> = universals.letter_sets.iter().map(|set| edges.letter_set(set)).collect();

        let crossings = Crossings::new(&universals.letter_sets, roles.role_count());
        let upward_senders: Vec<_> = (ops.iter().zip(0..))
            .filter_map(|(&op, concept)| match op {
                Op::Forall(step) if letter_sets[step.letters.0 as usize].upward => {
                    Some((step.filler.0, Concept(concept)))
                }
                _ => None,
            })
            .collect();
        let traits = Traits {
            // The tableau may learn the complement of `¬{a}`, which acts once anything asks for `{a}`.
            rules_have_nominals: rules_name_nominals
                || excluded_by_rules.iter().any(|&it| activation.is_active(individuals.nominal(it))),
            has_nominals: !activation.nominals.is_empty(),
            is_top_down: activation.nominals.is_empty()
                && edges.countable.is_empty()
                && upward_senders.is_empty(),
            has_loops: tables.ops().any(|op| matches!(op, Op::Loop(_))),
            at_least_count: tables.ops().filter(|op| matches!(op, Op::AtLeast(..))).count(),
        };
        let unmarked =
            rule_set.negative_names.iter().chain(&rule_set.resolved_names).map(|&name| (name, None));
        let defined =
            rule_set.definitions.iter().map(|definition| (definition.name, definition.candidate_marker));
        let unlisted = unmarked.chain(defined).filter(|entry| tables.concepts.as_class(entry.0).is_some());
        let mut program = Self {
            passive: PassiveConcepts::default(),
            unlisted_classes: unlisted.collect(),
            implied: tables.implications(),
            disjunctions_with: MultiMap::new(bound, &disjunctions_with),
            upward_senders: MultiMap::new(bound, &upward_senders),
            concepts: tables.concepts,
            is_countable: (0..roles.role_count() as u32)
                .map(|role| edges.countable.contains(Role(role)))
                .collect(),
            roles,
            data,
            data_triggers,
            individuals,
            keys,
            nominals: activation.nominals,
            options,
            traits,
            ops,
            flags,
            watches,
            further_triggers,
            letter_sets,
            crossings,
            domains,
            loop_concepts,
            disjointness,
        };
        if options.uses(Optimisation::LazyMarkers) {
            let candidates = rule_set.definitions.iter().filter_map(|definition| definition.candidate_marker);
            let keyed = program.keys.keys.iter().map(|key| key.0).chain(program.keys.values.keys().copied());
            program.passive = PassiveConcepts::new(&program, candidates.chain(keyed));
        }
        Ok(program)
    }
}
