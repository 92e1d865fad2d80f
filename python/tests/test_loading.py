import gzip
import io
import pickle
import subprocess
import sys

import pyhornedowl
import pytest
import rdflib
from documents import BIKES, DRAFT, T, document, short

import absorb

TURTLE = f"""
@prefix : <{T}> . @prefix pets: <urn:pets#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
pets:Cat rdfs:label "a \\"cat\\"\\r"@en ; rdfs:subClassOf [ owl:onProperty :eats ; owl:someValuesFrom :Mouse ] , [ owl:complementOf :Mouse ] .
[ owl:onProperty :eats ; owl:someValuesFrom :Mouse ] rdfs:subClassOf :Hunter .
[ owl:unionOf ( :Hunter :Mouse ) ] rdfs:subClassOf :Animal .
[ owl:intersectionOf ( :Hunter :Mouse ) ] rdfs:subClassOf :Myth .
:age a owl:DatatypeProperty . :tom a pets:Cat ; :age 3 .
"""


def test_a_file_is_read_with_its_imports():
    draft = absorb.load(DRAFT)
    assert draft.iri == "http://example.org/bikes-draft"
    assert {"ERacer", "motor vehicle"} < set(short(draft.classes))
    assert short(draft.individuals) == ["commuter", "sprinter"]
    assert short(draft.object_properties) == ["hasMember", "hasPart", "hasWheel"]
    assert short(draft.data_properties) == ["topSpeed"]


def test_paths_are_merged_and_nothing_else_is(tmp_path):
    first, second = tmp_path / "a.ofn", tmp_path / "b.ofn"
    first.write_text(document("SubClassOf(:A :B)"))
    second.write_text(document("SubClassOf(:B :C)"))
    assert absorb.load(first, str(second)).axioms == ["A SubClassOf B", "B SubClassOf C"]
    with pytest.raises(TypeError, match="only paths"):
        absorb.load(first, second.read_bytes())


@pytest.mark.parametrize(
    "wrap", [str.encode, io.StringIO, lambda text: io.BytesIO(text.encode()), lambda text: gzip.compress(text.encode())]
)
def test_bytes_and_open_files_are_documents(wrap):
    assert absorb.load(wrap(document("SubClassOf(:Käse :B)"))).axioms == ["Käse SubClassOf B"]


def test_text_is_not_decoded_again_by_its_xml_declaration():
    text = """<?xml version="1.0" encoding="ISO-8859-1"?>
        <Ontology xmlns="http://www.w3.org/2002/07/owl#"><Declaration><Class IRI="urn:t#Käse"/></Declaration></Ontology>"""
    assert absorb.parse(text).classes == absorb.parse(text.encode("latin-1")).classes == [T + "Käse"]


def test_the_wrong_kind_of_source_is_named():
    with pytest.raises(TypeError, match="absorb.parse"):
        absorb.load(document())
    with pytest.raises(TypeError, match="absorb.load"):
        absorb.parse(BIKES)
    with pytest.raises(TypeError, match="not int"):
        absorb.load(7)


def test_an_rdflib_graph_is_read_with_its_prefixes_and_literals():
    reasoner = absorb.Reasoner(rdflib.Graph().parse(data=TURTLE, format="turtle"))
    assert reasoner.is_subclass("pets:Cat", "Animal")
    assert reasoner.values("tom") == {T + "age": [3]}
    assert reasoner.equivalents("pets:Cat")[0].label == 'a "cat"\r'


def test_the_order_of_an_rdflib_graph_does_not_show():
    graphs = [rdflib.Graph().parse(data=TURTLE, format="turtle") for _ in range(8)]
    plans = [absorb.plan(graph).steps for graph in graphs]
    assert len(plans[0]) > 3
    assert all(steps == plans[0] for steps in plans)


def test_every_graph_of_a_dataset_is_read():
    dataset = rdflib.Dataset()
    for graph, sub, sup in [("one", "A", "B"), ("two", "B", "C")]:
        dataset.graph(rdflib.URIRef(T + graph)).add(
            (rdflib.URIRef(T + sub), rdflib.RDFS.subClassOf, rdflib.URIRef(T + sup))
        )
    assert absorb.Reasoner(dataset).is_subclass("A", "C")


def test_a_cycle_of_blank_nodes_is_not_lost():
    text = f"@prefix : <{T}> . :r a <http://www.w3.org/2002/07/owl#ObjectProperty> . _:x :r _:y . _:y :r _:x ."
    assert len(absorb.load(rdflib.Graph().parse(data=text, format="turtle")).axioms) == 2


def test_a_horned_ontology_is_read_with_all_its_axioms():
    horned = pyhornedowl.open_ontology_from_string(BIKES.read_text(), "ofn")
    reasoner = absorb.Reasoner(horned)
    assert len(reasoner.ontology.axioms) == len(absorb.load(BIKES).axioms)
    assert reasoner.entails(BIKES) and reasoner.is_subclass(":Racer", "http://example.org/bikes#Cycle")


def test_a_name_is_a_string_that_keeps_its_label():
    name = next(it for it in absorb.load(BIKES).classes if it == "http://example.org/bikes#Motorised")
    assert (name.label, pickle.loads(pickle.dumps(name)).short) == ("motor vehicle", "motor vehicle")
    assert "motor vehicle" not in short(absorb.load(BIKES, labels=None).classes)


def test_a_catalog_maps_imports(tmp_path):
    catalog = tmp_path / "catalog.xml"
    entry = f'<uri name="urn:elsewhere" uri="{BIKES.as_uri()}"/>'
    catalog.write_text(f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entry}</catalog>')
    assert absorb.parse(document("Import(<urn:elsewhere>)"), catalog=catalog).classes == absorb.load(BIKES).classes


def test_no_optional_package_is_imported():
    script = f"import absorb, sys; absorb.Reasoner({str(BIKES)!r}).classify(); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "absorb._native" in modules
    assert not {"owlready2", "rdflib", "pyhornedowl", "typing_extensions"} & set(modules)
