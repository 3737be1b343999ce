# Each target sets up .venv by itself. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
LOWEST := $(subst .venv,.venv-lowest,$(BIN))
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run explore reports test test-lowest lint benchmarks calibrate keys docs

run: .venv/installed
	@$(BIN)/kpension run

explore: .venv/installed-explore
	@$(BIN)/kpension explore

reports: .venv/installed
	$(foreach file,$(wildcard reports/*.toml),$(BIN)/kpension report $(file) &&) true

test: .venv/installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2

# The lowest versions that pyproject.toml declares, in an environment of their own. Use Python 3.11.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(LOWEST)/python .ci/lowest.py > .venv-lowest/constraints.txt
	$(LOWEST)/python -m pip install --quiet -c .venv-lowest/constraints.txt -e ".[test]"
	OPENBLAS_NUM_THREADS=1 $(LOWEST)/python -m pytest -n 2

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports

benchmarks: .venv/installed-dev
	$(BIN)/python benchmarks/fits.py
	$(BIN)/python benchmarks/dynamic.py
	$(BIN)/python benchmarks/people.py
	$(BIN)/python benchmarks/whole_lives.py
	$(BIN)/python benchmarks/valuation.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/sweep.py
	$(BIN)/python benchmarks/bootstrap.py
	$(BIN)/python benchmarks/mortality.py
	$(BIN)/python benchmarks/mortality_intervals.py
	$(BIN)/python benchmarks/fund.py
	$(BIN)/python benchmarks/explorer.py
	$(BIN)/python benchmarks/scale.py

keys: .venv/installed
	$(BIN)/python -m kpension.report.key_table docs

# Any warning, such as a broken link, is an error. -E reads every page again, so that none is missed.
docs: .venv/installed-docs
	$(BIN)/python -m sphinx -q -E -W --keep-going -c docs/site -d build/manual . output/manual
	@echo Open output/manual/index.html

calibrate: .venv/installed
	$(BIN)/python -m kpension.panel.synthetic.calibration
	$(BIN)/python -m kpension.studies.calibration
	$(BIN)/python -m kpension.studies.korea.calibration
	$(BIN)/python -m kpension.studies.korea.disability
	$(BIN)/python -m kpension.studies.dynamic_pattern
	$(BIN)/python -m kpension.report.people_manual docs

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	@touch $@

.venv/installed-explore: .venv/installed
	$(INSTALL) -e ".[explore]"
	@touch $@

.venv/installed-docs: .venv/installed
	$(INSTALL) -e ".[docs]"
	@touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) -e ".[dev]"
	@touch $@ .venv/installed-docs
