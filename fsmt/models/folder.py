"""Opening and writing models: a manifest and the files it lists."""

import os
import shutil
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from fsmt import resources
from fsmt.errors import FsmtError, ModelError, OutputError
from fsmt.files.checksums import file_digest
from fsmt.models.manifest import (
    MANIFEST_NAME,
    FileEntry,
    Manifest,
    TrainingData,
    read_manifest,
    write_manifest,
)
from fsmt.version import VERSION

DEFAULT_PAIR = "de-en"

_STAGING_NAME = ".fsmt-staging"


@dataclass(frozen=True)
class ModelFolder:
    """An opened model. `path` is what the user named; an archive's `folder` is its unpacking."""

    path: Path
    folder: Path
    manifest: Manifest
    _verified: set[str] = field(default_factory=set, repr=False, compare=False)

    @classmethod
    def open(cls, path: Path | None = None) -> Self:
        """Open a model's folder or archive; None is the shipped model of the default pair."""
        path = resources.GRAMMARS / DEFAULT_PAIR if path is None else Path(path)
        folder = _locate(path)
        try:
            return cls(path, folder, read_manifest(folder / MANIFEST_NAME))
        except FsmtError as error:
            raise error.at(path / MANIFEST_NAME, error.line) from None

    def has(self, role: str) -> bool:
        return role in self.manifest.files

    def file(self, role: str) -> Path:
        """The file that plays `role`, checked against the manifest on first use."""
        if not self.has(role):
            cause = f"the model lists no {role!r} file; train it again"
            raise ModelError(cause, self.path / MANIFEST_NAME)
        entry = self.manifest.files[role]
        path = (resources.DATA_ROOT if entry.shipped else self.folder) / entry.path
        if role not in self._verified:
            fault = self._fault(path, entry)
            if fault and entry.shipped:
                raise ModelError(f"{fault}; reinstall fsmt or train the model again", path)
            if fault:
                raise ModelError(f"{fault}; copy or train the model again", self.path / entry.path)
            self._verified.add(role)
        return path

    def with_weights(self, weights: Mapping[str, float]) -> Self:
        """The same model with other weights, in memory only."""
        return replace(self, manifest=replace(self.manifest, weights=dict(weights)))

    def save_weights(self, weights: Mapping[str, float]) -> Self:
        """Replace the stored weights atomically, and return the model that has them."""
        if self.folder != self.path:
            raise OutputError("weights cannot be saved into an archive; unpack it first", self.path)
        model = self.with_weights(weights)
        write_manifest(model.manifest, self.folder / MANIFEST_NAME)
        return model

    def _fault(self, path: Path, entry: FileEntry) -> str | None:
        if not os.path.isfile(path):
            return "missing from the model"
        if not entry.shipped and not _is_within(path, self.folder):
            return "a link that leads out of the model"
        if (size := path.stat().st_size) != entry.size:
            return f"damaged: {size} bytes where the manifest says {entry.size}"
        if file_digest(path) != entry.sha256:
            return "damaged: its checksum differs from the manifest's"
        return None


def check_writable(out: Path) -> None:
    """Refuse, before any work, a place where `write_model` would not put a model."""
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise OutputError("not a folder; choose another --out", nearest)
    if not os.access(nearest, os.R_OK | os.W_OK | os.X_OK):
        raise OutputError("no permission to write here; choose another --out", nearest)
    if (out / MANIFEST_NAME).exists():
        try:
            read_manifest(out / MANIFEST_NAME)
        except FsmtError:
            cause = "not the manifest of a model that this fsmt reads; choose another --out"
            raise OutputError(cause, out / MANIFEST_NAME) from None
    elif out.exists() and not (out / _STAGING_NAME).exists() and any(out.glob("[!.]*")):
        raise OutputError("the folder is not empty and is not a model; choose another --out", out)


def write_model(
    out: Path,
    *,
    engine: str,
    source: str,
    target: str,
    settings: Mapping[str, Any],
    weights: Mapping[str, float],
    files: Mapping[str, Path],
    training_data: Sequence[TrainingData] = (),
    shipped: Collection[str] = (),
) -> ModelFolder:
    """Copy `files` (role to path) into a model at `out`, replacing the model there.

    The roles in `shipped` are files of the package's own data, which are listed but not copied.

    A copy's name holds its checksum, so the new files can stand beside the old ones until one
    rename of the manifest switches models. Whenever the run dies, `out` holds a whole model if it
    did before, and files that the old manifest does not list are left alone.
    """
    check_writable(out)
    staging = out / _STAGING_NAME
    old_files = _own_files(out)
    try:
        staging.mkdir(parents=True, exist_ok=True)
        entries = {
            role: _shipped_entry(path) if role in shipped else _stage(role, path, staging)
            for role, path in sorted(files.items())
        }
        manifest = Manifest(
            engine,
            source,
            target,
            dict(settings),
            dict(weights),
            entries,
            list(training_data),
            VERSION,
        )
        write_manifest(manifest, staging / MANIFEST_NAME)
        for name in [*(e.path for e in entries.values() if not e.shipped), MANIFEST_NAME]:
            _move_durably(staging / name, out / name)
        for path in old_files - _own_files(out):
            path.unlink(missing_ok=True)
    except OSError as error:
        cause = f"the model cannot be written ({error.strerror or error}); choose another --out"
        raise OutputError(cause, out) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    return ModelFolder.open(out)


def _locate(path: Path) -> Path:
    if os.path.isfile(path):
        from fsmt.models.archive import unpack_model  # Spares a cold start its imports.

        return unpack_model(path)
    if not os.path.isdir(path):
        raise ModelError("no such model; name a folder made by `fsmt train`", path)
    if not os.path.isfile(path / MANIFEST_NAME):
        raise ModelError(f"no {MANIFEST_NAME} here; name a folder made by `fsmt train`", path)
    return path


def _is_within(path: Path, folder: Path) -> bool:
    return path.resolve().is_relative_to(folder.resolve())


def _own_files(folder: Path) -> set[Path]:
    """The files that the model in `folder`, if there is one, keeps there."""
    if not (folder / MANIFEST_NAME).exists():
        return set()
    entries = read_manifest(folder / MANIFEST_NAME).files.values()
    paths = (folder / entry.path for entry in entries if not entry.shipped)
    return {path for path in paths if path.is_file() and _is_within(path, folder)}


def _shipped_entry(path: Path) -> FileEntry:
    if not _is_within(path, resources.DATA_ROOT):
        raise ModelError("not shipped with fsmt, so a model must hold its own copy", path)
    digest = file_digest(path)
    relative = path.resolve().relative_to(resources.DATA_ROOT.resolve())
    return FileEntry(relative.as_posix(), path.stat().st_size, digest, shipped=True)


def _stage(role: str, path: Path, staging: Path) -> FileEntry:
    digest = file_digest(path)
    name = f"{role.replace('/', '-')}-{digest[:8]}{''.join(path.suffixes)}"
    shutil.copyfile(path, staging / name)
    return FileEntry(name, path.stat().st_size, digest)


def _move_durably(source: Path, destination: Path) -> None:
    with source.open("rb") as stream:
        os.fsync(stream.fileno())
    source.replace(destination)
