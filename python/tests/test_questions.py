import io
import json
from decimal import Decimal

import pytest
from documents import BIKES, DRAFT, EXAMPLES, OWL, XSD, T, document, short

import absorb


def reasoner(*axioms):
    return absorb.Reasoner(absorb.parse(document(*axioms)))


@pytest.fixture(scope="module")
def bikes():
    return absorb.Reasoner(BIKES, verify=True)


def test_yes_and_no(bikes):
    assert bikes.is_consistent() and bikes.is_complete
    assert bikes.is_subclass("Pedelec", "hasPart some Battery") and not bikes.is_subclass("Bicycle", "Racer")
    assert bikes.is_satisfiable("Racer") and not bikes.is_satisfiable("Racer and Pedelec")


def test_lists_around_a_class(bikes):
    assert short(bikes.subclasses("Cycle", direct=True)) == ["Bicycle", "Tricycle"]
    assert short(bikes.subclasses("hasPart some Battery")) == ["Drive", "Pedelec"]
    assert short(bikes.superclasses("Cycle")) == ["Vehicle", "owl:Thing"]
    assert short(bikes.equivalents("Vehicle and hasPart some Motor")) == ["motor vehicle"]
    assert short(bikes.instances("topSpeed some xsd:integer[> 44]")) == ["commuter"]
    assert short(bikes.types("commuter", direct=True)) == ["NeedsInsurance", "Pedelec"]
    assert len(bikes.types(bikes.instances("Pedelec")[0])) == 6


def test_a_query_gives_the_lists_that_were_asked_for(bikes):
    assert {relation: short(names) for relation, names in bikes.query("Bicycle", direct=True).items()} == {
        "superclasses": ["Cycle"],
        "equivalents": ["Bicycle"],
        "subclasses": ["Pedelec", "Racer"],
        "instances": [],
    }
    assert list(bikes.query("Bicycle", "instances", "subclasses")) == ["instances", "subclasses"]


def test_the_hierarchy_has_every_member_of_a_group():
    hierarchy = reasoner(
        "EquivalentClasses(:A :B)",
        "EquivalentClasses(:C :D)",
        "SubClassOf(:D :A)",
        "SubClassOf(:Empty ObjectIntersectionOf(:C ObjectComplementOf(:B)))",
    ).classify()
    top, above = [OWL + "Thing"], [T + "A", T + "B"]
    assert json.loads(json.dumps(hierarchy.parents)) == {T + "A": top, T + "B": top, T + "C": above, T + "D": above}
    assert [short(group) for group in hierarchy.equivalents] == [["A", "B"], ["C", "D"]]
    assert hierarchy.unsatisfiable == [T + "Empty"]
    assert "A = B" in str(hierarchy)
    with pytest.raises(absorb.QuestionError, match="properties=True"):
        _ = hierarchy.object_properties


def test_the_hierarchies_of_properties():
    hierarchy = reasoner(
        "SubObjectPropertyOf(:r ObjectInverseOf(:s))",
        "InverseObjectProperties(:s :t)",
        "ObjectPropertyDomain(:never owl:Nothing)",
        "EquivalentDataProperties(:d :e)",
    ).classify(properties=True)
    assert hierarchy.object_properties.parents[T + "r"] == [T + "t"]
    assert hierarchy.object_properties.unsatisfiable == [T + "never"]
    assert hierarchy.data_properties.equivalents == [[T + "d", T + "e"]]


def test_realization_with_values_and_equalities():
    family = reasoner(
        "FunctionalObjectProperty(:mother) ObjectPropertyRange(:mother :Woman) SubClassOf(:Woman :Person)",
        "ObjectPropertyAssertion(:mother :kim :ann) ObjectPropertyAssertion(:mother :kim :anna)",
        'DataPropertyAssertion(:age :ann "60"^^xsd:integer)',
    )
    facts = family.realize(values=True, same=True)
    assert facts.types == {T + "ann": [T + "Woman"], T + "anna": [T + "Woman"], T + "kim": [OWL + "Thing"]}
    assert facts.values[T + "anna"] == family.values("anna") == {T + "age": [60]}
    assert short(facts.values[T + "kim"][T + "mother"]) == ["ann", "anna"]
    assert facts.same == [[T + "ann", T + "anna"]]
    plain = family.realize(direct=False)
    assert short(plain.types[T + "ann"]) == ["Person", "Woman"]
    for missing in ("values", "same"):
        with pytest.raises(absorb.QuestionError, match=f"{missing}=True"):
            getattr(plain, missing)


@pytest.mark.parametrize(
    ("literal", "value"),
    [
        ('"-7"^^xsd:short', -7),
        ('"0.1"^^xsd:decimal', Decimal("0.1")),
        ('"-INF"^^xsd:double', float("-inf")),
        ('"false"^^xsd:boolean', False),
        ('"a@b"', "a@b"),
        ('"a@b"@de', absorb.Literal("a@b", "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral", "de")),
        ('"2020-02-29"^^xsd:date', absorb.Literal("2020-02-29", XSD + "date")),
    ],
)
def test_literals_are_python_values(literal, value):
    one = reasoner(f"DataPropertyAssertion(:d :a {literal})")
    for values in (one.values("a"), one.realize(values=True).values[T + "a"]):
        assert [(type(it), it) for it in values[T + "d"]] == [(type(value), value)]


def test_entailment_of_files_and_ontologies(bikes):
    assert bikes.entails(EXAMPLES / "bikes-expected.ofn")
    assert bikes.entails(absorb.load(EXAMPLES / "bikes-expected.ofn"))
    assert not bikes.entails(DRAFT)


def test_a_conclusion_that_was_not_read_whole_is_never_entailed():
    premise, claim = reasoner("ObjectPropertyAssertion(:r :a :b)"), f"<{T}b> <{T}r> <{T}a> ."
    assert not premise.entails(io.StringIO(claim))
    with pytest.warns(absorb.OntologyWarning):
        as_annotation = absorb.parse(claim)
    with pytest.raises(absorb.QuestionError, match="pass its source"):
        premise.entails(as_annotation)


def test_explanations_name_axioms_with_file_and_line(bikes):
    (root,) = absorb.Reasoner(DRAFT).explain()
    assert (root.kind, short(root.subjects)) == ("unsatisfiable", ["ERacer"])
    assert short(root.followers) == ["ERacerFleet", "GravelERacer"]
    assert root.justifications[0][0] == absorb.Axiom("ERacer SubClassOf Racer", str(DRAFT), 6)
    assert bikes.explain("Racer and Pedelec")[0].kind == "unsatisfiable"
    assert bikes.explain("commuter", "NeedsInsurance")[0].kind == "membership"
    assert bikes.explain("commuter", "topSpeed", "45")[0].kind == "value"
    assert not bikes.explain() and not bikes.explain("Bicycle", "Racer")


def test_several_justifications():
    twice = reasoner("SubClassOf(:A :C)", "SubClassOf(:A :B)", "SubClassOf(:B :C)")
    found = twice.explain("A", "C", most=5)[0].justifications
    assert sorted([axiom.line for axiom in axioms] for axioms in found) == [[2], [3, 4]]


def test_an_inconsistent_ontology_has_an_explanation_and_no_lists():
    broken = reasoner("ClassAssertion(owl:Nothing :a)")
    assert not broken.is_consistent()
    assert broken.explain()[0].kind == "inconsistent"
    for question in (broken.classify, broken.realize, lambda: broken.types("a")):
        with pytest.raises(absorb.InconsistentError):
            question()
