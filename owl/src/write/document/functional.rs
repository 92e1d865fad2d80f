//! A document in functional syntax.

use std::fmt::Write;
use std::io;

use super::item::Entry;
use super::layout::{Frame, Layout, Section};
use super::order::sorted_imports;
use super::page::Page;
use super::prefixes::Prefixes;
use super::spell::{Attribute, FACET, Names, Syntax};
use crate::entity::Spelling;
use crate::error::printable;
use crate::escape::push_quoted;
use crate::iri::LABEL;
use crate::record::{EntityKind, Header, NonLogical, Value};
use crate::write::tree::kind_name;

const RULE: &str = "############################";

struct Functional<'a> {
    page: Page<'a>,
    prefixes: Prefixes,
}

pub(super) fn write(page: Page<'_>, layout: &Layout<'_>) -> io::Result<()> {
    let (mut out, names) =
        (Functional { page, prefixes: Prefixes::new(&layout.header.prefixes) }, layout.names());
    out.header(layout.header, names);
    let mut section = Section::Declarations;
    for frame in layout.frames() {
        let is_first = std::mem::replace(&mut section, frame.section) != frame.section;
        match frame.section {
            Section::Entities(kind) => out.heading(kind, is_first, &frame, names),
            _ if is_first => out.page.push(["\n"]),
            _ => {}
        }
        for placed in frame.axioms {
            names.spell(&mut out, &placed.entry, placed.annotations);
            out.page.push(["\n"]);
            out.page.turn()?;
        }
        if let Section::Entities(_) = frame.section {
            out.page.push(["\n"]);
        }
    }
    out.page.push([")\n"]);
    out.page.finish()
}

/// The first label among the axioms of `frame`.
fn label<'a>(frame: &Frame<'_, '_>, names: Names<'a>) -> Option<&'a str> {
    frame.axioms.iter().find_map(|placed| match placed.entry {
        Entry::Other(&NonLogical::AnnotationAssertion { property, value: Value::Literal(id), .. }) => {
            (names.iri(property) == LABEL).then(|| Spelling::of(&names.record.literals, id).text())
        }
        _ => None,
    })
}

impl Functional<'_> {
    fn header(&mut self, header: &Header, names: Names<'_>) {
        for (name, namespace) in self.prefixes.iter() {
            self.page.push(["Prefix(", name, ":=<", namespace, ">)\n"]);
        }
        self.page.push(["\n\nOntology("]);
        for iri in header.iri.iter().chain(&header.version) {
            self.full_iri(iri);
            self.page.push(["\n"]);
        }
        if header.iri.is_none() {
            self.page.push(["\n"]);
        }
        for import in sorted_imports(header) {
            self.page.push(["Import("]);
            self.full_iri(import);
            self.page.push([")\n"]);
        }
        for annotation in names.order.sorted(&header.annotations) {
            names.spell_annotation(self, annotation);
            self.page.push(["\n"]);
        }
        self.page.push(["\n"]);
    }

    /// The comment above an entity, and above the first of its kind.
    fn heading(&mut self, kind: EntityKind, is_first: bool, frame: &Frame<'_, '_>, names: Names<'_>) {
        let (one, many) = match kind {
            EntityKind::Class => ("Class", "Classes"),
            EntityKind::ObjectProperty => ("Object Property", "Object Properties"),
            EntityKind::DataProperty => ("Data Property", "Data Properties"),
            EntityKind::AnnotationProperty => ("Annotation Property", "Annotation Properties"),
            EntityKind::NamedIndividual => ("Individual", "Named Individuals"),
            EntityKind::Datatype => ("Datatype", "Datatypes"),
        };
        if is_first {
            self.page.push(["\n", RULE, "\n#   ", many, "\n", RULE, "\n\n"]);
        }
        if frame.subject.starts_with("_:") {
            return;
        }
        self.page.push(["# ", one, ":"]);
        self.iri(frame.subject);
        self.page.push([" ("]);
        match label(frame, names) {
            Some(label) => self.page.text.extend(label.chars().map(printable)),
            None => self.iri(frame.subject),
        }
        self.page.push([")\n\n"]);
    }

    fn separate(&mut self) {
        if !matches!(self.page.text.as_bytes().last(), None | Some(b'(' | b'\n')) {
            self.page.text.push(' ');
        }
    }

    fn full_iri(&mut self, iri: &str) {
        if iri.bytes().any(|byte| matches!(byte, b'<' | b'>' | ..b' ')) {
            self.page.refuse(format!("the IRI {iri:?}"));
        }
        self.page.push(["<", iri, ">"]);
    }

    fn name(&mut self, iri: &str) {
        match self.prefixes.shorten(iri) {
            Some((prefix, local)) => self.page.push([prefix, ":", local]),
            None => self.full_iri(iri),
        }
    }

    fn wrapped(&mut self, name: &str, iri: &str) {
        self.open(name, None);
        self.name(iri);
        self.close(name);
    }
}

impl Syntax<'_> for Functional<'_> {
    fn open(&mut self, name: &str, attribute: Option<Attribute<'_>>) {
        self.separate();
        if name != FACET {
            self.page.push([name, "("]);
        }
        match attribute {
            Some(Attribute::Cardinality(number)) => _ = write!(self.page.text, "{number}"),
            Some(Attribute::Facet(iri) | Attribute::BuiltIn(iri)) => self.name(iri),
            None => {}
        }
    }

    fn close(&mut self, name: &str) {
        if name != FACET {
            self.page.text.push(')');
        }
    }

    fn entity(&mut self, _: EntityKind, iri: &str) {
        self.iri(iri);
    }

    fn declared(&mut self, kind: EntityKind, iri: &str) {
        self.wrapped(kind_name(kind), iri);
    }

    fn iri(&mut self, iri: &str) {
        self.separate();
        self.name(iri);
    }

    fn variable(&mut self, iri: &str) {
        self.wrapped("Variable", iri);
    }

    fn anonymous(&mut self, number: u32) {
        self.separate();
        let _ = write!(self.page.text, "_:a{number}");
    }

    fn literal(&mut self, literal: Spelling<'_>) {
        self.separate();
        push_quoted(&mut self.page.text, literal.text());
        match literal {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => self.page.push(["@", language]),
            Spelling::Typed(_, datatype) => {
                self.page.push(["^^"]);
                self.name(datatype);
            }
        }
    }
}
