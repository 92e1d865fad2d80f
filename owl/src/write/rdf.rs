//! Turtle and RDF/XML, one axiom a line.

use std::fmt::Write;
use std::io;

use absorb_kb::syntax::{Axiom, Entity, RDF, Vocabulary};

use super::Statements;
use super::resources::{Identity, Mapping, Name, Resource, TYPE, Value};
use super::rule_resources::{variable_declaration, variables};
use crate::entity::Spelling;
use crate::escape::{
    check_xml, push_escaped, push_json_string, push_xml_attribute, push_xml_text, unwritable,
};
use crate::iri::STANDARD_PREFIXES;

pub(super) trait RdfSyntax: Default {
    fn buffer(&mut self) -> &mut String;

    fn check(&self) -> io::Result<()> {
        Ok(())
    }

    fn start(&mut self);

    fn statement(&mut self, resource: &Resource<'_>);

    fn end(&mut self) {}
}

pub(super) struct Rdf<'a, Syntax>(Mapping<'a>, Syntax);

impl<'a, Syntax: RdfSyntax> Rdf<'a, Syntax> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self(Mapping(vocabulary), Syntax::default())
    }
}

impl<Syntax: RdfSyntax> Statements for Rdf<'_, Syntax> {
    fn buffer(&mut self) -> &mut String {
        self.1.buffer()
    }

    fn check(&self) -> io::Result<()> {
        self.1.check()
    }

    fn start(&mut self, iri: Option<&str>) {
        self.1.start();
        self.1
            .statement(&iri.map_or_else(Resource::blank, |iri| Resource::named(("", iri))).typed("Ontology"));
    }

    fn declare(&mut self, entity: Entity, label: Option<&str>) {
        self.1.statement(&self.0.declaration(entity, label));
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let mapping = self.0;
        let resources = match axiom {
            Axiom::Rule(rule) => {
                let declarations = variables(rule).into_iter().map(variable_declaration);
                declarations.chain([mapping.rule(rule, &|id| mapping.individual(id))]).collect()
            }
            _ => mapping.axiom(axiom),
        };
        resources.iter().for_each(|resource| self.1.statement(resource));
    }

    fn end(&mut self) {
        self.1.end();
    }
}

/// The standard prefix and local name of an IRI, if it has them.
fn abbreviate((namespace, rest): Name<'_>) -> Option<(&'static str, &str)> {
    STANDARD_PREFIXES.into_iter().find_map(|(prefix, standard)| {
        let local = if namespace == standard { rest } else { rest.strip_prefix(standard)? };
        let is_plain =
            local.starts_with(char::is_alphabetic) && local.bytes().all(|byte| byte.is_ascii_alphanumeric());
        is_plain.then_some((prefix, local))
    })
}

/// Appends an IRI in angle brackets.
pub(super) fn push_turtle_iri(out: &mut String, (namespace, rest): Name<'_>) {
    out.extend(["<", namespace]);
    let is_special =
        |byte| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\');
    push_escaped(out, rest, is_special, |out, character| _ = write!(out, "\\u{:04X}", character as u8));
    out.push('>');
}

#[derive(Default)]
pub(super) struct Turtle(String);

impl Turtle {
    fn name(&mut self, name: Name<'_>) {
        if let Some((prefix, local)) = abbreviate(name) {
            return self.0.extend([prefix, ":", local]);
        }
        push_turtle_iri(&mut self.0, name);
    }

    fn properties(&mut self, resource: &Resource<'_>) {
        for (position, (predicate, value)) in resource.properties.iter().enumerate() {
            self.0.push_str(if position == 0 { " " } else { " ; " });
            if *predicate == TYPE {
                self.0.push('a')
            } else {
                self.name(*predicate)
            }
            self.0.push(' ');
            self.value(value);
        }
    }

    fn resource(&mut self, resource: &Resource<'_>) {
        match resource.identity {
            Identity::Named(name) => self.name(name),
            Identity::Anonymous(id) => _ = write!(self.0, "_:a{}", id.0),
            Identity::Shared(label) => _ = write!(self.0, "_:{label}"),
            Identity::Blank => self.0.push('['),
        }
        self.properties(resource);
        if let Identity::Blank = resource.identity {
            self.0.push_str(" ]");
        }
    }

    fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Resource(resource) => self.resource(resource),
            Value::List(members) => {
                self.0.push('(');
                for member in members {
                    self.0.push(' ');
                    self.value(member);
                }
                self.0.push_str(" )");
            }
            _ => value.spell_literal(|spelling| self.literal(spelling)),
        }
    }

    fn literal(&mut self, spelling: Spelling<'_>) {
        push_json_string(&mut self.0, spelling.text());
        match spelling {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => self.0.extend(["@", language]),
            Spelling::Typed(_, datatype) => {
                self.0.push_str("^^");
                self.name(("", datatype));
            }
        }
    }
}

impl RdfSyntax for Turtle {
    fn buffer(&mut self) -> &mut String {
        &mut self.0
    }

    fn start(&mut self) {
        for (prefix, namespace) in STANDARD_PREFIXES {
            let _ = writeln!(self.0, "@prefix {prefix}: <{namespace}> .");
        }
        self.0.push('\n');
    }

