//! From a knowledge base and its rule set to a [`Program`].

use std::collections::BTreeMap;

use absorb_datatypes::Solver;
use absorb_kb::syntax::Vocabulary;
use absorb_kb::{
    Concept, Concepts, Control, DataPropertyId, Interrupt, KnowledgeBase, ObjectPropertyId, Options, Role,
    RoleBox, RoleSet, Rule, RuleSet, Shape,
};
use rustc_hash::FxHashMap;

use crate::activation::Activation;
use crate::automaton::Automata;
use crate::program::{LetterSet, flag};
use crate::universals::Universals;
use crate::{Individuals, Keys, MultiMap, Op, Program, Traits, Watch};

/// The tables by concept, while concepts are still being added.
pub(crate) struct Tables {
    pub concepts: Concepts,
    ops: Vec<(Concept, Op)>,
    glue: Vec<Concept>,
    implied: Vec<(u32, Concept)>,
}

impl Tables {
    pub fn imply(&mut self, concept: Concept, consequence: Concept) {
        if consequence != Concept::TOP {
            self.implied.push((concept.0, consequence));
        }
    }

    pub fn set_op(&mut self, concept: Concept, op: Op) {
        self.ops.push((concept, op));
    }

    pub fn fresh_glue(&mut self) -> Concept {
        let name = self.concepts.fresh_name();
        self.glue.push(name);
        name
    }

    /// One concept that implies all of `members`.
    fn bundle(&mut self, members: &[Concept]) -> Concept {
        match *members {
            [] => Concept::TOP,
            [only] => only,
            _ => {
                let name = self.fresh_glue();
                members.iter().for_each(|&member| self.imply(name, member));
                name
            }
        }
    }
}

/// The roles that edges can have.
#[derive(Default)]
struct EdgeRoles {
    /// On any edge, in either direction.
    all: RoleSet,
    /// On an edge to an anonymous successor.
    downward: RoleSet,
    /// On an edge that an at-most restriction can count, in either direction.
    countable: RoleSet,
}

impl EdgeRoles {
    fn new(concepts: &Concepts, roles: &RoleBox, active: &[Concept], individuals: &Individuals) -> Self {
        let (mut edges, mut counted) = (Self::default(), RoleSet::default());
        let mut used: RoleSet =
            individuals.ids().flat_map(|id| individuals.edges(id)).map(|edge| edge.0).collect();
        for &concept in active {
            match concepts.shape(concept) {
                Shape::Some(role, _) | Shape::AtLeast(_, role, _) => edges.downward.insert(role),
                Shape::AtMost(_, role, _) => counted.insert(role) | counted.insert(role.inverse()),
                Shape::HasSelf(role) => used.insert(role),
                _ => continue,
            };
        }
        used.union_with(&edges.downward);
        edges.all = used.iter().flat_map(|role| [role, role.inverse()]).collect();
        edges.countable = edges.all.iter().filter(|&role| roles.supers(role).intersects(&counted)).collect();
        // Merging can put a role on an edge that runs the other way.
        edges.downward.union_with(&edges.countable);
        edges
    }

    fn letter_set(&self, roles: RoleSet) -> LetterSet {
        let upward = roles.iter().any(|role| self.downward.contains(role.inverse()));
        LetterSet {
            downward: roles.intersects(&self.downward),
            upward,
            countable: roles.intersects(&self.countable),
            roles,
        }
    }
}

/// The rules by kind of trigger.
#[derive(Default)]
struct SortedRules {
    domains: BTreeMap<Role, Vec<Concept>>,
    data_domains: FxHashMap<DataPropertyId, Vec<Concept>>,
    /// The names that stand in conjunctive rules for having an edge or a value.
    markers: FxHashMap<Concept, Concept>,
    conjunctive: Vec<Rule>,
}

impl SortedRules {
    fn add(&mut self, tables: &mut Tables, mut rule: Rule) {
        match rule.triggers[..] {
            [] => tables.imply(Concept::TOP, rule.head),
            [trigger] => self.add_unary(tables, trigger, rule.head),
            _ => {
                for trigger in &mut rule.triggers {
                    if matches!(tables.concepts.shape(*trigger), Shape::Some(..) | Shape::DataAtLeast(..)) {
                        *trigger = self.marker(tables, *trigger);
                    }
                }
                self.conjunctive.push(rule);
            }
        }
    }

