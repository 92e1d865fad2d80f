//! Elements as the text of a literal, in the manner of exclusive canonical XML: attributes sorted, no
//! empty-element tags, and each namespace declared where it is first used.

use rustc_hash::FxHashMap;

use super::{Tag, Xml, split_name};
use crate::error::Result;
use crate::escape::{push_xml_attribute, push_xml_text};
use crate::input::MAX_TOKEN;

const LANGUAGE: &str = "xml:lang";

/// Prefixes with their namespaces, and [`LANGUAGE`] with its value.
type Bindings = FxHashMap<String, Option<String>>;

impl Xml<'_> {
    /// Reads the content and the end of the element that has just been opened.
    pub fn markup(&mut self, out: &mut String) -> Result<()> {
        let (language, mut text) = (self.scope.language.clone(), String::new());
        let tag = self.next(Some(&mut text))?;
        push_xml_text(out, &text);
        self.markup_from(tag, language, true, out)
    }

    /// Reads the rest of an element whose `text` so far has been followed by a start tag. Unless the literal
    /// `is_xml`, its text is not escaped.
    pub fn continue_as_markup(&mut self, text: &mut String, is_xml: bool) -> Result<()> {
        if is_xml {
            let plain = std::mem::take(text);
            push_xml_text(text, &plain);
        }
        let language = if self.states_language() { String::new() } else { self.scope.language.clone() };
        self.markup_from(Tag::Start, language, is_xml, text)
    }

    fn markup_from(&mut self, mut tag: Tag, language: String, is_xml: bool, out: &mut String) -> Result<()> {
        // Each open element with the bindings that it hid.
        let mut open: Vec<(String, Bindings)> = Vec::new();
        let mut declared = Bindings::from_iter([(LANGUAGE.to_owned(), Some(language))]);
        let mut text = String::new();
        loop {
            if tag == Tag::Start {
                open.push((self.name().to_owned(), self.push_start_tag(&mut declared, out)));
            } else {
                let Some((name, hidden)) = open.pop() else { return Ok(()) };
                out.extend(["</", &name, ">"]);
                declared.extend(hidden);
            }
            text.clear();
            tag = self.next(Some(&mut text))?;
            if is_xml {
                push_xml_text(out, &text)
            } else {
                out.push_str(&text)
            }
            if out.len() > MAX_TOKEN {
                return Err(self.input.too_long());
            }
        }
    }

    /// Gives the bindings that the tag hides.
    fn push_start_tag(&self, declared: &mut Bindings, out: &mut String) -> Bindings {
        let mut hidden = Bindings::default();
        let mut bind = |out: &mut String, key: &str, attribute: &str, value: Option<&str>| {
            let earlier = declared.insert(key.to_owned(), value.map(str::to_owned)).flatten();
            if earlier.as_deref() != value {
                push_xml_attribute(out, attribute, value.unwrap_or_default());
                hidden.insert(key.to_owned(), earlier);
            }
        };
        out.extend(["<", self.name()]);
        let prefixes =
            self.attributes().map(|(name, _)| split_name(name).0).filter(|prefix| !prefix.is_empty());
        let mut prefixes: Vec<&str> = prefixes.chain([split_name(self.name()).0]).collect();
        prefixes.sort_unstable();
        for prefix in prefixes {
            let attribute = if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") };
            bind(out, prefix, &attribute, self.scope.namespace(prefix));
        }
        for (name, value) in self.attributes() {
            push_xml_attribute(out, name, value);
        }
        bind(out, LANGUAGE, LANGUAGE, Some(&self.scope.language));
        out.push('>');
        hidden
    }
}
