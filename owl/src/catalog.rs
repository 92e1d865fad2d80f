//! OASIS XML catalogs, as Protégé and ROBOT write them.

use std::fs::File;
use std::path::{Path, PathBuf};

use absorb_kb::Control;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::input::{Input, unreadable};
use crate::iri::{self, ontology_key};
use crate::xml::{Tag, Xml, split_name};

/// A catalog with those that it refers to.
#[derive(Default)]
pub(crate) struct Catalog {
    /// Names and the IRIs of their files.
    entries: FxHashMap<String, Vec<String>>,
    /// Starts of names and their replacements.
    rewrites: Vec<(String, String)>,
    /// The folders that Protégé is told to search.
    pub folders: Vec<PathBuf>,
}

/// What tells whether two paths are one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The IRI of a file that a catalog names. One that was written on Windows may have backslashes.
fn locate(base: &str, address: &str) -> String {
    let mut target = String::new();
    iri::resolve(base, iri::as_reference(&address.trim().replace('\\', "/")), &mut target);
    target
}

impl Catalog {
    pub fn read(path: &Path, control: &Control) -> Result<Self> {
        let mut catalog = Self::default();
        let mut paths = vec![path.to_owned()];
        let mut seen = FxHashSet::from_iter([identity(path)]);
        while let Some(path) = paths.pop() {
            let next = catalog.add(&path, control)?.into_iter().rev();
            paths.extend(next.filter(|next| next.is_file() && seen.insert(identity(next))));
        }
        Ok(catalog)
    }

    /// Adds the entries of one file and returns the catalogs that it refers to.
    fn add(&mut self, path: &Path, control: &Control) -> Result<Vec<PathBuf>> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let mut input = Input::new(Box::new(file), &name, control)?;
        // Protégé leaves an empty file behind when it is stopped while it writes.
        if input.skip_blanks_and_comments()?.is_none() {
            return Ok(Vec::new());
        }
        let mut xml = Xml::open(input, &iri::of_path(path))?;
        if split_name(xml.name()).1 != "catalog" {
            let error = xml.input.error("this is not an XML catalog");
            return Err(error.hint("its root element must be <catalog>"));
        }
        let (mut depth, mut text, mut next) = (1_usize, String::new(), Vec::new());
        while depth > 0 {
            if xml.next(Some(&mut text))? == Tag::End {
                depth -= 1;
                continue;
            }
            depth += 1;
            let target = |attribute| Some(locate(&xml.scope.base, xml.attribute(attribute)?));
            let entry = |from, to| Some((xml.attribute(from)?.trim().to_owned(), target(to)?));
            match split_name(xml.name()).1 {
                "uri" | "system" => {
                    if let Some((name, file)) = entry("name", "uri").or_else(|| entry("systemId", "uri")) {
                        self.entries.entry(ontology_key(&name).to_owned()).or_default().push(file);
                    }
                }
                "rewriteURI" => self.rewrites.extend(entry("uriStartString", "rewritePrefix")),
                "rewriteSystem" => self.rewrites.extend(entry("systemIdStartString", "rewritePrefix")),
                "nextCatalog" => next.extend(target("catalog").as_deref().and_then(iri::to_path)),
                "group" => self.folders.extend(xml.attribute("id").and_then(|id| repository(id, path))),
                _ => {}
            }
        }
        Ok(next)
    }

    /// The files that the catalog offers for an import, the best first.
    pub fn targets(&self, import: &str) -> impl Iterator<Item = PathBuf> {
        let exact = self.entries.get(ontology_key(import)).into_iter().flatten().cloned();
        let rewrites = self.rewrites.iter().filter(|(start, _)| import.starts_with(start));
        let longest = rewrites.max_by_key(|(start, _)| start.len());
        let rewritten = longest.map(|(start, prefix)| format!("{prefix}{}", &import[start.len()..]));
        exact.chain(rewritten).filter_map(|target| iri::to_path(&target))
    }
}

/// The folder of a group whose id is `Folder Repository, directory=…, recursive=true`, unless it is the
/// catalog's own.
fn repository(id: &str, catalog: &Path) -> Option<PathBuf> {
    let mut settings = id.strip_prefix("Folder Repository")?.split(", ");
    let folder =
        settings.find_map(|setting| setting.strip_prefix("directory=")).filter(|it| !it.is_empty())?;
    iri::to_path(&locate(&iri::of_path(catalog), folder))
}
