//! The tokens of OWL/XML.

use absorb_kb::syntax::{RDF, XSD};

use super::{Keyword, Lexeme, Token, Tokens};
use crate::collector::Collector;
use crate::error::{LoadError, Result, shorten};
use crate::input::Input;
use crate::iri::{self, Prefixes};
use crate::xml::{Tag, Xml, split_name};

pub(super) struct OwlXml<'a> {
    xml: Xml<'a>,
    prefixes: Prefixes,
    /// The token for an attribute of the latest element, such as its cardinality.
    attribute: Option<Token>,
}

fn set(out: &mut String, text: &str) {
    out.clear();
    out.push_str(text);
}

/// The keyword of an element, which may have the name that the drafts of OWL 2 and Protégé 4.0 gave it.
fn keyword_of_local(name: &str) -> Keyword {
    match name {
        "OWLClass" => Keyword::Class,
        "Individual" => Keyword::NamedIndividual,
        "Constant" => Keyword::Literal,
        "Imports" => Keyword::Import,
        "ObjectExistsSelf" => Keyword::ObjectHasSelf,
        "InverseObjectProperty" => Keyword::ObjectInverseOf,
        "SubObjectPropertyChain" => Keyword::ObjectPropertyChain,
        "SameIndividuals" => Keyword::SameIndividual,
        _ => Keyword::of(name),
    }
}

impl<'a> OwlXml<'a> {
    pub fn open(xml: Xml<'a>, collector: &mut Collector) -> Self {
        collector.header.iri = xml.attribute("ontologyIRI").or(xml.attribute("URI")).map(str::to_owned);
        collector.header.version = xml.attribute("versionIRI").map(str::to_owned);
        // Early writers declared prefixes only as XML namespaces.
        let mut prefixes = Prefixes::default();
        for (name, namespace) in xml.scope.prefixes().into_iter().filter(|(name, _)| !name.is_empty()) {
            prefixes.declare(name, namespace);
        }
        Self { xml, prefixes, attribute: None }
    }

    pub fn close(mut self) -> Result<()> {
        self.xml.close()
    }

    /// Protégé shortens an IRI by cutting off the base, so a relative one is appended, not resolved.
    #[inline(always)]
    fn full_iri(&self, reference: &str, out: &mut String) {
        let reference = reference.trim_ascii();
        if iri::is_absolute(reference) {
            set(out, reference);
        } else if reference.starts_with('#') || reference.starts_with("./") || reference.starts_with("../") {
            iri::resolve(&self.xml.scope.base, reference, out);
        } else {
            set(out, &self.xml.scope.base);
            out.push_str(reference);
        }
    }

    fn expand(&self, name: &str, out: &mut String) -> Result<()> {
        self.prefixes.expand(name.trim_ascii(), out).map_err(|prefix| {
            let prefix = shorten(prefix);
            let error = self.xml.input.error(format!("the prefix `{prefix}:` is not declared"));
            error.hint(format!("add <Prefix name=\"{prefix}\" IRI=\"…\"/> before the first axiom"))
        })
    }

    fn required(&self, attribute: &str) -> Result<&str> {
        self.xml.attribute(attribute).ok_or_else(|| self.lacks(attribute))
    }

    #[cold]
    fn lacks(&self, attribute: &str) -> LoadError {
        self.xml.input.error(format!("`<{}>` lacks the attribute `{attribute}`", shorten(self.xml.name())))
    }

    /// Reads to the end of an element that holds no other.
    #[inline]
    fn end(&mut self, text: Option<&mut String>) -> Result<()> {
        let tag = self.xml.next(text)?;
        self.expect_end(tag)
    }

    #[inline]
    fn expect_end(&self, tag: Tag) -> Result<()> {
        match tag {
            Tag::End => Ok(()),
            Tag::Start => Err(self
                .xml
                .input
                .error("no element can stand here")
                .hint("the element before it may lack its `/>`")),
        }
    }

    #[inline]
    fn entity(&mut self, kind: Keyword, out: &mut String) -> Result<Token> {
        match self.xml.attribute("IRI").or_else(|| self.xml.attribute("URI")) {
            Some(reference) => self.full_iri(reference, out),
            None => {
                self.expand(self.xml.attribute("abbreviatedIRI").ok_or_else(|| self.lacks("IRI"))?, out)?
            }
        }
        self.end(None)?;
        Ok(Token::Name(Some(kind)))
    }

