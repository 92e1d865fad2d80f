//! Encodings, line ends and compression.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use crate::{content, lines, read, refusal, sample};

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
fn latin1_is_read_where_declared_and_refused_elsewhere() {
    let text = sample("garden.rdf");
    let declared = text.replace("version=\"1.0\"", "version=\"1.0\" encoding='ISO-8859-1'");
    assert_eq!(content(&read(latin1(&declared)).ontology), content(&read(&text).ontology));
    let error = refusal(latin1(&sample("garden.ofn")));
    assert_eq!((error.line, error.message.as_str()), (4, "the byte 0xE9 is not valid UTF-8"));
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
