//! Imports, merging and conclusions.

use std::path::PathBuf;

use absorb_owl::{LoadError, LoadOptions, Loaded, WarningKind, load, load_conclusion};
use tempfile::TempDir;

use crate::{functional, lines, lines_of, read, turtle};

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn load(&self, names: &[&str], options: &LoadOptions) -> Result<Loaded, LoadError> {
        load(&names.iter().map(|name| self.path(name)).collect::<Vec<_>>(), options)
    }

    fn axioms(&self, names: &[&str]) -> Vec<String> {
        lines(&self.load(names, &LoadOptions::default()).unwrap().ontology)
    }
}

const MAIN: &str = "Ontology(<urn:main>\nImport(<urn:part>))";

fn part(class: &str) -> String {
    functional(&format!("<urn:part> <urn:part:2> Import(<urn:main>) SubClassOf(:A :{class})"))
}

fn catalog(target: &str) -> String {
    format!("<catalog><group xml:base='far/'><uri name='urn:part' uri='{target}'/></group></catalog>")
}

#[test]
fn a_given_catalog_beats_the_one_beside_the_file_which_beats_a_search() {
    let folder = Folder::with(&[
        ("main.ofn", MAIN),
        ("near.ofn", &part("Near")),
        ("far/a b.ofn", &part("Beside")),
        ("far/given.ofn", &part("Given")),
        ("catalog-v001.xml", &catalog("a%20b.ofn")),
        ("given.xml", &catalog("given.ofn")),
    ]);
    let options = LoadOptions { catalog: Some(folder.path("given.xml")), ..LoadOptions::default() };
    assert_eq!(lines(&folder.load(&["main.ofn"], &options).unwrap().ontology), ["SubClassOf(<A> <Given>)"]);
    assert_eq!(folder.axioms(&["main.ofn"]), ["SubClassOf(<A> <Beside>)"]);
    std::fs::remove_file(folder.path("catalog-v001.xml")).unwrap();
    assert_eq!(folder.axioms(&["main.ofn"]), ["SubClassOf(<A> <Near>)"]);
}

#[test]
fn a_version_iri_finds_its_file_past_broken_ones() {
    let main = MAIN.replace("urn:part", "urn:part:2");
    let folder =
        Folder::with(&[("main.ofn", &main), ("broken.owl", "<html>"), ("imports/x.owl", &part("B"))]);
    let ontology = folder.load(&["main.ofn"], &LoadOptions::default()).unwrap().ontology;
    assert_eq!(ontology.iri.as_deref(), Some("urn:main"));
    assert!(ontology.files[ontology.locations[0].file as usize].ends_with("x.owl"));
}

#[test]
fn a_missing_import_is_an_error_or_a_warning() {
    let folder = Folder::with(&[("main.ofn", MAIN)]);
    let error = folder.load(&["main.ofn"], &LoadOptions::default()).unwrap_err().to_string();
    assert!(
        error.contains("main.ofn:2: cannot find the import <urn:part>") && error.contains("catalog-v001.xml"),
        "{error}"
    );
    let loaded =
        folder.load(&["main.ofn"], &LoadOptions { ignore_imports: true, ..LoadOptions::default() }).unwrap();
    assert_eq!(loaded.warnings[0].kind(), WarningKind::MissingImport);
    assert!(loaded.warnings[0].to_string().ends_with("<urn:part>"));
}

#[test]
fn an_import_types_the_names_of_rdf_and_manchester_syntax() {
    let folder = Folder::with(&[
        ("a.ttl", &turtle("[] owl:imports <types.ofn> . :a :r :b ; :note :c .")),
        ("a.omn", "Prefix: : <http://t/> Import: <types.ofn> Class: A SubClassOf: d min 1"),
        (
            "types.ofn",
            &functional(
                "Declaration(ObjectProperty(:r)) Declaration(DataProperty(:d)) Declaration(AnnotationProperty(:note))",
            ),
        ),
    ]);
    assert_eq!(folder.axioms(&["a.ttl"]), ["ObjectPropertyAssertion(<r> <a> <b>)"]);
    assert_eq!(folder.axioms(&["a.omn"]), ["SubClassOf(<A> DataMinCardinality(1 <d>))"]);
}

#[test]
fn merged_files_share_no_anonymous_individual() {
    let (ofn, ttl) = (functional("ClassAssertion(:A _:x)"), turtle("_:x a :A ."));
    let folder = Folder::with(&[("1", &ofn), ("2", &ofn), ("3", &ttl), ("4", &ttl)]);
    let ontology = folder.load(&["1", "2", "3", "4", "1"], &LoadOptions::default()).unwrap().ontology;
    assert_eq!((ontology.axioms.len(), ontology.vocabulary.individuals.len()), (4, 4));
}

#[test]
fn a_conclusion_is_read_with_the_declarations_of_its_premise() {
    let declarations =
        "Declaration(DataProperty(:d)) Declaration(AnnotationProperty(:note)) ClassAssertion(:A _:x)";
    let mut premise = read(functional(declarations)).ontology;
    let folder = Folder::with(&[
        ("c", &turtle(":d a owl:FunctionalProperty . _:x :note 1 ; :new :b .")),
        ("bad", "Ontology("),
    ]);
    let (axioms, warnings) =
        load_conclusion(&folder.path("c"), &mut premise, &LoadOptions::default()).unwrap();
    assert_eq!(
        lines_of(&premise, &axioms),
        ["FunctionalDataProperty(<d>)", "ObjectPropertyAssertion(<new> _ <b>)"]
    );
    assert_eq!(warnings, []);
    assert!(load_conclusion(&folder.path("bad"), &mut premise, &LoadOptions::default()).is_err());
    assert_eq!((premise.axioms.len(), premise.vocabulary.individuals.len()), (1, 3));
}
