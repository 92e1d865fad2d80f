"""Small documents for the tests."""

from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
BIKES = EXAMPLES / "bikes.ofn"
DRAFT = EXAMPLES / "bikes-draft.ofn"
T = "urn:t#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"

OUTSIDE_DL = ("TransitiveObjectProperty(:r)", "FunctionalObjectProperty(:r)", "SubClassOf(:A :B)")
UNKNOWN_DATATYPE = 'DataPropertyAssertion(:d :a "x"^^:strange)'


def document(*axioms):
    """Functional syntax in which axiom `i`, counted from 0, is on line `i + 2`."""
    return "\n".join([f"Prefix(:=<{T}>) Ontology(", *axioms, ")"])


def endless():
    """More pigeons than holes: no run lives to find that `Loft` is unsatisfiable."""
    holes, pigeons = range(16), range(17)
    places = [" ".join(f":P{pigeon}H{hole}" for hole in holes) for pigeon in pigeons]
    rivals = [" ".join(f":P{pigeon}H{hole}" for pigeon in pigeons) for hole in holes]
    return document(
        "SubClassOf(:Dove :Bird)",
        *(f"SubClassOf(:Loft ObjectUnionOf({it}))" for it in places),
        *(f"DisjointClasses({it})" for it in rivals),
    )


def short(names):
    return [name.short for name in names]
