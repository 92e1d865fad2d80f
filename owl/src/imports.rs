//! Finds the local file that an import names.

use std::fs::File;
use std::path::{Path, PathBuf};

use absorb_kb::Control;
use rustc_hash::FxHashMap;

use crate::collector::Header;
use crate::error::Result;
use crate::input::{Input, unreadable};
use crate::iri;
use crate::xml::{Tag, Xml, split_name};

const CATALOG: &str = "catalog-v001.xml";
/// Files with these extensions are searched for an ontology IRI.
const EXTENSIONS: [&str; 13] =
    ["owl", "rdf", "rdfs", "xml", "owx", "ofn", "omn", "ttl", "nt", "n3", "obo", "jsonld", "gz"];

/// IRIs that differ in a last `#` or `/` are taken to name one ontology.
pub(crate) fn key(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

impl Header {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iri.iter().chain(&self.version).map(|name| key(name))
    }
}

/// An OASIS XML catalog, as Protégé and ROBOT write them, with the catalogs that it refers to.
#[derive(Default)]
struct Catalog {
    /// Names and the IRIs of their files.
    entries: Vec<(String, String)>,
    /// Starts of names and their replacements.
    rewrites: Vec<(String, String)>,
}

impl Catalog {
    fn read(path: &Path, control: &Control) -> Result<Self> {
        let mut catalog = Self::default();
        let mut paths = vec![path.to_owned()];
        let mut seen = vec![identity(path)];
        while let Some(path) = paths.pop() {
            for next in catalog.add(&path, control)?.into_iter().rev() {
                if next.is_file() && !seen.contains(&identity(&next)) {
                    seen.push(identity(&next));
                    paths.push(next);
                }
            }
        }
        Ok(catalog)
    }

    /// Adds the entries of one file and returns the catalogs that it refers to.
    fn add(&mut self, path: &Path, control: &Control) -> Result<Vec<PathBuf>> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let mut xml = Xml::open(Input::new(Box::new(file), &name, control)?, &iri::of_path(path))?;
        if split_name(xml.name()).1 != "catalog" {
            return Err(xml
                .input
                .error("this is not an XML catalog")
                .hint("its root element must be <catalog>"));
        }
        let (mut depth, mut text, mut next) = (1_usize, String::new(), Vec::new());
        while depth > 0 {
            if xml.next(Some(&mut text))? == Tag::End {
                depth -= 1;
                continue;
            }
            depth += 1;
            let target = |attribute| {
                let mut target = String::new();
                iri::resolve(&xml.scope.base, xml.attribute(attribute)?, &mut target);
                Some(target)
            };
            let entry = |from, to| Some((xml.attribute(from)?.to_owned(), target(to)?));
            match split_name(xml.name()).1 {
                "uri" => self.entries.extend(entry("name", "uri")),
                "system" => self.entries.extend(entry("systemId", "uri")),
                "rewriteURI" => self.rewrites.extend(entry("uriStartString", "rewritePrefix")),
                "nextCatalog" => next.extend(target("catalog").as_deref().and_then(iri::to_path)),
                _ => {}
            }
        }
        Ok(next)
    }

    fn targets(&self, import: &str) -> impl Iterator<Item = PathBuf> {
        let exact = self
            .entries
            .iter()
            .filter(move |(name, _)| key(name) == key(import))
            .map(|(_, target)| target.clone());
        let rewrites = self.rewrites.iter().filter(|(start, _)| import.starts_with(start));
        let longest = rewrites.max_by_key(|(start, _)| start.len());
        let rewritten = longest.map(|(start, prefix)| format!("{prefix}{}", &import[start.len()..]));
        exact.chain(rewritten).filter_map(|target| iri::to_path(&target))
    }
}

/// What tells whether two paths are one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The outcome of a search.
pub(crate) enum Found {
    File(PathBuf),
    /// Nothing, with the file that a catalog promised, if one did.
    Nothing(Option<PathBuf>),
}

#[derive(Default)]
pub(crate) struct Finder {
    given: Catalog,
    catalogs: FxHashMap<PathBuf, Catalog>,
    headers: FxHashMap<PathBuf, Header>,
}

impl Finder {
    pub fn new(catalog: Option<&Path>, control: &Control) -> Result<Self> {
        let given = catalog.map(|path| Catalog::read(path, control)).transpose()?;
        Ok(Self { given: given.unwrap_or_default(), ..Self::default() })
    }

    /// Tries the catalogs, then the import as a file's address, then the files in `folders`.
    pub fn find(
        &mut self,
        import: &str,
        importer: &Path,
        folders: &[&Path],
        control: &Control,
    ) -> Result<Found> {
        let mut targets: Vec<PathBuf> = self.given.targets(import).collect();
        for &folder in folders {
            if targets.iter().any(|target| target.is_file()) {
                break;
            }
            let path = folder.join(CATALOG);
            if !self.catalogs.contains_key(&path) && path.is_file() {
                self.catalogs.insert(path.clone(), Catalog::read(&path, control)?);
            }
            targets.extend(self.catalogs.get(&path).into_iter().flat_map(|catalog| catalog.targets(import)));
        }
        let mut address = String::new();
        iri::resolve(&iri::of_path(importer), import, &mut address);
        if let Some(file) = targets.iter().cloned().chain(iri::to_path(&address)).find(|path| path.is_file())
        {
            return Ok(Found::File(file));
        }
        let file_name = key(import).rsplit('/').next().unwrap_or_default();
        let mut candidates: Vec<PathBuf> = folders.iter().flat_map(|folder| documents_in(folder)).collect();
        // A file that is named like the import is the likeliest, and spares reading the others.
        candidates.sort_by_key(|path| {
            (!path.ends_with(file_name), path.file_stem() != Path::new(file_name).file_stem())
        });
        for path in candidates {
            control.check()?;
            let header =
                self.headers.entry(path.clone()).or_insert_with(|| crate::documents::peek(&path, control));
            // OBO files import `x.obo`, and call themselves `x.owl`.
            let is_twin = |name: &str| {
                name.strip_suffix(".owl").is_some_and(|stem| import.strip_suffix(".obo") == Some(stem))
            };
            if header.names().any(|name| name == key(import) || is_twin(name)) {
                return Ok(Found::File(path));
            }
        }
        Ok(Found::Nothing(targets.into_iter().next()))
    }
}

/// The likely ontologies in a folder and in its `imports` folder, sorted.
fn documents_in(folder: &Path) -> Vec<PathBuf> {
    let is_document = |path: &PathBuf| {
        path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
            && path.is_file()
    };
    let folders = [folder.join("."), folder.join("imports")];
    let entries = folders.iter().flat_map(std::fs::read_dir).flatten().flatten();
    let mut paths: Vec<PathBuf> =
        entries.map(|entry| entry.path().components().collect()).filter(is_document).collect();
    paths.sort_by_cached_key(|path| (path.components().count(), path.clone()));
    paths
}
