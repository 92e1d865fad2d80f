//! A Graphviz drawing: hierarchies and assertions are edges, and any other axiom is a note.

use std::fmt::Write;

use absorb_kb::Role;
use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology};
use rustc_hash::FxHashMap;

use super::Statements;
use crate::escape::push_quoted;
use crate::manchester::Renderer;

const EQUIVALENT: &str = "dir=both, color=\"black:black\", constraint=false";

#[derive(PartialEq, Eq, Hash)]
enum Node {
    Entity(Entity),
    /// An expression or an axiom, with its shape.
    Text(String, &'static str),
}

pub(super) struct Dot<'a> {
    ontology: &'a Ontology,
    renderer: Renderer<'a>,
    numbers: FxHashMap<Node, usize>,
    out: String,
}

impl<'a> Dot<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        Self {
            ontology,
            renderer: Renderer::new(ontology),
            numbers: FxHashMap::default(),
            out: String::new(),
        }
    }

    /// Graphviz reads HTML entities in any string.
    fn attribute(out: &mut String, name: &str, value: &str) {
        out.extend([name, "="]);
        push_quoted(out, &value.replace('&', "&amp;"));
    }

    /// The number of a node, which is drawn if it is new.
    fn node(&mut self, node: Node) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(node).or_insert_with_key(|node| {
            let _ = write!(self.out, "  n{next} [");
            let shape = match node {
                Node::Text(text, shape) => {
                    Self::attribute(&mut self.out, "label", text);
                    shape
                }
                Node::Entity(entity) => {
                    Self::attribute(&mut self.out, "label", &self.renderer.name(*entity));
                    Self::attribute(&mut self.out, ", tooltip", self.ontology.vocabulary.iri(*entity));
                    match entity {
                        Entity::Class(_) => "box",
                        Entity::Individual(_) => "ellipse",
                        _ => "hexagon",
                    }
                }
            };
            let _ = writeln!(self.out, ", shape={shape}];");
            next
        })
    }

    fn class(&self, class: &ClassExpr) -> Node {
        match class {
            ClassExpr::Class(class) => Node::Entity(Entity::Class(*class)),
            _ => Node::Text(self.renderer.class_expr(class), "plaintext"),
        }
    }

    fn role(&self, role: Role) -> Node {
        if role.is_inverse() {
            Node::Text(self.renderer.role(role), "plaintext")
        } else {
            Node::Entity(Entity::ObjectProperty(role.property()))
        }
    }

    fn edge(&mut self, from: Node, to: Node, style: &str) {
        let (from, to) = (self.node(from), self.node(to));
        let _ = if style.is_empty() {
            writeln!(self.out, "  n{from} -> n{to};")
        } else {
            writeln!(self.out, "  n{from} -> n{to} [{style}];")
        };
    }

    fn equivalence<T>(&mut self, members: &[T], node: impl Fn(&Self, &T) -> Node) {
        for pair in members.windows(2) {
            self.edge(node(self, &pair[0]), node(self, &pair[1]), EQUIVALENT);
        }
    }
}

impl Statements for Dot<'_> {
    fn buffer(&mut self) -> &mut String {
        &mut self.out
    }

    fn start(&mut self, _: Option<&str>) {
        self.out.push_str("digraph ontology {\n  rankdir=BT;\n");
    }

    fn declare(&mut self, entity: Entity, _: Option<&str>) {
        self.node(Node::Entity(entity));
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let individual = |id: &_| Node::Entity(Entity::Individual(*id));
        let data_property = |id: &_| Node::Entity(Entity::DataProperty(*id));
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.edge(self.class(sub), self.class(sup), ""),
            Axiom::SubObjectPropertyOf(sub, sup) => self.edge(self.role(*sub), self.role(*sup), ""),
            Axiom::SubDataPropertyOf(sub, sup) => self.edge(data_property(sub), data_property(sup), ""),
            Axiom::EquivalentClasses(classes) => self.equivalence(classes, Self::class),
            Axiom::EquivalentObjectProperties(roles) => self.equivalence(roles, |dot, role| dot.role(*role)),
            Axiom::EquivalentDataProperties(properties) => {
                self.equivalence(properties, |_, id| data_property(id))
            }
            Axiom::SameIndividual(individuals) => self.equivalence(individuals, |_, id| individual(id)),
            Axiom::ClassAssertion(class, member) => {
                self.edge(individual(member), self.class(class), "style=dashed")
            }
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                let mut style = String::new();
                Self::attribute(&mut style, "label", &self.renderer.role(*role));
                self.edge(individual(from), individual(to), &style);
            }
            _ => _ = self.node(Node::Text(self.renderer.axiom(axiom), "note")),
        }
    }

    fn end(&mut self) {
        self.out.push_str("}\n");
    }
}
