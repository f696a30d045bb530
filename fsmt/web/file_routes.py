"""Translating an uploaded document, and keeping the result in memory for its download."""

import asyncio
import re
import secrets
from collections.abc import Sequence
from functools import partial
from urllib.parse import quote

from fastapi import Request, Response
from starlette.exceptions import HTTPException

from fsmt.checks.results import Checked
from fsmt.documents.formats import File, open_file
from fsmt.documents.passages import Languages
from fsmt.errors import FsmtError
from fsmt.translation.documents import Segment, draft_passages
from fsmt.web import jobs
from fsmt.web.detection import detect
from fsmt.web.fields import MAX_UPLOAD_BYTES, Fields, Upload
from fsmt.web.models import AUTO, Models
from fsmt.web.responses import Json
from fsmt.web.turns import Turns
from fsmt.web.workers import Workers

KEPT_SECONDS = 30 * 60
MAX_KEPT_BYTES = 200_000_000


class FileRoutes:
    """LibreTranslate's `/translate_file` and `/download_file`. Nothing is written to disk."""

    def __init__(self, models: Models, workers: Workers[Models]) -> None:
        self._models, self._workers = models, workers
        self._kept: dict[str, bytes] = {}  # by a secret and the file's name, the oldest first

    async def translate_file(self, request: Request) -> Response:
        fields = await Fields.of(request, MAX_UPLOAD_BYTES)
        upload = fields.upload("file")
        pair, file = await asyncio.to_thread(self._open, upload, fields)
        data = upload.data
        segments: list[Segment] = []
        if self._models.translates(pair):
            turns = Turns(self._workers, request)
            texts = list(dict.fromkeys(passage.text for passage in file.passages))
            sentences = [await turns.sentences(text, pair) for text in texts]
            checked = await turns.map_groups(partial(jobs.check, pair=pair), sentences)
            results = dict(zip(texts, map(_joined, checked), strict=True))
            drafts, segments = await asyncio.to_thread(draft_passages, file.passages, results)
            data = await asyncio.to_thread(file.write, drafts)
        key = self._keep(_translated_name(upload.name, pair.target), data)
        return Json(
            {
                "translatedFileUrl": f"{request.base_url}download_file/{quote(key)}",
                "segments": len(segments),
                "checks": [segment.as_dict() for segment in segments if segment.warnings],
            }
        )

    async def download_file(self, key: str) -> Response:
        if key not in self._kept:
            raise HTTPException(404, "no such file, or it has expired; translate it again")
        # As an attachment of no known type, so that an uploaded page never runs as the server's.
        headers = {
            "Content-Disposition": f"attachment; {_name_parameter(key.partition('.')[2])}",
            "X-Content-Type-Options": "nosniff",
            "Cache-Control": "no-store",
        }
        return Response(self._kept[key], headers=headers, media_type="application/octet-stream")

    def _open(self, upload: Upload, fields: Fields) -> tuple[Languages, File]:
        """The file's language is known only once it is read, which itself needs a pair."""
        pairs = self._models.find(fields.source, fields.target)
        refusals = []
        for pair in pairs:
            try:
                file = _read(upload, pair)
            except FsmtError as refusal:  # A catalogue may be for another of the pairs.
                refusals.append(refusal)
                continue
            if fields.source != AUTO:
                return pair, file
            lines = [passage.text for passage in file.passages]
            found = detect([lines], pairs[len(refusals) :], fields.target, self._models)[0].pair
            is_read = found == pair or not self._models.translates(found)
            if refusals and not self._models.translates(found):
                break
            return found, file if is_read else _read(upload, found)
        raise refusals[0]

    def _keep(self, name: str, data: bytes) -> str:
        while self._kept and sum(map(len, self._kept.values())) + len(data) > MAX_KEPT_BYTES:
            del self._kept[next(iter(self._kept))]
        key = f"{secrets.token_urlsafe(16)}.{name}"
        self._kept[key] = data
        asyncio.get_running_loop().call_later(KEPT_SECONDS, self._kept.pop, key, None)
        return key


def _read(upload: Upload, pair: Languages) -> File:
    try:
        return open_file(upload.data, upload.name, pair)
    except FsmtError as error:  # Without a path, which would mark it as the server's own fault.
        cause = str(error).replace("check --pair", "check source and target")
        raise FsmtError(cause.removesuffix(", or see --format")) from None


def _joined(sentences: Sequence[Checked | FsmtError]) -> Checked | FsmtError:
    """The result for a passage, from those of its sentences."""
    checks = []
    for sentence in sentences:
        if isinstance(sentence, FsmtError):
            return sentence
        checks.append(sentence)
    warnings = [warning for each in checks for warning in each.warnings]
    confidence = sum(each.confidence for each in checks) / len(checks)
    return Checked(" ".join(each.text for each in checks), confidence, warnings)


def _translated_name(name: str, target: str) -> str:
    """As LibreTranslate names it: "film.srt" gives "film_en.srt". A template gives a catalogue."""
    stem, dot, suffix = re.sub(r"[^\w.-]+", "_", re.split(r"[/\\]", name)[-1])[-100:].rpartition(
        "."
    )
    return f"{stem}_{target}.{'po' if suffix == 'pot' else suffix}" if dot else f"{suffix}_{target}"


def _name_parameter(name: str) -> str:
    return f'filename="{name}"' if name.isascii() else f"filename*=UTF-8''{quote(name)}"
