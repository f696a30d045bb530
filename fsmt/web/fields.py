"""A request's fields, from JSON or a form, and the limits on them."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, Self
from urllib.parse import parse_qsl

from fastapi import Request
from starlette.exceptions import HTTPException
from starlette.types import Message

from fsmt.errors import FsmtError

MAX_REQUEST_BYTES = 1_000_000
MAX_ALTERNATIVES = 20
MAX_EXPLAINED_CHARACTERS = 2_000


class RequestTooLarge(FsmtError):
    def __init__(self) -> None:
        super().__init__(f"the request has over {MAX_REQUEST_BYTES:,} bytes; send it in parts")


class Fields:
    """A field that nobody asks for, such as `api_key`, is ignored; null counts as absent."""

    def __init__(self, values: dict[str, object]) -> None:
        self._values = {name: value for name, value in values.items() if value is not None}

    @classmethod
    async def of(cls, request: Request) -> Self:
        body = await _read_body(request)
        kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if kind == "multipart/form-data":
            return cls(_grouped(await _multipart(request, body)))
        try:
            # `curl -d` and `fetch` send JSON under another type unless they are told otherwise.
            if kind.endswith("json") or body.lstrip().startswith(b"{"):
                return cls(_json_object(body))
            return cls(_grouped(parse_qsl(body.decode(), keep_blank_values=True, errors="strict")))
        except UnicodeDecodeError:
            raise FsmtError("the request is not in UTF-8; encode it so") from None

    def text(self, name: str, default: str | None = None) -> str:
        value = self._value(name, default)
        if not isinstance(value, str):
            raise FsmtError(f"{name} must be one string")
        return value

    def texts(self, name: str) -> list[str]:
        value = self._value(name)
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
        return value


async def _read_body(request: Request) -> bytes:
    if int(request.headers.get("content-length", 0)) > MAX_REQUEST_BYTES:
        raise RequestTooLarge
    if request.headers.get("content-encoding", "identity") != "identity":
        raise HTTPException(415, "the request is compressed; send it as it is")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_REQUEST_BYTES:
            raise RequestTooLarge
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


async def _multipart(request: Request, body: bytes) -> list[tuple[str, str]]:
    async def replay() -> Message:
        return {"type": "http.request", "body": body}

    async with Request(request.scope, replay).form() as form:
        pairs = []
        for name, value in form.multi_items():
            if not isinstance(value, str):
                raise FsmtError(f"{name!r:.40} is a file; send its text as a plain field")
            pairs.append((name, value))
        return pairs


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, object]:
    """A name that a form repeats has a list."""
    lists: dict[str, list[str]] = {}
    for name, value in pairs:
        lists.setdefault(name, []).append(value)
    return {name: values if len(values) > 1 else values[0] for name, values in lists.items()}
