//! Shows entities, expressions and axioms as Protégé does.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::OnceLock;

use absorb_kb::syntax::{Argument, Atom, Axiom, ClassExpr, DataRange, Entity, Facet, Ontology, XSD};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};
use rustc_hash::FxHashMap;

use super::expressions::bare_literal;
use super::lexer::{ends_word, looks_like_operator};
use super::names::{anonymous_name, prefixes, short_names};
use crate::entity::{Spelling, entities, kind, needs_declaration};
use crate::error::printable;
use crate::escape::{push_escaped, push_quoted};
use crate::iri::{facet_symbol, local_name};

/// Renders with labels, or else local names. Where two entities of a kind share a name, each gets its
/// prefixed name or IRI, so that [`parse_class_expr`](super::parse_class_expr) reads the text back. A
/// deprecated entity leaves the name to one that is not.
#[derive(Debug)]
pub struct Renderer<'a> {
    ontology: &'a Ontology,
    /// For each kind and name that several entities have, the one that it stands for, if any.
    shared_names: OnceLock<FxHashMap<(&'static str, &'a str), Option<Entity>>>,
    abbreviations: OnceLock<Abbreviations<'a>>,
}

/// The best prefix for each namespace, and the lengths that namespaces have.
#[derive(Debug, Default)]
struct Abbreviations<'a> {
    prefixes: FxHashMap<&'a str, &'a str>,
    lengths: BTreeSet<usize>,
}

impl<'a> Abbreviations<'a> {
    fn new(ontology: &'a Ontology) -> Self {
        let mut known = Self::default();
        for (name, namespace) in prefixes(ontology) {
            let best = known.prefixes.entry(namespace).or_insert(name);
            *best = std::cmp::min_by_key(*best, name, |name| (name.is_empty(), name.len()));
            known.lengths.insert(namespace.len());
        }
        known
    }

    fn shortest(&self, iri: &str) -> Option<String> {
        let prefixed = self.lengths.range(..=iri.len()).filter_map(|&length| {
            let (namespace, local) = iri.split_at_checked(length)?;
            Some(format!("{}:{local}", self.prefixes.get(namespace)?))
        });
        prefixed.filter(|name| is_word(name)).min_by_key(|name| (name.starts_with(':'), name.len()))
    }
}

/// Object and data properties stand in the same places, so they count as one kind.
fn namespace_of(entity: Entity) -> &'static str {
    if matches!(entity, Entity::ObjectProperty(_) | Entity::DataProperty(_)) {
        "Property"
    } else {
        kind(entity).name()
    }
}

fn is_word(text: &str) -> bool {
    !text.bytes().any(ends_word)
        && !text.contains(char::is_whitespace)
        && !text.starts_with(['\'', '#', '@'])
        && !text.ends_with(':')
        && !looks_like_operator(text)
}

impl<'a> Renderer<'a> {
    /// A renderer for the names of `ontology`.
    pub fn new(ontology: &'a Ontology) -> Self {
        Self { ontology, shared_names: OnceLock::new(), abbreviations: OnceLock::new() }
    }

    /// The name of an entity, without the quotes that it may need inside an expression.
    pub fn name(&self, entity: Entity) -> String {
        self.short_name(entity)
            .map_or_else(|| self.long_name(entity), |name| name.chars().map(printable).collect())
    }

    /// A property or its inverse.
    pub fn role(&self, role: Role) -> String {
        self.render(&role)
    }

    /// A class expression.
    pub fn class_expr(&self, expression: &ClassExpr) -> String {
        self.render(expression)
    }

    /// A data range.
    pub fn data_range(&self, range: &DataRange) -> String {
        self.render(range)
    }

    /// A literal.
    pub fn literal(&self, literal: LiteralId) -> String {
        self.render(&literal)
    }

    /// An argument of an atom, such as `?x`.
    pub fn argument(&self, argument: &Argument) -> String {
        self.render(argument)
    }

    /// An axiom on one line, such as `Cat SubClassOf eats some Fish`.
    pub fn axiom(&self, axiom: &Axiom) -> String {
        self.render(axiom)
    }

    fn render(&self, item: &impl Show) -> String {
        let mut page = Page { renderer: self, out: String::new() };
        item.show(&mut page);
        page.out
    }

