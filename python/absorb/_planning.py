"""Plans, profiles and comparisons."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import Call, finish
from ._ontology import Ontology, ontology_of
from ._options import ProgressOption, Settings
from ._report import Report
from ._sources import Source
from ._values import Axiom, BlamedAxiom, PlanStep

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Page(Report):
    """A report that is a page in a notebook."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and script away from the notebook.
        style = "width: 100%; height: 40rem; border: 0; resize: vertical"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{escape(self.render("html"))}"></iframe>'


class Plan(_Page):
    """How the axioms of an ontology are absorbed. It comes from `plan`."""

    #: The estimated work of reasoning. Only its ratio to that of another plan means anything.
    cost: float
    #: No plan with the strategy's operators costs less than this.
    lower_bound: float
    #: Whether the cost is proved to be the least.
    is_optimal: bool
    #: How many clauses each operator took.
    operators: dict[str, int]
    #: The axioms of which some part stayed general, and so applies to every node of every test.
    general: list[Axiom]

    def __init__(self, native: _native.Plan) -> None:
        super().__init__(native.report())
        self._native = native
        self.cost, self.lower_bound, self.is_optimal = native.costs()
        self.operators, self.general = dict(native.operators()), native.general()

    @cached_property
    def steps(self) -> list[PlanStep]:
        """A step for each clause."""
        return finish(self._native.steps())


class Profile(_Page):
    """The measured work of a task, blamed on the axioms. It comes from `profile`."""

    def __init__(self, steps: int, axioms: list[BlamedAxiom], interruption: str | None, report: _native.Report) -> None:
        super().__init__(report)
        #: All steps of the task, each about one derived fact.
        self.steps = steps
        #: The axioms that caused the most steps, the dearest first; at most 100.
        self.axioms = axioms
        #: Why the task did not come to its end, if it did not.
        self.interruption = interruption


class Comparison(_Page):
    """One task under several strategies. It comes from `compare`."""

    @cached_property
    def runs(self) -> list[dict[str, Any]]:
        """A row for each strategy, with the fields of `absorb compare --format json`."""
        return list(self._json()["strategies"])


def plan(
    ontology: Ontology | Source,
    *,
    verbose: bool = False,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **settings: Unpack[Settings],
) -> Plan:
    """Plans the absorption of an `Ontology`, or of anything that `load` takes, without reasoning.

    With `verbose`, the report shows every step with the alternatives that lost. `Settings` has the other keywords.
    """
    call, native_settings = Call(timeout, progress), _native.Settings(**settings)
    subject = ontology_of(call, ontology, settings)._native
    return Plan(call.run(lambda monitor: _native.plan(monitor, subject, native_settings, verbose)))


def profile(
    ontology: Ontology | Source,
    *,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **settings: Unpack[Settings],
) -> Profile:
    """Does the task of the `Settings`, and tells which axioms its work went to.

    If the `timeout` passes once the reasoning has begun, this gives the profile until then, with an `interruption`.
    """
    call, native_settings = Call(timeout, progress), _native.Settings(**settings)
    subject = ontology_of(call, ontology, settings)._native
    return Profile(*call.run(lambda monitor: _native.profile(monitor, subject, native_settings), winds_down=True))


def compare(
    ontology: Ontology | Source,
    strategies: Sequence[str] | None = None,
    *,
    limit: float = 5,
    timeout: float | None = None,
    progress: ProgressOption = False,
    **settings: Unpack[Settings],
) -> Comparison:
    """Does the task of the `Settings` under each of `strategies`, or under all, for at most `limit` seconds each.

    It raises `BugError` if two of them answer differently.
    """
    call, native_settings = Call(timeout, progress), _native.Settings(**settings)
    subject = ontology_of(call, ontology, settings)._native
    return Comparison(call.run(lambda monitor: _native.compare(monitor, subject, native_settings, strategies, limit)))
