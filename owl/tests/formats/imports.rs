//! Imports and merging.

use absorb_owl::{LoadOptions, WarningKind, load};

use crate::{Folder, functional, lines, turtle, warnings};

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
fn a_path_through_a_parent_folder_finds_the_same_imports() {
    let folder = Folder::with(&[
        ("a/main.ofn", MAIN),
        ("a/catalog-v001.xml", "<catalog><uri name='urn:part' uri='../lib/part'/></catalog>"),
        ("a/x/lib/part", &part("Wrong")),
        ("lib/part", &part("Right")),
    ]);
    assert_eq!(folder.axioms(&["a/x/../main.ofn"]), ["SubClassOf(<A> <Right>)"]);
}

#[test]
fn a_relative_file_iri_starts_from_the_document_that_has_it() {
    for entry in [
        "<uri name='urn:part' uri='file:./lib/part'/>",
        "<uri name='urn:part' uri='file:lib/part'/>",
        "<uri name='urn:part' uri='lib\\part'/>",
        "<rewriteURI uriStartString='urn:' rewritePrefix='file:./lib/'/>",
    ] {
        let catalog = format!("<catalog>{entry}</catalog>");
        let folder =
            Folder::with(&[("main.ofn", MAIN), ("catalog-v001.xml", &catalog), ("lib/part", &part("B"))]);
        assert_eq!(folder.axioms(&["main.ofn"]), ["SubClassOf(<A> <B>)"], "{entry}");
    }
    let folder = Folder::with(&[
        ("main", "Ontology(Import(<file:./part>) Import(<file:lib/main>))"),
        ("lib/main", "Ontology(Import(<file:./part>))"),
        ("part", &functional("SubClassOf(:A :B)")),
        ("lib/part", &functional("SubClassOf(:A :C)")),
    ]);
    assert_eq!(folder.axioms(&["main"]).len(), 2);
}

#[test]
fn subfolders_are_searched_last_whatever_the_catalog() {
    for catalog in ["", " \n", "<catalog/>"] {
        let folder = Folder::with(&[
            ("main.ofn", MAIN),
            ("catalog-v001.xml", catalog),
            (".hidden/part.ofn", &part("Hidden")),
            ("modules/upper/x.ofn", &part("Deep")),
        ]);
        assert_eq!(folder.axioms(&["main.ofn"]), ["SubClassOf(<A> <Deep>)"]);
        std::fs::write(folder.path("near.ofn"), part("Near")).unwrap();
        assert_eq!(folder.axioms(&["main.ofn"]), ["SubClassOf(<A> <Near>)"]);
    }
    let catalog = "<catalog><group id='Folder Repository, directory=../lib, recursive=true'/></catalog>";
    let folder =
        Folder::with(&[("a/main.ofn", MAIN), ("a/catalog-v001.xml", catalog), ("lib/x.ofn", &part("B"))]);
    assert_eq!(folder.axioms(&["a/main.ofn"]), ["SubClassOf(<A> <B>)"]);
}

#[test]
fn files_that_claim_one_import_are_named_unless_they_are_copies() {
    let folder = Folder::with(&[("main.ofn", MAIN), ("copy.ofn", &part("New")), ("part.ofn", &part("New"))]);
    assert_eq!(folder.load(&["main.ofn"], &LoadOptions::default()).unwrap().warnings, []);
    std::fs::write(folder.path("backup.ofn"), part("Old")).unwrap();
    let loaded = folder.load(&["main.ofn"], &LoadOptions::default()).unwrap();
    assert_eq!(lines(&loaded.ontology), ["SubClassOf(<A> <New>)"]);
    assert_eq!(warnings(&loaded), [(WarningKind::AmbiguousImport, 1)]);
    let text = loaded.warnings[0].to_string();
    assert!(text.contains("part.ofn, not ") && text.ends_with("backup.ofn"), "{text}");
}

#[test]
fn addresses_are_shown_whole_and_never_fetched() {
    let iri = format!("http://example.invalid/{}", "long/".repeat(60));
    let folder = Folder::with(&[("main.ofn", &MAIN.replace("urn:part", &iri))]);
    assert!(folder.load(&["main.ofn"], &LoadOptions::default()).unwrap_err().to_string().contains(&iri));
    let error = load(&[iri.into()], &LoadOptions::default()).unwrap_err().to_string();
    assert!(error.contains("this is a URL"), "{error}");
}