    fn short_name(&self, entity: Entity) -> Option<&'a str> {
        let vocabulary = &self.ontology.vocabulary;
        if vocabulary.shows_iris || !needs_declaration(vocabulary, entity) {
            return None;
        }
        let (iri, shared) =
            (vocabulary.iri(entity), self.shared_names.get_or_init(|| self.find_shared_names()));
        // A label in another language is better only than a code, such as `GO_0005634`.
        let is_readable = |name: &str| {
            let local = local_name(iri);
            name == local
                || !vocabulary.has_foreign_label(iri)
                || local.contains(|it: char| it.is_ascii_digit())
        };
        let is_own =
            |name| shared.get(&(namespace_of(entity), name)).is_none_or(|&owner| owner == Some(entity));
        short_names(vocabulary, entity).find(|&name| is_readable(name) && is_own(name))
    }

    fn find_shared_names(&self) -> FxHashMap<(&'static str, &'a str), Option<Entity>> {
        let vocabulary = &self.ontology.vocabulary;
        let (mut first_owners, mut rivals) = (FxHashMap::default(), FxHashMap::<_, Vec<Entity>>::default());
        for entity in entities(vocabulary) {
            for key in short_names(vocabulary, entity).map(|name| (namespace_of(entity), name)) {
                let first = *first_owners.entry(key).or_insert(entity);
                if first != entity {
                    rivals.entry(key).or_insert_with(|| vec![first]).push(entity);
                }
            }
        }
        let winner = |mut owners: Vec<Entity>| {
            owners.retain(|&owner| !vocabulary.is_deprecated(vocabulary.iri(owner)));
            owners.pop().filter(|_| owners.is_empty())
        };
        rivals.into_iter().map(|(key, owners)| (key, winner(owners))).collect()
    }

    fn long_name(&self, entity: Entity) -> String {
        let vocabulary = &self.ontology.vocabulary;
        let iri: String = vocabulary.iri(entity).chars().map(printable).collect();
        let abbreviations = || self.abbreviations.get_or_init(|| Abbreviations::new(self.ontology));
        let is_abbreviated = !vocabulary.shows_iris || !needs_declaration(vocabulary, entity);
        let shortest = is_abbreviated.then(|| abbreviations().shortest(&iri)).flatten();
        shortest.unwrap_or_else(|| anonymous_name(&iri).unwrap_or_else(|| format!("<{iri}>")))
    }
}

struct Page<'r, 'a> {
    renderer: &'r Renderer<'a>,
    out: String,
}

impl Page<'_, '_> {
    fn text(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    fn show(&mut self, item: &impl Show) -> &mut Self {
        item.show(self);
        self
    }

    fn local_name(&mut self, iri: &str) -> &mut Self {
        self.out.extend(local_name(iri).chars().map(printable));
        self
    }

    /// Shows an item inside another.
    fn operand(&mut self, item: &impl Show) -> &mut Self {
        if item.is_compound() { self.text("(").show(item).text(")") } else { self.show(item) }
    }

    fn infix(&mut self, left: &impl Show, word: &str, right: &impl Show) -> &mut Self {
        self.show(left).text(" ").text(word).text(" ").show(right)
    }

    fn list(&mut self, items: &[impl Show], separator: &str) -> &mut Self {
        for (position, item) in items.iter().enumerate() {
            self.text(if position == 0 { "" } else { separator });
            if separator == ", " {
                self.show(item)
            } else {
                self.operand(item)
            };
        }
        self
    }

    /// Two items with `word` between them, or any other number after `heading`.
    fn relation(&mut self, items: &[impl Show], word: &str, heading: &str) -> &mut Self {
        match items {
            [left, right] => self.infix(left, word, right),
            _ => self.text(heading).text(": ").list(items, ", "),
        }
    }

    fn counted(&mut self, property: &impl Show, word: &str, number: u32, filler: &impl Show) -> &mut Self {
        self.show(property);
        let _ = write!(self.out, " {word} {number}");
        if filler.is_universal() { self } else { self.text(" ").operand(filler) }
    }
}

trait Show {
    fn show(&self, page: &mut Page<'_, '_>);

    /// Whether it takes parentheses as an operand.
    fn is_compound(&self) -> bool {
        false
    }

