"""A native reasoner that outlives being cancelled."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

from . import _native
from ._call import Call
from ._errors import Cancelled, OntologyWarning
from ._ontology import Ontology

T = TypeVar("T")


class _Prepared(NamedTuple):
    monitor: _native.Monitor
    reasoner: _native.Reasoner

    def ask(self, call: Call, question: Callable[[_native.Reasoner], _native.Job[T]]) -> T:
        return call.run(lambda _: question(self.reasoner), self.monitor)


class Engine:
    """A time limit or Ctrl-C cancels a native reasoner for good, and for all threads. This prepares another."""

    def __init__(self, call: Call, ontology: Ontology, settings: _native.Settings) -> None:
        self._ontology = ontology
        self._settings = settings
        self._shared = self._prepare(call)

    def warnings(self) -> list[OntologyWarning]:
        """All that was ignored or assumed, from reading on."""
        return self._shared.reasoner.warnings()

    def ask(self, call: Call, question: Callable[[_native.Reasoner], _native.Job[T]]) -> T:
        """The answer to `question`."""
        with suppress(Cancelled):
            return self._shared.ask(call, question)
        # It is shared only afterwards, so that no other thread can cancel this question a second time.
        own = self._prepare(call)
        try:
            return own.ask(call, question)
        finally:
            self._shared = own

    def _prepare(self, call: Call) -> _Prepared:
        monitor = _native.Monitor()
        reasoner = call.run(lambda _: _native.prepare(monitor, self._ontology._native, self._settings), monitor)
        return _Prepared(monitor, reasoner)
