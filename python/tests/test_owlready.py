import inspect
import io
import re
from pathlib import Path

import owlready2
import pytest
import rdflib
from documents import BIKES, OUTSIDE_DL, UNKNOWN_DATATYPE, T, document, endless
from owlready2 import Imp, Nothing, Thing

import absorb


def world_of(source):
    """An ontology in a world of its own, none of whose classes and individuals is a Python object yet."""
    text = absorb.load(source if isinstance(source, Path) else source.encode()).render("rdf-xml")
    return owlready2.World().get_ontology("urn:t#").load(fileobj=io.BytesIO(text.encode()), only_local=True)


def triples(ontology):
    return set(ontology.world.graph.execute("SELECT s, p, o, d FROM quads"))


def family(iri="http://example.org/family#"):
    onto = owlready2.World().get_ontology(iri)
    with onto:

        class Person(Thing):
            pass

        class has_relative(Person >> Person):
            pass

        class has_child(has_relative):
            pass

        class has_parent(Person >> Person):
            inverse_property = has_child

        class age(Person >> int, owlready2.FunctionalProperty):
            pass

        class Parent(Person):
            pass

        class Grandparent(Person):
            pass

        Parent.equivalent_to = [Person & has_child.some(Person)]
        Grandparent.equivalent_to = [Person & has_child.some(Parent)]
        Person("ann", age=70, has_child=[Person("bob", has_child=[Person("cy", age=9)])])
    return onto


@pytest.mark.parametrize("name", ["sync_reasoner", "sync_reasoner_hermit", "sync_reasoner_pellet"])
def test_the_arguments_are_those_of_owlready2(name):
    def positional(function):
        parameters = inspect.signature(function).parameters.values()
        return [(it.name, it.default) for it in parameters if it.kind is it.POSITIONAL_OR_KEYWORD]

    assert positional(getattr(absorb, name)) == positional(getattr(owlready2, name))


@pytest.mark.parametrize(
    "iri",
    ["http://example.org/family#", "family.owl", r"file://C:\Users\me\my family.owl", "http://example.org/a/../ü/"],
)
def test_python_objects_are_reparented(iri):
    onto = family(iri)
    absorb.sync_reasoner(onto.world, debug=0)
    assert onto.Grandparent.is_a == [onto.Parent]
    assert [type(it) for it in (onto.ann, onto.bob, onto.cy)] == [onto.Grandparent, onto.Parent, onto.Person]
    assert onto.ann.has_relative == []


def test_what_is_not_yet_an_object_is_reparented_in_the_store():
    bikes = world_of(BIKES).get_namespace("http://example.org/bikes#")
    absorb.sync_reasoner(bikes.world, debug=0)
    assert {bikes.Bicycle, bikes.Motorised, bikes.Vehicle} < bikes.Pedelec.ancestors()
    assert list(bikes.NeedsInsurance.instances()) == [bikes.commuter]


def test_equivalent_and_empty_classes_and_properties():
    onto = world_of(
        document(
            "SubClassOf(:A ObjectIntersectionOf(:B :C)) SubClassOf(:B ObjectIntersectionOf(:A :C))",
            "SubClassOf(:Empty ObjectComplementOf(:Empty)) SubClassOf(ObjectComplementOf(:All) :All)",
            "SubObjectPropertyOf(:r ObjectInverseOf(:s)) InverseObjectProperties(:s :t)",
            "ObjectPropertyDomain(:never owl:Nothing) DataPropertyDomain(:void owl:Nothing)",
        )
    )
    before = onto.A.ancestors()
    absorb.sync_reasoner(onto, debug=0)
    assert onto.A.ancestors() - before == {onto.B, onto.C, onto.All}
    assert set(onto.world.inconsistent_classes()) == {Nothing, onto.Empty}
    assert onto.t in onto.r.ancestors()
    assert [it.name for it in (*onto.never.equivalent_to, *onto.void.equivalent_to)] == [
        "bottomObjectProperty",
        "bottomDataProperty",
    ]
    assert Thing.equivalent_to == []


