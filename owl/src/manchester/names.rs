//! From what a person types to the entity that they mean.

use std::fmt;

use absorb_kb::syntax::{Entity, Ontology, Vocabulary};
use absorb_kb::{ClassId, IndividualId};

use crate::entity::{entities, kind};
use crate::error::shorten;
use crate::iri::{OBO, STANDARD_PREFIXES, local_name};
use crate::structural::Keyword;

const SUGGESTIONS: usize = 5;

/// A name that stands for no entity, or for several.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameError {
    /// The name as given.
    pub name: String,
    /// Whether several entities have this name.
    pub is_ambiguous: bool,
    /// Their IRIs if so, and otherwise similar names, the best first.
    pub suggestions: Vec<String>,
    noun: &'static str,
}

impl NameError {
    pub(super) fn cause(&self) -> String {
        let (name, noun) = (shorten(&self.name), self.noun);
        if self.is_ambiguous {
            format!("more than one {noun} is named `{name}`")
        } else {
            format!("no {noun} is named `{name}`")
        }
    }

    pub(super) fn advice(&self) -> Option<String> {
        let names: Vec<String> = self.suggestions.iter().map(|name| format!("`{}`", shorten(name))).collect();
        let names = Some(names.join(" or ")).filter(|names| !names.is_empty())?;
        Some(if self.is_ambiguous { format!("write {names}") } else { format!("did you mean {names}?") })
    }
}

impl fmt::Display for NameError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.cause())?;
        self.advice().map_or(Ok(()), |advice| write!(formatter, "; {advice}"))
    }
}

impl std::error::Error for NameError {}

/// Finds a class by its IRI, a prefixed name, an OBO identifier, a unique local name or a unique label.
pub fn resolve_class(text: &str, ontology: &Ontology) -> Result<ClassId, NameError> {
    let iri = resolve(unwrapped(text), &[Keyword::Class], ontology)?;
    Ok(ontology.vocabulary.classes.get(iri).expect("the IRI was found among the classes"))
}

/// Finds an individual by a name of any kind that [`resolve_class`] takes.
pub fn resolve_individual(text: &str, ontology: &Ontology) -> Result<IndividualId, NameError> {
    let iri = resolve(unwrapped(text), &[Keyword::NamedIndividual], ontology)?;
    Ok(ontology.vocabulary.individuals.get(iri).expect("the IRI was found among the individuals"))
}

/// Finds an object or data property by a name of any kind that [`resolve_class`] takes.
pub fn resolve_property(text: &str, ontology: &Ontology) -> Result<Entity, NameError> {
    let iri = resolve(unwrapped(text), &[Keyword::ObjectProperty, Keyword::DataProperty], ontology)?;
    let names = &ontology.vocabulary;
    let object = names.object_properties.get(iri).map(Entity::ObjectProperty);
    let found = object.or_else(|| names.data_properties.get(iri).map(Entity::DataProperty));
    Ok(found.expect("the IRI was found among the properties"))
}

fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    let mut wrappers = [('<', '>'), ('\'', '\'')].into_iter();
    wrappers.find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close)).unwrap_or(text)
}

/// An anonymous individual as its document calls it, with the number of that document unless it is the first.
pub(super) fn anonymous_name(name: &str) -> Option<String> {
    let (file, label) = name.strip_prefix("_:")?.split_once('.').unwrap_or(("0", &name[2..]));
    let label = label.replace('#', "genid");
    Some(match file.parse::<u32>() {
        Ok(file @ 1..) => format!("_:{label}-of-file-{}", u64::from(file) + 1),
        _ => format!("_:{label}"),
    })
}

/// The label and the local name of an entity, each once.
pub(super) fn short_names(vocabulary: &Vocabulary, entity: Entity) -> impl Iterator<Item = &str> {
    let iri = vocabulary.iri(entity);
    let local = local_name(iri);
    vocabulary
        .label(iri)
        .filter(|&label| label != local && !label.trim().is_empty())
        .into_iter()
        .chain([local])
}

pub(super) fn prefixes(ontology: &Ontology) -> impl Iterator<Item = (&str, &str)> {
    ontology
        .prefixes
        .iter()
        .map(|(name, namespace)| (name.as_str(), namespace.as_str()))
        .chain(STANDARD_PREFIXES)
}

/// The IRI of the one entity of these `kinds` that `text` names.
pub(super) fn resolve<'a>(
    text: &str,
    kinds: &[Keyword],
    ontology: &'a Ontology,
) -> Result<&'a str, NameError> {
    let vocabulary = &ontology.vocabulary;
    let candidates = || entities(vocabulary).filter(|&entity| kinds.contains(&kind(entity)));
    let iris = || candidates().map(|entity| vocabulary.iri(entity));
    let mut spellings = vec![text.to_owned()];
    if let Some((prefix, local)) = text.split_once(':') {
        let namespaces = prefixes(ontology).filter(|(name, _)| *name == prefix);
        spellings.extend(namespaces.map(|(_, namespace)| format!("{namespace}{local}")));
        spellings.push(format!("{OBO}{prefix}_{local}"));
    }
    if let Some(iri) = spellings.iter().find_map(|spelling| {
        iris().find(|iri| iri == spelling || anonymous_name(iri).as_ref() == Some(spelling))
    }) {
        return Ok(iri);
    }
    let named = candidates().filter(|&entity| short_names(vocabulary, entity).any(|name| name == text));
    let mut matches: Vec<&str> = named.map(|entity| vocabulary.iri(entity)).collect();
    // An OBO file's own identifier for a relation goes before a label that happens to be the same.
    let aliased = vocabulary.aliases.iter().filter(|(alias, _)| alias == text);
    let aliased: Vec<&str> = aliased.filter_map(|(_, target)| iris().find(|iri| iri == target)).collect();
    if !aliased.is_empty() {
        matches = aliased;
    }
    if matches.iter().any(|iri| !vocabulary.is_deprecated(iri)) {
        matches.retain(|iri| !vocabulary.is_deprecated(iri));
    }
    matches.sort_unstable();
    matches.dedup();
    let suggestions = match matches.as_slice() {
        [only] => return Ok(only),
        [] => similar(text, candidates().flat_map(|entity| short_names(vocabulary, entity))),
        _ => matches.iter().take(SUGGESTIONS).map(|iri| format!("<{iri}>")).collect(),
    };
    let noun = match kinds {
        [Keyword::Class] => "class",
        [Keyword::NamedIndividual] => "individual",
        [Keyword::Datatype] => "datatype",
        [Keyword::ObjectProperty] => "object property",
        _ => "property",
    };
    Err(NameError { name: text.to_owned(), is_ambiguous: !matches.is_empty(), suggestions, noun })
}

/// Names that are a few edits from `text`, and after them names that contain it.
fn similar<'a>(text: &str, names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let wanted = shorten(local_name(text).rsplit(':').next().unwrap_or(text)).to_lowercase();
    let tolerance = 1 + wanted.len() / 4;
    let distance = |name: &str| {
        let name = name.to_lowercase();
        let surplus = name.len().abs_diff(wanted.len());
        let edits = (surplus <= tolerance)
            .then(|| strsim::osa_distance(&wanted, &name))
            .filter(|&edits| edits <= tolerance);
        edits.or_else(|| (wanted.len() > 2 && name.contains(&wanted)).then_some(tolerance + surplus))
    };
    let mut ranked: Vec<(usize, &str)> = names.filter_map(|name| Some((distance(name)?, name))).collect();
    ranked.sort_unstable();
    ranked.dedup();
    ranked.into_iter().take(SUGGESTIONS).map(|(_, name)| name.to_owned()).collect()
}
