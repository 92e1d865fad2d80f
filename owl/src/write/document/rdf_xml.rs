//! A document in RDF/XML.

use std::fmt::Write;
use std::io;

use absorb_kb::syntax::{Axiom, OWL, RDF, RDFS};

use super::item::Entry;
use super::layout::{Layout, Section};
use super::page::Page;
use super::prefixes::Prefixes;
use super::triples::{self, RdfSyntax};
use crate::write::rdf::split_for_xml;
use crate::write::resources::{Identity, Name, Resource, TYPE, Value};
use crate::write::rule_resources::SWRL;

const RULE: &str = "///////////////////////////////////////////////////////////////////////////////////////";

/// The names that the syntax uses for itself.
const RESERVED: [&str; 12] = [
    "RDF",
    "ID",
    "about",
    "bagID",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "Description",
    "li",
    "aboutEach",
    "aboutEachPrefix",
];

struct RdfXml<'a> {
    page: Page<'a>,
    prefixes: Prefixes,
    depth: usize,
}

pub(super) fn write(page: Page<'_>, layout: &Layout<'_>) -> io::Result<()> {
    let mut out = RdfXml { page, prefixes: prefixes(layout), depth: 0 };
    out.page.start_xml("rdf:RDF", out.prefixes.iter(), layout.header.iri.as_deref());
    out.page.push([">"]);
    triples::write(&mut out, layout)?;
    out.page.push(["\n</rdf:RDF>\n"]);
    out.page.finish()
}

/// The document's prefixes, and one for each predicate that lacks one.
fn prefixes(layout: &Layout<'_>) -> Prefixes {
    let (mut prefixes, names) = (Prefixes::new(&layout.header.prefixes), layout.names().sorted);
    let asserted = layout.axioms.iter().filter_map(|placed| match &placed.entry {
        Entry::Logical(axiom) => match **axiom {
            Axiom::ObjectPropertyAssertion(role, ..) => Some(names.object_properties.name(role.property())),
            Axiom::DataPropertyAssertion(property, ..) => Some(names.data_properties.name(property)),
            _ => None,
        },
        _ => None,
    });
    layout
        .annotation_properties()
        .chain(asserted)
        .filter_map(split_for_xml)
        .for_each(|(namespace, _)| prefixes.add(namespace));
    if layout.axioms.iter().any(|placed| placed.section == Section::Rules) {
        prefixes.add(SWRL);
    }
    prefixes
}

impl RdfXml<'_> {
    /// The name of the element for an IRI.
    fn element(&mut self, name: Name<'_>) -> String {
        let parts = if name.0.is_empty() { split_for_xml(name.1) } else { Some(name) };
        let allowed = parts.filter(|&(namespace, local)| namespace != RDF || !RESERVED.contains(&local));
        self.page.require_absolute(parts.map_or(name.1, |(namespace, _)| namespace));
        match allowed.and_then(|(namespace, local)| Some((self.prefixes.name(namespace)?, local))) {
            Some(("", local)) => local.to_owned(),
            Some((prefix, local)) => [prefix, ":", local].concat(),
            None => {
                self.page.refuse(format!("the property <{}{}>, which is no name in XML", name.0, name.1));
                String::new()
            }
        }
    }

    fn start_tag(&mut self, element: &str) {
        self.depth += 1;
        self.page.new_line(4 * self.depth);
        self.page.push(["<", element]);
    }

    fn end_tag(&mut self, element: &str) {
        self.page.new_line(4 * self.depth);
        self.page.push(["</", element, ">"]);
        self.depth -= 1;
    }

    fn end_empty(&mut self) {
        self.page.push(["/>"]);
        self.depth -= 1;
    }

    fn identity(&mut self, identity: Identity<'_>, attribute: &str) {
        match identity {
            Identity::Named(("", iri)) => self.page.xml_iri(attribute, iri),
            Identity::Named((namespace, local)) => {
                self.page.push([" ", attribute, "=\"", namespace, local, "\""])
            }
            Identity::Anonymous(id) => _ = write!(self.page.text, " rdf:nodeID=\"a{}\"", id.0),
            Identity::Shared(label) => _ = write!(self.page.text, " rdf:nodeID=\"{label}\""),
            Identity::Blank => {}
        }
    }

    /// A type from the vocabulary of OWL that comes first names the element.
    fn node(&mut self, resource: &Resource<'_>) {
        let (class, properties) = match &resource.properties[..] {
            [
                (TYPE, Value::Resource(Resource { identity: Identity::Named(class @ (OWL | RDFS, _)), .. })),
                rest @ ..,
            ] => (*class, rest),
            all => ((RDF, "Description"), all),
        };
        let element = [self.prefixes.name(class.0).unwrap_or_default(), ":", class.1].concat();
        self.start_tag(&element);
        self.identity(resource.identity, "rdf:about");
        if properties.is_empty() {
            return self.end_empty();
        }
        self.page.push([">"]);
        properties.iter().for_each(|(predicate, value)| self.property(*predicate, value));
        self.end_tag(&element);
    }

    fn property(&mut self, predicate: Name<'_>, value: &Value<'_>) {
        let element = self.element(predicate);
        self.start_tag(&element);
        match value {
            Value::Resource(resource) if resource.properties.is_empty() => {
                self.identity(resource.identity, "rdf:resource");
                self.end_empty();
            }
            Value::Resource(resource) => {
                self.page.push([">"]);
                self.node(resource);
                self.end_tag(&element);
            }
            Value::List(members) => self.list(&element, members),
            _ => {
                value.spell_literal(|literal| self.page.xml_literal(literal, "rdf:datatype"));
                self.page.push(["</", &element, ">"]);
                self.depth -= 1;
            }
        }
    }

    /// Finishes `element`. The short form of a list cannot hold literals.
    fn list(&mut self, element: &str, members: &[Value<'_>]) {
        let resources = members.iter().map(|member| match member {
            Value::Resource(resource) => Some(resource),
            _ => None,
        });
        if let Some(resources) = resources.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()) {
            self.page.push([" rdf:parseType=\"Collection\">"]);
            resources.into_iter().for_each(|resource| self.node(resource));
            return self.end_tag(element);
        }
        for member in members {
            self.page.push([">"]);
            self.start_tag("rdf:Description>");
            self.property(TYPE, &Resource::named((RDF, "List")).into());
            self.property((RDF, "first"), member);
            self.start_tag("rdf:rest");
        }
        self.identity(Identity::Named((RDF, "nil")), "rdf:resource");
        self.end_empty();
        for remaining in (0..members.len()).rev() {
            self.end_tag("rdf:Description");
            self.end_tag(if remaining == 0 { element } else { "rdf:rest" });
        }
    }
}

impl<'p> RdfSyntax<'p> for RdfXml<'p> {
    fn page(&mut self) -> &mut Page<'p> {
        &mut self.page
    }

    fn banner(&mut self, title: &str) {
        self.page.push([
            "\n    \n\n\n    <!-- \n    ",
            RULE,
            "\n    //\n    // ",
            title,
            "\n    //\n    ",
            RULE,
            "\n     -->\n",
        ]);
    }

    fn heading(&mut self, iri: &str) {
        self.page.push(["\n    \n\n\n    <!-- ", &iri.replace("--", "&#45;&#45;"), " -->\n"]);
    }

    fn resource(&mut self, resource: &Resource<'_>) {
        self.node(resource);
    }
}
