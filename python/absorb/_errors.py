"""Exceptions and warnings. The native module makes them by name."""


class Error(Exception):
    """Why there is no answer. Where a document is to blame, `file` and `line` say where."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.line = line


class InputError(Error):
    """A document or an import is missing, malformed or too large."""


class OutsideDlError(Error):
    """The ontology breaks a global restriction of OWL 2 DL, and the tolerance is not lenient."""


class IncompleteError(Error):
    """Some logic would be ignored, and the tolerance is strict."""


class QuestionError(Error, ValueError):
    """A question is malformed, is outside OWL 2 DL, or has an unknown or ambiguous name."""


class SettingError(Error, ValueError):
    """A setting is unknown or out of range."""


class InconsistentError(Error):
    """The question needs a consistent ontology."""


class LimitError(Error):
    """A limit was reached, so the answer is neither yes nor no."""


class TimeLimitError(LimitError, TimeoutError):
    """The `timeout` has passed."""


class OutputError(Error, ValueError):
    """A result cannot be written in the format that was asked for."""


class BugError(Error):
    """absorb caught itself in a fault, or panicked."""


class Cancelled(Error):
    """The work was cancelled. Users never see this, but the reason for it."""


class OntologyWarning(UserWarning):
    """Something was assumed or ignored.

    `kind` is "assumption", or for an `IgnoredLogicWarning` one of "rules", "missing-import", "unmapped", "datatype"
    and "outside-dl".
    """

    def __init__(self, message: str, kind: str = "assumption") -> None:
        super().__init__(message)
        self.kind = kind


class IgnoredLogicWarning(OntologyWarning):
    """Logic was left out. What is said to follow still does, but more may follow than is found."""
