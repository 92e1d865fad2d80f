"""The hierarchies of classes and properties."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from . import _native
from ._errors import QuestionError
from ._ontology import Ontology
from ._report import Report
from ._values import OWL, Name


@dataclass(frozen=True)
class Taxonomy:
    """The hierarchy of the classes, or of one kind of property. All lists are in the order of the IRIs."""

    #: For each name that is not empty, those directly above it, with all their equivalents.
    parents: dict[Name, list[Name]]
    #: The groups of two or more names that are equivalent and not empty.
    equivalents: list[list[Name]]
    #: The names that are empty in every model.
    unsatisfiable: list[Name]


class Hierarchy(Report):
    """The classes, and perhaps the properties, each under its direct parents. `str` gives a tree."""

    def __init__(self, report: _native.Report, ontology: Ontology, has_properties: bool) -> None:
        super().__init__(report)
        self._ontology = ontology
        self._has_properties = has_properties

    @property
    def parents(self) -> dict[Name, list[Name]]:
        """For each satisfiable class, those directly above it, with all their equivalents."""
        return self.classes.parents

    @property
    def equivalents(self) -> list[list[Name]]:
        """The groups of two or more satisfiable classes that are equivalent."""
        return self.classes.equivalents

    @property
    def unsatisfiable(self) -> list[Name]:
        """The classes that can have no member, without `owl:Nothing`."""
        return self.classes.unsatisfiable

    @cached_property
    def classes(self) -> Taxonomy:
        """The hierarchy of the classes."""
        return self._taxonomy(self._ontology.classes, "SubClassOf", "EquivalentClasses", "Nothing")

    @cached_property
    def object_properties(self) -> Taxonomy:
        """The hierarchy of the object properties, if it was asked for."""
        return self._of_properties(self._ontology.object_properties, "Object")

    @cached_property
    def data_properties(self) -> Taxonomy:
        """The hierarchy of the data properties, if it was asked for."""
        return self._of_properties(self._ontology.data_properties, "Data")

    def __repr__(self) -> str:
        return f"<Hierarchy of {len(self.parents)} satisfiable and {len(self.unsatisfiable)} unsatisfiable classes>"

    @cached_property
    def _operands(self) -> dict[str, list[list[Name]]]:
        """The operands of the axioms of each type."""
        by_type, name = defaultdict(list), self._ontology._name
        for axiom in self._json()["axioms"]:
            by_type[axiom["type"]].append([name(operand["iri"]) for operand in axiom["operands"]])
        return by_type

    def _of_properties(self, names: list[Name], kind: str) -> Taxonomy:
        if not self._has_properties:
            raise QuestionError("the properties were not classified; ask with classify(properties=True)")
        return self._taxonomy(names, f"Sub{kind}PropertyOf", f"Equivalent{kind}Properties", f"bottom{kind}Property")

    def _taxonomy(self, names: list[Name], inclusion: str, equivalence: str, bottom: str) -> Taxonomy:
        groups = sorted(map(sorted, self._operands[equivalence]))
        empty = {name for group in groups if OWL + bottom in group for name in group}
        group_of = {name: group for group in groups for name in group}
        parents: dict[Name, list[Name]] = {name: [] for name in names if name not in empty}
        for sub, sup in self._operands[inclusion]:
            for member in group_of.get(sub, [sub]):
                if member in parents:
                    parents[member] += group_of.get(sup, [sup])
        for above in parents.values():
            above.sort()
        equivalents = [group for group in groups if group[0] not in empty]
        return Taxonomy(parents, equivalents, [name for name in names if name in empty])
