//! Encodings, line ends and compression.

use std::io::Write;

use absorb_owl::WarningKind;
use flate2::{Compression, write::GzEncoder};

use crate::{content, functional, lines, read, refusal, sample, turtle};

const GARDENS: [&str; 5] = ["garden.ofn", "garden.owx", "garden.rdf", "garden.obo", "garden.jsonld"];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    for name in GARDENS.into_iter().chain(["zoo.ttl", "zoo.omn"]) {
        let text = sample(name);
        let marked = format!("\u{FEFF}{text}");
        let variants: [(&str, Vec<u8>); 8] = [
            ("mark", marked.clone().into()),
            ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("no last line end", text.trim_end().into()),
            ("gzip", gzip(marked.as_bytes())),
        ];
        let expected = content(&read(&text).ontology);
        for (variant, bytes) in variants {
            assert_eq!(content(&read(bytes).ontology), expected, "{name}, {variant}");
        }
    }
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn latin1_is_read_with_a_warning_unless_it_is_declared() {
    let declared = sample("garden.rdf").replace("version=\"1.0\"", "version=\"1.0\" encoding='ISO-8859-1'");
    let loaded = read(latin1(&declared));
    assert_eq!(
        (content(&loaded.ontology), loaded.warnings),
        (content(&read(sample("garden.rdf")).ontology), vec![])
    );
    for text in GARDENS.map(sample).into_iter().filter(|text| !text.is_ascii()) {
        let loaded = read(latin1(&text));
        assert_eq!(content(&loaded.ontology), content(&read(&text).ontology));
        assert!(
            loaded.warnings.iter().all(|it| it.kind() == WarningKind::Encoding && !it.leaves_out_logic())
        );
    }
    let late = turtle(&format!("{}:a rdfs:label '\u{93}a\u{94}' .", "# filler\n".repeat(20_000)));
    let loaded = read(latin1(&late));
    assert_eq!(loaded.ontology.vocabulary.label("http://t/a"), Some("“a”"));
    assert!(
        loaded.warnings[0].to_string().starts_with("input:20002: read 2 bytes"),
        "{}",
        loaded.warnings[0]
    );
}

#[test]
fn latin1_in_an_iri_is_refused() {
    let rdf = "xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'";
    for text in [
        functional("SubClassOf(:A :é)"),
        functional("SubClassOf(:A <é>)"),
        turtle("# é\n:A a :é ."),
        turtle("\n:A a <é> ."),
        "Prefix: : <http://t/>\n\nClass: é".to_owned(),
        "Prefix: : <http://t/>\n\nClass: 'é'".to_owned(),
        "[Term]\nid: X:1 ! é\nis_a: X:é".to_owned(),
        "<Ontology>\n\n<Declaration><Class IRI='é'/></Declaration></Ontology>".to_owned(),
        "<Ontology>\n\n<Import>é</Import></Ontology>".to_owned(),
        format!("<r:RDF {rdf}>\n<r:Bag r:value='é'/>\n<r:Bag r:about='é'/></r:RDF>"),
        "{\n\n\"@id\": \"http://t/é\", \"http://t/p\": 1}".to_owned(),
    ] {
        let error = refusal(latin1(&text));
        assert!(error.line == 3 && error.message.contains("not valid UTF-8"), "{text}\n{error}");
    }
}

#[test]
fn xml_normalises_line_ends_but_not_references() {
    let text = "<Ontology><DataPropertyRange><DataProperty IRI='http://t/d'/>\
                <DataOneOf><Literal>a\r\nb&#13;</Literal></DataOneOf></DataPropertyRange></Ontology>";
    assert_eq!(lines(&read(text).ontology), ["DataPropertyRange(<d> DataOneOf(\"a\nb\r\"))"]);
}

#[test]
fn damaged_gzip_is_refused() {
    let bytes = gzip(sample("zoo.ofn").as_bytes());
    assert!(refusal(&bytes[..bytes.len() - 4]).message.contains("gzip data is damaged or cut off"));
}
