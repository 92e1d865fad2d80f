//! Bytes a second through each reader and writer, on a generated ontology of the shape of a large terminology.

use std::fmt::Write;
use std::hint::black_box;

use absorb_kb::syntax::Ontology;
use absorb_owl::{Format, LoadOptions, load_bytes, write_document};
use criterion::{Criterion, Throughput};

const CLASSES: usize = 20_000;

/// A tree of labelled classes. Each has a part, and every fifth has a definition.
fn terminology() -> Ontology {
    let mut text = String::from("Prefix(:=<http://example.org/terminology/TERM_>)\nOntology(\n");
    for class in 1..CLASSES {
        let (parent, part) = (class / 4, class * 7919 % CLASSES);
        let restriction = format!("ObjectSomeValuesFrom(:part{} :{part})", class % 10);
        let _ = writeln!(text, "AnnotationAssertion(rdfs:label :{class} \"term number {class}\")");
        let _ = match class % 5 {
            0 => writeln!(text, "EquivalentClasses(:{class} ObjectIntersectionOf(:{parent} {restriction}))"),
            _ => writeln!(text, "SubClassOf(:{class} :{parent}) SubClassOf(:{class} {restriction})"),
        };
    }
    text.push(')');
    load_bytes(text.as_bytes(), "terminology", &LoadOptions::default())
        .expect("the text is well formed")
        .ontology
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let ontology = terminology();
    let write = |format, out: &mut Vec<u8>| {
        out.clear();
        write_document(out, format, &ontology, &ontology.axioms).expect("memory takes anything");
    };
    for format in [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle] {
        let mut document = Vec::new();
        write(format, &mut document);
        let mut group = criterion.benchmark_group(format!("{format:?}"));
        group.sample_size(20).throughput(Throughput::Bytes(document.len() as u64));
        group.bench_function("read", |bencher| {
            bencher.iter(|| {
                load_bytes(black_box(&document), "document", &LoadOptions::default())
                    .expect("it was just written")
            });
        });
        group.bench_function("write", |bencher| bencher.iter(|| write(format, black_box(&mut document))));
        group.finish();
    }
    criterion.final_summary();
}
