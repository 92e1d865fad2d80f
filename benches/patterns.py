"""Everyday modelling patterns at any size, in functional syntax. Each function yields axioms, and is repeatable."""

from collections.abc import Callable
from datetime import date, timedelta
from random import Random

from workloads import (
    Axioms,
    at_least,
    at_most,
    both,
    call,
    disjoint,
    either,
    equal,
    only,
    some,
    sub,
)

member, edge, datum = call("ClassAssertion"), call("ObjectPropertyAssertion"), call("DataPropertyAssertion")
has, one_of = call("DataSomeValuesFrom"), call("ObjectOneOf")

#: For each ordered datatype, the lexical form of its value number n.
ORDERED: dict[str, Callable[[int], str]] = {
    "integer": str,
    "decimal": lambda n: f"{n / 4:.2f}",
    "double": lambda n: f"{n}.5E0",
    "dateTime": lambda n: f"{date(1900, 1, 1) + timedelta(n)}T08:00:00Z",
}


def names(stem: str, count: int) -> list[str]:
    return [f":{stem}{number}" for number in range(count)]


def literal(datatype: str, number: int) -> str:
    return f'"{ORDERED[datatype](number)}"^^xsd:{datatype}'


def interval(datatype: str, low: int, high: int | None = None) -> str:
    upper = "" if high is None else f" xsd:maxExclusive {literal(datatype, high)}"
    return f"DatatypeRestriction(xsd:{datatype} xsd:minInclusive {literal(datatype, low)}{upper})"


