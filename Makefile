# Every target makes the environment it needs. All it takes is Python 3.11 or later, and npm for the site.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)
INSTALL_FILES := settings.ini setup.py pyproject.toml

# $(call install,FOLDER,EXTRAS). uv is several times faster than pip, but it does not read pip's settings.
define install
	test -x $(1)/bin/uv || { $(PYTHON) -m venv $(1) && $(1)/bin/python -m pip install --quiet uv; }
	$(1)/bin/uv pip install --quiet --python $(1)/bin/python --editable ".[$(2)]" \
		|| $(1)/bin/python -m pip install --quiet --editable ".[$(2)]"
	touch $@
endef

.PHONY: help demo test test-slow test-browser test-install export drift lint docs paper bench-accuracy bench-speed

help:  ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-16s%s\n", $$1, $$2}' Makefile

demo: .venv-demo/installed  ## Denoise the oaks table, print a summary and save demo.png
	.venv-demo/bin/python scripts/demo.py demo.png

test: $(VENV)/has-test  ## Run every notebook, without the slow cells
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist worksteal -rs

test-slow: $(VENV)/has-bench  ## Run every notebook, with the slow cells
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist worksteal -rs --slow

test-browser: docs  ## Test the site, the report and the widgets in Chromium
	$(BIN)/pytest scripts/browser_tests

test-install: $(VENV)/has-lint  ## Install a wheel and the git URL outside the checkout, and run them
	bash scripts/check_install.sh

export: $(VENV)/has-test  ## Write the package and README.md from the notebooks
	$(BIN)/python scripts/export.py

drift: $(VENV)/has-test  ## Fail if the package or README.md differs from the notebooks
	$(BIN)/python scripts/export.py --check

lint: $(VENV)/has-lint  ## Run ruff, mypy and import-linter
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/has-docs scripts/site/node_modules/katex  ## Build the site in _site/ (STORED=1 skips running the notebooks)
	$(BIN)/python scripts/build_site.py $(if $(STORED),--stored)

paper: $(VENV)/has-test  ## Run the paper's experiments at full size and store their outputs
	$(BIN)/python scripts/run_notebooks.py --slow nbs/paper

bench-accuracy: $(VENV)/has-bench  ## Compare accuracy with other methods (options go in ARGS)
	$(BIN)/python scripts/bench_accuracy.py $(ARGS)

bench-speed: $(VENV)/has-bench  ## Measure time and memory (options go in ARGS)
	$(BIN)/python scripts/bench_speed.py $(ARGS)

# The demo has an environment of its own, which shows that it needs no development tool.
.venv-demo/installed: $(INSTALL_FILES)
	$(call install,.venv-demo,plot)

comma := ,
$(VENV)/has-%: $(INSTALL_FILES)
	$(call install,$(VENV),all$(comma)test$(comma)$*)

scripts/site/node_modules/katex: scripts/site/package.json
	npm install --prefix scripts/site --no-package-lock --no-audit --no-fund
	touch $@
