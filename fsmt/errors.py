"""The errors that fsmt reports to its users. docs/python.md lists the kinds and their codes."""

from os import PathLike
from typing import ClassVar, Self


class FsmtError(Exception):
    """Bad input or usage. The message is one line: file, line and cause.

    `code` names the kind of error. Unlike the wording, it stays the same from release to release.
    Input that cannot be used is the commonest kind, and is raised as this class itself.
    """

    code: ClassVar[str] = "input"

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = path
        self.line = line

    def __str__(self) -> str:
        place = [] if self.path is None else [str(self.path)]
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause

    def at(self, path: str | PathLike[str] | None, line: int | None = None) -> Self:
        """The same kind of error with the same cause, placed in this file and line."""
        return type(self)(self.cause, path, line)


class UsageError(FsmtError):
    """An option or argument has a bad value, or does not go with another or with the model."""

    code = "usage"


class ModelError(FsmtError):
    """A model, or another file that fsmt stored, is missing, damaged or of the wrong kind."""

    code = "model"


class VersionError(FsmtError):
    """A file is in a format that only a newer fsmt reads."""

    code = "version"


class OutputError(FsmtError):
    """A result cannot be written where it was asked for."""

    code = "output"
