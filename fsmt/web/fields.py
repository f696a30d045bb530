"""A request's fields, from JSON, a form or the query string, and the limits on them."""

import json
from collections.abc import AsyncGenerator, Iterable, Sequence
from typing import Any, NamedTuple, Self
from urllib.parse import parse_qsl

from fastapi import Request
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException, MultiPartParser

from fsmt.errors import FsmtError
from fsmt.web.models import AUTO

MAX_REQUEST_BYTES = 1_000_000
MAX_UPLOAD_BYTES = 20_000_000
MAX_ALTERNATIVES = 20
MAX_EXPLAINED_CHARACTERS = 2_000
MAX_TRIED_SENTENCES = 50


class RequestTooLarge(FsmtError):
    """A body that is refused before it has been read to its end."""


class Upload(NamedTuple):
    """A file in a form, with the name that its sender gave it."""

    name: str
    data: bytes


class Fields:
    """A field that nobody asks for, such as `api_key`, is ignored; null counts as absent."""

    def __init__(self, values: dict[str, object]) -> None:
        self._values = {name: value for name, value in values.items() if value is not None}

    @classmethod
    async def of(cls, request: Request, limit: int = MAX_REQUEST_BYTES) -> Self:
        """A field of the body outranks one of the query string. `limit` is on the body's bytes."""
        body = await _read_body(request, limit)
        kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        try:
            values = _form(request.scope["query_string"])
            if kind == "multipart/form-data":
                return cls(values | _grouped(await _multipart(request, body)))
            # `curl -d` and `fetch` send JSON under another type unless they are told otherwise.
            if (body and kind.endswith("json")) or body.lstrip().startswith(b"{"):
                return cls(values | _json_object(body))
            return cls(values | _form(body))
        except UnicodeDecodeError:
            raise FsmtError("the request is not in UTF-8; encode it so") from None

    @property
    def source(self) -> str:
        source = self.text("source", "")
        return AUTO if source.strip().lower() in ("", AUTO) else source

    @property
    def target(self) -> str:
        return self.text("target", "")

    def upload(self, name: str) -> Upload:
        value = self._values.get(name)
        if not isinstance(value, Upload):
            raise FsmtError(f"{name} must be one file, sent as multipart/form-data")
        return value

    def flag(self, name: str) -> bool:
        value = str(self._value(name, "")).lower()
        if value not in ("", "false", "0", "true", "1"):
            raise FsmtError(f"{name} must be true or false")
        return value in ("true", "1")

    def text(self, name: str, default: str | None = None) -> str:
        value = self._value(name, default)
        if not isinstance(value, str):
            raise FsmtError(f"{name} must be one string")
        return value

    def texts(self, name: str, default: list[str] | None = None) -> list[str]:
        value = self._value(name, default)
        values: list[Any] = value if isinstance(value, list) else [value]
        if not all(isinstance(each, str) for each in values):
            raise FsmtError(f"{name} must be a string or a list of strings")
        return values

    def is_list(self, name: str) -> bool:
        return isinstance(self._values.get(name), list)

    def choice(self, name: str, choices: Sequence[str]) -> str:
        """The first choice is the default."""
        value = self.text(name, "") or choices[0]
        if value not in choices:
            raise FsmtError(f"{name} is {value!r:.40}; give {' or '.join(choices)}")
        return value

    def alternatives(self, default: int) -> int:
        value = str(self._value("alternatives", "")) or str(default)
        if value not in map(str, range(MAX_ALTERNATIVES + 1)):
            raise FsmtError(f"alternatives must be a whole number from 0 to {MAX_ALTERNATIVES}")
        return int(value)

    def _value(self, name: str, default: object = None) -> object:
        value = self._values.get(name, default)
        if value is None:
            raise FsmtError(f"the request has no field {name}; send it as JSON or in a form")
        if isinstance(value, Upload):
            raise FsmtError(f"{name} is a file; send its text as a field, or use /translate_file")
        return value


async def _read_body(request: Request, limit: int) -> bytes:
    too_large = RequestTooLarge(f"the request has over {limit:,} bytes; send it in parts")
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_large
    if request.headers.get("content-encoding", "identity") != "identity":
        raise HTTPException(415, "the request is compressed; send it as it is")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit:
            raise too_large
    return bytes(body)


def _json_object(body: bytes) -> dict[str, object]:
    try:
        values = json.loads(body)
    except UnicodeDecodeError:
        raise
    except (ValueError, RecursionError) as error:
        raise FsmtError(f"the request is not valid JSON: {error}") from None
    if not isinstance(values, dict):
        raise FsmtError('the request must be a JSON object, such as {"q": "…"}')
    return values


def _form(encoded: bytes) -> dict[str, object]:
    return _grouped(parse_qsl(encoded.decode(), keep_blank_values=True, errors="strict"))


async def _multipart(request: Request, body: bytes) -> list[tuple[str, object]]:
    async def replay() -> AsyncGenerator[bytes, None]:
        yield body

    parser = MultiPartParser(request.headers, replay())
    parser.spool_max_size = len(body)  # A larger file would be written to a temporary one.
    try:
        form = await parser.parse()
    except (MultiPartException, ValueError) as error:
        raise FsmtError(f"the request is not a valid form: {error}") from None
    return [
        (
            name,
            value if isinstance(value, str) else Upload(value.filename or "", await value.read()),
        )
        for name, value in form.multi_items()
    ]


def _grouped(pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
    """A name that a form repeats has a list."""
    lists: dict[str, list[object]] = {}
    for name, value in pairs:
        lists.setdefault(name, []).append(value)
    return {name: values if len(values) > 1 else values[0] for name, values in lists.items()}
