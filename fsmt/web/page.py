"""The page where one translates a text or a file, and has a sentence explained or corrects it."""

from collections.abc import Iterable
from html import escape
from importlib.resources import files
from string import Template

from fastapi import Response

from fsmt.documents.formats import SUFFIXES
from fsmt.explain.page import script, stylesheet
from fsmt.text.languages import language_name
from fsmt.web.models import EXAMPLES

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
}


class Page:
    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        options = "".join(
            f'<option data-source="{escape(source)}" data-target="{escape(target)}" '
            f'data-example="{EXAMPLES.get(source, "")}">'
            f"{escape(language_name(source))} → {escape(language_name(target))}</option>"
            for source, target in pairs
        )
        self._html = Template(_read("page.html")).substitute(
            options=options, suffixes=",".join(SUFFIXES)
        )
        self._css = stylesheet() + _read("page.css")
        self._js = script() + _read("page.js")

    async def html(self) -> Response:
        return Response(self._html, headers=_HEADERS, media_type="text/html")

    async def css(self) -> Response:
        return Response(self._css, headers=_HEADERS, media_type="text/css")

    async def js(self) -> Response:
        return Response(self._js, headers=_HEADERS, media_type="text/javascript")


def _read(name: str) -> str:
    return files("fsmt.web").joinpath(name).read_text(encoding="utf-8")
