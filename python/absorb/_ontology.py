"""Ontologies, and the ways to get one."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from . import _native
from ._call import Call, finish
from ._errors import OntologyWarning
from ._options import Loading, ProgressOption, Settings
from ._report import Report
from ._sources import IN_MEMORY, Document, Source, document_of, in_memory
from ._values import OWL, Name

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Ontology(Report):
    """The logical axioms, names and labels of some documents and their imports. It does not change.

    It comes from `load` or `parse`.
    """

    def __init__(self, native: _native.Ontology, loader: _native.Loader) -> None:
        super().__init__(native.report())
        self._native = native
        self._loader = loader

    @property
    def iri(self) -> str | None:
        """The ontology IRI of the first document."""
        return self._native.iri()

    @property
    def axioms(self) -> list[str]:
        """The logical axioms, in Manchester syntax with labels."""
        return self.render("text").split("\n")[:-1]

    @property
    def classes(self) -> list[Name]:
        """The classes, without `owl:Thing` and `owl:Nothing`."""
        return list(self._names[0])

    @property
    def individuals(self) -> list[Name]:
        """The named individuals."""
        return list(self._names[1])

    @property
    def object_properties(self) -> list[Name]:
        """The object properties, without the top and the bottom one."""
        return list(self._names[2])

    @property
    def data_properties(self) -> list[Name]:
        """The data properties, without the top and the bottom one."""
        return list(self._names[3])

    @property
    def warnings(self) -> list[OntologyWarning]:
        """What the readers ignored or assumed."""
        return self._native.warnings()

    def __repr__(self) -> str:
        return f"<Ontology {self.iri or 'without an IRI'}, {self._native.axiom_count()} axioms>"

    @cached_property
    def _names(self) -> tuple[list[Name], list[Name], list[Name], list[Name]]:
        return finish(self._native.names())

    @cached_property
    def _by_iri(self) -> dict[str, Name]:
        return {name: name for names in reversed(self._names) for name in names}

    def _name(self, iri: str) -> Name:
        return self._by_iri.get(iri) or Name(iri, iri.replace(OWL, "owl:"))


def load(
    source: Source,
    *more: Source,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **loading: Unpack[Loading],
) -> Ontology:
    """Reads an ontology in any supported syntax, with its imports.

    A source is a path, the bytes of a document, an open file, an rdflib graph or a py-horned-owl ontology. Several
    paths are merged. `Loading` has the other keywords.
    """
    call, loader = Call(timeout, progress), _native.Loader(**loading)
    if not more:
        return read(call, loader, document_of(source))
    paths = [document for document in map(document_of, (source, *more)) if isinstance(document, str)]
    if len(paths) <= len(more):
        raise TypeError("only paths can be merged")
    return Ontology(call.run(lambda monitor: loader.merge(monitor, paths)), loader)


def parse(
    text: str | bytes,
    name: str = IN_MEMORY,
    *,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **loading: Unpack[Loading],
) -> Ontology:
    """Reads an ontology from the text of a document in any supported syntax.

    `name` stands for its path, in messages and in the search for imports. `Loading` has the other keywords.
    """
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected the text of a document, not {type(text).__name__}; absorb.load takes other sources")
    return read(Call(timeout, progress), _native.Loader(**loading), in_memory(text, name))


def read(call: Call, loader: _native.Loader, document: Document) -> Ontology:
    """Reads one document as a part of `call`."""
    return Ontology(call.run(lambda monitor: loader.load(monitor, document)), loader)


def ontology_of(call: Call, subject: Ontology | Source, settings: Settings) -> Ontology:
    """The ontology that `call` is about, whose warnings the user has had afterwards."""
    if isinstance(subject, Ontology):
        call.told.update(map(str, subject.warnings))
        return subject
    return read(call, _native.Loader(tolerance=settings.get("tolerance", "normal")), document_of(subject))