def test_a_class_that_is_also_an_individual_keeps_types_and_parents_apart():
    onto = world_of(document("SubClassOf(:Eagle :Bird) ClassAssertion(ObjectIntersectionOf(:Species :Rare) :Eagle)"))
    eagle = onto.Eagle
    absorb.sync_reasoner(onto.world, debug=0)
    assert [onto.Bird] == [it for [it] in onto.world.sparql("SELECT ?c { ?? rdfs:subClassOf ?c }", [eagle])]
    assert [onto.Rare] in list(onto.world.sparql("SELECT ?c { ?? a ?c }", [eagle]))
    assert onto.Rare not in eagle.ancestors()


def test_undeclared_classes_and_properties_get_their_inferences():
    rows = [
        "A rdf:type owl:Class", "B rdf:type owl:Class", "B rdfs:subClassOf A", "A owl:equivalentClass Undeclared",
        "r rdf:type owl:ObjectProperty", "r rdfs:subPropertyOf loose", "a rdf:type B", "a r b",
    ]  # fmt: skip
    graph = rdflib.Graph()
    for row in rows:
        graph.add(
            [graph.namespace_manager.expand_curie(it) if ":" in it else rdflib.URIRef(T + it) for it in row.split()]
        )
    onto = (
        owlready2.World()
        .get_ontology(T)
        .load(fileobj=io.BytesIO(graph.serialize(format="nt").encode()), only_local=True)
    )
    assert onto.a.is_a == [onto.B]
    absorb.sync_reasoner(onto, infer_property_values=True, debug=0)
    assert {it.name for it in onto.B.is_a} == {"A", "Undeclared"}
    assert list(onto.world.sparql(f"SELECT ?x {{ ?x <{T}loose> <{T}b> }}")) == [[onto.a]]


def test_values_are_added_on_request_and_only_once():
    onto = family()
    assert onto.ann.has_relative == []
    absorb.sync_reasoner(onto.world, infer_property_values=True, debug=0)
    assert onto.ann.has_relative == [onto.bob] and onto.bob.has_parent == [onto.ann]
    before = triples(onto)
    absorb.sync_reasoner_pellet(onto.world, True, True, 0)
    assert triples(onto) == before


def test_rules_with_built_ins_are_applied():
    onto = family()
    with onto:

        class Adult(onto.Person):
            pass

        class has_grandchild(onto.Person >> onto.Person):
            pass

        class months(onto.Person >> int):
            pass

        Imp().set_as_rule("age(?p, ?a), greaterThan(?a, 17) -> Adult(?p)")
        Imp().set_as_rule("has_child(?x, ?y), has_child(?y, ?z) -> has_grandchild(?x, ?z)")
        Imp().set_as_rule("age(?p, ?a), multiply(?m, ?a, 12) -> months(?p, ?m)")
    absorb.sync_reasoner_pellet(onto.world, infer_property_values=True, debug=0)
    assert list(Adult.instances()) == [onto.ann]
    assert (onto.ann.has_grandchild, onto.cy.months) == ([onto.cy], [])
    absorb.sync_reasoner_pellet(onto.world, infer_data_property_values=True, debug=0)
    assert onto.cy.months == [108]


@pytest.mark.parametrize(
    "value", [7, 0.1, float("1e22"), 1e-7, True, "", 'a "b"\r\n\\', owlready2.locstr("Haus", "de-AT")]
)
def test_data_values_come_back_as_they_went_in(value):
    onto = world_of(document("SubDataPropertyOf(:d :e) Declaration(NamedIndividual(:a))"))
    onto.a.d = [value]
    absorb.sync_reasoner(onto.world, debug=0, infer_data_property_values=True)
    for values in (onto.a.e, [it for _, it in onto.d.get_relations()]):
        assert [(type(it), it) for it in values] == [(type(value), value)]


