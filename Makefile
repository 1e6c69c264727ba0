# make run      serve the API, the page and a worker on SQLite (HOST and PORT choose the address)
# make test     run the tests (PYTEST_ARGS is passed on)
# make lint     check style, types and the direction of imports
# make install  build the environment, with the development tools
# make openapi  write openapi.json anew

VENV ?= .venv
HOST = 127.0.0.1
PORT = 8000
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

# The first interpreter that pyproject.toml admits; `make PYTHON=...` chooses another.
PYTHON ?= $(shell for python in python3 python3.15 python3.14 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 16))' 2>/dev/null && echo $$python && break; done)

.PHONY: run test lint install openapi

run: $(VENV)/.runtime
	@$(BIN)/lotstream migrate
	@$(BIN)/lotstream serve --host $(HOST) --port $(PORT)

test: install
	$(BIN)/python -m pytest $(PYTEST_ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(VENV)/.development

openapi: $(VENV)/.runtime
	$(BIN)/python -m tests.contract.document

# Debian's Python without python3-venv leaves an interpreter but no pip, so pip is the sign of a whole environment.
$(BIN)/pip:
	$(if $(PYTHON),,$(error lotstream needs Python 3.11 to 3.15, and found none. Name one: make PYTHON=/path/to/python))
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing lotstream into $(VENV) ..."
	@$(INSTALL) --editable .
	@touch $@

$(VENV)/.development: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing lotstream and its development tools into $(VENV) ..."
	@$(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.runtime