    fn statement(&mut self, resource: &Resource<'_>) {
        if let Identity::Blank = resource.identity {
            self.0.push_str("[]");
            self.properties(resource);
        } else {
            self.resource(resource);
        }
        self.0.push_str(" .\n");
    }
}

#[derive(Default)]
pub(super) struct RdfXml {
    out: String,
    /// A property whose IRI does not end in a name that XML allows.
    unnameable: Option<String>,
}

/// Splits an IRI before its longest suffix that is a name in XML.
pub(super) fn split_for_xml(iri: &str) -> Option<(&str, &str)> {
    let is_letter = |character: char| {
        character == '_' || character.is_ascii_alphabetic() || (character >= 'À' && character.is_alphabetic())
    };
    let suffix = iri
        .trim_end_matches(|character: char| {
            is_letter(character) || character.is_ascii_digit() || ".-".contains(character)
        })
        .len();
    let start = suffix + iri[suffix..].find(is_letter)?;
    (start > 0).then(|| iri.split_at(start))
}

impl RdfXml {
    fn identity(&mut self, identity: Identity<'_>, attribute: &str) {
        match identity {
            Identity::Named((namespace, rest)) => {
                push_xml_attribute(&mut self.out, attribute, &[namespace, rest].concat())
            }
            Identity::Anonymous(id) => _ = write!(self.out, " rdf:nodeID=\"a{}\"", id.0),
            Identity::Shared(label) => _ = write!(self.out, " rdf:nodeID=\"{label}\""),
            Identity::Blank => {}
        }
    }

    fn node(&mut self, resource: &Resource<'_>) {
        self.out.push_str("<rdf:Description");
        self.identity(resource.identity, "rdf:about");
        if resource.properties.is_empty() {
            return self.out.push_str("/>");
        }
        self.out.push('>');
        for (predicate, value) in &resource.properties {
            self.property(*predicate, value);
        }
        self.out.push_str("</rdf:Description>");
    }

    /// Writes a start tag up to its attributes, and returns its prefix and local name.
    fn open<'n>(&mut self, predicate: Name<'n>) -> Name<'n> {
        if let Some((prefix, local)) = abbreviate(predicate) {
            self.out.extend(["<", prefix, ":", local]);
            return (prefix, local);
        }
        let parts = if predicate.0.is_empty() { split_for_xml(predicate.1) } else { Some(predicate) };
        let (namespace, local) = parts.unwrap_or_else(|| {
            self.unnameable = Some(predicate.1.to_owned());
            predicate
        });
        self.out.extend(["<p:", local]);
        push_xml_attribute(&mut self.out, "xmlns:p", namespace);
        ("p", local)
    }

    fn property(&mut self, predicate: Name<'_>, value: &Value<'_>) {
        let (prefix, local) = self.open(predicate);
        match value {
            Value::Resource(resource) if resource.properties.is_empty() => {
                self.identity(resource.identity, "rdf:resource");
                return self.out.push_str("/>");
            }
            Value::Resource(resource) => {
                self.out.push('>');
                self.node(resource);
            }
            Value::List(members) => self.list(members),
            _ => value.spell_literal(|spelling| self.literal(spelling)),
        }
        self.out.extend(["</", prefix, ":", local, ">"]);
    }

    /// The short form of a list cannot hold literals.
    fn list(&mut self, members: &[Value<'_>]) {
        if !members.iter().any(|member| matches!(member, Value::Literal(_))) {
            self.out.push_str(" rdf:parseType=\"Collection\">");
            for member in members {
                if let Value::Resource(resource) = member {
                    self.node(resource);
                }
            }
            return;
        }
        for member in members {
            self.out.push_str("><rdf:Description>");
            self.property((RDF, "first"), member);
            self.out.push_str("<rdf:rest");
        }
        self.identity(Identity::Named((RDF, "nil")), "rdf:resource");
        self.out.push('>');
        self.out.push_str(&"</rdf:rest></rdf:Description>".repeat(members.len()));
    }

    fn literal(&mut self, spelling: Spelling<'_>) {
        match spelling {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => push_xml_attribute(&mut self.out, "xml:lang", language),
            Spelling::Typed(_, datatype) => push_xml_attribute(&mut self.out, "rdf:datatype", datatype),
        }
        self.out.push('>');
        push_xml_text(&mut self.out, spelling.text());
    }
}

impl RdfSyntax for RdfXml {
    fn buffer(&mut self) -> &mut String {
        &mut self.out
    }

    fn check(&self) -> io::Result<()> {
        match &self.unnameable {
            Some(iri) => Err(unwritable(&format!("RDF/XML cannot name the property <{iri}>"))),
            None => check_xml(&self.out),
        }
    }

    fn start(&mut self) {
        self.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
        for (prefix, namespace) in STANDARD_PREFIXES {
            let _ = write!(self.out, "\n    xmlns:{prefix}=\"{namespace}\"");
        }
        self.out.push_str(">\n");
    }

    fn statement(&mut self, resource: &Resource<'_>) {
        self.out.push_str("  ");
        self.node(resource);
        self.out.push('\n');
    }

    fn end(&mut self) {
        self.out.push_str("</rdf:RDF>\n");
    }
}
