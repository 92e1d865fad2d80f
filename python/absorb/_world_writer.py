"""Inferences as changes to an owlready2 world."""

import math
from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

import owlready2
from owlready2 import reasoning

from ._hierarchy import Hierarchy, Taxonomy
from ._values import OWL, XSD, Literal, Name, value_of
from ._world_reader import WorldReader

#: The parents, or the equivalents, of each entity. All are numbers of the store.
Related: TypeAlias = dict[int, list[int]]


class WorldWriter:
    """Makes its changes through the functions that apply HermiT's results, so that owlready2's objects end up alike.

    owlready2 has one object for an IRI, which may be of the wrong kind: a class that is also an individual, or an
    undeclared property. What is inferred about such a misfit goes into the store, and changes no object.
    """

    def __init__(self, reader: WorldReader, x: Any, debug: int) -> None:
        self._world, self._id, self._tag = reader.world, reader.id_of, reader.tag_of
        self._debug = debug
        if isinstance(x, owlready2.Ontology):
            self._target = x
        elif enclosing := owlready2.CURRENT_NAMESPACES.get():
            self._target = enclosing[-1].ontology
        else:
            self._target = self._world.get_ontology(reasoning._INFERRENCES_ONTOLOGY)

    def reparent(self, hierarchy: Hierarchy, types: dict[Name, list[Name]]) -> None:
        """Puts the classes, properties and individuals under their direct parents."""
        classes = self._members(hierarchy.classes)
        declared = set(self._world._get_obj_triples_po_s(owlready2.rdf_type, owlready2.owl_class))
        # Left to itself, owlready2 may take an undeclared class for an individual.
        undeclared = {it: self._world._get_by_storid(it, None, owlready2.ThingClass) for it in classes - declared}
        misfit_classes = {it for it, entity in undeclared.items() if not isinstance(entity, owlready2.ThingClass)}
        self._place(hierarchy.classes, "class", OWL + "Thing", OWL + "Nothing", misfit_classes)
        properties: set[int] = set()
        for taxonomy, kind, metaclass in [
            (hierarchy.object_properties, "Object", owlready2.ObjectPropertyClass),
            (hierarchy.data_properties, "Data", owlready2.DataPropertyClass),
        ]:
            members = self._members(taxonomy)
            misfits = {it for it in members if not isinstance(self._world._get_by_storid(it), metaclass)}
            self._place(taxonomy, "property", f"{OWL}top{kind}Property", f"{OWL}bottom{kind}Property", misfits)
            properties |= members
        parents = {self._id(individual): list(map(self._id, above)) for individual, above in types.items()}
        self._apply("individual", parents, {}, classes | properties, misfit_classes)

    def add_links(self, links: Iterable[tuple[Name, Name, Name]]) -> None:
        """Adds the object property values that the world has neither as they are nor through an inverse."""
        has, property_of = self._world._has_obj_triple_spo, cache(self._property)
        new = []
        for link in links:
            subject, predicate, value = map(self._id, link)
            if has(subject, predicate, value):
                continue
            if (property_ := property_of(predicate)) is None:
                self._target._add_obj_triple_spo(subject, predicate, value)
            elif property_.inverse_property is None or not has(value, property_.inverse_property.storid, subject):
                new.append((subject, property_, value))
        reasoning._apply_inferred_obj_relations(self._world, self._target, self._debug, new)

    def add_data(self, data: Iterable[tuple[Name, Name, Literal]]) -> None:
        """Adds the data property values that the world does not have in any spelling."""
        property_of, known = cache(self._property), cache(self._known_values)
        new = []
        for individual, name, literal in data:
            subject, predicate = self._id(individual), self._id(name)
            if _meaning(literal) in known(subject, predicate):
                continue
            if (property_ := property_of(predicate)) is None:
                self._target._add_data_triple_spod(subject, predicate, *self._stored(literal))
            else:
                new.append((subject, property_, *self._stored(literal)))
        reasoning._apply_inferred_data_relations(self._world, self._target, self._debug, new)

    def _members(self, taxonomy: Taxonomy) -> set[int]:
        return set(map(self._id, [*taxonomy.parents, *taxonomy.unsatisfiable]))

    def _place(self, taxonomy: Taxonomy, kind: str, top: str, bottom: str, misfits: set[int]) -> None:
        parents = {
            self._id(name): [self._id(parent) for parent in above if parent != top]
            for name, above in taxonomy.parents.items()
            if above and above != [top]
        }
        equivalents = {self._id(name): [self._id(bottom)] for name in taxonomy.unsatisfiable}
        for group in taxonomy.equivalents:
            # All worlds share the object for the top, so it must not change.
            equivalents |= {
                self._id(it): [self._id(other) for other in group if other != it] for it in group if it != top
            }
        for loaded in map(self._world._entities.get, equivalents.keys() - misfits):
            if loaded is not None:
                # `issubclass` and `ancestors` would go on using the closure from before.
                loaded.equivalent_to._indirect = None
        self._apply(kind, parents, equivalents, misfits, misfits)

    def _apply(self, kind: str, parents: Related, equivalents: Related, subjects: set[int], objects: set[int]) -> None:
        """Applies both relations. The misfits are given apart for their `subjects` and for their `objects`."""

        def fitting(related: Related, predicate: int) -> Related:
            rest = {}
            for subject, others in related.items():
                if subject not in subjects and objects.isdisjoint(others):
                    rest[subject] = others
                    continue
                for other in others:
                    if not self._world._has_obj_triple_spo(subject, predicate, other):
                        self._target._add_obj_triple_spo(subject, predicate, other)
            return rest

        parents = fitting(parents, reasoning._TYPE_2_IS_A[kind])
        equivalents = fitting(equivalents, reasoning._TYPE_2_EQUIVALENT_TO[kind])
        kinds = dict.fromkeys([*parents, *equivalents], kind)
        reasoning._apply_reasoning_results(self._world, self._target, self._debug, parents, equivalents, kinds)

    def _property(self, id_: int) -> Any:
        """The object for a property, or None for a misfit."""
        entity = self._world._get_by_storid(id_)
        return entity if isinstance(entity, owlready2.ObjectPropertyClass | owlready2.DataPropertyClass) else None

    def _known_values(self, subject: int, predicate: int) -> set[object]:
        def literal(value: object, datatype: int | str) -> Literal:
            if isinstance(datatype, str) or not datatype:
                return Literal(str(value), XSD + "string", str(datatype or "").removeprefix("@") or None)
            return Literal(str(value), self._world._unabbreviate(datatype))

        return {_meaning(literal(*stored)) for stored in self._world._get_data_triples_sp_od(subject, predicate)}

    def _stored(self, literal: Literal) -> tuple[object, int | str]:
        """The value and the datatype, as the store has them."""
        if literal.language:
            return literal.lexical, self._tag(literal.language)
        value, datatype = value_of(literal), self._id(literal.datatype)
        if isinstance(value, bool):
            return str(value).lower(), datatype
        # SQLite has no room for a large integer or NaN, and owlready2 parses their text.
        if isinstance(value, int):
            return value if value.bit_length() < 64 else literal.lexical, datatype
        return literal.lexical if isinstance(value, str | Literal) or math.isnan(value) else float(value), datatype


def _meaning(literal: Literal) -> object:
    """What is equal for two spellings of one value."""
    if literal.language:
        return literal.lexical, literal.language.lower()
    value = value_of(literal)
    if isinstance(value, str | Literal | bool):
        return type(value), value
    # The store keeps a decimal as a float, and NaN is not equal to itself.
    return value if isinstance(value, int) else "NaN" if math.isnan(value) else float(value)
