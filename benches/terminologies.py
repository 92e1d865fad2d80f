"""Class hierarchies in functional syntax that each stress one part of the reasoner. Each function is repeatable."""

from random import Random

from patterns import member, names
from workloads import (
    Axioms,
    at_least,
    at_most,
    both,
    disjoint,
    either,
    equal,
    no,
    only,
    some,
    sub,
    value,
)


def free_or_paid(services: int) -> list[str]:
    """Choices that stay choices under any absorption, since no disjunct is a class name."""
    return [either(some(service, ":Free"), some(service, ":Paid")) for service in names("service", services)]


def aligned_vocabularies(terms: int) -> Axioms:
    """Defined classes, each mapped by a pair of subclass axioms to a class of another vocabulary."""
    for number in range(terms):
        ours, theirs = f":Ours{number}", f":Theirs{number}"
        yield sub(ours, theirs) + sub(theirs, ours) + sub(f":Item{number}", theirs)
        yield equal(ours, either(only(f":r{number % 10}", f":F{number}"), only(f":s{number % 10}", f":G{number}")))


def renamed_vocabulary(terms: int) -> Axioms:
    """Defined classes, each equivalent to the former name that its subclass still uses."""
    for number in range(terms):
        new, former = f":New{number}", f":Former{number}"
        yield equal(new, former) + sub(f":Item{number}", former)
        yield equal(new, either(only(f":r{number % 10}", f":F{number}"), only(f":s{number % 10}", f":G{number}")))


def machines(count: int) -> Axioms:
    """Machines that share one tree of as many parts."""
    yield "InverseObjectProperties(:partOf :hasPart) TransitiveObjectProperty(:partOf)"
    for number in range(count):
        yield sub(f":Part{number // 3}", some(":hasPart", f":Part{number + 1}"))
        yield sub(f":Machine{number}", some(":hasPart", ":Part0"))


def spare_parts(count: int) -> Axioms:
    """Machines, and a defined class for the spare parts of each."""
    yield from machines(count)
    for number in range(count):
        yield equal(f":Spare{number}", both(":Spare", some(":partOf", f":Machine{number}")))


def worn_parts(count: int) -> Axioms:
    """Machines, and a general axiom for each that its worn parts are not safe."""
    yield from machines(count)
    for machine in names("Machine", count):
        yield sub(both(":Worn", some(":partOf", machine)), no(":Safe"))


def lineage(taxa: int, depth: int) -> Axioms:
    """A deep line of taxa that each add a trait, and side branches all along it."""
    for number in range(1, depth):
        yield sub(f":Taxon{number}", both(f":Taxon{number - 1}", some(":trait", f":Trait{number}")))
    for number in range(depth, taxa):
        yield sub(f":Taxon{number}", f":Taxon{number % depth}")


def exhibits(taxa: int, depth: int) -> Axioms:
    """A class with an open choice for each taxon of a lineage, which has none."""
    yield from lineage(taxa, depth)
    yield sub(":Exhibit", *free_or_paid(1))
    for number in range(taxa):
        yield sub(f":Exhibit{number}", both(":Exhibit", some(":shows", f":Taxon{number}")))


def diets(count: int, ingredients: int) -> Axioms:
    """Variants of one dish, each of which rules out some allergens that its ingredients lack anyway."""
    random, claims = Random(1), names("FreeOfAllergen", 14)
    yield sub(":Vegetable", both(*claims))
    for ingredient in names("Ingredient", ingredients):
        yield sub(":Stew", some(":uses", ingredient)) + sub(ingredient, ":Vegetable")
    for variant in names("Stew", count):
        yield sub(variant, both(":Stew", *(only(":uses", claim) for claim in random.sample(claims, 4))))


def car_models(count: int, kinds: int) -> Axioms:
    """A car has exactly two parts of each kind, and each model says what one of them is."""
    for kind in range(kinds):
        yield sub(":Car", both(at_least(2, f":has{kind}", f":Kind{kind}"), at_most(2, f":has{kind}", f":Kind{kind}")))
    for number in range(count):
        kind, part = number % kinds, f":Part{number}"
        yield sub(f":Model{number}", both(":Car", some(f":has{kind}", part))) + sub(part, f":Kind{kind}")


def releases(count: int) -> Axioms:
    """A history along a functional property, with an open choice at every step."""
    yield "FunctionalObjectProperty(:previous)" + sub(":Release", either(":Stable", ":Beta"))
    for number in range(1, count):
        yield sub(f":Release{number}", both(":Release", some(":previous", f":Release{number - 1}")))


def one_size(garments: int, sizes: int) -> Axioms:
    """A value partition that a common parent narrows down to one value, so that most choices from it fail."""
    yield "FunctionalObjectProperty(:brand)" + sub(":Garment", some(":brand", ":Brand"))
    yield sub(":Garment", either(*(some(":size", size) for size in names("Size", sizes))))
    yield disjoint(*names("Size", sizes)) + sub(":Scarf", both(":Garment", only(":size", f":Size{sizes // 2}")))
    yield from (sub(scarf, ":Scarf") for scarf in names("Scarf", garments))


def linked_sites(count: int, links: int) -> Axioms:
    """Classes with twenty open choices each, and cycles of existential restrictions among them."""
    random, sites = Random(3), names("Site", count)
    yield sub(":Site", both(*free_or_paid(20)))
    for site in sites:
        yield sub(site, both(":Site", *(some(":linksTo", other) for other in random.sample(sites, links))))


def product_lines(count: int) -> Axioms:
    """Horn classes that name their makers, which are individuals with an open choice."""
    yield sub(":Maker", either(":Public", ":Private"))
    yield from (member(":Maker", maker) for maker in names("maker", 40))
    for number in range(1, count):
        maker, part = value(":madeBy", f":maker{number % 40}"), some(":part", f":Line{number // 3}")
        yield sub(f":Line{number}", both(maker, f":Line{number // 2}", part))


def franchises(shops: int) -> Axioms:
    """Individuals with open choices, and classes that each add to one of them."""
    yield sub(":Shop", both(*free_or_paid(3)))
    for number in range(shops):
        yield member(":Shop", f":shop{number}")
        yield sub(f":Offer{number}", both(value(":soldAt", f":shop{number}"), only(":soldAt", ":Licensed")))
