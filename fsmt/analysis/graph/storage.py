"""The file of a graph analyser: a zip archive of a manifest, a UDPipe tagger and weights."""

import json
import lzma
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from fsmt.analysis.graph.parser import (
    DECODE,
    GraphParser,
    LinearModel,
    Parser,
    RightBranchingParser,
)
from fsmt.analysis.graph.templates import Templates
from fsmt.errors import FsmtError
from fsmt.files.limits import max_unpacked_size
from fsmt.files.versioned import check_header, header, reporting_damage

_FORMAT = "graph analyser"
_VERSION = 1
_MANIFEST, _TAGGER, _RULES = "manifest.json", "tagger.udpipe", "tokeniser.toml"
# Hashed weights are mostly zero, so they pack far better than other data.
_MAX_WEIGHT_BYTES = 1 << 30


@dataclass(frozen=True)
class StoredAnalyser:
    """`tagger` is a UDPipe model and `rules` a tokeniser.toml, each as its file holds it."""

    parser: Parser
    tagger: bytes
    rules: bytes | None = None


def write_analyser(analyser: StoredAnalyser, file: BinaryIO) -> None:
    parser = analyser.parser
    manifest = header(_FORMAT, _VERSION) | {"parser": "right-branching"}
    members = {_TAGGER: analyser.tagger}
    if analyser.rules is not None:
        members[_RULES] = analyser.rules
    if isinstance(parser, GraphParser):
        manifest |= {"parser": "graph", "decoder": parser.decoder, "labels": list(parser.labels)}
        for name, model in (("attacher", parser.attacher), ("labeller", parser.labeller)):
            manifest[name] = {"bits": model.bits, "templates": model.templates.texts}
            members[f"{name}.weights"] = model.codes
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in {_MANIFEST: json.dumps(manifest, indent=1).encode(), **members}.items():
            # A bare ZipInfo has a fixed date, so equal models give equal files.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def read_analyser(path: Path) -> StoredAnalyser:
    try:
        with reporting_damage("analyser", path), zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > max_unpacked_size(path.stat().st_size) + _MAX_WEIGHT_BYTES:
                raise ValueError("it unpacks to more than any analyser would")
            names = archive.namelist()
            manifest = json.loads(archive.read(_MANIFEST)) if _MANIFEST in names else None
            check_header(manifest, _FORMAT, _VERSION, path)
            rules = archive.read(_RULES) if _RULES in names else None
            return StoredAnalyser(_read_parser(archive, manifest), archive.read(_TAGGER), rules)
    except (zipfile.BadZipFile, lzma.LZMAError, EOFError, RuntimeError):
        raise FsmtError("this analyser is damaged; copy or train it again", path) from None


def _read_parser(archive: zipfile.ZipFile, manifest: Any) -> Parser:
    if manifest["parser"] == "right-branching":
        return RightBranchingParser()
    labels = manifest["labels"]
    if manifest["decoder"] not in DECODE or len(labels) < 2:
        raise ValueError(manifest)

    def model(name: str, padding: int) -> LinearModel:
        bits, codes = manifest[name]["bits"], archive.read(f"{name}.weights")
        if not 0 < bits < 31 or len(codes) != (1 << bits) + padding:
            raise ValueError(name)
        return LinearModel(Templates(manifest[name]["templates"]), bits, codes)

    attacher, labeller = model("attacher", 0), model("labeller", len(labels))
    return GraphParser(manifest["decoder"], attacher, labeller, labels)
