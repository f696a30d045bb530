"""The two build steps that pyproject.toml cannot declare: compiling, and packing the data.

FSMT_COMPILE names what to compile: "kernels" (Cython), "modules" (mypyc), both by default, or
"nothing". The Makefile uses it to run the two compilers side by side.
"""

import os
import shutil
import sys
import tomllib
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

DATA_FOLDERS = ("grammars", "lm")
TYPE_CACHE = "build/mypy"
# Fused multiply-adds would make scores, and so translations, depend on the processor.
EXACT_ARITHMETIC = "-ffp-contract=off"
# These small packages share one library. Every other package has its own, so that the libraries
# compile in parallel and a change recompiles only the library that holds it.
BASE_PACKAGES = ("alignment", "learning", "ngram", "search", "structures", "text")
# pip runs this file three times, and the first two only ask what the package is.
DESCRIBING_COMMANDS = {"dist_info", "egg_info", "sdist"}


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


class BuildInParallel(build_ext):
    """Compiles on every core, the largest extensions first."""

    def build_extensions(self):
        self.parallel = self.parallel or True
        self.extensions.sort(key=lambda each: -sum(map(os.path.getsize, each.sources)))
        super().build_extensions()


class CompiledDistribution(Distribution):
    """Belongs to one platform, even in a run that lists no extensions."""

    def has_ext_modules(self):
        return True


def module_name(source):
    return ".".join(source.with_suffix("").parts)


def cython_extensions():
    from Cython.Build import cythonize

    flags = ["-g0", EXACT_ARITHMETIC]
    kernels = [
        Extension(module_name(source), [str(source)], extra_compile_args=["-O3", *flags])
        for source in sorted(Path("fsmt").rglob("*.pyx"))
    ]
    # Cython's support for memory views is most of each kernel's C, so they share one copy.
    support = Extension("fsmt.compiled_views", [], extra_compile_args=["-O1", *flags])
    return cythonize(
        [*kernels, support],
        build_dir="build/cython",
        language_level=3,
        shared_utility_qualified_name=support.name,
    )


def mypyc_extensions():
    from mypyc.build import mypycify

    sources = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["tool"]["fsmt"]["compiled"]
    libraries = {}
    for source in sources:
        package = Path(source).parts[1].removesuffix(".py")
        name = "base" if package in BASE_PACKAGES else package
        libraries.setdefault(f"fsmt.compiled_{name}", []).append(source)
    remove_unlisted(sources, libraries)
    # Reading no other library's types makes the build quick, and the same in every environment.
    # `make lint` checks types in full.
    leniency = [
        "--no-site-packages",
        "--follow-imports=silent",
        "--ignore-missing-imports",
        "--no-warn-return-any",
        "--no-warn-unused-ignores",
    ]
    # mypyc can crash on what an earlier run cached. Unchanged C is still not compiled again.
    shutil.rmtree(TYPE_CACHE, ignore_errors=True)
    extensions = mypycify(
        [*leniency, f"--cache-dir={TYPE_CACHE}", *sources],
        # This C mostly calls the interpreter, which higher levels cannot make faster.
        opt_level=os.environ.get("MYPYC_OPT_LEVEL", "1"),
        debug_level="0",
        separate=[(members, name) for name, members in libraries.items()],
        target_dir="build/mypyc",
    )
    for extension in extensions:
        extension.extra_compile_args = [*extension.extra_compile_args, EXACT_ARITHMETIC]
    return extensions


def remove_unlisted(sources, libraries):
    """Delete what an earlier build left of a module that is no longer to be compiled.

    Python would go on preferring it to the source.
    """
    for built in Path("fsmt").rglob("*.so"):
        source = built.with_name(built.name.partition(".")[0] + ".py")
        name = module_name(source)
        is_old_library = name.endswith("__mypyc") and name.removesuffix("__mypyc") not in libraries
        if is_old_library or (source.exists() and source.as_posix() not in sources):
            built.unlink()


def extensions():
    if DESCRIBING_COMMANDS.intersection(sys.argv):
        return []
    makers = {"kernels": cython_extensions, "modules": mypyc_extensions, "nothing": list}
    parts = os.environ.get("FSMT_COMPILE", "kernels modules").split()
    return [extension for part in parts for extension in makers[part]()]


setup(
    ext_modules=extensions(),
    distclass=CompiledDistribution,
    cmdclass={"build_ext": BuildInParallel, "build_py": BuildWithData},
)
