"""The questions."""

from __future__ import annotations

import typing
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from . import _native
from ._call import Call
from ._engine import Engine
from ._errors import IgnoredLogicWarning, OntologyWarning, QuestionError, SettingError
from ._explanation import Explanation
from ._hierarchy import Hierarchy
from ._ontology import Ontology, ontology_of
from ._options import ProgressOption, Settings
from ._realization import Realization, by_property
from ._sources import Source, document_of
from ._values import OWL, Name, Value

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")
Relation: TypeAlias = typing.Literal["superclasses", "equivalents", "subclasses", "instances"]


class Reasoner:
    """Answers questions about one ontology, from any number of threads.

    It takes an `Ontology`, or anything that `load` takes, and the keywords of `Settings`. `timeout` and `progress`
    hold for its preparation and for each question. A question may have a `timeout` of its own.

    A class in a question is a full IRI, a prefixed name, a unique local name, a label, or an expression in Manchester
    syntax. Consistency, the hierarchy and the types are computed once, and anew after a time limit or Ctrl-C. An
    inconsistent ontology entails everything, and asking it for a list raises `InconsistentError`.
    """

    def __init__(
        self,
        ontology: Ontology | Source,
        *,
        timeout: float | None = None,
        progress: ProgressOption = False,
        **settings: Unpack[Settings],
    ) -> None:
        call, native_settings = Call(timeout, progress), _native.Settings(**settings)
        self._ontology = ontology_of(call, ontology, settings)
        self._engine = Engine(call, self._ontology, native_settings)
        self._timeout, self._progress, self._told = timeout, progress, call.told

    @property
    def ontology(self) -> Ontology:
        """What it reasons about."""
        return self._ontology

    @property
    def warnings(self) -> list[OntologyWarning]:
        """All that was ignored or assumed, from reading on."""
        return self._engine.warnings()

    @property
    def is_complete(self) -> bool:
        """Whether the answers take all of the ontology's logic into account."""
        return not any(isinstance(warning, IgnoredLogicWarning) for warning in self.warnings)

    def is_consistent(self, *, timeout: float | None = None) -> bool:
        """Whether the ontology has a model."""
        return self._ask(timeout, lambda it: it.is_consistent())

    def is_satisfiable(self, expression: str, *, timeout: float | None = None) -> bool:
        """Whether the class can have a member."""
        return self._ask(timeout, lambda it: it.is_satisfiable(expression))

    def is_subclass(self, sub: str, sup: str, *, timeout: float | None = None) -> bool:
        """Whether every member of `sub` is in `sup`."""
        return self._ask(timeout, lambda it: it.is_subclass(sub, sup))

    def entails(self, conclusion: Ontology | Source, *, timeout: float | None = None) -> bool:
        """Whether every logical axiom of `conclusion` follows. Its anonymous individuals are existential.

        It is an `Ontology`, or anything that `load` takes; that is read with the declarations of the premise. A string
        is a path, so text goes in `io.StringIO`. If part of it cannot be read there is no answer, but an error.
        """
        call = self._call(timeout)
        if not isinstance(conclusion, Ontology):
            loader, document, premise = self._ontology._loader, document_of(conclusion), self._ontology._native
            axioms = call.run(lambda monitor: loader.load_conclusion(monitor, document, premise))
        elif conclusion.warnings and conclusion is not self._ontology:
            raise QuestionError(
                f"part of this conclusion may not have been read, so there is no answer\n  {conclusion.warnings[0]}\n"
                "  hint: pass its source, which is then read with the declarations of the premise"
            )
        else:
            axioms = conclusion._native
        return self._engine.ask(call, lambda it: it.entails(axioms))

    def classify(self, *, properties: bool = False, timeout: float | None = None) -> Hierarchy:
        """The hierarchy of the classes, and with `properties` those of the object and data properties."""
        return Hierarchy(self._ask(timeout, lambda it: it.classify(properties)), self._ontology, properties)

    def realize(
        self, *, direct: bool = True, values: bool = False, same: bool = False, timeout: float | None = None
    ) -> Realization:
        """The most specific types of every named individual, or without `direct` all of them.

        `values` adds their object and data property values, and `same` the groups of those that are equal.
        """
        return Realization(
            self._ask(timeout, lambda it: it.realize(direct, values, same)), self._ontology, values, same
        )

    def query(
        self, expression: str, *relations: Relation, direct: bool = False, timeout: float | None = None
    ) -> dict[Relation, list[Name]]:
        """The "superclasses", "equivalents", "subclasses" and "instances" of a class, for the cost of one.

        Only the `relations` are given, if there are any. `direct` keeps what has no named class in between.
        """
        asked = relations or typing.get_args(Relation)
        return dict(zip(asked, self._ask(timeout, lambda it: it.query(expression, asked, direct)), strict=True))

    def superclasses(self, expression: str, *, direct: bool = False, timeout: float | None = None) -> list[Name]:
        """The classes strictly above this one, `owl:Thing` among them."""
        return self.query(expression, "superclasses", direct=direct, timeout=timeout)["superclasses"]

    def equivalents(self, expression: str, *, timeout: float | None = None) -> list[Name]:
        """The classes that are equivalent to this one; itself among them, if it is named."""
        return self.query(expression, "equivalents", timeout=timeout)["equivalents"]

    def subclasses(self, expression: str, *, direct: bool = False, timeout: float | None = None) -> list[Name]:
        """The satisfiable classes strictly below this one."""
        return self.query(expression, "subclasses", direct=direct, timeout=timeout)["subclasses"]

    def instances(self, expression: str, *, direct: bool = False, timeout: float | None = None) -> list[Name]:
        """The named individuals in this class."""
        return self.query(expression, "instances", direct=direct, timeout=timeout)["instances"]

    def types(self, individual: str, *, direct: bool = False, timeout: float | None = None) -> list[Name]:
        """The classes of an individual, without `owl:Thing`."""
        return self._ask(timeout, lambda it: it.types(individual, direct))

    def values(self, individual: str, *, timeout: float | None = None) -> dict[Name, list[Value]]:
        """The values of an individual by property: names, numbers, Booleans, strings, and else `Literal`s."""
        return by_property(self._ask(timeout, lambda it: it.values(individual)))

    def explain(self, *claim: str, most: int = 1, timeout: float | None = None) -> Explanation:
        """Why a claim follows, with up to `most` justifications. An inconsistency is explained in its place.

        explain()
            The inconsistency, or else the root causes among the unsatisfiable classes.
        explain(class)
            Why it is unsatisfiable.
        explain(class_or_individual, class)
            Why it is a subclass or a member.
        explain(individual, property, value)
            Why it has that individual, or that literal in Manchester syntax. "sameAs" asks about an equality.
        """
        if most < 1:
            raise SettingError(f"most must be at least 1, not {most}")
        match claim:
            case ():
                found = self._ask(timeout, lambda it: it.diagnose(most))
            case (sub,):
                found = self._ask(timeout, lambda it: it.justify(sub, OWL + "Nothing", most))
            case (sub, sup):
                found = self._ask(timeout, lambda it: it.justify(sub, sup, most))
            case (individual, property_, value):
                found = self._ask(timeout, lambda it: it.justify_value(individual, property_, value, most))
            case _:
                raise TypeError(f"a claim has at most 3 parts, not {len(claim)}")
        return Explanation(*found)

    def __repr__(self) -> str:
        return f"<Reasoner for {self._ontology!r}>"

    def _call(self, timeout: float | None) -> Call:
        call = Call(self._timeout if timeout is None else timeout, self._progress)
        call.told = self._told
        return call

    def _ask(self, timeout: float | None, question: Callable[[_native.Reasoner], _native.Job[T]]) -> T:
        return self._engine.ask(self._call(timeout), question)
