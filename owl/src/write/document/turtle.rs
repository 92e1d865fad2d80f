//! A document in Turtle.

use std::fmt::Write;
use std::io;

use super::layout::Layout;
use super::page::Page;
use super::prefixes::Prefixes;
use super::triples::{self, RdfSyntax};
use crate::entity::Spelling;
use crate::error::printable;
use crate::escape::push_quoted;
use crate::write::rdf::push_turtle_iri;
use crate::write::resources::{Identity, Name, Resource, Value};

const RULE: &str = "#################################################################";

struct Turtle<'a> {
    page: Page<'a>,
    prefixes: Prefixes,
}

pub(super) fn write(page: Page<'_>, layout: &Layout<'_>) -> io::Result<()> {
    let mut out = Turtle { page, prefixes: Prefixes::new(&layout.header.prefixes) };
    for (name, namespace) in out.prefixes.iter() {
        out.page.push(["@prefix ", name, ": "]);
        push_turtle_iri(&mut out.page.text, ("", namespace));
        out.page.push([" .\n"]);
    }
    out.page.push(["\n"]);
    triples::write(&mut out, layout)?;
    out.page.finish()
}

impl Turtle<'_> {
    /// The column at which the next character would stand. Operands are aligned under the first.
    fn column(&self) -> usize {
        self.page.text.chars().rev().take_while(|&character| character != '\n').count()
    }

    fn name(&mut self, name: Name<'_>) {
        let short = match name {
            ("", iri) => {
                self.page.require_absolute(iri);
                self.prefixes.shorten(iri)
            }
            (namespace, local) => self.prefixes.name(namespace).map(|prefix| (prefix, local)),
        };
        match short {
            Some((prefix, local)) => self.page.push([prefix, ":", local]),
            None => push_turtle_iri(&mut self.page.text, name),
        }
    }

    fn node(&mut self, resource: &Resource<'_>) {
        let start = self.column();
        match resource.identity {
            Identity::Named(name) => self.name(name),
            Identity::Anonymous(id) => _ = write!(self.page.text, "_:a{}", id.0),
            Identity::Shared(label) => _ = write!(self.page.text, "_:{label}"),
            Identity::Blank => self.page.push(["["]),
        }
        let indent = self.column() + 1;
        for (position, same) in resource.properties.chunk_by(|first, second| first.0 == second.0).enumerate()
        {
            self.separate(position, " ;", indent);
            self.name(same[0].0);
            self.values(same.iter().map(|(_, value)| value), " ,");
        }
        if resource.identity == Identity::Blank {
            self.page.new_line(start);
            self.page.push(["]"]);
        }
    }

    fn separate(&mut self, position: usize, separator: &str, indent: usize) {
        if position == 0 {
            self.page.push([" "]);
        } else {
            self.page.push([separator]);
            self.page.new_line(indent);
        }
    }

    fn values<'v>(&mut self, values: impl Iterator<Item = &'v Value<'v>>, separator: &str) {
        let indent = self.column() + 1;
        for (position, value) in values.enumerate() {
            self.separate(position, separator, indent);
            self.value(value);
        }
    }

    fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Resource(resource) => self.node(resource),
            Value::List(members) => {
                let start = self.column();
                self.page.push(["("]);
                self.values(members.iter(), "");
                self.page.new_line(start);
                self.page.push([")"]);
            }
            _ => value.spell_literal(|literal| self.literal(literal)),
        }
    }

    /// Only quotes and backslashes are escaped, since the OWL API reads `\n` as the letter n.
    fn literal(&mut self, literal: Spelling<'_>) {
        let more_quotes = if literal.text().contains(['\n', '\r']) { "\"\"" } else { "" };
        self.page.push([more_quotes]);
        push_quoted(&mut self.page.text, literal.text());
        self.page.push([more_quotes]);
        match literal {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => self.page.push(["@", language]),
            Spelling::Typed(_, datatype) => {
                self.page.push(["^^"]);
                self.name(("", datatype));
            }
        }
    }
}

impl<'p> RdfSyntax<'p> for Turtle<'p> {
    fn page(&mut self) -> &mut Page<'p> {
        &mut self.page
    }

    fn banner(&mut self, title: &str) {
        self.page.push(["\n", RULE, "\n#    ", title, "\n", RULE, "\n"]);
    }

    fn heading(&mut self, iri: &str) {
        self.page.push(["\n###  "]);
        self.page.text.extend(iri.chars().map(printable));
        self.page.push(["\n"]);
    }

    fn resource(&mut self, resource: &Resource<'_>) {
        self.node(resource);
        self.page.push([" .\n\n"]);
    }
}
