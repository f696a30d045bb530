PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# Python byte-compiles what it imports, which is a small part of what pip would.
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --no-compile
COMPILE := $(BIN)/python setup.py --quiet build_ext --inplace

# Prints a list from pyproject.toml, which is `t` in the expression, one item a line.
listed = $(PYTHON) -c 'import tomllib; t = tomllib.load(open("pyproject.toml", "rb")); \
	print(*$(1), sep="\n")'
MYPYC_SOURCES := $(shell $(call listed,t["tool"]["fsmt"]["compiled"]) 2>/dev/null)
CYTHON_SOURCES := $(shell find fsmt -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test lint install compile clean

demo: compile
	@printf '%s\n' \
		'Das Haus ist klein.' \
		'Meine Schwester hat gestern ein neues Fahrrad gekauft.' \
		'Wir wissen nicht, wann der Zug ankommt.' \
		'Kannst du mir morgen im Garten helfen?' \
		| $(BIN)/fsmt translate

test: install
	$(BIN)/pytest

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# fsmt with its extras and the development tools.
install: $(VENV)/.development

# fsmt and only the libraries that it requires.
compile: $(VENV)/.libraries
	@$(MAKE) --no-print-directory --silent -j3 $(VENV)/.modules $(VENV)/.kernels $(VENV)/.command
	@$(MAKE) --no-print-directory --silent $(VENV)/.bytecode

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo 'fsmt needs Python 3.11 or newer: install it, or run make PYTHON=python3.11' >&2; \
		exit 1; }
	$(PYTHON) -m venv --clear $(VENV)

$(VENV)/.libraries: pyproject.toml | $(BIN)/pip
	@echo '#include <Python.h>' | $(CC) -E -x c - >/dev/null \
		-I"$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')" || { \
		echo 'fsmt needs a C compiler and the Python headers.' >&2; \
		echo 'On Debian or Ubuntu: apt install build-essential python3-dev' >&2; \
		exit 1; }
	@$(call listed,t["build-system"]["requires"] + t["project"]["dependencies"]) > $@.txt
	$(PIP) --requirement $@.txt
	@touch $@

$(VENV)/.development: pyproject.toml | compile
	@$(call listed,t["project"]["optional-dependencies"]["dev"]) > $@.txt
	$(PIP) --requirement $@.txt
	@touch $@

$(VENV)/.command: $(VENV)/.libraries fsmt/version.py
	FSMT_COMPILE=nothing $(PIP) --no-build-isolation --no-deps --editable .
	touch $@

$(VENV)/.kernels: $(VENV)/.libraries setup.py $(CYTHON_SOURCES)
	echo 'Compiling the Cython kernels'
	FSMT_COMPILE=kernels $(COMPILE) > /dev/null
	touch $@

$(VENV)/.modules: $(VENV)/.libraries setup.py $(MYPYC_SOURCES)
	echo 'Compiling the hot modules with mypyc'
	FSMT_COMPILE=modules $(COMPILE)
	touch $@

# Where PYTHONDONTWRITEBYTECODE is set, every start would otherwise compile all that it imports.
$(VENV)/.bytecode: $(VENV)/.libraries $(shell find fsmt -name '*.py')
	$(BIN)/python -m compileall -q fsmt
	echo 'Am 3. Mai kostet es 2,50 Euro.' | PYTHONDONTWRITEBYTECODE= $(BIN)/fsmt translate > /dev/null
	touch $@

clean:
	rm -rf $(VENV) build dist fsmt.egg-info
	find fsmt -name '*.so' -delete
