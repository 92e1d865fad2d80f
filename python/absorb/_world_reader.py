"""An owlready2 world as a document."""

import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any
from urllib.parse import quote

import owlready2

from ._errors import IgnoredLogicWarning, InputError
from ._triples import string_term
from ._values import OWL

_TRIPLE_TERM = "<http://www.w3.org/2000/01/rdf-schema#Proposition>"
#: An IRI that a parser hands back as it is: an absolute one without dot segments, which needs no escapes.
_PLAIN_IRI = re.compile(r'(?!.*[:/]\.\.?([/?#]|$))[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"\\]*')


class WorldReader:
    """Spells the triples that the first argument of `sync_reasoner` stands for, and remembers how."""

    def __init__(self, x: Any) -> None:
        self._chosen = list(x) if isinstance(x, list | tuple) else []
        ontologies = self._chosen or [x]
        if x is None or isinstance(x, owlready2.World):
            self.world = owlready2.default_world if x is None else x
        elif all(isinstance(it, owlready2.Ontology) and it.world is ontologies[0].world for it in ontologies):
            self.world = ontologies[0].world
        else:
            raise TypeError(f"expected an owlready2 world, an ontology or a list of ontologies of one world, not {x!r}")
        self._ids: dict[str, int] = {}
        self._tags: dict[str, str] = {}

    def missing_imports(self) -> Iterator[IgnoredLogicWarning]:
        """A warning for each import that a list of ontologies leaves out."""
        for ontology in self._chosen:
            for imported in ontology.imported_ontologies:
                if imported not in self._chosen:
                    message = f"left out <{imported.base_iri}>, an import of <{ontology.base_iri}> that is not listed"
                    yield IgnoredLogicWarning(message, "missing-import")

    def as_triples(self) -> bytes:
        """N-Triples, without the imports. owlready2's writer escapes neither IRIs nor carriage returns."""
        term = cache(self._term)

        def literal(value: object, datatype: int | str) -> str:
            is_infinite = isinstance(value, float) and math.isinf(value)
            text = string_term(str(value).upper() if is_infinite else str(value))
            if not datatype:
                return text
            if isinstance(datatype, str):
                self._tags.setdefault(datatype.lower(), datatype)
                return text + datatype
            if term(datatype) == _TRIPLE_TERM:
                raise InputError("the world has a triple term of RDF 1.2, which has no meaning in OWL 2")
            return f"{text}^^{term(datatype)}"

        # The header makes a document even of an empty world.
        lines = [f"_:world {term(owlready2.rdf_type)} <{OWL}Ontology> .\n"]
        for holder in self._chosen or [self.world]:
            lines += [
                f"{term(subject)} {term(predicate)} {term(value) if datatype is None else literal(value, datatype)} .\n"
                for subject, predicate, value, datatype in holder.graph._iter_triples()
                if predicate != owlready2.owl_imports
            ]
        return "".join(lines).encode()

    def id_of(self, iri: str) -> int:
        """The store's number for an IRI in absorb's answers."""
        return self._ids.get(iri) or int(self.world._abbreviate(str(iri)))

    def tag_of(self, language: str) -> str:
        """The store's spelling of a language, which absorb gives in lower case."""
        return self._tags.get(f"@{language}", f"@{language}")

    def _term(self, id_: int) -> str:
        if id_ < 0:
            return f"_:b{-id_}"
        iri = self.world._unabbreviate(id_)
        # owlready2 takes any text for an IRI, such as `test.owl#A` or a path of Windows.
        if not _PLAIN_IRI.fullmatch(iri):
            iri = "urn:owlready2:" + quote(iri, safe="#")
        self._ids[iri] = id_
        return f"<{iri}>"
