"""The routes for text: translating, explaining, correcting and post-editing.

docs/server.md describes them.
"""

from asyncio import to_thread
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from itertools import groupby
from typing import Any

from fastapi import Request, Response
from fastapi.responses import HTMLResponse

from fsmt.checks.results import Checked
from fsmt.documents.passages import Languages
from fsmt.errors import FsmtError
from fsmt.files.limits import too_long
from fsmt.translation.lines import MAX_LINE_CHARACTERS
from fsmt.web import jobs
from fsmt.web.detection import Detected, detect, detection, probabilities
from fsmt.web.documents import HtmlText, PlainText, RequestText
from fsmt.web.fields import MAX_EXPLAINED_CHARACTERS, MAX_TRIED_SENTENCES, Fields
from fsmt.web.models import AUTO, Models
from fsmt.web.responses import Json
from fsmt.web.turns import SHORT_LINE, Turns
from fsmt.web.workers import Workers

Answer = dict[str, Any]
# For each sentence of each line, its best translations and the check of the first.
Translations = list[list[tuple[list[str], Checked | None]]]

_MOST_DETECTIONS = 3


class Routes:
    """The endpoints. They read requests in this process, and leave the models to the workers."""

    def __init__(self, models: Models, workers: Workers[Models]) -> None:
        self._models, self._workers = models, workers

    async def detect(self, request: Request) -> Response:
        texts = (await Fields.of(request)).texts("q")
        found = await to_thread(probabilities, texts, self._models)
        ranked = sorted(found.items(), key=lambda each: -each[1])[:_MOST_DETECTIONS]
        likely = [each for each in ranked if each[1] >= 0.01]
        default = next(iter(self._models.translators)).source
        return Json([detection(*each) for each in likely or [(default, 0.0)]])

    async def translate(self, request: Request) -> Response:
        fields = await Fields.of(request)
        kind = HtmlText if fields.choice("format", ("text", "html")) == "html" else PlainText
        sources, count = fields.texts("q"), 1 + fields.alternatives(default=0)
        checks = fields.flag("checks")
        texts = await to_thread(_read, kind, sources)
        detected = await self._pairs(fields, [text.lines for text in texts])
        turns = Turns(self._workers, request)
        translated: list[Translations] = []
        for pair, group in groupby(zip(detected, texts, strict=True), lambda each: each[0].pair):
            translated += await self._translate(
                turns, [text for _, text in group], pair, count, checks
            )
        answers = await to_thread(lambda: list(map(_answer, sources, texts, detected, translated)))
        names = ["translatedText", *["detectedLanguage"] * (fields.source == AUTO)]
        names += ["alternatives"] * (count > 1) + ["checks"] * checks
        return _collated(answers, names, fields.is_list("q"))

    async def _translate(
        self, turns: Turns, texts: list[RequestText], pair: Languages, count: int, checks: bool
    ) -> list[Translations]:
        if not self._models.translates(pair):
            return [[] for _ in texts]
        longest = 0 if checks else SHORT_LINE
        groups = [
            [(number, each) for each in await turns.sentences(line, pair, longest) if each.strip()]
            for text in texts
            for number, line in enumerate(text.lines, 1)
        ]
        job = partial(jobs.translate, pair=pair, count=count, checks=checks)
        lines = iter(await turns.map_groups(job, groups))
        return [[next(lines) for _ in text.lines] for text in texts]

    async def explain(self, request: Request) -> Response:
        fields = await Fields.of(request)
        line = _short(fields.text("q"), "q")
        as_html = fields.choice("format", ("json", "html")) == "html"
        pair, alternatives = await self._model_for(fields, line), fields.alternatives(default=5)
        answer = await self._workers.run(jobs.explain, line, pair, alternatives, as_html)
        return HTMLResponse(answer) if as_html else Json(answer)

    async def propose(self, request: Request) -> Response:
        fields = await Fields.of(request)
        sentence, corrected = (_short(fields.text(name), name) for name in ("q", "translation"))
        others = [_short(each, "others") for each in fields.texts("others", [])]
        if len(others) > MAX_TRIED_SENTENCES:
            raise FsmtError(f"others has over {MAX_TRIED_SENTENCES} sentences; send fewer")
        pair = await self._model_for(fields, sentence)
        if self._models.translators[pair].model.manifest.engine != "transfer":
            raise FsmtError("only a transfer model can learn from a correction")
        proposal = await self._workers.run(jobs.propose, sentence, corrected, pair)
        job = partial(jobs.try_proposal, pair=pair, proposal=proposal)
        tried = await Turns(self._workers, request).map(
            job, others * bool(proposal.terms or proposal.rules)
        )
        files = {"glossary_text": proposal.glossary_text, "rules_text": proposal.rules_text}
        changed = [each for each in tried if each["before"] != each["after"]]
        return Json(proposal.as_dict() | files | {"others": changed})

    async def postedit(self, request: Request) -> Response:
        fields = await Fields.of(request)
        fields.choice("source", ("en", AUTO))
        fields.choice("target", ("cs",))
        sources = await to_thread(_read, PlainText, fields.texts("q"))
        translations = await to_thread(_read, PlainText, fields.texts("translation"))
        if [len(each.lines) for each in sources] != [len(each.lines) for each in translations]:
            raise FsmtError("q and translation differ in their texts or lines; give one for one")
        turns = Turns(self._workers, request)
        answers = []
        for source, translation in zip(sources, translations, strict=True):
            edits = []
            # One line at a time, since each worker that is used loads a post-editor of its own.
            for number, (line, czech) in enumerate(
                zip(source.lines, translation.lines, strict=True), 1
            ):
                await turns.stop_if_abandoned()
                edits.append(await self._workers.run(jobs.postedit, line, czech, number))
            changes = [
                {"line": number, **asdict(change)}
                for number, edited in enumerate(edits, 1)
                for change in edited.changes
            ]
            text = translation.join([edited.text for edited in edits])
            answers.append({"translatedText": text, "changes": changes})
        return _collated(answers, ["translatedText", "changes"], fields.is_list("q"))

    async def _pairs(self, fields: Fields, texts: Sequence[Sequence[str]]) -> list[Detected]:
        pairs = self._models.find(fields.source, fields.target)
        if fields.source != AUTO:
            return [Detected(pairs[0], 1.0)] * len(texts)
        return await to_thread(detect, texts, pairs, fields.target, self._models)

    async def _model_for(self, fields: Fields, line: str) -> Languages:
        """The pair for a route that has no use for a text as it is."""
        pairs = [*filter(self._models.translates, self._models.find(fields.source, fields.target))]
        if not pairs:
            raise self._models.missing(fields.source, fields.target)
        if len(pairs) == 1:
            return pairs[0]
        return (await to_thread(detect, [[line]], pairs, fields.target, self._models))[0].pair


