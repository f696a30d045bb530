"""An analyser's file: a zip archive of a manifest, a tagger and the parser's weights."""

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
    NetworkTrees,
    Parser,
    RightBranchingParser,
)
from fsmt.analysis.graph.templates import Templates
from fsmt.analysis.neural.model import NetworkModel
from fsmt.analysis.neural.storage import network_members, read_network
from fsmt.errors import ModelError
from fsmt.files.limits import max_unpacked_size
from fsmt.files.versioned import check_header, header, reporting_damage

_FORMAT = "graph analyser"
_VERSION = 2  # Version 1 has no network. It is still written where it will do.
_MANIFEST, _TAGGER, _RULES = "manifest.json", "tagger.udpipe", "tokeniser.toml"
# Hashed weights are mostly zero, so they pack far better than other data.
_MAX_WEIGHT_BYTES = 1 << 30


@dataclass(frozen=True)
class StoredAnalyser:
    """`tagger` is a network or the bytes of a UDPipe model; `rules` those of a tokeniser.toml."""

    parser: Parser
    tagger: bytes | NetworkModel
    rules: bytes | None = None


def write_analyser(analyser: StoredAnalyser, file: BinaryIO) -> None:
    parser = analyser.parser
    if isinstance(analyser.tagger, bytes):
        manifest, members = header(_FORMAT, 1), {_TAGGER: analyser.tagger}
    else:
        manifest = header(_FORMAT, _VERSION) | {"tagger": "network"}
        members = network_members(analyser.tagger)
    manifest["parser"] = "network" if isinstance(parser, NetworkTrees) else "right-branching"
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
            tagger = read_network(archive.read) if _has_network(manifest) else archive.read(_TAGGER)
            return StoredAnalyser(_read_parser(archive, manifest), tagger, rules)
    except (zipfile.BadZipFile, lzma.LZMAError, EOFError, RuntimeError):
        raise ModelError("this analyser is damaged; copy or train it again", path) from None


def _has_network(manifest: Any) -> bool:
    return bool(manifest["version"] > 1 and manifest["tagger"] == "network")


def _read_parser(archive: zipfile.ZipFile, manifest: Any) -> Parser:
    if manifest["parser"] == "network" and _has_network(manifest):
        return NetworkTrees()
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
