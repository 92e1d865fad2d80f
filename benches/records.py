"""Assertions and SWRL rules. Each function stresses one part of the reasoner, and is repeatable."""

from patterns import (
    datum,
    duplicate_records,
    edge,
    has,
    interval,
    literal,
    member,
    names,
    one_of,
)
from workloads import (
    Axioms,
    at_most,
    both,
    call,
    coverings,
    disjoint,
    either,
    equal,
    only,
    some,
    sub,
)


def misfiled_place(places: int) -> Axioms:
    """Nested places with a defined class for what lies in each, and one place that is entered as a mayor."""
    yield "TransitiveObjectProperty(:in) ObjectPropertyRange(:in :Place) ObjectPropertyRange(:mayor :Person)"
    yield disjoint(":Place", ":Person")
    for number in range(1, places):
        place, region = f":place{number}", f":Region{number}"
        yield edge(":in", place, f":place{number - 1}") + member(region, place)
        yield equal(f":Within{number}", some(":in", region))
    yield edge(":mayor", ":place0", f":place{places // 2}")


def duplicate_orders(records: int, fields: int) -> Axioms:
    """Records that a key makes equal, of a class with many mandatory fields."""
    yield from duplicate_records(records)
    for number in range(fields):
        yield sub(":Order", both(some(f":field{number}", f":Entry{number}"), at_most(1, f":field{number}")))


def hazardous_cargo(items: int) -> Axioms:
    """A ship with many items, and a limit on those that are of either of two classes."""
    yield sub(":Ship", at_most(10, ":carries", either(":Explosive", ":Toxic"))) + member(":Ship", ":ship")
    yield from (edge(":carries", ":ship", item) for item in names("item", items))


def weight_bands(parcels: int, bands: int) -> Axioms:
    """Each parcel is in one of many bands, which its weight decides. They are listed by weight."""
    ranges = (interval("integer", 10 * band, 10 * band + 10) for band in range(bands))
    cases = (both(band, has(":weight", weights)) for band, weights in zip(names("Band", bands), ranges))
    yield "FunctionalDataProperty(:weight)" + sub(":Parcel", either(*cases))
    for number, parcel in enumerate(names("parcel", parcels)):
        yield member(":Parcel", parcel) + datum(":weight", parcel, literal("integer", 10 * bands * number // parcels))


def alternating_seats(seats: int) -> Axioms:
    """A row of individuals of two alternating classes, so that a choice at one decides all."""
    yield "SymmetricObjectProperty(:beside)" + sub(":Seat", either(":Odd", ":Even")) + disjoint(":Odd", ":Even")
    yield sub(":Odd", only(":beside", ":Even")) + sub(":Even", only(":beside", ":Odd"))
    for number in range(seats):
        yield member(":Seat", f":seat{number}") + edge(":beside", f":seat{number}", f":seat{number + 1}")


def whereabouts(count: int) -> Axioms:
    """Parcels in a lorry that is in one of two zones on each of many maps, along a transitive property."""
    yield "TransitiveObjectProperty(:in)"
    for number in range(count):
        yield member(some(":in", one_of(f":north{number}", f":south{number}")), ":lorry")
        yield edge(":in", f":parcel{number}", ":lorry")


def contagion(people: int) -> Axioms:
    """A recursive rule that passes a class down a line of contacts."""
    is_a, related, source, contact = call("ClassAtom"), call("ObjectPropertyAtom"), "Variable(:x)", "Variable(:y)"
    body = call("Body")(is_a(":Exposed", source), related(":met", source, contact))
    yield call("DLSafeRule")(body, call("Head")(is_a(":Exposed", contact))) + member(":Exposed", ":person0")
    for number in range(people):
        yield edge(":met", f":person{number}", f":person{number + 1}")


def coverings_with_rule(count: int, people: int) -> Axioms:
    """Classes that need many tests, beside a rule about individuals."""
    yield from coverings(count)
    yield from contagion(people)
