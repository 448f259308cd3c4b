PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder

.PHONY: run test test-slow lint docs bench

run: .venv/runnable
	$(BIN)/sparewise run sample_data/fleet

test: .venv/installed
	$(PYTEST) -m "not slow"

test-slow: .venv/installed
	$(PYTEST) -m slow

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/installed
	$(BIN)/python docs/validation/build.py
	$(BIN)/python docs/data_dictionary.py
	$(BIN)/python docs/notice_codes.py

bench: .venv/installed
	$(SYNC) --group peers
	$(BIN)/python benchmarks/run.py $(ONLY)

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

# --inexact keeps uv itself, which the lock file does not list.
SYNC := $(BIN)/uv sync --locked --inexact --compile-bytecode --quiet

.venv/runnable: pyproject.toml uv.lock | $(BIN)/uv
	$(SYNC) --no-dev
	touch $@

.venv/installed: pyproject.toml uv.lock | $(BIN)/uv
	$(SYNC)
	touch $@
