# Each target sets up what it needs. Needs Python 3.11 or later, and for `lint` Node.js 18 or later.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: demo example test laws lint bench

demo: $(READY)
	$(BIN)/radhaz-geo map sites/teleport.toml
	@echo "Open outputs/teleport/map.html in a browser."

example: $(READY)
	$(BIN)/radhaz-geo map sites/example.toml --also png --basemap none
	$(BIN)/radhaz-geo exhibit sites/example.toml

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

laws: $(READY)
	PYTHONPATH=tests/support $(BIN)/python -m laws $(OPTIONS)

lint: $(READY) node_modules/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	node_modules/.bin/eslint --max-warnings 0 src

bench: $(READY)
	$(BIN)/python benchmarks/run.py $(ONLY)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev]"
	@touch $@

node_modules/.ready: package.json
	npm install --no-package-lock --no-audit --no-fund --silent
	@touch $@
