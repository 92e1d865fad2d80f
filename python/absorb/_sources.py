"""Whatever an ontology can be read from, as a document for the native loader."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Protocol, TypeAlias, runtime_checkable

from ._options import Path
from ._triples import graph_as_turtle

if TYPE_CHECKING:
    from pyhornedowl import PyIndexedOntology
    from rdflib import Graph

IN_MEMORY = "<memory>"


@runtime_checkable
class Readable(Protocol):
    """An open file."""

    def read(self) -> str | bytes:
        """All that is left of it."""


Source: TypeAlias = "Path | bytes | Readable | Graph | PyIndexedOntology"
#: A file, or some bytes with a name for them.
Document: TypeAlias = str | tuple[bytes, str]


def document_of(source: Source) -> Document:
    """The document that `source` is or holds."""
    if isinstance(source, str) and "\n" in source:
        raise TypeError("a string is taken for a path; for the text of a document, use absorb.parse or io.StringIO")
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if isinstance(source, bytes):
        return source, IN_MEMORY
    # Whoever has an object of these packages has imported them, and others need not have them.
    rdflib, horned = sys.modules.get("rdflib"), sys.modules.get("pyhornedowl")
    if rdflib and isinstance(source, rdflib.Graph):
        return graph_as_turtle(source).encode(), "<rdflib graph>"
    if horned and isinstance(source, horned.PyIndexedOntology):
        # Its OWL/XML has prefixed names where IRIs belong.
        return source.save_to_string("ofn").encode(), "<py-horned-owl ontology>"
    if isinstance(source, Readable):
        name = getattr(source, "name", None)
        return in_memory(source.read(), name if isinstance(name, str) else IN_MEMORY)
    raise TypeError(
        f"expected a path, bytes, an open file, an rdflib graph or a py-horned-owl ontology, not {type(source).__name__}"
    )


def in_memory(content: str | bytes, name: str) -> Document:
    """The document with this content."""
    if isinstance(content, str):
        # The mark overrules any other encoding that XML declares for what has been decoded already.
        return content.removeprefix("\ufeff").encode("utf-8-sig"), name
    return content, name
