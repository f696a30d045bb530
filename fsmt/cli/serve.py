"""`fsmt serve`."""

import argparse
import gc
import os
import signal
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
_CHOOSERS = ("model", "pair")
_WEB_EXTRA = ("fastapi", "python_multipart", "uvicorn")


class _PerModel(argparse.Action):
    """Collects in `models` each --model or --pair with the files that are named after it."""

    def __call__(self, parser: Any, options: Any, value: Any, flag: str | None = None) -> None:
        models = options.models = options.models or [{}]
        if self.dest in _CHOOSERS and not models[-1].keys().isdisjoint(_CHOOSERS):
            models.append({})
        elif self.dest in models[-1]:
            parser.error(f"{flag} is given twice for one model; put each after its --model")
        if self.dest == "pair":
            models[-1]["pair"] = value
        else:
            is_shipped = (self.dest, value) == ("model", SHIPPED)
            models[-1][self.dest] = None if is_shipped else Path(value)


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def register(commands: Commands) -> None:
    example = "fsmt serve --port 5000 --pair de-en --glossary terms.csv --model models/en-cs"
    parser = add_command(commands, "serve", serve, example)
    parser.set_defaults(models=None, jobs=_cores())
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s, this machine")
    parser.add_argument(
        "--port", type=port, default=5000, metavar="N", help="default: %(default)s; 0: any free one"
    )
    parser.add_argument(
        "--model",
        action=_PerModel,
        metavar="DIR",
        help=f"a model to serve, or `{SHIPPED}` for German to English; repeat it for several pairs",
    )
    parser.add_argument(
        "--pair", action=_PerModel, help="a shipped model to serve, such as en-de (default: all)"
    )
    for name, purpose in _MODEL_FILES.items():
        parser.add_argument(
            f"--{name}", action=_PerModel, metavar="F", help=f"{purpose}, for the --model before it"
        )
    parser.add_argument(
        "--postedit-model", type=Path, metavar="DIR", help="default: the shipped one"
    )
    parser.add_argument(
        "--cors",
        action="append",
        nargs="?",
        const="*",
        metavar="ORIGIN",
        help="a site, such as https://example.org, whose pages may call the server; alone: any",
    )
    add_search(parser)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def serve(options: Options) -> None:
    """Serve LibreTranslate's API, post-editing, and a page that explains translations.

    It prints its address once it is ready, and runs until Ctrl-C. It translates in one process
    for each core, unless --jobs gives their number.
    """
    if not all(map(find_spec, _WEB_EXTRA)):
        raise UsageError(
            "`fsmt serve` needs the extra `web`; in fsmt's folder: pip install '.[web]'"
        )
    from fsmt.web import server
    from fsmt.web.models import Models
    from fsmt.web.workers import Workers

    with server.listen(options.host, options.port) as listener:
        keep_caches_small()
        translators = [
            load_translator(Options(**vars(options) | own)) for own in chosen_models(options)
        ]
        models = Models(translators, options.postedit_model)
        gc.freeze()  # The models stay for good, so the collector need not walk them again.
        workers = Workers(models, options.jobs)
        try:
            origins = [origin.rstrip("/") for origin in options.cors or []]
            app = server.build_app(models, workers, origins)
            # Uvicorn stops at SIGINT even where a shell ignores it, so the status must say so too.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            write(f"Serving on {server.address(listener)}\n")
            server.run(app, listener)
        finally:
            workers.stop()


def chosen_models(options: Options) -> list[dict[str, Any]]:
    """The options of each model. If none is named, all shipped ones are served."""
    from fsmt.models.catalogue import shipped_pairs
    from fsmt.models.folder import DEFAULT_PAIR

    chosen = options.models or [{}]
    if chosen[0].keys().isdisjoint(_CHOOSERS):
        return [*chosen, *({"pair": pair} for pair in shipped_pairs() if pair != DEFAULT_PAIR)]
    return chosen