    fn add_unary(&mut self, tables: &mut Tables, trigger: Concept, head: Concept) {
        match tables.concepts.shape(trigger) {
            Shape::Some(role, _) => self.domains.entry(role).or_default().push(head),
            Shape::DataAtLeast(_, property, _) => self.data_domains.entry(property).or_default().push(head),
            _ => tables.imply(trigger, head),
        }
    }

    fn marker(&mut self, tables: &mut Tables, trigger: Concept) -> Concept {
        self.markers.get(&trigger).copied().unwrap_or_else(|| {
            let marker = tables.concepts.fresh_name();
            self.add_unary(tables, trigger, marker);
            self.markers.insert(trigger, marker);
            marker
        })
    }

    /// Each trigger of a conjunctive rule watches the rarest of the others.
    fn watches(&self, bound: usize) -> (MultiMap<Watch>, MultiMap<Concept>) {
        let mut uses = vec![0u32; bound];
        self.conjunctive
            .iter()
            .flat_map(|rule| &rule.triggers)
            .for_each(|trigger| uses[trigger.index()] += 1);
        let (mut watches, mut further_triggers, mut long_rules) = (Vec::new(), Vec::new(), 0);
        for Rule { triggers, head } in &self.conjunctive {
            let mut by_rarity = triggers.clone();
            by_rarity.sort_by_key(|trigger| uses[trigger.index()]);
            let mut further = 0;
            if triggers.len() > 2 {
                long_rules += 1;
                further = long_rules;
                further_triggers.extend(by_rarity.iter().map(|&trigger| (further, trigger)));
            }
            for (position, trigger) in by_rarity.iter().enumerate() {
                let partner = by_rarity[usize::from(position == 0)];
                watches.push((trigger.0, Watch { partner, head: *head, further }));
            }
        }
        let mut watches = MultiMap::new(bound, &watches);
        watches.sort_lists_by_key(|watch| watch.partner);
        (watches, MultiMap::new(long_rules as usize + 1, &further_triggers))
    }
}

/// For each role, the roles that are disjoint from it or from a role above it.
fn excluded_roles(roles: &RoleBox) -> Vec<RoleSet> {
    let mut told = vec![RoleSet::default(); roles.role_count()];
    for &(first, second) in &roles.disjoint {
        for (one, other) in [(first, second), (second, first)] {
            told[one.index()].insert(other);
            told[one.inverse().index()].insert(other.inverse());
        }
    }
    let inherited = |role| roles.supers(Role(role)).iter().flat_map(|sup| told[sup.index()].iter()).collect();
    (0..roles.role_count() as u32).map(inherited).collect()
}

fn loop_concepts(concepts: &Concepts, roles: &RoleBox, edges: &EdgeRoles) -> MultiMap<Concept> {
    let mut pairs = Vec::new();
    for concept in (0..concepts.index_bound() as u32).step_by(2).map(Concept) {
        if let Shape::HasSelf(sup) = concepts.shape(concept) {
            let below =
                |role: &Role| roles.is_sub_role(*role, sup) || roles.is_sub_role(*role, sup.inverse());
            pairs.extend(edges.all.iter().filter(below).map(|role| (role.0, concept)));
        }
    }
    MultiMap::new(roles.role_count(), &pairs)
}

