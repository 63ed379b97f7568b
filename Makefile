# Each target sets up what it needs in .venv. Only Python 3.11+ and make are assumed.
PYTHON ?= python3
BIN := .venv/bin
# The tests start oske hundreds of times, and without cached bytecode each start compiles it anew.
unexport PYTHONDONTWRITEBYTECODE
SEEDS ?= 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20

.PHONY: prove verify audit fuzz report test test-slow test-environments test-browser lint \
	crosscheck stability mutate reference bench clean
.PRECIOUS: .venv/has-%

prove audit fuzz: .venv/has-base
	$(BIN)/oske $@

# Certificates that still hold are kept, so a second run is quick.
verify: .venv/has-base
	$(BIN)/oske prove --certificates .venv/certificates
	$(BIN)/oske verify .venv/certificates

report: .venv/has-plot
	$(BIN)/oske report

test: .venv/has-test
	$(BIN)/pytest -n 2

test-slow: .venv/has-test
	$(BIN)/pytest -n 2 -m slow

# Needs micromamba on the PATH, which fetches the newest Python.
test-environments: .venv/has-test
	$(BIN)/pytest -n 2 --dist loadgroup -m environment

# Needs Chromium on the PATH.
test-browser: .venv/has-browser
	$(BIN)/pytest -m browser

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

crosscheck: .venv/has-cvc5
	$(BIN)/oske prove --solver both

stability: .venv/has-base
	@for seed in $(SEEDS); do \
		printf 'seed %s: ' $$seed; \
		$(BIN)/oske prove --seed $$seed > .venv/stability.log 2>&1 || { cat .venv/stability.log; exit 1; }; \
		tail -n 1 .venv/stability.log; \
	done

# make mutate ARGS="--sample 20 --seed 1" runs a sample.
mutate: .venv/has-mutate
	$(BIN)/python -m mutation $(ARGS)

reference: .venv/has-base
	$(BIN)/python docs/python_reference.py

# make bench ARGS=prove runs one benchmark.
bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf .venv .hypothesis .mypy_cache .pytest_cache .ruff_cache .import_linter_cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("oske needs Python 3.11 or newer: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt \
		--editable ".$(if $(filter base,$*),,[$*])"
	@touch $@
