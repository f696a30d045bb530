"""JSON answers, and errors in LibreTranslate's shape."""

import asyncio
import json
import logging
from contextlib import suppress
from typing import Any

from fastapi import Request, Response
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope, Send

from fsmt.errors import FsmtError
from fsmt.web.fields import RequestTooLarge
from fsmt.web.workers import WorkerFailure

logger = logging.getLogger(__name__)

_LINGER_SECONDS = 5


class Json(Response):
    media_type = "application/json"

    def render(self, content: Any) -> bytes:
        # A request may hold half a surrogate pair, which then goes back as the escape it came as.
        return json.dumps(content, ensure_ascii=False).encode(errors="backslashreplace")


class _EarlyRefusal(Json):
    """Sent before the request ends. A client that still sends would lose it if we closed."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        start = {"status": self.status_code, "headers": self.raw_headers}
        await send({"type": "http.response.start", **start})
        await send({"type": "http.response.body", "body": self.body, "more_body": True})
        with suppress(TimeoutError):
            async with asyncio.timeout(_LINGER_SECONDS):
                while (await receive()).get("more_body"):
                    pass
        await send({"type": "http.response.body"})


async def report(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestTooLarge):
        return _EarlyRefusal({"error": error.cause}, 413, {"Connection": "close"})
    if isinstance(error, HTTPException):
        return Json({"error": error.detail}, error.status_code, error.headers)
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)
    if isinstance(error, RecursionError):
        return Json({"error": "a sentence is nested too deeply; split it"}, 400)
    if isinstance(error, FsmtError):
        if error.path is None:
            return Json({"error": str(error)}, 400)
        logger.warning("%s", error)
        return Json({"error": "a model cannot be read; the server's log has the cause"}, 500)
    fault = error if isinstance(error, WorkerFailure) else type(error).__name__
    return Json({"error": f"fsmt failed ({fault}); please report it"}, 500)


HANDLERS: dict[Any, Any] = dict.fromkeys(
    (FsmtError, HTTPException, ClientDisconnect, RecursionError, WorkerFailure, Exception), report
)
