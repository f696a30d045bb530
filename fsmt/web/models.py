"""The models that a server offers, and which of them a request means."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.errors import FsmtError
from fsmt.text.languages import language_name
from fsmt.translation.translator import Translator

if TYPE_CHECKING:
    from fsmt.postedit.post_editor import PostEditor

AUTO = "auto"

_SAMPLE_CHARACTERS = 1_000


class Models:
    def __init__(self, translators: Sequence[Translator], post_editing: Path | None = None) -> None:
        self.translators: dict[tuple[str, str], Translator] = {}
        for translator in translators:
            model = translator.model
            pair = (model.manifest.source, model.manifest.target)
            if pair in self.translators:
                cause = f"a second model for {'-'.join(pair)}; serve it on another --port"
                raise FsmtError(cause, model.path)
            self.translators[pair] = translator
            _ = translator.source.analyser  # A model that cannot read text fails at the start.
        self._post_editing = post_editing
        if post_editing is not None:
            _ = self.post_editor

    @cached_property
    def post_editor(self) -> "PostEditor":
        """The shipped one is loaded on first use, since most servers never need its memory."""
        from fsmt.postedit.post_editor import PostEditor

        return PostEditor.load(model=self._post_editing)

    def languages(self) -> list[dict[str, object]]:
        """As LibreTranslate lists them."""
        return [
            {
                "code": code,
                "name": language_name(code),
                "targets": sorted(target for source, target in self.translators if source == code),
            }
            for code in sorted({code for pair in self.translators for code in pair})
        ]

    def find(self, source: str, target: str) -> dict[str, Translator]:
        """The translators that fit, by source language. `target` may be empty if it is evident."""
        source, target = self._code(source), self._code(target)
        pairs = [p for p in self.translators if source in (AUTO, p[0]) and target in ("", p[1])]
        served = ", ".join(map("-".join, self.translators))
        if not pairs:
            raise FsmtError(
                f"no model for {source:.20}-{target or 'any':.20}; this server has {served}"
            )
        if len({pair[1] for pair in pairs}) > 1:
            raise FsmtError(f"the request has no field target; this server has {served}")
        return {pair[0]: self.translators[pair] for pair in pairs}

    def _code(self, tag: str) -> str:
        """A tag such as en-US counts as en."""
        is_served = any(tag in pair for pair in self.translators)
        return tag if is_served else tag.strip().lower().replace("_", "-").partition("-")[0]


def detect(lines: Sequence[str], languages: Sequence[str]) -> tuple[str, float]:
    """The language whose dictionary has most of the words, and its share of the hits in percent."""
    if len(languages) == 1:
        return languages[0], 100.0
    sample = " ".join(lines)[:_SAMPLE_CHARACTERS]
    known = {language: _known_share(sample, language) for language in languages}
    best = max(known, key=known.__getitem__)
    return best, round(100 * known[best] / (sum(known.values()) or 1), 1)


def _known_share(text: str, language: str) -> float:
    from simplemma import in_target_language

    try:
        return in_target_language(text, language)
    except ValueError:  # It has no dictionary of this language.
        return 0.0
