//! The value of an `rdf:XMLLiteral`: a form that differs only where the XML content differs.

use std::collections::BTreeSet;

use quick_xml::NsReader;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};

/// Expands empty elements, sorts attributes, resolves references, and declares on each element just the
/// namespaces that it uses. Fails unless the content is well balanced.
pub fn canonical(content: &str) -> Option<String> {
    let mut reader = NsReader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut out, mut depth) = (String::new(), 0usize);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                depth += 1;
                out += &start_tag(&reader, &element)?;
            }
            Event::End(element) => {
                depth = depth.checked_sub(1)?;
                out += &format!("</{}>", text(element.name().0)?);
            }
            Event::Text(characters) => out += &escape(characters.unescape().ok()?),
            Event::CData(characters) => out += &escape(text(&characters)?),
            Event::Comment(comment) => out += &format!("<!--{}-->", text(&comment)?),
            Event::PI(instruction) => out += &format!("<?{}?>", text(&instruction)?),
            Event::Eof if depth == 0 => return Some(out),
            _ => return None,
        }
    }
}

fn text(bytes: &[u8]) -> Option<&str> {
    std::str::from_utf8(bytes).ok()
}

fn start_tag(reader: &NsReader<&[u8]>, element: &BytesStart<'_>) -> Option<String> {
    let declaration =
        |name: QName<'_>, is_attribute| match (reader.resolve(name, is_attribute).0, name.prefix()) {
            (ResolveResult::Bound(namespace), None) => Some(format!(" xmlns=\"{}\"", text(namespace.0)?)),
            (ResolveResult::Bound(namespace), Some(prefix)) => {
                Some(format!(" xmlns:{}=\"{}\"", text(prefix.as_ref())?, text(namespace.0)?))
            }
            _ => None,
        };
    let mut attributes = BTreeSet::from_iter(declaration(element.name(), false));
    for attribute in element.attributes() {
        let attribute = attribute.ok()?;
        if attribute.key.as_namespace_binding().is_none() {
            let value = escape(attribute.unescape_value().ok()?);
            attributes.insert(format!(" {}=\"{value}\"", text(attribute.key.0)?));
            attributes.extend(declaration(attribute.key, true));
        }
    }
    Some(format!("<{}{}>", text(element.name().0)?, String::from_iter(attributes)))
}
