//! Tells the syntax of a document from its first words.

use super::Input;
use crate::error::{LoadError, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Functional,
    /// OWL/XML or RDF/XML; the root element decides.
    Xml,
    /// Turtle, TriG, N-Triples or N-Quads.
    Turtle,
    JsonLd,
    Manchester,
    Obo,
}

const MANCHESTER_OPENINGS: [&str; 14] = [
    "Prefix",
    "Ontology",
    "Import",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Individual",
    "Datatype",
    "EquivalentClasses",
    "DisjointClasses",
    "SameIndividual",
    "DifferentIndividuals",
    "Annotations",
];

/// An OBO file may open with any tag, but so may YAML. A line that starts with one of these settles it.
const OBO_SIGNS: [&str; 6] =
    ["[Term]", "[Typedef]", "[Instance]", "format-version:", "owl-axioms:", "idspace:"];

/// The tags that a header without stanzas or other signs may consist of.
const OBO_HEADER: [&str; 13] = [
    "ontology",
    "import",
    "data-version",
    "date",
    "saved-by",
    "auto-generated-by",
    "default-namespace",
    "namespace-id-rule",
    "subsetdef",
    "synonymtypedef",
    "remark",
    "property_value",
    "treat-xrefs-as-",
];

/// How much of a document tells its syntax.
const OPENING: usize = 64 << 10;

const SYNTAXES: &str = "absorb reads RDF/XML, OWL/XML, Turtle, TriG, N-Triples, N-Quads, JSON-LD, OBO, \
                        functional and Manchester syntax";

impl Input<'_> {
    /// Passes leading comments and names the syntax of what follows.
    pub fn detect(&mut self) -> Result<Syntax> {
        if self.skip_blanks_and_comments()?.is_none() {
            let message = if self.size_so_far() == 0 {
                "the file is empty"
            } else {
                "the file is empty but for blanks and comments"
            };
            return Err(LoadError::new(&self.name, 0, message).hint("a download or export may have failed"));
        }
        self.demand(OPENING)?;
        let text = &self.text[self.position..];
        let opens_with = |opening: &str| {
            text.get(..opening.len()).is_some_and(|start| start.eq_ignore_ascii_case(opening))
        };
        if opens_with("<!doctype html") || opens_with("<html") {
            return Err(self.html_error());
        }
        if opens_with("version https://git-lfs") {
            let error = self.error("this is a Git LFS pointer, not the ontology it stands for");
            return Err(error.hint("run `git lfs pull` in its repository"));
        }
        syntax_of(text).ok_or_else(|| self.error("this is not an ontology in a known syntax").hint(SYNTAXES))
    }

    pub fn html_error(&self) -> LoadError {
        self.error("this is an HTML page, not an ontology")
            .hint("the download probably gave an error page or a preview; fetch the raw file")
    }
}

fn syntax_of(text: &str) -> Option<Syntax> {
    let word_end = text.find(|character: char| !character.is_alphanumeric() && !"-_.".contains(character));
    let (word, after) = text.split_at(word_end.unwrap_or(text.len()));
    // Only a word may be followed by blanks; any that open the text are of a kind that no syntax allows.
    let next = if word.is_empty() { after } else { after.trim_start() }.chars().next();
    let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    Some(match (word, next?) {
        ("Prefix" | "Ontology", '(' | '#') => Syntax::Functional,
        ("", '<') if opens_xml(text) => Syntax::Xml,
        ("", '{') if text[1..].trim_start().starts_with(['<', '_', '[']) => Syntax::Turtle,
        ("", '{') => Syntax::JsonLd,
        ("", '[') if text[1..].trim_start().starts_with('{') => Syntax::JsonLd,
        ("", '[') if ["[Term]", "[Typedef]", "[Instance]"].iter().any(|stanza| text.starts_with(stanza)) => {
            Syntax::Obo
        }
        ("", '!') => Syntax::Obo,
        ("", '<' | '[' | '(' | '@') => Syntax::Turtle,
        ("" | "_", ':') => Syntax::Turtle,
        (_, ':') if MANCHESTER_OPENINGS.contains(&word) => Syntax::Manchester,
        (_, ':') if is_obo(text) => Syntax::Obo,
        ("ontology" | "import", ':') if !text.lines().next()?.contains('<') => return None,
        _ if after.starts_with(':') && is_among(&MANCHESTER_OPENINGS) => Syntax::Manchester,
        _ if is_among(&["prefix", "base", "graph"]) => Syntax::Turtle,
        _ => return None,
    })
}

fn is_obo(text: &str) -> bool {
    let starts = |line: &str, starts: &[&str]| starts.iter().any(|start| line.starts_with(start));
    let lines =
        || text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('!'));
    // A long header may be cut in its last line, before any stanza.
    let is_cut = text.len() >= OPENING;
    let whole_lines = lines().count() - usize::from(is_cut && lines().count() > 1);
    lines().any(|line| starts(line, &OBO_SIGNS))
        || (lines().take(whole_lines).all(|line| starts(line, &OBO_HEADER))
            && (is_cut || lines().any(|line| starts(line, &["ontology:", "import:"]))))
}

/// Whether the opening `<` starts markup and not an IRI.
fn opens_xml(text: &str) -> bool {
    let tag = text[1..].split('>').next().unwrap_or_default();
    let has_attributes = tag.contains(char::is_whitespace) && tag.contains(['"', '\'']);
    tag.starts_with(['?', '!']) || has_attributes || tag == "Ontology" || tag == "rdf:RDF"
}
