"""Translating, explaining and post-editing over HTTP; docs/server.md describes the routes."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any, TypeVar

from fastapi import Request, Response
from fastapi.responses import HTMLResponse
from starlette.requests import ClientDisconnect

from fsmt.errors import FsmtError
from fsmt.explain.page import format_fragment
from fsmt.files.limits import too_long
from fsmt.translation.lines import MAX_LINE_CHARACTERS
from fsmt.translation.translator import Translator
from fsmt.web.documents import Document, Html, PlainText
from fsmt.web.fields import MAX_EXPLAINED_CHARACTERS, Fields
from fsmt.web.models import AUTO, Models, detect
from fsmt.web.responses import Json
from fsmt.web.worker import Worker

Result = TypeVar("Result")
Answer = dict[str, Any]


class Routes:
    def __init__(self, models: Models) -> None:
        self._models = models
        self._worker = Worker()

    async def languages(self) -> Response:
        return Json(self._models.languages())

    async def translate(self, request: Request) -> Response:
        fields = await Fields.of(request)
        texts = fields.texts("q")
        source = fields.text("source", "") or AUTO
        translators = self._models.find(source, fields.text("target", ""))
        kind = Html if fields.choice("format", ("text", "html")) == "html" else PlainText
        count = 1 + fields.alternatives(default=0)
        answers = []
        for document in await self._worker.run(_documents, kind, texts):
            language, confidence = await self._worker.run(detect, document.lines, [*translators])
            translate = partial(_best_texts, translators[language], count)
            lists = await self._map(request, translate, document.lines)
            best, *others = await self._worker.run(_versions, document, lists)
            detected = {"confidence": confidence, "language": language}
            answers.append(
                {"translatedText": best, "detectedLanguage": detected, "alternatives": others}
            )
        names = ["translatedText"]
        names += ["detectedLanguage"] * (source == AUTO) + ["alternatives"] * (count > 1)
        return _collated(answers, names, fields.is_list("q"))

    async def explain(self, request: Request) -> Response:
        fields = await Fields.of(request)
        line = fields.text("q")
        if len(line) > MAX_EXPLAINED_CHARACTERS:
            raise FsmtError(f"q has over {MAX_EXPLAINED_CHARACTERS:,} characters; explain less")
        translators = self._models.find(
            fields.text("source", "") or AUTO, fields.text("target", "")
        )
        as_html = fields.choice("format", ("json", "html")) == "html"
        alternatives = fields.alternatives(default=5)

        def answer() -> Response:
            language, _ = detect([line], [*translators])
            explanation = translators[language].explain(line, alternatives)
            if as_html:
                return HTMLResponse(format_fragment(explanation))
            return Json(explanation.as_dict())

        return await self._worker.run(answer)

    async def postedit(self, request: Request) -> Response:
        fields = await Fields.of(request)
        fields.choice("source", ("en", AUTO))
        fields.choice("target", ("cs",))
        sources = await self._worker.run(_documents, PlainText, fields.texts("q"))
        translations = await self._worker.run(_documents, PlainText, fields.texts("translation"))
        if [len(each.lines) for each in sources] != [len(each.lines) for each in translations]:
            raise FsmtError("q and translation differ in their texts or lines; give one for one")
        editor = await self._worker.run(lambda: self._models.post_editor)
        answers = []
        for source, translation in zip(sources, translations, strict=True):
            edits = await self._map(request, editor.edit, source.lines, translation.lines)
            changes = [
                {"line": number, **asdict(change)}
                for number, edited in enumerate(edits, 1)
                for change in edited.changes
            ]
            text = translation.join([edited.text for edited in edits])
            answers.append({"translatedText": text, "changes": changes})
        return _collated(answers, ["translatedText", "changes"], fields.is_list("q"))

    async def _map(
        self, request: Request, function: Callable[..., Result], *columns: Sequence[str]
    ) -> list[Result]:
        """Each line queues anew, so that a long request takes turns with the others."""
        results = []
        for number, lines in enumerate(zip(*columns, strict=True), 1):
            if await request.is_disconnected():
                raise ClientDisconnect
            try:
                results.append(await self._worker.run(function, *lines))
            except FsmtError as error:
                raise error.at(error.path, error.line or number) from None
        return results


def _documents(kind: Callable[[str], Document], texts: list[str]) -> list[Document]:
    """An over-long line is refused before any is translated."""
    documents = [kind(text) for text in texts]
    for document in documents:
        for number, line in enumerate(document.lines, 1):
            if len(line) > MAX_LINE_CHARACTERS:
                raise too_long(MAX_LINE_CHARACTERS, line=number)
    return documents


def _best_texts(translator: Translator, count: int, line: str) -> list[str]:
    return [hypothesis.text for hypothesis in translator.nbest(line, count)]


def _versions(document: Document, lists: list[list[str]]) -> list[str]:
    """Version n has the nth translation of each line, or its best if it has fewer."""
    return [
        document.join([texts[rank if rank < len(texts) else 0] for texts in lists])
        for rank in range(max(map(len, lists), default=1))
    ]


def _collated(answers: Sequence[Answer], names: list[str], as_lists: bool) -> Response:
    """For a list of texts, LibreTranslate gives a list under each name."""
    if as_lists:
        return Json({name: [answer[name] for answer in answers] for name in names})
    return Json({name: answers[0][name] for name in names})