def price_brackets(count: int) -> Axioms:
    """Narrow and wide brackets over each ordered datatype, and an article with a value in each narrow one."""
    for datatype in ORDERED:
        for number in range(count // len(ORDERED)):
            low, tag = 7 * number, f"{datatype}{number}"
            yield equal(f":Narrow-{tag}", both(":Article", has(f":{datatype}", interval(datatype, low, low + 7))))
            if number % 3 == 0:
                yield equal(f":Wide-{tag}", both(":Article", has(f":{datatype}", interval(datatype, low, low + 21))))
            yield member(":Article", f":a-{tag}") + datum(f":{datatype}", f":a-{tag}", literal(datatype, low + 3))


def minimum_scores(count: int) -> Axioms:
    """Nested ranges on a functional property. The hierarchy is a chain, so its closure is quadratic."""
    yield "FunctionalDataProperty(:score)"
    for number in range(count):
        yield equal(f":Over{number}", has(":score", interval("decimal", number)))


def postcodes(count: int) -> Axioms:
    """A class for each value of a property, and for each ten of them."""
    for number in range(count):
        yield equal(f":Area{number}", f'DataHasValue(:postcode "P{number}")')
        yield datum(":postcode", f":house{number}", f'"P{number * 7 % count}"')
    for first in range(0, count, 10):
        codes = " ".join(f'"P{number}"' for number in range(first, first + 10))
        yield equal(f":District{first}", has(":postcode", f"DataOneOf({codes})"))


def keywords(count: int) -> Axioms:
    """Twenty classes for the words of a title, and so many titles."""
    random, words = Random(5), [f"{first}{rest}" for first in "bcdfg" for rest in ("ase", "old", "ine", "ust")]
    yield "FunctionalDataProperty(:title)"
    for word in words:
        yield equal(f":About-{word}", has(":title", f'DatatypeRestriction(xsd:string xsd:pattern ".*{word}.*")'))
    for number in range(count):
        yield datum(":title", f":paper{number}", f'"{" ".join(random.sample(words, 3))} {number}"')


def defined_datatypes(count: int) -> Axioms:
    """Each datatype is defined, and is the range of a property that one class uses."""
    for number in range(count):
        yield f"DatatypeDefinition(:type{number} {interval('integer', number, number + 5)})"
        yield f"DataPropertyRange(:field{number} :type{number})"
        yield sub(f":Form{number}", has(f":field{number}", "xsd:int"))


def property_tree(count: int) -> Axioms:
    """Each property has a parent, a range, and a class that uses it both ways."""
    for number in range(1, count):
        role = f":p{number}"
        yield f"SubObjectPropertyOf({role} :p{number // 8}) ObjectPropertyRange({role} :Range{number})"
        yield sub(f":User{number}", both(some(role, ":Target"), only(role, f":Kind{number % 50}")))


def property_ladder(count: int) -> Axioms:
    """Object and data properties, each below the one before."""
    for number in range(1, count):
        yield f"SubObjectPropertyOf(:p{number} :p{number - 1}) SubDataPropertyOf(:d{number} :d{number - 1})"
    yield "ObjectPropertyDomain(:p0 :Linked) DataPropertyDomain(:d0 :Described)"
    yield sub(":Lowest", both(some(f":p{count - 1}", ":Target"), has(f":d{count - 1}", "xsd:string")))


def disjoint_properties(count: int) -> Axioms:
    yield call("DisjointObjectProperties")(*names("p", count))
    yield call("DisjointDataProperties")(*names("d", count))
    for number in range(count):
        yield edge(f":p{number}", f":i{number}", f":i{number + 1}") + datum(f":d{number}", f":i{number}", '"x"')


def synonyms(count: int) -> Axioms:
    yield equal(*names("Name", count))
    yield sub(":Name1", ":Parent") + sub(":Child", ":Name2")


def partition(count: int) -> Axioms:
    yield call("DisjointUnion")(":Whole", *names("Part", count))


def enumeration(count: int) -> Axioms:
    """A closed list of different individuals, and records that refer to them."""
    yield equal(":Airport", one_of(*names("airport", count))) + call("DifferentIndividuals")(*names("airport", count))
    yield "FunctionalObjectProperty(:from)" + sub(":Flight", some(":from", ":Airport"))
    yield equal(":Domestic", some(":from", one_of(*names("airport", count // 5))))
    for number in range(4 * count):
        yield member(":Flight", f":flight{number}") + edge(":from", f":flight{number}", f":airport{number % count}")


def aliases(count: int) -> Axioms:
    """One individual under many names, stated pair by pair, each name with an edge."""
    yield sub(":Known", only(":cites", ":Cited")) + member(":Known", ":alias0")
    for number in range(1, count):
        yield f"SameIndividual(:alias{number} :alias{number // 2})" + edge(":cites", f":alias{number}", f":w{number}")


def twin_lineages(count: int) -> Axioms:
    """Two records of one line of mothers. Each merge causes the next."""
    yield "FunctionalObjectProperty(:mother) SameIndividual(:a0 :b0)"
    for number in range(count // 2):
        yield "".join(edge(":mother", f":{line}{number}", f":{line}{number + 1}") for line in "ab")
        yield member(":Recorded", f":a{number}")


def shared_mailbox(count: int) -> Axioms:
    yield "InverseFunctionalObjectProperty(:mailbox)" + member(":Customer", ":account0")
    for account in names("account", count):
        yield edge(":mailbox", account, ":inbox")


def duplicate_records(count: int) -> Axioms:
    """Three records of each order, under a key of an object and a data property."""
    yield "HasKey(:Order (:shop) (:number))" + sub(":WebOrder", ":Order")
    for number in range(count):
        record = f":record{number}"
        yield member(":WebOrder", record) + edge(":shop", record, f":shop{number // 3 % 5}")
        yield datum(":number", record, literal("integer", number // 15))


def parts_and_wholes(count: int) -> Axioms:
    """An anatomy whose definitions look along a transitive property and along its inverse."""
    random = Random(6)
    yield "InverseObjectProperties(:partOf :hasPart) TransitiveObjectProperty(:partOf)"
    yield sub(":Tissue0", either(":Left", ":Right"))
    for number in range(1, count):
        organ, whole, tissue = f":Organ{number}", f":Organ{(number - 1) // 4}", f":Tissue{random.randrange(40)}"
        yield sub(organ, both(some(":partOf", whole), some(":hasPart", f":Cell{random.randrange(count // 10)}")))
        yield equal(f":Lining{number}", both(tissue, some(":partOf", organ)))
        if number % 10 == 0:
            yield sub(f":Cell{number // 10 - 1}", some(":hasPart", tissue))
            yield equal(f":Host{number}", both(":Organ0", some(":hasPart", f":Cell{number // 10 - 1}")))


def genotypes(count: int) -> Axioms:
    """Two alleles at each locus, and classes that are defined by having a variant once or twice."""
    for number in range(count):
        locus, variants = f":Locus{number}", [f":Locus{number}{base}" for base in "AG"]
        yield disjoint(*variants) + "".join(sub(variant, locus) for variant in variants)
        yield sub(":Person", both(at_least(2, ":has", locus), at_most(2, ":has", locus)))
        yield equal(f":Carrier{number}", both(":Person", some(":has", variants[0])))
        twice = both(":Person", at_least(2, ":has", variants[0]), at_most(2, ":has", variants[0]))
        yield equal(f":Homozygous{number}", twice)
