"""Generated ontologies in functional syntax. Each function yields axioms, and is repeatable."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from pathlib import Path
from random import Random

Axioms = Iterator[str]


def write(path: Path, axioms: Iterable[str]) -> Path:
    with open(path, "w") as out:
        out.write("Prefix(:=<http://example.org/bench#>)\nOntology(\n")
        out.writelines(axiom + "\n" for axiom in axioms)
        out.write(")\n")
    return path


def call(name: str) -> Callable[..., str]:
    return lambda *arguments: f"{name}({' '.join(map(str, arguments))})"


sub, equal, disjoint = call("SubClassOf"), call("EquivalentClasses"), call("DisjointClasses")
both, either, no = call("ObjectIntersectionOf"), call("ObjectUnionOf"), call("ObjectComplementOf")
some, only, value = call("ObjectSomeValuesFrom"), call("ObjectAllValuesFrom"), call("ObjectHasValue")
at_least, at_most = call("ObjectMinCardinality"), call("ObjectMaxCardinality")


def signed(name: str, is_positive: bool) -> str:
    return name if is_positive else no(name)


def hierarchy(classes: int, horn: bool) -> Axioms:
    """A four-way tree with second parents, existentials, definitions and chains; EL unless `horn`."""
    random = Random(1)
    yield "TransitiveObjectProperty(:r0) SubObjectPropertyOf(:r1 :r0)"
    yield "SubObjectPropertyOf(ObjectPropertyChain(:r2 :r0) :r2)"
    if horn:
        yield "InverseObjectProperties(:r3 :r4) FunctionalObjectProperty(:r5) ObjectPropertyRange(:r6 :C3)"
    for number in range(1, classes):
        name, parent = f":C{number}", f":C{(number - 1) // 4}"
        link = some(f":r{random.randrange(8)}", f":C{random.randint(number // 8, number // 3)}")
        if number > 100 and random.random() < 0.15:
            yield equal(name, both(parent, link))
            continue
        yield sub(name, parent)
        if number > 100 and random.random() < 0.1:
            yield sub(name, f":C{random.randrange(number // 3)}")
        if number > 20 and random.random() < 0.4:
            yield sub(name, link)
        if horn and number > 100 and random.random() < 0.05:
            yield sub(name, only(f":r{random.randrange(3, 8)}", f":C{random.randrange(number // 16)}"))


def pigeons(holes: int) -> Axioms:
    """One pigeon more than there are holes, in each of many successors."""
    rows = [either(*(f":In{pigeon}x{hole}" for hole in range(holes))) for pigeon in range(holes + 1)]
    pairs = combinations(range(holes + 1), 2)
    apart = [either(no(f":In{a}x{hole}"), no(f":In{b}x{hole}")) for a, b in pairs for hole in range(holes)]
    yield sub(":Crowded", both(*rows, *apart))
    for test in range(20):
        yield sub(f":Test{test}", either(some(":r", both(":Crowded", f":Tag{test}")), ":Calm"))


def molecules(atoms: int) -> Axioms:
    """Exact counts of overlapping kinds of atom, against bounds on their total."""
    yield disjoint(":Carbon", ":Oxygen")
    for total in range(2 * atoms - 2, 2 * atoms + 2):
        kinds = (at_least(atoms, ":has", kind) for kind in (":Carbon", ":Oxygen", ":Charged"))
        yield sub(f":Molecule{total}", both(*kinds, at_most(total, ":has")))


def automaton(cells: int, steps: int) -> Axioms:
    """A cellular automaton whose earlier states are successors; propagation alone computes the last one."""
    for cell in range(cells):
        for left in (True, False):
            for right in (True, False):
                inputs = both(signed(f":V{(cell - 1) % cells}", left), signed(f":V{(cell + 2) % cells}", right))
                yield sub(inputs, only(":next", signed(f":V{cell}", left != right)))
    yield sub(":S0", both(*(signed(f":V{cell}", cell % 3 == 0) for cell in range(cells))))
    for step in range(steps):
        yield sub(f":S{step + 1}", some("ObjectInverseOf(:next)", f":S{step}"))


def coverings(count: int) -> Axioms:
    """Axioms that only a negated name can absorb, so that each such name is a possible subsumer of all."""
    for number in range(count):
        yield sub(no(f":N{number}"), either(some(f":r{number}", f":A{number}"), some(f":r{number}", f":B{number}")))


def genealogy() -> Axioms:
    """A small cyclic ontology that counts in both directions, so that only blocking ends its models."""
    yield "SubObjectPropertyOf(:mother :parent) FunctionalObjectProperty(:mother)"
    yield sub(":Person", both(some(":mother", ":Person"), at_most(3, ":parent"), at_most(4, "ObjectInverseOf(:parent)")))
    for trait in range(4):
        yield sub(":Person", either(f":Has{trait}", f":Lacks{trait}"))
        yield sub(f":Has{trait}", some("ObjectInverseOf(:parent)", both(":Person", f":Lacks{trait}")))
        yield sub(f":Lacks{trait}", some(":parent", both(":Person", f":Has{(trait + 1) % 4}")))
        yield disjoint(f":Has{trait}", f":Lacks{trait}")