    /// Whether it goes without saying as the filler of a cardinality.
    fn is_universal(&self) -> bool {
        false
    }
}

impl Show for Entity {
    fn show(&self, page: &mut Page<'_, '_>) {
        let name = page.renderer.name(*self);
        if page.renderer.short_name(*self).is_none() || (is_word(&name) && bare_literal(&name).is_none()) {
            page.text(&name);
        } else {
            page.text("'");
            push_escaped(
                &mut page.out,
                &name,
                |byte| matches!(byte, b'\'' | b'\\'),
                |out, character| out.extend(['\\', character]),
            );
            page.text("'");
        }
    }
}

macro_rules! show_as_entity {
    ($($id:ident $kind:ident),*) => {$(
        impl Show for $id {
            fn show(&self, page: &mut Page<'_, '_>) {
                Entity::$kind(*self).show(page);
            }
        }
    )*};
}

show_as_entity!(ClassId Class, DataPropertyId DataProperty, IndividualId Individual, DatatypeId Datatype);

impl Show for Role {
    fn show(&self, page: &mut Page<'_, '_>) {
        page.text(if self.is_inverse() { "inverse " } else { "" })
            .show(&Entity::ObjectProperty(self.property()));
    }
}

impl Show for LiteralId {
    fn show(&self, page: &mut Page<'_, '_>) {
        let vocabulary = &page.renderer.ontology.vocabulary;
        let spelling = Spelling::of(vocabulary, *self);
        if let Spelling::Typed(text, datatype) = spelling
            && datatype.strip_prefix(XSD).is_some_and(|local| bare_literal(text) == Some((local, text)))
        {
            page.text(text);
            return;
        }
        push_quoted(&mut page.out, &spelling.text().chars().map(printable).collect::<String>());
        match spelling {
            Spelling::Plain(_) => page,
            Spelling::Tagged(_, language) => page.text("@").text(language),
            Spelling::Typed(..) => page.text("^^").show(&vocabulary.literal(*self).datatype),
        };
    }
}

impl Show for (Facet, LiteralId) {
    fn show(&self, page: &mut Page<'_, '_>) {
        page.text(facet_symbol(self.0)).text(" ").show(&self.1);
    }
}

impl Show for DataRange {
    fn show(&self, page: &mut Page<'_, '_>) {
        match self {
            Self::Datatype(datatype) => page.show(datatype),
            Self::IntersectionOf(operands) => page.list(operands, " and "),
            Self::UnionOf(operands) => page.list(operands, " or "),
            Self::ComplementOf(operand) => page.text("not ").operand(&**operand),
            Self::OneOf(values) => page.text("{").list(values, ", ").text("}"),
            Self::Restriction(datatype, facets) => page.show(datatype).text("[").list(facets, ", ").text("]"),
        };
    }

    fn is_compound(&self) -> bool {
        matches!(self, Self::IntersectionOf(_) | Self::UnionOf(_) | Self::ComplementOf(_))
    }

    fn is_universal(&self) -> bool {
        *self == Self::Datatype(DatatypeId::LITERAL)
    }
}

impl Show for ClassExpr {
    fn show(&self, page: &mut Page<'_, '_>) {
        match self {
            Self::Class(class) => page.show(class),
            Self::IntersectionOf(operands) if operands.is_empty() => page.show(&ClassId::THING),
            Self::UnionOf(operands) if operands.is_empty() => page.show(&ClassId::NOTHING),
            Self::IntersectionOf(operands) => page.list(operands, " and "),
            Self::UnionOf(operands) => page.list(operands, " or "),
            Self::ComplementOf(operand) => page.text("not ").operand(&**operand),
            Self::OneOf(members) => page.text("{").list(members, ", ").text("}"),
            Self::SomeValuesFrom(role, filler) => page.show(role).text(" some ").operand(&**filler),
            Self::AllValuesFrom(role, filler) => page.show(role).text(" only ").operand(&**filler),
            Self::HasValue(role, value) => page.infix(role, "value", value),
            Self::HasSelf(role) => page.show(role).text(" Self"),
            Self::MinCardinality(number, role, filler) => page.counted(role, "min", *number, &**filler),
            Self::MaxCardinality(number, role, filler) => page.counted(role, "max", *number, &**filler),
            Self::ExactCardinality(number, role, filler) => page.counted(role, "exactly", *number, &**filler),
            Self::DataSomeValuesFrom(property, range) => page.show(property).text(" some ").operand(&**range),
            Self::DataAllValuesFrom(property, range) => page.show(property).text(" only ").operand(&**range),
            Self::DataHasValue(property, value) => page.infix(property, "value", value),
            Self::DataMinCardinality(number, property, range) => {
                page.counted(property, "min", *number, &**range)
            }
            Self::DataMaxCardinality(number, property, range) => {
                page.counted(property, "max", *number, &**range)
            }
            Self::DataExactCardinality(number, property, range) => {
                page.counted(property, "exactly", *number, &**range)
            }
        };
    }

    fn is_compound(&self) -> bool {
        !matches!(self, Self::Class(_) | Self::OneOf(_))
    }