def _short(text: str, name: str) -> str:
    if len(text) > MAX_EXPLAINED_CHARACTERS:
        raise FsmtError(f"{name} has over {MAX_EXPLAINED_CHARACTERS:,} characters; send less")
    return text


def _read(kind: Callable[[str], RequestText], sources: list[str]) -> list[RequestText]:
    """An over-long line is refused before any is translated."""
    texts = [kind(source) for source in sources]
    for text in texts:
        for number, line in enumerate(text.lines, 1):
            if len(line) > MAX_LINE_CHARACTERS:
                raise too_long(MAX_LINE_CHARACTERS, line=number)
    return texts


def _answer(source: str, text: RequestText, detected: Detected, lines: Translations) -> Answer:
    """Version n has the nth translation of each sentence, or its best if it has fewer."""
    count = max((len(versions) for line in lines for versions, _ in line), default=1)
    best, *others = (
        text.join([" ".join(v[rank if rank < len(v) else 0] for v, _ in line) for line in lines])
        if lines
        else source
        for rank in range(count)
    )
    checks = [
        _record(text, index, checked)
        for index, line in enumerate(lines)
        for _, checked in line
        if checked is not None
    ]
    return {
        "translatedText": best,
        "detectedLanguage": detected.as_dict(),
        "alternatives": others,
        "checks": checks,
    }


def _record(text: RequestText, index: int, checked: Checked) -> Answer:
    record = checked.as_dict()
    source, translation = (text.readable(index, each) for each in (checked.source, checked.text))
    for warning in record["warnings"]:
        warning["text"] = text.readable(index, warning["text"])
        if translation != checked.text:  # The spans count what stood in for markup.
            warning["spans"] = warning["source_spans"] = []
    return {"line": index + 1, "source": source, "translation": translation, **record}


def _collated(answers: Sequence[Answer], names: list[str], as_lists: bool) -> Response:
    """For a list of texts, LibreTranslate gives a list under each name."""
    if as_lists:
        return Json({name: [answer[name] for answer in answers] for name in names})
    return Json({name: answers[0][name] for name in names})
