"""`fsmt serve`."""

import argparse
import gc
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from fsmt.caches import keep_caches_small
from fsmt.cli.options import Commands, Options, add_command, add_search, write
from fsmt.cli.translate import load_translator
from fsmt.errors import UsageError

SHIPPED = "shipped"

_MODEL_FILES = {"weights": "in place of the model's", "glossary": "terms to force",
                "rules": "rules to force"}  # fmt: skip
_WEB_EXTRA = ("fastapi", "python_multipart", "uvicorn")


class _PerModel(argparse.Action):
    """Collects in `models` each --model with the files that are named after it."""

    def __call__(self, parser: Any, options: Any, value: Any, flag: str | None = None) -> None:
        models = options.models = options.models or [{}]
        if self.dest in models[-1]:
            if self.dest != "model":
                parser.error(f"{flag} is given twice for one model; put each after its --model")
            models.append({})
        models[-1][self.dest] = None if (self.dest, value) == ("model", SHIPPED) else Path(value)


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def register(commands: Commands) -> None:
    example = "fsmt serve --port 5000 --model shipped --glossary terms.csv --model en-de"
    parser = add_command(commands, "serve", serve, example)
    parser.set_defaults(models=None, pair=None)
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s, this machine")
    parser.add_argument(
        "--port", type=port, default=5000, metavar="N", help="default: %(default)s; 0: any free one"
    )
    parser.add_argument(
        "--model",
        action=_PerModel,
        metavar="DIR",
        help=f"repeat it for several pairs (default: `{SHIPPED}`, German to English)",
    )
    for name, purpose in _MODEL_FILES.items():
        parser.add_argument(
            f"--{name}", action=_PerModel, metavar="F", help=f"{purpose}, for the --model before it"
        )
    parser.add_argument(
        "--postedit-model", type=Path, metavar="DIR", help="default: the shipped one"
    )
    add_search(parser)


def serve(options: Options) -> None:
    """Serve LibreTranslate's API, post-editing, and a page that explains translations.

    It prints its address once it is ready, and runs until Ctrl-C.
    """
    if not all(map(find_spec, _WEB_EXTRA)):
        raise UsageError(
            "`fsmt serve` needs the extra `web`; in fsmt's folder: pip install '.[web]'"
        )
    if options.jobs > 1:
        raise UsageError("a server is one process; in place of --jobs, start one for each core")
    from fsmt.web import server
    from fsmt.web.models import Models

    with server.listen(options.host, options.port) as listener:
        translators = [
            load_translator(Options(**vars(options) | files)) for files in options.models or [{}]
        ]
        app = server.build_app(Models(translators, options.postedit_model))
        gc.freeze()  # The models stay for good, so the collector need not walk them again.
        keep_caches_small()
        write(f"Serving on {server.address(listener)}\n")
        server.run(app, listener)