    fn is_universal(&self) -> bool {
        *self == Self::THING
    }
}

impl Show for Axiom {
    fn show(&self, page: &mut Page<'_, '_>) {
        match self {
            Self::SubClassOf(sub, sup) => page.infix(sub, "SubClassOf", sup),
            Self::EquivalentClasses(classes) => page.relation(classes, "EquivalentTo", "EquivalentClasses"),
            Self::DisjointClasses(classes) => page.relation(classes, "DisjointWith", "DisjointClasses"),
            Self::DisjointUnion(class, parts) => page.show(class).text(" DisjointUnionOf ").list(parts, ", "),
            Self::SubObjectPropertyOf(sub, sup) => page.infix(sub, "SubPropertyOf", sup),
            Self::SubPropertyChainOf(chain, sup) => page.list(chain, " o ").text(" SubPropertyOf ").show(sup),
            Self::EquivalentObjectProperties(roles) => {
                page.relation(roles, "EquivalentTo", "EquivalentProperties")
            }
            Self::DisjointObjectProperties(roles) => {
                page.relation(roles, "DisjointWith", "DisjointProperties")
            }
            Self::InverseObjectProperties(role, inverse) => page.infix(role, "InverseOf", inverse),
            Self::ObjectPropertyDomain(role, class) => page.infix(role, "Domain", class),
            Self::ObjectPropertyRange(role, class) => page.infix(role, "Range", class),
            Self::FunctionalObjectProperty(role) => page.text("Functional: ").show(role),
            Self::InverseFunctionalObjectProperty(role) => page.text("InverseFunctional: ").show(role),
            Self::ReflexiveObjectProperty(role) => page.text("Reflexive: ").show(role),
            Self::IrreflexiveObjectProperty(role) => page.text("Irreflexive: ").show(role),
            Self::SymmetricObjectProperty(role) => page.text("Symmetric: ").show(role),
            Self::AsymmetricObjectProperty(role) => page.text("Asymmetric: ").show(role),
            Self::TransitiveObjectProperty(role) => page.text("Transitive: ").show(role),
            Self::SubDataPropertyOf(sub, sup) => page.infix(sub, "SubPropertyOf", sup),
            Self::EquivalentDataProperties(properties) => {
                page.relation(properties, "EquivalentTo", "EquivalentProperties")
            }
            Self::DisjointDataProperties(properties) => {
                page.relation(properties, "DisjointWith", "DisjointProperties")
            }
            Self::DataPropertyDomain(property, class) => page.infix(property, "Domain", class),
            Self::DataPropertyRange(property, range) => page.infix(property, "Range", range),
            Self::FunctionalDataProperty(property) => page.text("Functional: ").show(property),
            Self::DatatypeDefinition(datatype, range) => page.infix(datatype, "EquivalentTo", range),
            Self::HasKey(class, roles, properties) => {
                let between = if roles.is_empty() || properties.is_empty() { "" } else { ", " };
                page.show(&**class).text(" HasKey ").list(roles, ", ").text(between).list(properties, ", ")
            }
            Self::SameIndividual(individuals) => page.relation(individuals, "SameAs", "SameIndividual"),
            Self::DifferentIndividuals(individuals) => {
                page.relation(individuals, "DifferentFrom", "DifferentIndividuals")
            }
            Self::ClassAssertion(class, individual) => page.infix(individual, "Type", class),
            Self::ObjectPropertyAssertion(role, from, to) => {
                page.show(from).text(" ").show(role).text(" ").show(to)
            }
            Self::NegativeObjectPropertyAssertion(role, from, to) => {
                page.infix(from, "not", role).text(" ").show(to)
            }
            Self::DataPropertyAssertion(property, from, to) => {
                page.show(from).text(" ").show(property).text(" ").show(to)
            }
            Self::NegativeDataPropertyAssertion(property, from, to) => {
                page.infix(from, "not", property).text(" ").show(to)
            }
            Self::Rule(rule) => {
                let space = |atoms: &[Atom]| if atoms.is_empty() { "" } else { " " };
                page.text("Rule: ").list(&rule.body, ", ").text(space(&rule.body));
                page.text("->").text(space(&rule.head)).list(&rule.head, ", ")
            }
        };
    }
}

impl Show for Atom {
    fn show(&self, page: &mut Page<'_, '_>) {
        match self {
            Self::Class(class, _) => page.operand(class),
            Self::DataRange(range, _) => page.operand(range),
            Self::ObjectProperty(role, ..) => page.show(role),
            Self::DataProperty(property, ..) => page.show(property),
            Self::BuiltIn(iri, _) => page.local_name(iri),
            Self::SameIndividual(..) => page.text("SameAs"),
            Self::DifferentIndividuals(..) => page.text("DifferentFrom"),
        };
        let arguments: Vec<_> = self.arguments().into_iter().cloned().collect();
        page.text("(").list(&arguments, ", ").text(")");
    }
}

impl Show for Argument {
    fn show(&self, page: &mut Page<'_, '_>) {
        match self {
            Self::Variable(iri) => page.text("?").local_name(iri),
            Self::Individual(individual) => page.show(individual),
            Self::Literal(literal) => page.show(literal),
        };
    }
}
