"""Translating a whole document, where a segment that fails costs only itself."""

import json
import logging
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from fsmt.checks.results import Checked, TranslationWarning
from fsmt.corrections.glossary_file import report_matches
from fsmt.documents.formats import open_file, read_file
from fsmt.documents.passages import Draft, Languages, Passage
from fsmt.errors import FsmtError, UsageError
from fsmt.files.failures import attempt
from fsmt.files.outputs import check_outputs
from fsmt.files.text_files import StrPath, atomic_binary, atomic_text, input_name
from fsmt.parallel import Executor, ordered_map
from fsmt.progress import progress
from fsmt.text.languages import language_name
from fsmt.translation.translator import Translator

logger = logging.getLogger(__name__)

_MOST_WARNINGS = 100
_QUOTED_CHARACTERS = 50
_CHUNK_SIZE = 16
# If more of a document's segments have warnings than this, it may be in another language.
_SUSPICIOUS_SHARE = 0.5


@dataclass(frozen=True)
class Segment:
    """A paragraph, heading, cell, message or subtitle of a document, with its translation.

    Both texts are without markup. `line` is where it starts; a Word document has no lines.
    """

    line: int | None
    source: str
    translation: str
    confidence: float
    warnings: list[TranslationWarning]

    @property
    def has_failed(self) -> bool:
        """Whether it keeps its source text. Its warning then gives the cause."""
        return any(warning.code == "untranslated" for warning in self.warnings)

    def as_dict(self) -> dict[str, Any]:
        """The record that `fsmt translate-file --checks` writes."""
        return {
            "line": self.line,
            "source": self.source,
            "translation": self.translation,
            "confidence": round(self.confidence, 3),
            "warnings": [{"code": each.code, "text": each.text} for each in self.warnings],
        }


def translate_file(
    path: StrPath,
    out: StrPath,
    *,
    translator: Translator | None = None,
    format: str | None = None,
    encoding: str | None = None,
    checks: StrPath | None = None,
    jobs: Executor = 1,
    **settings: Any,
) -> list[Segment]:
    """Translate a document into a new file of the same format; see docs/documents.md.

    Give a loaded `translator`, or the `settings` that `Translator.load` takes, such as `pair`.
    """
    if translator is not None and settings:
        raise UsageError(f"a translator is already loaded; leave out {', '.join(settings)}")
    inputs = [path, *filter(None, map(settings.get, ("glossary", "rules")))]
    check_outputs(filter(None, (out, checks)), inputs)
    data, name = read_file(Path(path)), input_name(path)
    translator = translator or Translator.load(**settings)
    languages = languages_of(translator)
    file = open_file(data, name, languages, format, encoding)
    texts = list(dict.fromkeys(passage.text for passage in file.passages))
    if jobs != 1:
        _ = translator.source.analyser  # Loaded before the workers fork.
    outcomes = ordered_map(partial(_translate, translator), texts, jobs, _CHUNK_SIZE)
    results = list(progress(outcomes, "Translating", len(texts)))
    checked = {text: result for text, (result, _) in zip(texts, results, strict=True)}
    drafts, segments = draft_passages(file.passages, checked)
    with atomic_binary(out) as stream, atomic_text(checks) if checks else nullcontext() as records:
        stream.write(file.write(drafts))
        if records:
            records.writelines(
                json.dumps(each.as_dict(), ensure_ascii=False) + "\n" for each in segments
            )
    _report(segments, name, languages, is_listed=checks is not None)
    if terms := translator.corrections.terms:
        report_matches("the glossary", terms, {each for _, used in results for each in used})
    return segments


def _translate(translator: Translator, text: str) -> tuple[Checked | FsmtError, frozenset[str]]:
    """A text's result, and the origins of the glossary's terms that applied to it."""
    if not translator.corrections.terms:
        return check_or_fail(translator, text), frozenset()

    def traced(text: str) -> tuple[Checked, frozenset[str]]:
        line = translator.translate_line(translator.analyse(text), 1)[0]
        return translator.checker.check(line), line.corrections()

    result = attempt(traced, (1, text))
    return (result, frozenset()) if isinstance(result, FsmtError) else result


def languages_of(translator: Translator) -> Languages:
    return Languages(translator.model.manifest.source, translator.model.manifest.target)


def check_or_fail(translator: Translator, text: str) -> Checked | FsmtError:
    """A text's translation, or why there is none. Only a fault of the model is raised."""
    return attempt(translator.check, (1, text))


def draft_passages(
    passages: Sequence[Passage], results: Mapping[str, Checked | FsmtError]
) -> tuple[dict[Passage, Draft], list[Segment]]:
    """Each passage's draft and its record, given the result for each passage's text."""
    drafts: dict[Passage, Draft] = {}
    segments = []
    for passage in passages:
        source, result = passage.readable(passage.text), results[passage.text]
        if isinstance(result, Checked):
            try:
                drafts[passage] = passage.draft(result.text, (w.text for w in result.warnings))
            except FsmtError as error:
                result = error
        if isinstance(result, FsmtError):
            drafts[passage] = passage.draft(passage.text, [f"Not translated: {result.cause}."])
            warnings = [TranslationWarning("untranslated", result.cause)]
            segments.append(Segment(passage.line, source, source, 0.0, warnings))
        else:
            warnings = [
                TranslationWarning(w.code, passage.readable(w.text)) for w in result.warnings
            ]
            translation = passage.readable(result.text)
            segments.append(Segment(passage.line, source, translation, result.confidence, warnings))
    return drafts, segments


def _report(segments: list[Segment], name: str, languages: Languages, is_listed: bool) -> None:
    failed = [segment for segment in segments if segment.has_failed]
    for segment in failed[:_MOST_WARNINGS]:
        opening = segment.source[:_QUOTED_CHARACTERS].strip()
        opening += "…" * (len(segment.source) > _QUOTED_CHARACTERS)
        cause = f"{opening!r} stays untranslated: {segment.warnings[0].text}"
        logger.warning("%s", FsmtError(cause, name, segment.line))
    if len(failed) > _MOST_WARNINGS:
        logger.warning("%s: %d segments in all stay untranslated", name, len(failed))
    if not segments:
        logger.warning("%s: it has nothing to translate, so the output is a copy", name)
        return
    doubtful = sum(bool(segment.warnings) for segment in segments) - len(failed)
    if doubtful > _SUSPICIOUS_SHARE * len(segments):
        _warn_of_language(segments, name, languages)
    advice = "; --checks FILE lists them" if doubtful and not is_listed else ""
    done = f"{len(segments) - len(failed):,} of {len(segments):,}"
    logger.info("Translated %s segments, %s with warnings%s", done, f"{doubtful:,}", advice)


def _warn_of_language(segments: list[Segment], name: str, languages: Languages) -> None:
    from fsmt.text.identify import can_identify, identify

    sample = " ".join(segment.source[:100] for segment in segments[:: len(segments) // 20 + 1])
    guess = identify(sample, languages)
    if (
        guess.language != languages.source
        and guess.confidence > 0.9
        and can_identify(languages.source)
    ):
        names = map(language_name, (guess.language, languages.source))
        logger.warning("%s: it seems to be in %s, not %s; check --pair", name, *names)
