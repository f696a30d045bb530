"""Deep-syntax transfer translation. docs/python.md describes the public names."""

from typing import TYPE_CHECKING, Any

from fsmt.errors import FsmtError

if TYPE_CHECKING:
    from fsmt.pipeline.translator import Translator

__all__ = ["FsmtError", "Translator"]


def __getattr__(name: str) -> Any:
    # Importing on first use spares other commands the translator's libraries.
    if name == "Translator":
        from fsmt.pipeline.translator import Translator

        return Translator
    raise AttributeError(f"module 'fsmt' has no attribute {name!r}")
