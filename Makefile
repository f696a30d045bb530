PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

MYPYC_SOURCES := $(shell $(PYTHON) -c 'import tomllib; \
	print(*tomllib.load(open("pyproject.toml", "rb"))["tool"]["fsmt"]["compiled"])' 2>/dev/null)
CYTHON_SOURCES := $(shell find fsmt -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test lint install clean

demo: install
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

install: $(INSTALLED)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo 'fsmt needs Python 3.11 or newer: install it, or run make PYTHON=python3.11' >&2; \
		exit 1; }
	$(PYTHON) -m venv --clear $(VENV)

# Python prefers a compiled module to its source, so stale ones are removed first.
$(INSTALLED): pyproject.toml setup.py $(MYPYC_SOURCES) $(CYTHON_SOURCES) | $(BIN)/pip
	@echo '#include <Python.h>' | $(CC) -E -x c - >/dev/null \
		-I"$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')" || { \
		echo 'fsmt needs a C compiler and the Python headers.' >&2; \
		echo 'On Debian or Ubuntu: apt install build-essential python3-dev' >&2; \
		exit 1; }
	rm -f $@
	find fsmt -name '*.so' -delete
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

clean:
	rm -rf $(VENV) build dist fsmt.egg-info
	find fsmt -name '*.so' -delete
