//! Input at a limit is read on the promised stack, and input past it is refused.

use absorb_kb::STACK_BYTES;
use absorb_kb::syntax::{MAX_CARDINALITY, MAX_NESTING};
use absorb_owl::Format;
use absorb_owl::manchester::Renderer;

use crate::{functional, read, refusal, turtle, written};

fn on_the_promised_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

fn nest(open: &str, core: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

#[test]
fn the_deepest_expressions_pass_through_every_reader_and_writer() {
    on_the_promised_stack(|| {
        let classes = ["ObjectUnionOf(:B ", "ObjectMinCardinality(1 :r ", "ObjectAllValuesFrom(:r "]
            .map(|open| ("SubClassOf(:A", open));
        for (axiom, open) in classes.into_iter().chain([("DataPropertyRange(:d", "DataUnionOf(:T ")]) {
            let text = |depth| functional(&format!("{axiom} {})", nest(open, ":C", ")", depth)));
            assert!(refusal(text(MAX_NESTING + 1)).message.contains("nested deeper"));
            let ontology = read(text(MAX_NESTING)).ontology;
            let expected = written(Format::Functional, &ontology);
            for format in [Format::OwlXml, Format::RdfXml, Format::Turtle] {
                assert!(
                    written(Format::Functional, &read(written(format, &ontology)).ontology) == expected,
                    "{open} {format:?}"
                );
            }
            assert!(written(Format::Json, &ontology).len() > MAX_NESTING);
            assert!(Renderer::new(&ontology).axiom(&ontology.axioms[0]).len() > MAX_NESTING);
            #[cfg(feature = "horned")]
            assert_eq!(
                absorb_owl::from_horned(absorb_owl::to_horned(&ontology).iter())
                    .unwrap()
                    .ontology
                    .axioms
                    .len(),
                1
            );
        }
    });
}

#[test]
fn deeper_expressions_are_refused_in_each_syntax() {
    on_the_promised_stack(|| {
        let manchester = |open, close, depth| {
            format!("Prefix: : <http://t/> Class: A SubClassOf: {}", nest(open, "B", close, depth))
        };
        assert_eq!(read(manchester("(A or B and ", ")", MAX_NESTING / 2)).ontology.axioms.len(), 1);
        let depth = MAX_NESTING + 1;
        for text in [
            manchester("(", ")", depth),
            manchester("r some ", "", depth),
            turtle(&format!(":A rdfs:subClassOf {} .", nest("[ owl:complementOf ", ":B", "]", depth))),
            format!("<Ontology><SubClassOf>{}", "<ObjectComplementOf>".repeat(depth)),
            nest("{\"@context\": {}, \"http://t/p\":", "1", "}", depth),
        ] {
            assert!(refusal(&text).message.contains("nested deeper"), "{}", &text[..60]);
        }
    });
}

#[test]
fn a_long_list_is_not_deep() {
    let members: String = (0..2 * MAX_NESTING).map(|number| format!("\"{number}\" ")).collect();
    let ontology = read(functional(&format!("DataPropertyRange(:d DataOneOf({members}))"))).ontology;
    assert_eq!(read(written(Format::RdfXml, &ontology)).ontology.axioms, ontology.axioms);
}

#[test]
fn cardinalities_have_a_limit() {
    let text = |number: u64| functional(&format!("SubClassOf(:A ObjectMinCardinality({number} :r))"));
    assert_eq!(read(text(MAX_CARDINALITY.into())).ontology.axioms.len(), 1);
    assert!(refusal(text(u64::from(MAX_CARDINALITY) + 1)).message.contains("above the limit"));
    let triples = turtle(":A rdfs:subClassOf [ owl:onProperty :r ; owl:cardinality 99999999999 ] .");
    assert!(refusal(triples).message.contains("above the limit"));
}

#[test]
fn entities_that_multiply_or_loop_are_refused() {
    let document = |entities: &str| format!("<!DOCTYPE o [{entities}]><Ontology ontologyIRI='&e9;'/>");
    let tower: String = (1..10)
        .map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10)))
        .collect();
    assert!(
        refusal(document(&format!("<!ENTITY e0 '{}'>{tower}", "x".repeat(999))))
            .message
            .contains("expand beyond")
    );
    assert!(refusal(document("<!ENTITY e9 '&e9;'>")).message.contains("refers to itself"));
}

#[test]
fn blank_nodes_that_multiply_are_refused() {
    let tower: String = (0..9)
        .map(|level| format!("_:n{level} owl:unionOf ( {}) .\n", format!("_:n{} ", level + 1).repeat(50)))
        .collect();
    let triples = format!(":A rdfs:subClassOf _:n0 . {tower} _:n9 owl:oneOf ( {}) .", ":a ".repeat(50));
    assert!(refusal(turtle(&triples)).message.contains("shared blank nodes expand"));
}

#[test]
fn gzip_that_multiplies_is_refused() {
    let comment = crate::text::gzip(format!("<!--{}-->", " ".repeat(1 << 20)).as_bytes());
    assert!(refusal(comment.repeat(100)).message.contains("times its size"));
}
