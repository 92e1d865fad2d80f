"""The keyword arguments that several functions share."""

from collections.abc import Callable, Sequence
from os import PathLike
from typing import Literal, TypeAlias, TypedDict

from ._values import Progress

Path: TypeAlias = str | PathLike[str]
Tolerance: TypeAlias = Literal["strict", "normal", "lenient"]
ProgressOption: TypeAlias = bool | Callable[[Progress], object]


class Loading(TypedDict, total=False):
    """How to read documents. absorb follows imports through local files only.

    catalog
        An XML catalog that maps imports to files. It goes before any `catalog-v001.xml` beside a document.
    ignore_imports
        Whether a missing import is only a warning.
    ignore_rules
        Whether SWRL rules are left out, with a warning.
    labels
        The language of the labels to show, "en" by default; None shows IRIs.
    tolerance
        With "strict", it is an error if any logic is not read.
    """

    catalog: Path | None
    ignore_imports: bool
    ignore_rules: bool
    labels: str | None
    tolerance: Tolerance


class Settings(TypedDict, total=False):
    """How to plan and reason. Only the tolerance can change an answer.

    tolerance
        "normal" refuses axioms outside OWL 2 DL, and warns of other logic that it ignores. "strict" refuses both,
        and "lenient" warns of both.
    threads
        The most threads to reason on; one for each core by default.
    verify
        Whether an independent checker confirms the model behind every "does not follow".
    task
        The work to plan for: "classify", "realize", "consistent", or ("sat", CLASS).
    strategy, search, budget, disable
        As the command's flags of these names.
    weights
        Weights of the cost model by name, or a TOML file of them.
    """

    tolerance: Tolerance
    threads: int | None
    verify: bool
    task: Literal["classify", "realize", "consistent"] | tuple[Literal["sat"], str]
    strategy: str
    search: Literal["scalable", "ordinary"]
    budget: int
    disable: Sequence[str]
    weights: dict[str, float] | Path | None


class LoadingAndSettings(Loading, Settings):
    """The keywords of a function that both reads and reasons."""
