"""The types and values of the individuals."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from . import _native
from ._errors import QuestionError
from ._ontology import Ontology
from ._report import Report
from ._values import PLAIN_LITERAL, XSD, Literal, Name, Value, value_of


class Realization(Report):
    """Facts about the named individuals. Names are in the order of their IRIs."""

    def __init__(self, report: _native.Report, ontology: Ontology, has_values: bool, has_same: bool) -> None:
        super().__init__(report)
        self._ontology = ontology
        self._has_values = has_values
        self._has_same = has_same

    @cached_property
    def types(self) -> dict[Name, list[Name]]:
        """The classes of each individual. `owl:Thing` is given only for one that has no other."""
        types = defaultdict(list)
        for class_, individual in self._operands["ClassAssertion"]:
            types[self._name(individual)].append(self._name(class_))
        return {individual: sorted(types[individual]) for individual in sorted(types)}

    @cached_property
    def values(self) -> dict[Name, dict[Name, list[Value]]]:
        """The values of each individual by property, if they were asked for."""
        if not self._has_values:
            raise QuestionError("the values were not computed; ask with realize(values=True)")
        pairs: dict[Name, list[tuple[Name, Value]]] = {individual: [] for individual in self.types}
        for subject, property_, other in self._links():
            pairs[subject].append((property_, other))
        for subject, property_, literal in self._data():
            pairs[subject].append((property_, value_of(literal)))
        return {individual: by_property(found) for individual, found in pairs.items()}

    @cached_property
    def same(self) -> list[list[Name]]:
        """The groups of two or more individuals that are the same, if they were asked for."""
        if not self._has_same:
            raise QuestionError("the equalities were not computed; ask with realize(same=True)")
        return sorted(sorted(map(self._name, group)) for group in self._operands["SameIndividual"])

    def __repr__(self) -> str:
        return f"<Realization of {len(self.types)} individuals>"

    @cached_property
    def _operands(self) -> dict[str, list[list[Any]]]:
        """The operands of the assertions of each type."""
        by_type = defaultdict(list)
        for axiom in self._json()["axioms"]:
            by_type[axiom["type"]].append(axiom["operands"])
        return by_type

    def _name(self, entity: Any) -> Name:
        return self._ontology._name(entity["iri"])

    def _links(self) -> Iterator[tuple[Name, Name, Name]]:
        for property_, subject, other in self._operands["ObjectPropertyAssertion"]:
            yield self._name(subject), self._name(property_), self._name(other)

    def _data(self) -> Iterator[tuple[Name, Name, Literal]]:
        for property_, subject, literal in self._operands["DataPropertyAssertion"]:
            language = literal.get("language")
            datatype = literal.get("datatype", PLAIN_LITERAL if language else XSD + "string")
            yield self._name(subject), self._name(property_), Literal(literal["value"], datatype, language)


def by_property(pairs: Iterable[tuple[Name, Value]]) -> dict[Name, list[Value]]:
    """The values of each property, in the order of their text."""
    values: dict[Name, list[Value]] = {}
    for property_, value in sorted(pairs, key=lambda pair: (pair[0], str(pair[1]), repr(pair[1]))):
        values.setdefault(property_, []).append(value)
    return values
