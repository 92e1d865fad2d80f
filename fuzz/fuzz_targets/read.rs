//! Any bytes give an error or an ontology, and an ontology can be written and read again.
//!
//! The syntax is told by content, so the seeds choose the reader. Input of odd length is read losslessly.

#![no_main]

use absorb_owl::{Format, LoadOptions, load_bytes, manchester::Renderer, write_document};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An import could name any file on the machine.
    if bytes.windows(6).any(|window| window.eq_ignore_ascii_case(b"import") || window == b"typere") {
        return;
    }
    let options = LoadOptions { lossless: bytes.len() % 2 == 1, ..LoadOptions::default() };
    let loaded = match load_bytes(bytes, "input", &options) {
        Ok(loaded) => loaded,
        Err(error) => return assert!(error.to_string().starts_with("input")),
    };
    let ontology = &loaded.ontology;
    assert_eq!(ontology.axioms.len(), ontology.locations.len());
    assert!(loaded.warnings.iter().all(|warning| warning.to_string().starts_with("input")));

    let mut text = Vec::new();
    write_document(&mut text, Format::Functional, ontology, &ontology.axioms).expect("memory takes anything");
    let again = load_bytes(&text, "again", &options).expect("what is written can be read");
    assert_eq!(again.ontology.axioms.len(), ontology.axioms.len());

    // One more writer for each input. XML may refuse a character, but none may panic.
    let formats = [Format::OwlXml, Format::RdfXml, Format::Turtle, Format::Json, Format::Dot];
    let _ = write_document(
        &mut std::io::sink(),
        formats[bytes.len() / 2 % formats.len()],
        ontology,
        &ontology.axioms,
    );
    if let Some(axiom) = ontology.axioms.last() {
        assert!(!Renderer::new(ontology).axiom(axiom).is_empty());
    }
});
