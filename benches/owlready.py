#!/usr/bin/env python3
"""Races absorb's `sync_reasoner` against owlready2's own, which runs HermiT, and prints a Markdown table.

Needs Java, owlready2 and the package in python/. Each run has a new process, in which the file is loaded without its
imports, and only the call is timed, with `infer_property_values=True`. Then the ancestors of all classes and properties
and the types and values of all individuals are compared. The status is 1 if they differ.
"""

import argparse
import gzip
import io
import multiprocessing
import resource
import sys
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import absorb
import owlready2
from measure import geometric_mean

Fact = tuple[str, str, str]


@dataclass
class Run:
    seconds: float
    #: Of all threads and child processes.
    cpu_seconds: float
    facts: set[Fact]


def triples_of(file: Path) -> bytes:
    """What owlready2 reads in the file, but for the imports, which it would download."""
    content, triples = file.read_bytes(), io.BytesIO()
    graph = owlready2.World().get_ontology("http://example.org/input").graph
    graph.parse(io.BytesIO(gzip.decompress(content) if file.suffix == ".gz" else content))
    graph.save(triples, "ntriples", filter=lambda _graph, _subject, predicate, *_: predicate != owlready2.owl_imports)
    return triples.getvalue()


def facts_of(world: Any) -> Iterator[Fact]:
    """What a program sees through owlready2's objects."""
    for entity in [*world.classes(), *world.object_properties(), *world.data_properties()]:
        yield from ((entity.iri, "ancestor", it.iri) for it in entity.ancestors() if hasattr(it, "iri"))
    for individual in world.individuals():
        if isinstance(individual, owlready2.Thing):
            types = [it for it in individual.is_a if isinstance(it, owlready2.ThingClass)]
            yield from ((individual.iri, "type", it.iri) for direct in types for it in direct.ancestors())
    for property_ in [*world.object_properties(), *world.data_properties()]:
        for subject, value in property_.get_relations():
            if getattr(subject, "iri", ""):
                yield subject.iri, property_.iri, getattr(value, "iri", None) or repr(value)


def cpu_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def run(reasoner: str, triples: bytes, has_objects: bool) -> Run:
    warnings.simplefilter("ignore")
    world = owlready2.World()
    world.get_ontology("http://example.org/input").load(fileobj=io.BytesIO(triples), format="ntriples")
    objects = [*world.classes(), *world.individuals()] if has_objects else []
    sync_reasoner = absorb.sync_reasoner if reasoner == "absorb" else owlready2.sync_reasoner
    start, cpu_start = time.perf_counter(), cpu_seconds()
    sync_reasoner(world, infer_property_values=True, debug=0, ignore_unsupported_datatypes=True)
    result = Run(time.perf_counter() - start, cpu_seconds() - cpu_start, set(facts_of(world)))
    del objects
    return result


def fastest(reasoner: str, triples: bytes, has_objects: bool, repeats: int) -> Run:
    runs = []
    for _ in range(repeats):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            runs.append(pool.apply(run, (reasoner, triples, has_objects)))
    return min(runs, key=lambda it: it.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="in RDF/XML, OWL/XML or N-Triples, perhaps with gzip")
    parser.add_argument("--repeats", type=int, default=2, help="take the fastest of so many runs (default: %(default)s)")
    parser.add_argument("--objects", action="store_true", help="make every class and individual a Python object first")
    options = parser.parse_args()

    print("| ontology | absorb s | CPU s | HermiT s | CPU s | speed-up | in CPU | facts | only absorb | only HermiT |")
    print("| --- |" + " --: |" * 9)
    speedups, cpu_speedups, differences = [], [], []
    for file in options.files:
        name, triples = file.name.split(".")[0], triples_of(file)
        ours, theirs = (fastest(it, triples, options.objects, options.repeats) for it in ("absorb", "HermiT"))
        speedups.append(theirs.seconds / ours.seconds)
        cpu_speedups.append(theirs.cpu_seconds / ours.cpu_seconds)
        only = {"absorb": ours.facts - theirs.facts, "HermiT": theirs.facts - ours.facts}
        differences += [f"{name}: only {side}: {' '.join(fact)}" for side in only for fact in sorted(only[side])]
        print(
            f"| {name} | {ours.seconds:.3f} | {ours.cpu_seconds:.3f} | {theirs.seconds:.2f} | {theirs.cpu_seconds:.2f} "
            f"| {speedups[-1]:.1f} | {cpu_speedups[-1]:.1f} "
            f"| {len(ours.facts & theirs.facts)} | {len(only['absorb'])} | {len(only['HermiT'])} |",
            flush=True,
        )
    print(f"\nSpeed-up {geometric_mean(speedups):.1f} in geometric mean, {min(speedups):.1f} at worst;")
    print(f"in CPU time {geometric_mean(cpu_speedups):.1f} and {min(cpu_speedups):.1f}.", *differences, sep="\n")
    sys.exit(bool(differences))


if __name__ == "__main__":
    main()
