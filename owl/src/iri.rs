//! IRIs: relative references, prefixes and files.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use absorb_kb::syntax::{Facet, OWL, RDF, RDFS, XSD};
use rustc_hash::FxHashMap;

pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(crate) const STANDARD_PREFIXES: [(&str, &str); 4] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

/// Each facet with its namespace and local name.
pub(crate) const FACETS: [(Facet, &str, &str); 11] = [
    (Facet::MinInclusive, XSD, "minInclusive"),
    (Facet::MinExclusive, XSD, "minExclusive"),
    (Facet::MaxInclusive, XSD, "maxInclusive"),
    (Facet::MaxExclusive, XSD, "maxExclusive"),
    (Facet::Length, XSD, "length"),
    (Facet::MinLength, XSD, "minLength"),
    (Facet::MaxLength, XSD, "maxLength"),
    (Facet::Pattern, XSD, "pattern"),
    (Facet::LangRange, RDF, "langRange"),
    (Facet::TotalDigits, XSD, "totalDigits"),
    (Facet::FractionDigits, XSD, "fractionDigits"),
];

pub(crate) fn facet(iri: &str) -> Option<Facet> {
    FACETS
        .iter()
        .find(|(_, namespace, local)| iri.strip_prefix(namespace) == Some(local))
        .map(|entry| entry.0)
}

/// A facet as Manchester syntax writes it.
pub(crate) fn facet_symbol(facet: Facet) -> &'static str {
    match facet {
        Facet::MinInclusive => ">=",
        Facet::MinExclusive => ">",
        Facet::MaxInclusive => "<=",
        Facet::MaxExclusive => "<",
        _ => FACETS[facet as usize].2,
    }
}

pub(crate) fn facet_iri(facet: Facet) -> String {
    let (_, namespace, local) = FACETS[facet as usize];
    format!("{namespace}{local}")
}

#[inline]
pub(crate) fn is_absolute(iri: &str) -> bool {
    let bytes = iri.as_bytes();
    if bytes.starts_with(b"http:") {
        return true;
    }
    let scheme =
        bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    bytes.get(scheme) == Some(&b':') && bytes[0].is_ascii_alphabetic()
}

/// IRIs that differ in a last `#` or `/` are taken to name one ontology.
pub(crate) fn ontology_key(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

/// The part of an IRI after its namespace.
pub(crate) fn local_name(iri: &str) -> &str {
    let trimmed = iri.trim_end_matches(['#', '/']);
    let separator =
        trimmed.rfind(['#', '/']).or_else(|| trimmed.rfind(':').filter(|_| !iri.starts_with("_:")));
    Some(separator.map_or(trimmed, |separator| &trimmed[separator + 1..]))
        .filter(|local| !local.is_empty())
        .unwrap_or(iri)
}

pub(crate) fn without_fragment(iri: &str) -> &str {
    memchr::memchr(b'#', iri.as_bytes()).map_or(iri, |hash| &iri[..hash])
}

/// Sets `out` to `reference` resolved against `base`. Characters are not checked: published files break the rules.
pub(crate) fn resolve(base: &str, reference: &str, out: &mut String) {
    out.clear();
    if reference.is_empty() || reference.starts_with('#') {
        out.push_str(without_fragment(base));
    } else if !is_absolute(reference) {
        return oxiri::Iri::parse_unchecked(base).resolve_into_unchecked(reference, out);
    }
    out.push_str(reference);
}

/// A reference to a file without the scheme that `file:./x` and `file:x` have, so that it is relative.
pub(crate) fn as_reference(address: &str) -> &str {
    address.strip_prefix("file:").filter(|rest| !rest.starts_with('/')).unwrap_or(address)
}

/// The `file:` IRI of a path, whichever folder it was named from.
pub(crate) fn of_path(path: &Path) -> String {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    // Only the file system knows where `..` leads from a link.
    if path.components().any(|part| part == Component::ParentDir)
        && let (Some(Ok(folder)), Some(name)) = (path.parent().map(Path::canonicalize), path.file_name())
    {
        path = folder.join(name);
    }
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let mut iri = String::from(if path.starts_with('/') { "file://" } else { "file:///" });
    for character in path.chars() {
        if character.is_ascii_alphanumeric() || !character.is_ascii() || "/:-._~+,@=".contains(character) {
            iri.push(character);
        } else {
            let _ = write!(iri, "%{:02X}", u32::from(character));
        }
    }
    iri
}

/// The path behind a `file:` IRI on this machine.
pub(crate) fn to_path(iri: &str) -> Option<PathBuf> {
    let path = without_fragment(iri).strip_prefix("file:")?;
    let path = match path.strip_prefix("//") {
        Some(rest) => {
            Some(rest.strip_prefix("localhost").unwrap_or(rest)).filter(|path| path.starts_with('/'))?
        }
        None => path,
    };
    let path = percent_encoding::percent_decode_str(path).decode_utf8().ok()?;
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(PathBuf::from(if has_drive { &path[1..] } else { &path }))
}

/// The prefixes of one document. The standard ones need no declaration.
pub(crate) struct Prefixes(FxHashMap<String, String>);

impl Default for Prefixes {
    fn default() -> Self {
        let standard = STANDARD_PREFIXES.into_iter().chain([("xml", XML)]);
        Self(standard.map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect())
    }
}

impl Prefixes {
    pub fn declare(&mut self, name: &str, namespace: &str) {
        self.0.insert(name.to_owned(), namespace.to_owned());
    }

    /// Sets `out` to the IRI that `name` abbreviates, or gives the prefix that is not declared.
    pub fn expand<'a>(&self, name: &'a str, out: &mut String) -> Result<(), &'a str> {
        let colon = name.bytes().position(|byte| byte == b':');
        let (prefix, local) = colon.map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]));
        out.clear();
        out.push_str(self.0.get(prefix).ok_or(prefix)?);
        if local.contains('\\') {
            out.extend(local.split('\\'));
        } else {
            out.push_str(local);
        }
        Ok(())
    }
}
