"""An OWL 2 DL reasoner that plans its absorption, and needs no Java.

Load an ontology with `load` or `parse`, and put questions to a `Reasoner`. `plan`, `profile` and `compare` tell
why it is slow, `reason` writes it with its inferences, and `sync_reasoner` takes the place of owlready2's.

Every call that can take long releases the GIL, stops at Ctrl-C, and takes these arguments:

timeout
    Seconds, after which it raises `TimeLimitError`.
progress
    True for a line on standard error, or a function that gets a `Progress` ten times a second.
"""

from ._errors import (
    BugError,
    Error,
    IgnoredLogicWarning,
    IncompleteError,
    InconsistentError,
    InputError,
    LimitError,
    OntologyWarning,
    OutputError,
    OutsideDlError,
    QuestionError,
    SettingError,
    TimeLimitError,
)
from ._explanation import Explanation
from ._hierarchy import Hierarchy, Taxonomy
from ._native import VERSION as _VERSION
from ._ontology import Ontology, load, parse
from ._options import Loading, Settings
from ._owlready import sync_reasoner, sync_reasoner_hermit, sync_reasoner_pellet
from ._planning import Comparison, Plan, Profile, compare, plan, profile
from ._realization import Realization
from ._reason import Reasoned, RejectedError, reason
from ._reasoner import Reasoner
from ._report import Report
from ._values import Axiom, BlamedAxiom, Finding, Literal, Name, PlanStep, Progress

__version__ = _VERSION

__all__ = [
    "Axiom",
    "BlamedAxiom",
    "BugError",
    "Comparison",
    "Error",
    "Explanation",
    "Finding",
    "Hierarchy",
    "IgnoredLogicWarning",
    "IncompleteError",
    "InconsistentError",
    "InputError",
    "LimitError",
    "Literal",
    "Loading",
    "Name",
    "Ontology",
    "OntologyWarning",
    "OutputError",
    "OutsideDlError",
    "Plan",
    "PlanStep",
    "Profile",
    "Progress",
    "QuestionError",
    "Realization",
    "Reasoned",
    "Reasoner",
    "RejectedError",
    "Report",
    "SettingError",
    "Settings",
    "Taxonomy",
    "TimeLimitError",
    "compare",
    "load",
    "parse",
    "plan",
    "profile",
    "reason",
    "sync_reasoner",
    "sync_reasoner_hermit",
    "sync_reasoner_pellet",
]
