"""Reading from and writing to an owlready2 world. Only this module imports owlready2, or knows its internals."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any
from urllib.parse import quote

import owlready2
from owlready2 import OwlReadyInconsistentOntologyError, base, reasoning

from ._errors import IgnoredLogicWarning, InputError
from ._hierarchy import Hierarchy, Taxonomy
from ._triples import string_term
from ._values import OWL, XSD, Literal, Name, value_of

__all__ = ["OwlReadyInconsistentOntologyError", "World"]

_TRIPLE_TERM = "<http://www.w3.org/2000/01/rdf-schema#Proposition>"
#: An IRI that a reader hands back as it is: an absolute one without dot segments, which needs no escapes.
_PLAIN_IRI = re.compile(r'(?!.*[:/]\.\.?([/?#]|$))[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"\\]*')


class World:
    """The ontologies that `sync_reasoner` was given, and the one that takes the inferences.

    Changes go through the functions with which owlready2 applies HermiT's results, so that its objects end up alike.
    """

    def __init__(self, x: Any) -> None:
        self._chosen = list(x) if isinstance(x, list | tuple) else None
        self._named_target = x if isinstance(x, owlready2.Ontology) else None
        ontologies = self._chosen or [x]
        if x is None or isinstance(x, owlready2.World):
            self._world = owlready2.default_world if x is None else x
        elif all(isinstance(it, owlready2.Ontology) and it.world is ontologies[0].world for it in ontologies):
            self._world = ontologies[0].world
        else:
            raise TypeError(f"expected an owlready2 world, an ontology or a list of ontologies of one world, not {x!r}")
        #: The store's number for each IRI in the triples.
        self._ids: dict[str, int] = {}

    def missing_imports(self) -> Iterator[IgnoredLogicWarning]:
        """A warning for each import that a list of ontologies leaves out."""
        chosen = self._chosen or []
        for ontology in chosen:
            for imported in ontology.imported_ontologies:
                if imported not in chosen:
                    message = f"left out <{imported.base_iri}>, which <{ontology.base_iri}> imports: it is not in the list"
                    yield IgnoredLogicWarning(message, "missing-import")

    def as_triples(self) -> bytes:
        """N-Triples, without the imports. owlready2's writer escapes neither IRIs nor carriage returns."""
        term = cache(self._term)

        def literal(value: object, datatype: int | str) -> str:
            is_infinite = isinstance(value, float) and math.isinf(value)
            text = string_term(str(value).upper() if is_infinite else str(value))
            if isinstance(datatype, str) or datatype == 0:
                return text + (datatype or "")
            if term(datatype) == _TRIPLE_TERM:
                raise InputError("the world has a triple term of RDF 1.2, which has no meaning in OWL 2")
            return f"{text}^^{term(datatype)}"

        # The header makes a document even of an empty world.
        lines = [f"_:world {term(base.rdf_type)} <{OWL}Ontology> .\n"]
        for part in [it.graph for it in self._chosen] if self._chosen else [self._world.graph]:
            lines += [
                f"{term(subject)} {term(predicate)} {term(value) if datatype is None else literal(value, datatype)} .\n"
                for subject, predicate, value, datatype in part._iter_triples()
                if predicate != base.owl_imports
            ]
        return "".join(lines).encode()

    def reparent(self, hierarchy: Hierarchy, types: dict[Name, list[Name]], debug: int) -> None:
        """Puts the classes, properties and individuals under their direct parents."""
        taxonomies = [
            (hierarchy.classes, "class", "Thing", "Nothing"),
            (hierarchy.object_properties, "property", "topObjectProperty", "bottomObjectProperty"),
            (hierarchy.data_properties, "property", "topDataProperty", "bottomDataProperty"),
        ]
        for taxonomy, kind, top, bottom in taxonomies:
            self._place(taxonomy, kind, OWL + top, OWL + bottom, debug)
        # owlready2 has one object for an IRI. Where that is a class or a property, types are not its parents.
        others = {name for taxonomy, *_ in taxonomies for name in (*taxonomy.parents, *taxonomy.unsatisfiable)}
        parents = {}
        for individual, classes in types.items():
            subject, above = self._id(individual), list(map(self._id, classes))
            if individual not in others:
                parents[subject] = above
                continue
            for class_ in above:
                if class_ != base.owl_thing and not self._world._has_obj_triple_spo(subject, base.rdf_type, class_):
                    self._target()._add_obj_triple_spo(subject, base.rdf_type, class_)
        self._apply("individual", parents, {}, debug)

    def add_links(self, links: Iterable[tuple[Name, Name, Name]], debug: int) -> None:
        """Adds the object property values that the world has neither as they are nor through an inverse."""
        has, property_named = self._world._has_obj_triple_spo, cache(self._property)
        new = []
        for subject, name, value in links:
            source, property_, target = self._id(subject), property_named(name), self._id(value)
            if has(source, self._id(name), target):
                continue
            if property_ is None:
                self._target()._add_obj_triple_spo(source, self._id(name), target)
            elif property_.inverse_property is None or not has(target, property_.inverse_property.storid, source):
                new.append((source, property_, target))
        reasoning._apply_inferred_obj_relations(self._world, self._target(), debug, new)

    def add_data(self, data: Iterable[tuple[Name, Name, Literal]], debug: int) -> None:
        """Adds the data property values that the world does not have in any spelling."""
        property_named = cache(self._property)

        @cache
        def known(subject: int, property_: int) -> set[object]:
            stored = self._world._get_data_triples_sp_od(subject, property_)
            return {_meaning(self._literal(value, datatype)) for value, datatype in stored}

        new = []
        for subject, name, literal in data:
            source, property_ = self._id(subject), property_named(name)
            if _meaning(literal) in known(source, self._id(name)):
                continue
            if property_ is None:
                self._target()._add_data_triple_spod(source, self._id(name), *self._stored(literal))
            else:
                new.append((source, property_, *self._stored(literal)))
        reasoning._apply_inferred_data_relations(self._world, self._target(), debug, new)

    def _term(self, id_: int) -> str:
        if id_ < 0:
            return f"_:b{-id_}"
        iri = self._world._unabbreviate(id_)
        # owlready2 takes any text for an IRI, such as `test.owl#A` or a path of Windows.
        if not _PLAIN_IRI.fullmatch(iri):
            iri = "urn:owlready2:" + quote(iri, safe="#")
        self._ids[iri] = id_
        return f"<{iri}>"

    def _id(self, iri: str) -> int:
        return self._ids.get(iri) or int(self._world._abbreviate(str(iri)))

    def _target(self) -> Any:
        enclosing = owlready2.CURRENT_NAMESPACES.get()
        if self._named_target is not None:
            return self._named_target
        return enclosing[-1].ontology if enclosing else self._world.get_ontology(reasoning._INFERRENCES_ONTOLOGY)

    def _place(self, taxonomy: Taxonomy, kind: str, top: str, bottom: str, debug: int) -> None:
        parents = {
            self._id(name): [self._id(parent) for parent in above if parent != top]
            for name, above in taxonomy.parents.items()
            if above and above != [top]
        }
        equivalents = {self._id(name): [self._id(bottom)] for name in taxonomy.unsatisfiable}
        for group in taxonomy.equivalents:
            # All worlds share the object for the top, so it must not change.
            equivalents |= {self._id(name): [self._id(it) for it in group if it != name] for name in group if name != top}
        for loaded in map(self._world._entities.get, equivalents):
            if loaded is not None:
                # `issubclass` and `ancestors` would go on using the closure from before.
                loaded.equivalent_to._indirect = None
        self._apply(kind, parents, equivalents, debug)

    def _apply(self, kind: str, parents: dict[int, list[int]], equivalents: dict[int, list[int]], debug: int) -> None:
        kinds = dict.fromkeys([*parents, *equivalents], kind)
        reasoning._apply_reasoning_results(self._world, self._target(), debug, parents, equivalents, kinds)

    def _property(self, name: Name) -> Any:
        """The object for a property; None if the world does not declare it."""
        entity = self._world._get_by_storid(self._id(name))
        return entity if isinstance(entity, owlready2.PropertyClass) else None

    def _literal(self, value: object, datatype: int | str) -> Literal:
        if isinstance(datatype, str) or datatype == 0:
            return Literal(str(value), XSD + "string", str(datatype or "").removeprefix("@") or None)
        return Literal(str(value), self._world._unabbreviate(datatype))

    def _stored(self, literal: Literal) -> tuple[object, int | str]:
        """The value and the datatype, as the store has them."""
        if literal.language:
            return literal.lexical, f"@{literal.language}"
        value, datatype = value_of(literal), self._id(literal.datatype)
        if isinstance(value, bool):
            return str(value).lower(), datatype
        if isinstance(value, str | Literal) or (isinstance(value, int) and value.bit_length() > 63) or math.isnan(value):
            # SQLite has no room for such numbers, and owlready2 parses their text.
            return literal.lexical, datatype
        return value if isinstance(value, int) else float(value), datatype


def _meaning(literal: Literal) -> object:
    """What is equal for two spellings of one value."""
    if literal.language:
        return literal.lexical, literal.language.lower()
    value = value_of(literal)
    return isinstance(value, bool), value
