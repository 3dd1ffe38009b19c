PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PLOTLY := node_modules/plotly.js-cartesian-dist-min
BUNDLE := plotly-cartesian.min.js
VENDOR := ocpdash/static/vendor

PYTEST := $(BIN)/pytest -n 2 --dist loadfile
NO_BROWSER := tests/unit tests/statistical tests/integration
# The tests start many processes, and each would translate every module that it imports anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test-quick test test-long test-browser test-install kernels Lattice Liquid lint bench demo lock plotly

run:
	$(PYTHON) start.py $(ARGS)

test-quick: kernels
	$(PYTEST) -m "not long" tests/unit $(ARGS)

test: kernels
	$(PYTEST) -m "not long" $(NO_BROWSER) tests/browser/test_every_page.py $(ARGS)

test-long: kernels
	$(PYTEST) -m long $(NO_BROWSER) $(ARGS)

test-browser: kernels
	$(PYTEST) tests/browser $(ARGS)

test-install: .venv/.dev
	$(BIN)/pytest -m install tests/browser/test_install.py

# Each test process would else compile both samplers for itself.
kernels: .venv/.dev
	@$(MAKE) --no-print-directory -j2 Lattice Liquid

Lattice Liquid:
	$(BIN)/python -c "import ocpcore; ocpcore.$@.compile()"

lint: .venv/.dev node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	npx biome ci --error-on-warnings
	npx tsc
	gzip -dc $(VENDOR)/$(BUNDLE).gz | cmp - $(PLOTLY)/$(BUNDLE)

bench: .venv/.dev
	-$(PIP) faunus==3.0.0b3
	$(BIN)/python -m benchmarks $(ARGS)

demo: .venv/.dev
	$(BIN)/python -m docs.demo

plotly: node_modules
	gzip -9nc $(PLOTLY)/$(BUNDLE) > $(VENDOR)/$(BUNDLE).gz
	cp $(PLOTLY)/LICENSE $(VENDOR)/plotly-LICENSE.txt

lock: .venv/.dev
	$(PIP) uv
	$(BIN)/uv pip compile $(LOCK) -o requirements.txt
	$(BIN)/uv pip compile $(LOCK) -c requirements.txt --extra cluster -o requirements-cluster.txt
	$(BIN)/uv pip compile $(LOCK) -c requirements-cluster.txt --extra dev -o requirements-dev.txt
LOCK := pyproject.toml --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock"

# Translating every module of every package takes as long as installing them, and few are ever imported.
.venv/.run: pyproject.toml requirements.txt
	PIP_COMPILE=0 $(PYTHON) start.py --install-only

node_modules: package-lock.json
	npm ci --silent
	touch $@

.venv/.dev: .venv/.run requirements-dev.txt
	$(PIP) --no-compile -r requirements-dev.txt
	touch $@
