PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST ?= build/lowest

.PHONY: install demo test test-lowest formal lint

install: $(VENV)/.installed

demo: $(VENV)/.installed
	$(BIN)/dcmcf verify --brief section-3 proposition-5.1
	mkdir -p build
	$(BIN)/dcmcf solve sndlib:polska --time-limit 30 --gap 2% -o build/polska.json
	$(BIN)/dcmcf check build/polska.json

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n 2

# The tests again, with the lowest version of each dependency that pyproject.toml allows.
test-lowest: $(LOWEST)/.installed
	$(LOWEST)/bin/pytest -q -n 2

formal: $(VENV)/.installed-dev
	$(MAKE) -j 2 -C formal
	$(BIN)/pytest -q -n 2 tests/formal

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.installed

$(LOWEST)/.installed: pyproject.toml
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet uv
	$(LOWEST)/bin/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --editable ".[dev]"
	touch $@
