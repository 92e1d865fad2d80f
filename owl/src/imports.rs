//! Finds the local file that an import names.

use std::path::{Path, PathBuf};

use absorb_kb::Control;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::{Catalog, identity};
use crate::documents::peek;
use crate::error::Result;
use crate::iri::{self, ontology_key};

const CATALOG: &str = "catalog-v001.xml";
/// Files with these extensions are searched for an ontology IRI.
const EXTENSIONS: [&str; 15] = [
    "owl", "rdf", "rdfs", "xml", "owx", "ofn", "omn", "ttl", "trig", "nt", "nq", "n3", "obo", "jsonld", "gz",
];
/// Most documents name themselves within this many bytes.
const HEAD: u64 = 64 << 10;
/// The search of subfolders ends after this many entries, in case the folder is a home directory.
const MAX_SUBFOLDER_ENTRIES: usize = 20_000;

/// The outcome of a search.
pub(crate) enum Found {
    /// The file, and others that claim the same IRI with other content.
    File(PathBuf, Vec<PathBuf>),
    /// Nothing, with the file that a catalog promised, if one did.
    Nothing(Option<PathBuf>),
}

/// The steps of a search for an ontology IRI. Each reads more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reach {
    /// The heads of the files in a folder and in its `imports` folder.
    Heads,
    /// All of those files whose heads give no name.
    Bodies,
    /// The heads of the files in the other subfolders.
    Subfolders,
}

/// Files by the ontology and version IRIs that they claim.
#[derive(Default)]
struct Index {
    claims: FxHashMap<String, Vec<PathBuf>>,
    nameless: Vec<PathBuf>,
}

#[derive(Default)]
pub(crate) struct Finder {
    given: Catalog,
    /// By folder; empty where there is none.
    catalogs: FxHashMap<PathBuf, Catalog>,
    indices: FxHashMap<(PathBuf, Reach), Index>,
}

impl Finder {
    pub fn new(catalog: Option<&Path>, control: &Control) -> Result<Self> {
        let given = catalog.map(|path| Catalog::read(path, control)).transpose()?;
        Ok(Self { given: given.unwrap_or_default(), ..Self::default() })
    }

    /// Tries the catalogs, then the import as a file's address, then the files in and below `folders`.
    pub fn find(
        &mut self,
        import: &str,
        importer: &Path,
        folders: &[&Path],
        control: &Control,
    ) -> Result<Found> {
        let mut targets: Vec<PathBuf> = self.given.targets(import).collect();
        let mut repositories = self.given.folders.clone();
        for &folder in folders {
            if targets.iter().any(|target| target.is_file()) {
                break;
            }
            if !self.catalogs.contains_key(folder) {
                let path = folder.join(CATALOG);
                let catalog =
                    if path.is_file() { Catalog::read(&path, control)? } else { Catalog::default() };
                self.catalogs.insert(folder.to_owned(), catalog);
            }
            targets.extend(self.catalogs[folder].targets(import));
            repositories.extend_from_slice(&self.catalogs[folder].folders);
        }
        let mut address = String::new();
        iri::resolve(&iri::of_path(importer), iri::as_reference(import), &mut address);
        if let Some(file) = targets.iter().cloned().chain(iri::to_path(&address)).find(|path| path.is_file())
        {
            return Ok(Found::File(file, Vec::new()));
        }
        // OBO files import `x.obo`, and call themselves `x.owl`.
        let twin = import.strip_suffix(".obo").map(|stem| format!("{stem}.owl"));
        // The folder of a document from memory or a pipe is only where the program happens to run.
        for reach in
            [Reach::Heads, Reach::Bodies].into_iter().chain(importer.is_file().then_some(Reach::Subfolders))
        {
            let mut claimants = Vec::new();
            for folder in folders.iter().copied().chain(repositories.iter().map(PathBuf::as_path)) {
                let claims = &self.index(folder, reach, control)?.claims;
                let names = [ontology_key(import)].into_iter().chain(twin.as_deref());
                claimants.extend(names.filter_map(|name| claims.get(name)).flatten().cloned());
            }
            if let Some(found) = choose(import, claimants) {
                return Ok(found);
            }
        }
        Ok(Found::Nothing(targets.into_iter().next()))
    }

    fn index(&mut self, folder: &Path, reach: Reach, control: &Control) -> Result<&Index> {
        let key = (folder.to_owned(), reach);
        if !self.indices.contains_key(&key) {
            let (paths, length) = match reach {
                Reach::Heads => ([folder, &folder.join("imports")].map(|it| list(it).0).concat(), HEAD),
                Reach::Bodies => (self.index(folder, Reach::Heads, control)?.nameless.clone(), u64::MAX),
                Reach::Subfolders => (documents_below(folder), HEAD),
            };
            let mut index = Index::default();
            for path in paths {
                control.check()?;
                match peek(&path, length, control) {
                    Some(header) => header.names().for_each(|name| {
                        index.claims.entry(name.to_owned()).or_default().push(path.clone());
                    }),
                    None => index.nameless.push(path),
                }
            }
            self.indices.insert(key.clone(), index);
        }
        Ok(&self.indices[&key])
    }
}

/// Prefers a file that is named like the import, and then the first.
fn choose(import: &str, mut claimants: Vec<PathBuf>) -> Option<Found> {
    let mut seen = FxHashSet::default();
    claimants.retain(|path| seen.insert(identity(path)));
    let name = Path::new(iri::local_name(import));
    claimants.sort_by_key(|path| (!path.ends_with(name), path.file_stem() != name.file_stem()));
    let (best, others) = claimants.split_first()?;
    let rivals = others.iter().filter(|other| !have_same_content(best, other)).cloned().collect();
    Some(Found::File(best.clone(), rivals))
}

fn have_same_content(one: &Path, other: &Path) -> bool {
    let size = |path: &Path| path.metadata().ok().map(|it| it.len());
    size(one) == size(other)
        && matches!((std::fs::read(one), std::fs::read(other)), (Ok(one), Ok(other)) if one == other)
}

/// The likely ontologies in a folder and its visible subfolders, both sorted, and how many entries it has.
fn list(folder: &Path) -> (Vec<PathBuf>, Vec<PathBuf>, usize) {
    let (mut documents, mut subfolders, mut count) = (Vec::new(), Vec::new(), 0);
    for entry in std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten() {
        let path = folder.join(entry.file_name());
        let extension = path.extension().unwrap_or_default();
        count += 1;
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            subfolders.extend((!entry.file_name().as_encoded_bytes().starts_with(b".")).then_some(path));
        } else if EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) && path.is_file() {
            documents.push(path);
        }
    }
    documents.sort();
    subfolders.sort();
    (documents, subfolders, count)
}

/// The likely ontologies in the subfolders of a folder, the nearest first.
fn documents_below(folder: &Path) -> Vec<PathBuf> {
    let (mut found, mut entries) = (Vec::new(), 0);
    let mut open = std::collections::VecDeque::from(list(folder).1);
    while let Some(folder) = open.pop_front().filter(|_| entries < MAX_SUBFOLDER_ENTRIES) {
        let (documents, subfolders, count) = list(&folder);
        found.extend(documents);
        open.extend(subfolders);
        entries += count;
    }
    found
}
