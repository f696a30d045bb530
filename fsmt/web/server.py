"""The application, and running it on a port."""

import errno
import logging
import socket
from ipaddress import ip_address

import uvicorn
from fastapi import FastAPI

from fsmt.errors import FsmtError
from fsmt.web.models import Models
from fsmt.web.page import Page
from fsmt.web.responses import HANDLERS
from fsmt.web.routes import Routes

logger = logging.getLogger(__name__)

_SHUTDOWN_SECONDS = 5


def build_app(models: Models) -> FastAPI:
    # FastAPI's own pages of documentation would load scripts from another site.
    app = FastAPI(openapi_url=None, exception_handlers=HANDLERS)
    routes, page = Routes(models), Page(models.translators)
    for path, endpoint in (("/", page.html), ("/page.css", page.css), ("/page.js", page.js)):
        app.add_api_route(path, endpoint, methods=["GET", "HEAD"])
    app.add_api_route("/languages", routes.languages, methods=["GET", "HEAD", "POST"])
    app.add_api_route("/translate", routes.translate, methods=["POST"])
    app.add_api_route("/explain", routes.explain, methods=["POST"])
    app.add_api_route("/postedit", routes.postedit, methods=["POST"])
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
    config = uvicorn.Config(
        app,
        lifespan="off",
        log_level="warning",
        access_log=False,
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
    uvicorn.Server(config).run([listener])