struct Compiler<'a> {
    tables: Tables,
    rules: SortedRules,
    universals: Universals<'a>,
    domains: Vec<Concept>,
    loop_concepts: MultiMap<Concept>,
    disjunctions_with: Vec<(u32, Concept)>,
    data: &'a Solver,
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
            Shape::And(conjuncts) => {
                tables.implied.extend(conjuncts.iter().map(|&conjunct| (concept.0, conjunct)));
                tables.glue.push(concept);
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
            Shape::DataAtLeast(_, property, _) => {
                let supers = self.data.super_properties(property).iter();
                let heads = supers.filter_map(|sup| self.rules.data_domains.get(sup)).flatten();
                heads.for_each(|&head| tables.imply(concept, head));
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

impl Tables {
    fn ops_and_flags(&self, rule_set: &RuleSet) -> (Vec<Op>, Vec<u8>) {
        let bound = self.concepts.index_bound();
        let (mut ops, mut flags) = (vec![Op::Inert; bound], vec![0; bound]);
        for concept in (0..bound as u32).step_by(2).map(Concept) {
            match self.concepts.shape(concept) {
                Shape::Nominal(individual) => ops[concept.index()] = Op::Nominal(individual),
                Shape::Name | Shape::HasSelf(_) => {}
                _ => continue,
            }
            flags[concept.index()] = flag::CLOSED;
        }
        for &name in &rule_set.negative_names {
            flags.swap(name.index(), (!name).index());
        }
        rule_set.resolved_names.iter().for_each(|name| flags[name.index()] = 0);
        rule_set.definitions.iter().for_each(|definition| flags[definition.name.index()] = 0);
        self.glue.iter().for_each(|glue| flags[glue.index()] |= flag::GLUE);
        for &(concept, op) in &self.ops {
            ops[concept.index()] = op;
            match op {
                Op::AtMost(_, _, qualifier) => flags[qualifier.index()] |= flag::QUALIFIER,
                Op::Forall(step) => flags[step.filler.index()] |= flag::SENDABLE,
                _ => {}
            }
        }
        (ops, flags)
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
        let rule_nominals = activation.nominals.clone();
        activation.activate(&kb.concepts, individuals.ids().flat_map(|id| individuals.concepts(id)).copied());
        let (keys, data) = Keys::new(&mut kb, vocabulary, &individuals, &mut rules, &mut activation)?;

        let KnowledgeBase { concepts, roles, .. } = kb;
        let edges = EdgeRoles::new(&concepts, &roles, &activation.complex, &individuals);
        let excluded_roles = excluded_roles(&roles);
        let mut compiler = Compiler {
            loop_concepts: loop_concepts(&concepts, &roles, &edges),
            tables: Tables { concepts, ops: Vec::new(), glue: Vec::new(), implied: Vec::new() },
            rules: SortedRules::default(),
            universals: Universals::new(Automata::new(&roles, &edges.all, control)),
            domains: Vec::new(),
            disjunctions_with: Vec::new(),
            data: &data,
        };
        rules.into_iter().for_each(|rule| compiler.rules.add(&mut compiler.tables, rule));
        for definition in &rule_set.definitions {
            compiler.tables.imply(definition.name, definition.body);
            compiler.tables.imply(!definition.name, !definition.body);
        }
        let self_disjoint =
            edges.all.iter().filter(|role| excluded_roles[role.index()].intersects(roles.supers(*role)));
        for empty in self_disjoint.chain([ObjectPropertyId::BOTTOM.role()]) {
            compiler.rules.domains.entry(empty).or_default().push(Concept::BOTTOM);
        }
        compiler.compile_domains(roles.role_count())?;
        activation.complex.iter().try_for_each(|&concept| compiler.compile_concept(concept))?;

        let Compiler { tables, rules, universals, domains, loop_concepts, disjunctions_with, .. } = compiler;
        let bound = tables.concepts.index_bound();
        let (ops, flags) = tables.ops_and_flags(&rule_set);
        let (watches, further_triggers) = rules.watches(bound);
        let letter_sets: Vec<_> =
            universals.letter_sets.into_iter().map(|set| edges.letter_set(set)).collect();
        let acts_upward =
            |op: Op| matches!(op, Op::Forall(forall) if letter_sets[forall.letters.0 as usize].upward);
        let traits = Traits {
            rules_have_nominals: !rule_nominals.is_empty(),
            has_nominals: !activation.nominals.is_empty(),
            is_top_down: activation.nominals.is_empty()
                && edges.countable.is_empty()
                && !tables.ops.iter().any(|&(_, op)| acts_upward(op)),
            has_loops: tables.ops.iter().any(|entry| matches!(entry.1, Op::Loop(_))),
            at_least_count: tables.ops.iter().filter(|entry| matches!(entry.1, Op::AtLeast(..))).count(),
        };
        let unmarked =
            rule_set.negative_names.iter().chain(&rule_set.resolved_names).map(|&name| (name, None));
        let defined =
            rule_set.definitions.iter().map(|definition| (definition.name, definition.candidate_marker));
        let unlisted = unmarked.chain(defined).filter(|entry| tables.concepts.as_class(entry.0).is_some());
        Ok(Self {
            unlisted_classes: unlisted.collect(),
            implied: MultiMap::new(bound, &tables.implied),
            disjunctions_with: MultiMap::new(bound, &disjunctions_with),
            concepts: tables.concepts,
            countable_roles: edges.countable,
            roles,
            data,
            individuals,
            keys,
            rule_nominals,
            options,
            traits,
            ops,
            flags,
            watches,
            further_triggers,
            letter_sets,
            domains,
            loop_concepts,
            excluded_roles,
        })
    }
}
