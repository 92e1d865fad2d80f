//! The text that is being written.

use std::io::{self, Write};

use crate::entity::Spelling;
use crate::escape::{check_xml, push_escaped, push_xml_attribute};
use crate::iri::is_absolute;
use crate::write::{BUFFER, Format};

/// Deeper lines are indented no further, so that deep nesting is written in linear space.
const MAX_INDENT: usize = 240;

/// A buffer that is handed on between axioms, unless something was met that the syntax cannot hold.
pub(super) struct Page<'a> {
    pub text: String,
    out: &'a mut dyn Write,
    format: Format,
    refusal: Option<String>,
}

impl<'a> Page<'a> {
    pub fn new(out: &'a mut dyn Write, format: Format) -> Self {
        Self { text: String::new(), out, format, refusal: None }
    }

    pub fn push<const N: usize>(&mut self, parts: [&str; N]) {
        self.text.extend(parts);
    }

    pub fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent.min(MAX_INDENT)));
    }

    /// Starts an XML document, up to the attributes of its root, which declare `prefixes` and the `base`.
    pub fn start_xml<'p>(
        &mut self,
        root: &str,
        prefixes: impl Iterator<Item = (&'p str, &'p str)>,
        base: Option<&str>,
    ) {
        let (default, named): (Vec<_>, Vec<_>) = prefixes.partition(|(name, _)| name.is_empty());
        let default = default.into_iter().map(|(_, namespace)| ("xmlns".to_owned(), namespace));
        let named = named.into_iter().map(|(name, namespace)| (format!("xmlns:{name}"), namespace));
        self.push(["<?xml version=\"1.0\"?>\n<", root]);
        for (position, (name, value)) in
            default.chain(base.map(|iri| ("xml:base".to_owned(), iri))).chain(named).enumerate()
        {
            if position > 0 {
                self.new_line(4);
            }
            push_xml_attribute(&mut self.text, &name, value);
        }
    }

    /// Ends the start tag of an element whose content is `literal`, and writes that content.
    pub fn xml_literal(&mut self, literal: Spelling<'_>, datatype_attribute: &str) {
        match literal {
            Spelling::Plain(_) => {}
            Spelling::Tagged(_, language) => push_xml_attribute(&mut self.text, "xml:lang", language),
            Spelling::Typed(_, datatype) => self.xml_iri(datatype_attribute, datatype),
        }
        self.text.push('>');
        let is_special = |byte| matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\'' | b'\r');
        push_escaped(&mut self.text, literal.text(), is_special, |out, character| {
            out.push_str(match character {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\'' => "&apos;",
                _ => "&#xD;",
            });
        });
    }

    /// Appends an attribute whose value is an IRI.
    pub fn xml_iri(&mut self, attribute: &str, iri: &str) {
        self.require_absolute(iri);
        push_xml_attribute(&mut self.text, attribute, iri);
    }

    /// Makes the writing fail, because the syntax cannot hold `what`.
    pub fn refuse(&mut self, what: String) {
        self.refusal.get_or_insert(what);
    }

    /// A reader would resolve a relative IRI, and so take it for another.
    pub fn require_absolute(&mut self, iri: &str) {
        if !is_absolute(iri) {
            self.refuse(format!("the relative IRI <{iri}>"));
        }
    }

    /// Hands the text on if there is enough of it.
    pub fn turn(&mut self) -> io::Result<()> {
        if self.text.len() < BUFFER && self.refusal.is_none() { Ok(()) } else { self.hand_on() }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.hand_on()?;
        self.out.flush()
    }

    fn hand_on(&mut self) -> io::Result<()> {
        let (syntax, is_xml) = match self.format {
            Format::RdfXml => ("RDF/XML", true),
            Format::OwlXml => ("OWL/XML", true),
            Format::Turtle => ("Turtle", false),
            _ => ("functional syntax", false),
        };
        if let Some(what) = &self.refusal {
            let cause = format!("{syntax} cannot hold {what}; write another syntax instead");
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
        if is_xml {
            check_xml(&self.text)?;
        }
        self.out.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }
}
