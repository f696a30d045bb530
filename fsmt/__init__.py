"""Deep-syntax transfer translation. docs/python.md describes the public names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fsmt.errors import FsmtError
from fsmt.version import VERSION

if TYPE_CHECKING:
    from fsmt.adaptation.api import adapt
    from fsmt.adaptation.models import Adaptation
    from fsmt.adaptation.proposal import Proposal, propose
    from fsmt.checks.results import Checked, TranslationWarning
    from fsmt.explain.explanation import Explanation, SentenceExplanation
    from fsmt.postedit.post_editor import Change, Edited, PostEditor
    from fsmt.search.nbest import Hypothesis
    from fsmt.training.api import train
    from fsmt.translation.documents import Segment, translate_file
    from fsmt.translation.translator import Translator

__version__ = VERSION
__all__ = [
    "Adaptation",
    "Change",
    "Checked",
    "Edited",
    "Explanation",
    "FsmtError",
    "Hypothesis",
    "PostEditor",
    "Proposal",
    "Segment",
    "SentenceExplanation",
    "TranslationWarning",
    "Translator",
    "adapt",
    "propose",
    "train",
    "translate_file",
]

_MODULES = {
    "Change": "fsmt.postedit.post_editor",
    "Checked": "fsmt.checks.results",
    "Edited": "fsmt.postedit.post_editor",
    "Explanation": "fsmt.explain.explanation",
    "Hypothesis": "fsmt.search.nbest",
    "PostEditor": "fsmt.postedit.post_editor",
    "Segment": "fsmt.translation.documents",
    "SentenceExplanation": "fsmt.explain.explanation",
    "TranslationWarning": "fsmt.checks.results",
    "Translator": "fsmt.translation.translator",
    "Adaptation": "fsmt.adaptation.models",
    "adapt": "fsmt.adaptation.api",
    "Proposal": "fsmt.adaptation.proposal",
    "propose": "fsmt.adaptation.proposal",
    "train": "fsmt.training.api",
    "translate_file": "fsmt.translation.documents",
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
