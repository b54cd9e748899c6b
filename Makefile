PYTHON ?= python3
# Tests mostly wait for servers, so more workers than cores is faster.
JOBS ?= 3
BIN := .venv/bin

.PHONY: demo test lint schemas chaos bench install

demo: .venv/.runtime  ## Simulated traffic on the embedded log: no Java, no Docker
	$(BIN)/gateway demo $(ARGS)

test: .venv/.dev  ## Every test; those that lack Java, Chromium or a server say so and skip
	@$(BIN)/python -m compileall -q gateway  # many tests start the command
	$(BIN)/pytest --numprocesses=$(JOBS) --dist=loadfile $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

schemas: .venv/.runtime  ## Write schemas/ from the event models
	$(BIN)/gateway schemas generate

chaos: .venv/.dev  ## The fault harness: see docs/guarantees.md
	$(BIN)/python -m tests.chaos $(ARGS)

bench: .venv/.bench  ## The benchmarks: see docs/performance.md
	$(BIN)/python -m benchmarks $(ARGS)

install: .venv/.runtime

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	@touch $@ .venv/.runtime
