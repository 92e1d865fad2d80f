"""The triples of other packages as text."""

from __future__ import annotations

import hashlib
import json
import re
from collections import defaultdict
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Node

#: The predicates and objects of each subject, as terms.
Edges: TypeAlias = dict[str, list[tuple[str, str]]]

_UNWRITABLE = re.compile(r'[\x00-\x20<>"\\]')


def iri_term(iri: str) -> str:
    """An IRI in N-Triples."""
    return "<" + _UNWRITABLE.sub(lambda found: f"\\u{ord(found[0]):04X}", iri) + ">"


def string_term(text: str) -> str:
    """A string in N-Triples, whose escapes include those of JSON."""
    return json.dumps(text, ensure_ascii=False)


def graph_as_turtle(graph: Graph) -> str:
    """The prefixes and triples of `graph`, with all the graphs of a dataset.

    rdflib orders triples and names blank nodes differently in each run, and plans and explanations would follow it.
    """
    from rdflib import BNode, ConjunctiveGraph, Literal

    def term(node: Node) -> str:
        if isinstance(node, Literal):
            suffix = f"^^{iri_term(node.datatype)}" if node.datatype else f"@{node.language}" if node.language else ""
            return string_term(str(node)) + suffix
        return f"_:{node}" if isinstance(node, BNode) else iri_term(str(node))

    edges: Edges = defaultdict(list)
    statements = graph.quads() if isinstance(graph, ConjunctiveGraph) else graph
    for subject, predicate, value, *_ in statements:
        edges[term(subject)].append((term(predicate), term(value)))
    prefixes = [(name, iri) for name, iri in graph.namespaces() if re.fullmatch(r"([A-Za-z][\w-]*)?", name, re.ASCII)]
    lines = [f"@prefix {name}: {iri_term(iri)} .\n" for name, iri in sorted(prefixes)]
    return "".join(lines + _in_order(dict(edges)))


def _in_order(edges: Edges) -> list[str]:
    """A line for each triple, in an order and with blank nodes that depend on the structure alone."""
    digests = _digests(edges)
    numbers: dict[str, str] = {}

    def key(term: str) -> str:
        return digests.get(term, term)

    def renamed(term: str) -> str:
        return numbers.setdefault(term, f"_:b{len(numbers)}") if term.startswith("_:") else term

    objects = {value for pairs in edges.values() for _, value in pairs if value.startswith("_:")}
    # A blank node is written where it is first used, unless only a cycle leads to it.
    waiting = sorted(edges, key=lambda subject: (subject in objects, key(subject)), reverse=True)
    lines = []
    while waiting:
        subject = waiting.pop()
        for predicate, value in sorted(edges.pop(subject, ()), key=lambda pair: (pair[0], key(pair[1]))):
            lines.append(f"{renamed(subject)} {predicate} {renamed(value)} .\n")
            if value in objects:
                waiting.append(value)
    return lines


def _digests(edges: Edges) -> dict[str, str]:
    """For each blank node, a hash of all that it leads to. Lists are too long for recursion."""
    digests: dict[str, str] = {}
    waiting = [(subject, False) for subject in edges if subject.startswith("_:")]
    while waiting:
        node, has_parts = waiting.pop()
        pairs = edges.get(node, ())
        if has_parts:
            parts = sorted(f"{predicate} {digests.get(value, value)}" for predicate, value in pairs)
            digests[node] = "_:" + hashlib.sha256("\n".join(parts).encode()).hexdigest()
        elif node not in digests:
            digests[node] = "_:"
            waiting.append((node, True))
            waiting.extend((value, False) for _, value in pairs if value.startswith("_:"))
    return digests
