#!/bin/sh
# Checks the committed state as users get it: installs a wheel (built from the sdist) and a local
# git URL, each into a new environment, and serves and translates outside the checkout.
# Usage: [PYTHON=python3.11] tools/install/check_install.sh
set -eu

checkout=$(cd "$(dirname "$0")/../.." && pwd)
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
unset PYTHONPATH
cd "$scratch"

install_into() {
    "$python" -m venv "$1"
    "$1/bin/pip" install --quiet --disable-pip-version-check "$2"
}

check_compiled() {
    "$1/bin/python" - <<'PYTHON'
import importlib
import sys
import tomllib
from pathlib import Path

clone = Path("clone")
sources = [path.relative_to(clone) for path in clone.glob("fsmt/**/*.pyx")]
project = tomllib.loads((clone / "pyproject.toml").read_text("utf-8"))
sources += map(Path, project["tool"]["fsmt"]["compiled"])
if not sources:
    sys.exit("no module is set to be compiled")
for source in sources:
    loaded = Path(importlib.import_module(".".join(source.with_suffix("").parts)).__file__)
    if loaded.suffix != ".so" or not loaded.resolve().is_relative_to(Path(sys.prefix).resolve()):
        sys.exit(f"{source} is not in use as an installed, compiled module: {loaded}")
print(f"{len(sources)} compiled modules in use")
PYTHON
}

check_served() {
    "$1/bin/python" - <<'PYTHON'
import sys
from importlib import metadata
from importlib.resources import files
from urllib.request import urlopen

sys.path.append("clone/tools")
from serving import serving

if not files("fsmt").joinpath("py.typed").is_file():
    sys.exit("py.typed is not installed")
packed = {path.name for path in metadata.files("fsmt")}
if not {"LICENSE", "NOTICE"} <= packed:
    sys.exit("LICENSE and NOTICE are not installed")
with serving() as server:
    for path in ("/", "/page.css", "/page.js", "/languages"):
        print(path, len(urlopen(server.url + path).read()), "bytes")
PYTHON
}

check() {
    echo "== $1"
    install_into "$1" "$2"
    check_compiled "$1"
    check_served "$1"
    translation=$(echo 'Das Haus ist klein.' | "$1/bin/fsmt" translate)
    echo "$translation"
    case $translation in
        *house*) ;;
        *) echo "$1: expected a sentence about a house" >&2; exit 1 ;;
    esac
}

git clone --quiet "$checkout" clone
install_into builder build
builder/bin/python -m build --outdir dist clone >build.log 2>&1 || { cat build.log >&2; exit 1; }
check from-wheel "$(echo dist/fsmt-*.whl)[web]"
# Older versions of pip refuse a named requirement whose URL has no host.
check from-git "fsmt[web] @ git+file://localhost$checkout"
