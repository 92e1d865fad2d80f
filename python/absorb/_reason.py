"""A document with its inferences, as `robot reason` writes it."""

from __future__ import annotations

import typing
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import Call
from ._errors import Error
from ._explanation import Explanation
from ._ontology import Ontology
from ._options import Loading, LoadingAndSettings, ProgressOption
from ._report import Report
from ._sources import Source, document_of
from ._values import Name

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Reasoned(Report):
    """A whole document with its inferences. It comes from `reason`, and `save` writes it."""

    def __init__(self, report: _native.Report, added: Ontology, removed: Ontology) -> None:
        super().__init__(report)
        #: The axioms that were added.
        self.added = added
        #: The logical axioms that were removed.
        self.removed = removed

    def __repr__(self) -> str:
        added, removed = self.added._native.axiom_count(), self.removed._native.axiom_count()
        return f"<Reasoned, {added} axioms added and {removed} removed>"


class RejectedError(Error):
    """A document failed the check of `reason`."""

    #: The root causes, with their justifications.
    explanation: Explanation
    #: The classes that can have no member; none if the ontology is inconsistent.
    unsatisfiable_classes: list[Name]
    #: The object properties that relate nothing.
    empty_properties: list[Name]

    def __reduce__(self) -> tuple[Any, ...]:
        # A pool of processes has to pickle the error, and the explanation cannot be; its text is the message.
        return type(self), self.args, {key: value for key, value in vars(self).items() if key != "explanation"}


def reason(
    source: Source,
    *,
    axiom_generators: Sequence[str] = ("SubClass",),
    include_indirect: bool = False,
    remove_redundant_subclass_axioms: bool = True,
    equivalent_classes_allowed: typing.Literal["all", "none", "asserted-only"] = "all",
    exclude_tautologies: typing.Literal["none", "structural", "all"] = "none",
    exclude_owl_thing: bool = False,
    exclude_duplicate_axioms: bool = False,
    exclude_external_entities: bool = False,
    annotate_inferred_axioms: bool = False,
    keep: typing.Literal["all", "annotations", "header"] = "all",
    timeout: float | None = None,
    progress: ProgressOption = False,
    **options: Unpack[LoadingAndSettings],
) -> Reasoned:
    """Checks a document, adds the inferences, and removes what they make redundant.

    It takes what `load` takes, but no `Ontology`, which has lost the annotations. The keywords are the flags of
    `absorb reason`, and those of `Loading` and `Settings`. `keep` says what stays of the input.

    It raises `RejectedError` for an inconsistency, an unsatisfiable class, an empty object property, or an equivalence
    that is not allowed.
    """
    call, document = Call(timeout, progress), document_of(source)
    given: dict[str, Any] = dict(options)
    loading = {key: given.pop(key) for key in Loading.__annotations__ if key in given}
    loader, settings = (
        _native.Loader(**loading),
        _native.Settings(**given, tolerance=options.get("tolerance", "normal")),
    )
    recipe = _native.ReasonOptions(
        axiom_generators=axiom_generators.split() if isinstance(axiom_generators, str) else axiom_generators,
        include_indirect=include_indirect,
        remove_redundant_subclass_axioms=remove_redundant_subclass_axioms,
        equivalent_classes_allowed=equivalent_classes_allowed,
        exclude_tautologies=exclude_tautologies,
        exclude_owl_thing=exclude_owl_thing,
        exclude_duplicate_axioms=exclude_duplicate_axioms,
        exclude_external_entities=exclude_external_entities,
        annotate_inferred_axioms=annotate_inferred_axioms,
        keep=keep,
    )
    outcome = call.run(lambda monitor: recipe.reason(monitor, loader, document, settings))
    if outcome[0] is None:
        findings, classes, properties = outcome[1]
        raise _rejection(Explanation(*findings), classes, properties)
    added, removed, report = outcome[0]
    return Reasoned(report, Ontology(added, loader), Ontology(removed, loader))


def _rejection(explanation: Explanation, classes: list[Name], properties: list[Name]) -> RejectedError:
    places = ((axiom.file, axiom.line) for finding in explanation for axiom in finding.justifications[0])
    error = RejectedError(str(explanation), *next(places, (None, None)))
    error.explanation, error.unsatisfiable_classes, error.empty_properties = explanation, classes, properties
    return error
