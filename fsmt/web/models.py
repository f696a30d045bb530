"""The models that a server offers, and which of them a request means."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from fsmt.documents.passages import Languages
from fsmt.errors import FsmtError
from fsmt.text.languages import language_name
from fsmt.translation.documents import languages_of
from fsmt.translation.translator import Translator

if TYPE_CHECKING:
    from fsmt.postedit.post_editor import PostEditor

AUTO = "auto"
EXAMPLES = {
    "cs": "Můj otec koupil nový dům.",
    "de": "Das Bild gefällt meinem Vater.",
    "en": "My father bought a new house.",
}


class Models:
    """A translator for each pair, in the order given. The first is the default."""

    def __init__(self, translators: Sequence[Translator], post_editing: Path | None = None) -> None:
        self.translators: dict[Languages, Translator] = {}
        for translator in translators:
            pair = languages_of(translator)
            if pair in self.translators:
                cause = f"a second model for {'-'.join(pair)}; serve it on another --port"
                raise FsmtError(cause, translator.model.path)
            self.translators[pair] = translator
            # A model that cannot translate fails at the start, and what a first sentence loads
            # is shared by all workers.
            _ = translator.source.analyser
            translator.check(EXAMPLES.get(pair.source, ""))
        self.codes = sorted({code for pair in self.translators for code in pair})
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
            for code in self.codes
        ]

    def find(self, source: str, target: str) -> list[Languages]:
        """The pairs that fit, one for each source language. `target` may be empty if it is evident.

        A served language may also be asked for as its own target, which leaves a text as it is.
        """
        source, target = self._code(source), self._code(target)
        pairs = [p for p in self.translators if source in (AUTO, p[0]) and target in ("", p[1])]
        if len({pair.source for pair in pairs}) < len(pairs):
            raise FsmtError(f"the request has no field target; {self._served}")
        if source == AUTO and not target:
            sources = {pair.source for pair in pairs}
            pairs += [Languages(code, code) for code in self.codes if code not in sources]
        elif source in (AUTO, target) and target in self.codes:
            pairs += [Languages(target, target)] * all(p.source != target for p in pairs)
        if not pairs:
            raise self.missing(source, target)
        return pairs

    def translates(self, pair: Languages) -> bool:
        return pair in self.translators

    def missing(self, source: str, target: str) -> FsmtError:
        return FsmtError(f"no model for {source:.20}-{target or 'any':.20}; {self._served}")

    @property
    def _served(self) -> str:
        return f"this server has {', '.join(map('-'.join, self.translators))}"

    def _code(self, tag: str) -> str:
        """A tag such as en-US counts as en."""
        return tag if tag in self.codes else tag.strip().lower().replace("_", "-").partition("-")[0]
