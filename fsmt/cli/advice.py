"""Naming the right command when `fsmt translate` is given something other than lines of text."""

import logging
import os
import shlex
import sys
from pathlib import Path

from fsmt.errors import FsmtError

logger = logging.getLogger(__name__)


def refuse_sentence_as_name(path: Path) -> None:
    """Refuse a file name that is no file's, and reads like words."""
    name = str(path)
    has_suffix = path.suffix[1:].isalnum()
    reads_as_words = " " in name or name.endswith((".", "!", "?")) or name.istitle()
    if reads_as_words and not (has_suffix or os.path.lexists(path)):
        command = f"echo {shlex.quote(name) if len(name) <= 80 else '…'} | fsmt translate"
        raise FsmtError(f"no such file; to translate these words, run: {command}", name[:80])


def warn_of_document(path: Path) -> None:
    """Translating a document line by line would spoil its timings, keys or markup."""
    from fsmt.documents.formats import FORMATS, format_by_name, format_by_opening
    from fsmt.files.text_files import input_name

    key = format_by_opening(_opening(path)) or format_by_name(path.name)
    if key is not None and key != "text":
        name = shlex.quote(str(path)) if path.is_file() else "FILE"
        logger.warning(
            "%s looks like %s, not lines of text; run: fsmt translate-file %s --out FILE",
            input_name(path),
            FORMATS[key].title,
            name,
        )


def _opening(path: Path) -> bytes:
    """The first bytes of an input, if they can be seen without being used up."""
    from fsmt.files.text_files import read_blocks

    if str(path) != "-":
        return next(read_blocks(path), b"") if path.is_file() else b""
    peek = getattr(getattr(sys.stdin, "buffer", None), "peek", None)
    return bytes(peek()) if peek and not sys.stdin.isatty() else b""
