"""Deep-syntax transfer translation. docs/python.md describes the public names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fsmt.errors import FsmtError

if TYPE_CHECKING:
    from fsmt.explain.explanation import Explanation, SentenceExplanation
    from fsmt.pipeline.post_editor import Change, Edited, PostEditor
    from fsmt.pipeline.train_api import train
    from fsmt.pipeline.translator import Translator
    from fsmt.search.nbest import Hypothesis

__all__ = [
    "Change",
    "Edited",
    "Explanation",
    "FsmtError",
    "Hypothesis",
    "PostEditor",
    "SentenceExplanation",
    "Translator",
    "train",
]

_MODULES = {
    "Change": "fsmt.pipeline.post_editor",
    "Edited": "fsmt.pipeline.post_editor",
    "Explanation": "fsmt.explain.explanation",
    "Hypothesis": "fsmt.search.nbest",
    "PostEditor": "fsmt.pipeline.post_editor",
    "SentenceExplanation": "fsmt.explain.explanation",
    "Translator": "fsmt.pipeline.translator",
    "train": "fsmt.pipeline.train_api",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        # Importing on first use spares each command the libraries of the others.
        if name not in _MODULES:
            raise AttributeError(f"module 'fsmt' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)