    fn literal(&mut self, lexeme: &mut Lexeme) -> Result<Token> {
        lexeme.datatype.clear();
        lexeme.language.clear();
        // Protégé marks plain text as rdf:PlainLiteral without adding the `@` of that datatype.
        match self.xml.attribute("datatypeIRI").or_else(|| self.xml.attribute("datatypeURI")) {
            Some(datatype) if datatype.strip_prefix(XSD) == Some("string") && self.xml.states_language() => {
                lexeme.language.push_str(&self.xml.scope.language);
            }
            Some(datatype) if !matches!(datatype.strip_prefix(RDF), Some("PlainLiteral" | "langString")) => {
                self.full_iri(datatype, &mut lexeme.datatype);
            }
            _ => lexeme.language.push_str(&self.xml.scope.language),
        }
        lexeme.text.clear();
        if self.xml.next(Some(&mut lexeme.text))? == Tag::Start {
            if keyword_of_local(split_name(self.xml.name()).1) != Keyword::Unknown {
                self.expect_end(Tag::Start)?;
            }
            self.xml.continue_as_markup(&mut lexeme.text, lexeme.datatype.ends_with("XMLLiteral"))?;
        }
        Ok(Token::Literal)
    }

    /// Reads an element whose content is an IRI. The datatype's buffer is free to hold that meanwhile.
    fn iri_element(&mut self, is_abbreviated: bool, lexeme: &mut Lexeme) -> Result<()> {
        let content = &mut lexeme.datatype;
        content.clear();
        let tag = self.xml.next_after_iri(content)?;
        self.expect_end(tag)?;
        if is_abbreviated {
            return self.expand(content.trim(), &mut lexeme.text);
        }
        self.full_iri(content.trim(), &mut lexeme.text);
        Ok(())
    }

    fn prefix(&mut self, collector: &mut Collector) -> Result<()> {
        let mut namespace = String::new();
        self.full_iri(self.required("IRI")?, &mut namespace);
        let name = self.required("name")?.trim_end_matches(':').to_owned();
        self.prefixes.declare(&name, &namespace);
        collector.prefix(&name, &namespace);
        self.end(None)
    }

    /// The token of an element that is neither an entity nor a plain constructor.
    fn uncommon(&mut self, keyword: Keyword, lexeme: &mut Lexeme) -> Result<Token> {
        match (keyword, split_name(self.xml.name()).1) {
            (Keyword::AnonymousIndividual, _) => {
                set(&mut lexeme.text, "_:");
                lexeme.text.push_str(self.required("nodeID")?.trim_start_matches("_:"));
                self.end(None).map(|()| Token::Name(Some(keyword)))
            }
            (Keyword::FacetRestriction, _) => {
                set(&mut lexeme.text, self.required("facet")?);
                Ok(Token::Open(keyword))
            }
            (Keyword::BuiltInAtom, _) => {
                self.full_iri(self.required("IRI")?, &mut lexeme.text);
                self.attribute = Some(Token::Name(None));
                Ok(Token::Open(keyword))
            }
            (Keyword::Import, _) => self.iri_element(false, lexeme).map(|()| Token::Name(Some(keyword))),
            (_, "IRI") => self.iri_element(false, lexeme).map(|()| Token::Name(None)),
            (_, "AbbreviatedIRI") => self.iri_element(true, lexeme).map(|()| Token::Name(None)),
            (_, name) => {
                set(&mut lexeme.text, name);
                Ok(Token::Open(keyword))
            }
        }
    }
}

impl<'a> Tokens<'a> for OwlXml<'a> {
    fn next(&mut self, lexeme: &mut Lexeme, collector: &mut Collector) -> Result<Token> {
        if let Some(token) = self.attribute.take() {
            return Ok(token);
        }
        while self.xml.next(None)? == Tag::Start {
            let keyword = match Keyword::of(self.xml.name()) {
                Keyword::Unknown => keyword_of_local(split_name(self.xml.name()).1),
                keyword => keyword,
            };
            return match keyword {
                Keyword::Prefix => {
                    self.prefix(collector)?;
                    continue;
                }
                Keyword::Literal => self.literal(lexeme),
                Keyword::AnonymousIndividual
                | Keyword::FacetRestriction
                | Keyword::BuiltInAtom
                | Keyword::Import
                | Keyword::Unknown => self.uncommon(keyword, lexeme),
                Keyword::Annotation if self.xml.attribute("annotationURI").is_some() => {
                    self.full_iri(self.required("annotationURI")?, &mut lexeme.text);
                    self.attribute = Some(Token::Name(None));
                    Ok(Token::Open(keyword))
                }
                _ if keyword.wraps_name() => self.entity(keyword, &mut lexeme.text),
                _ if keyword.is_cardinality() => {
                    set(&mut lexeme.text, self.required("cardinality")?);
                    self.attribute = Some(Token::Number);
                    Ok(Token::Open(keyword))
                }
                _ => Ok(Token::Open(keyword)),
            };
        }
        Ok(Token::Close)
    }

    fn input(&mut self) -> &mut Input<'a> {
        &mut self.xml.input
    }
}
