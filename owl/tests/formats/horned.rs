//! horned-owl as a model, and as an independent reader of functional syntax.

use absorb_owl::{from_horned, to_horned};
use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::ArcStr;
use horned_owl::ontology::set::SetOntology;

use crate::{content, read, sample};

#[test]
fn every_construct_survives_the_conversion() {
    let ontology = read(sample("zoo.ofn")).ontology;
    assert_eq!(content(&from_horned(to_horned(&ontology).iter()).unwrap().ontology), content(&ontology));
}

#[test]
fn both_readers_agree_on_functional_syntax() {
    let prefixes = "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\n";
    let text = prefixes.to_owned() + &sample("zoo.ofn");
    let (theirs, _): (SetOntology<ArcStr>, _) =
        ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::default()).unwrap();
    let converted = from_horned(theirs.iter()).unwrap();
    assert_eq!(content(&converted.ontology), content(&read(&text).ontology));
    assert_eq!(converted.ontology.rules().count(), 1);
}
