"""The two build steps that pyproject.toml cannot declare: compiling, and packing the data."""

import os
import shutil
import tomllib
from pathlib import Path

from Cython.Build import cythonize
from mypyc.build import mypycify
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

DATA_FOLDERS = ("grammars", "lm")
# Fused multiply-adds would make scores, and so translations, depend on the processor.
EXACT_ARITHMETIC = "-ffp-contract=off"


class BuildWithData(build_py):
    """Copies the data into the package; an editable install reads it from the checkout."""

    def run(self):
        super().run()
        if self.editable_mode:
            return
        for name in DATA_FOLDERS:
            destination = Path(self.build_lib, "fsmt", name)
            shutil.rmtree(destination, ignore_errors=True)
            shutil.copytree(name, destination, ignore=shutil.ignore_patterns(".*"))


def cython_extensions():
    extensions = [
        Extension(
            ".".join(source.with_suffix("").parts),
            [str(source)],
            extra_compile_args=["-O3", "-g0", EXACT_ARITHMETIC],
        )
        for source in sorted(Path("fsmt").rglob("*.pyx"))
    ]
    return cythonize(extensions, build_dir="build/cython", language_level=3)


def mypyc_extensions():
    sources = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["tool"]["fsmt"]["compiled"]
    if not sources:
        return []
    # The build environment lacks the run-time libraries; `make lint` checks types in full.
    leniency = [
        "--follow-imports=silent",
        "--ignore-missing-imports",
        "--no-warn-return-any",
        "--no-warn-unused-ignores",
    ]
    extensions = mypycify(
        [*leniency, "--cache-dir=build/mypy", *sources],
        opt_level=os.environ.get("MYPYC_OPT_LEVEL", "3"),
        debug_level="0",
        group_name="fsmt.compiled",
        target_dir="build/mypyc",
    )
    for extension in extensions:
        extension.extra_compile_args = [*extension.extra_compile_args, EXACT_ARITHMETIC]
    return extensions


setup(ext_modules=cython_extensions() + mypyc_extensions(), cmdclass={"build_py": BuildWithData})
