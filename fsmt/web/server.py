"""The application, and running it on a port."""

import errno
import logging
import socket
import sys
from collections.abc import Awaitable, Callable, Sequence
from ipaddress import ip_address

import uvicorn
from fastapi import FastAPI, Response
from starlette.middleware.cors import CORSMiddleware

from fsmt.errors import FsmtError
from fsmt.web.fields import MAX_REQUEST_BYTES
from fsmt.web.file_routes import FileRoutes
from fsmt.web.models import Models
from fsmt.web.page import Page
from fsmt.web.responses import HANDLERS
from fsmt.web.routes import Routes
from fsmt.web.status_routes import StatusRoutes
from fsmt.web.workers import Workers

logger = logging.getLogger(__name__)

_SHUTDOWN_SECONDS = 5


def build_app(models: Models, workers: Workers[Models], origins: Sequence[str] = ()) -> FastAPI:
    """`origins` are the sites whose pages may call the server from a browser."""
    # FastAPI's own pages of documentation would load scripts from another site.
    app = FastAPI(openapi_url=None, exception_handlers=HANDLERS)
    page, status = Page(models.translators), StatusRoutes(models)
    routes, files = Routes(models, workers), FileRoutes(models, workers)
    read, post = ["GET", "HEAD"], ["POST"]
    table: list[tuple[str, Callable[..., Awaitable[Response]], list[str]]] = [
        ("/", page.html, read),
        ("/page.css", page.css, read),
        ("/page.js", page.js, read),
        ("/languages", status.languages, read + post),
        ("/health", status.health, read),
        ("/frontend/settings", status.settings, read),
        ("/suggest", status.suggest, post),
        ("/translate", routes.translate, post),
        ("/detect", routes.detect, post),
        ("/explain", routes.explain, post),
        ("/propose", routes.propose, post),
        ("/postedit", routes.postedit, post),
        ("/translate_file", files.translate_file, post),
        ("/download_file/{key}", files.download_file, read),
    ]
    for path, endpoint, methods in table:
        app.add_api_route(path, endpoint, methods=methods)
    if origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=read + post,
            allow_headers=["Authorization", "Content-Type"],
            expose_headers=["Content-Disposition"],
        )
    return app


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise FsmtError(f"port {port} of {host} is in use; choose another --port") from None
        cause = str(error.strerror).partition(" (")[0]
        raise FsmtError(f"cannot listen on {host}:{port}: {cause}; see --host and --port") from None
    # Connections inherit this. Without it, each answer waits 40 ms between its head and its body.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def run(app: FastAPI, listener: socket.socket) -> None:
    """Serve until a signal stops the process."""
    if not ip_address(listener.getsockname()[0]).is_loopback:
        logger.warning("anyone who can reach this machine can use the server; it asks for no key")
    sys.setswitchinterval(0.001)  # A thread that reads a large upload must not hold up the others.
    config = uvicorn.Config(
        app,
        lifespan="off",
        log_level="warning",
        access_log=False,
        h11_max_incomplete_event_size=MAX_REQUEST_BYTES,  # A text may come in the query string.
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
    uvicorn.Server(config).run([listener])