def test_the_inferences_go_where_owlready2_puts_them():
    def holders(onto):
        return [
            it.base_iri
            for it in onto.world.ontologies.values()
            if it.get_triples(onto.ann.storid, None, onto.Grandparent.storid)
        ]

    onto = family()
    absorb.sync_reasoner([onto], debug=0)
    assert set(holders(onto)) == {"http://inferrences/"}
    onto = family()
    absorb.sync_reasoner(onto, debug=0)
    assert set(holders(onto)) == {onto.base_iri}
    onto = family()
    with onto.world.get_ontology("http://example.org/results#"):
        absorb.sync_reasoner(onto.world, debug=0)
    assert set(holders(onto)) == {"http://example.org/results#"}


def test_the_default_world_is_the_default(monkeypatch, capsys):
    onto = family()
    monkeypatch.setattr(owlready2, "default_world", onto.world)
    absorb.sync_reasoner()
    assert isinstance(onto.ann, onto.Grandparent)
    assert "Reparenting family.ann" in capsys.readouterr().err


def test_a_list_leaves_out_other_ontologies_and_warns_of_imports():
    onto = family()
    with (extra := onto.world.get_ontology("http://example.org/extra#")):
        onto.cy.has_child = [onto.Person("di")]
    onto.imported_ontologies.append(extra)
    with pytest.warns(absorb.IgnoredLogicWarning, match="extra"):
        absorb.sync_reasoner([onto], debug=0)
    assert not isinstance(onto.cy, onto.Parent)
    absorb.sync_reasoner([onto, extra], debug=0)
    assert isinstance(onto.cy, onto.Parent)


def test_an_inconsistent_world_raises_the_error_of_owlready2_and_stays_as_it_was():
    onto = family()
    onto.ann.is_a.append(owlready2.Not(onto.Parent))
    before = triples(onto)
    with pytest.raises(owlready2.OwlReadyInconsistentOntologyError):
        absorb.sync_reasoner(onto.world, debug=0)
    with pytest.raises(owlready2.OwlReadyInconsistentOntologyError, match="ann has_child bob"):
        absorb.sync_reasoner_pellet(onto.world, debug=2)
    assert triples(onto) == before


def test_a_time_limit_leaves_the_world_as_it_was():
    onto = world_of(endless())
    before = triples(onto)
    with pytest.raises(absorb.TimeLimitError):
        absorb.sync_reasoner(onto, debug=0, timeout=1)
    assert triples(onto) == before


def test_unsupported_datatypes_warn_unless_they_are_to_be_ignored():
    onto = world_of(document(UNKNOWN_DATATYPE))
    absorb.sync_reasoner(onto, debug=0, ignore_unsupported_datatypes=True)
    with pytest.warns(absorb.IgnoredLogicWarning, match="strange"):
        absorb.sync_reasoner(onto, debug=0)


def test_outside_dl_is_refused_like_hermit_and_left_out_like_pellet(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    onto = world_of(document(*OUTSIDE_DL))
    with pytest.raises(absorb.OutsideDlError) as caught:
        absorb.sync_reasoner(onto, debug=0, keep_tmp_file=True)
    assert re.search(
        "#r> .*#FunctionalProperty>", Path(caught.value.file).read_text().split("\n")[caught.value.line - 1]
    )
    with pytest.warns(absorb.IgnoredLogicWarning, match="Functional"):
        absorb.sync_reasoner_pellet(onto, debug=0)


def test_an_empty_world_and_a_wrong_argument():
    world = owlready2.World()
    absorb.sync_reasoner(world, debug=0)
    assert list(world.classes()) == []
    for wrong in ("family.owl", [], [family(), family()]):
        with pytest.raises(TypeError, match="owlready2 world"):
            absorb.sync_reasoner(wrong)
