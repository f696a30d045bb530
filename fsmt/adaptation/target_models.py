"""The base's language models and word forms, extended by the user's target text."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from fsmt.analysis.derive import Analysis
from fsmt.generation.inflection import read_inflector
from fsmt.models.folder import ModelFolder
from fsmt.ngram.mixing import adapt_model
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.surface import chains

# A weight fitted to the field would be larger, and would cost general text.
_LARGEST_WEIGHT = 0.3
_WORDS_FOR_LARGEST_WEIGHT = 10_000


def adapt_language_models(
    base: ModelFolder, sentences: Sequence[Analysis], folder: Path
) -> dict[str, Path]:
    """The surface and the deep model, each interpolated with one of the user's sentences."""
    words = sum(len(each.tokens) for each in sentences)
    weight = _LARGEST_WEIGHT * min(1.0, math.sqrt(words / _WORDS_FOR_LARGEST_WEIGHT))
    texts = {
        "surface_lm": chains(each.tokens for each in sentences),
        "deep_lm": ((each.structure.preds(), each.structure.mothers) for each in sentences),
    }
    for role, text in texts.items():
        adapt_model(base.file(role), text, folder / f"{role}.lm", weight=weight)
    return {role: folder / f"{role}.lm" for role in texts}


def adapt_inflections(
    base: ModelFolder, forms: Counter[tuple[str, str, str, str]], path: Path
) -> None:
    """Add the forms that the user's text shows, where the base guesses one that it never saw.

    `forms` counts (lemma, category, slot, form).
    """
    inflector = read_inflector(base.file("inflections"))
    is_seen = LanguageModel(base.file("surface_lm")).knows
    for (lemma, cat, slot, form), _ in forms.most_common():
        guess = inflector.forms(lemma, cat, slot)[0][0]
        if guess != lemma and guess.lower() != form.lower() != lemma.lower() and not is_seen(guess):
            inflector.attested.setdefault(f"{lemma}\t{cat}\t{slot}", [(form, 0.0)])
    inflector.save(path)
