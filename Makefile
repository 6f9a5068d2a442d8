# Every target installs what it needs into .venv, and rebuilds what has changed.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet

C_SOURCES := $(shell find csrc -name '*.c')
C_FILES := $(shell find csrc tests examples -name '*.[ch]')
NATIVE := $(shell find csrc setpart -name '*.[ch]' -o -name '*.pyx' -o -name '*.px[di]')
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wvla -Werror

.PHONY: build tools demo test test-pulp4 fuzz fuzz-parsers lint format clean

build: .venv/built

# All that the checks need. One at a time, as two pips must not write to one environment.
tools:
	@$(MAKE) --no-print-directory --jobs=1 .venv/built .venv/pulp4/ready \
		$(addprefix .venv/extra-,test fuzz lint release cross)

demo: .venv/built
	$(BIN)/python examples/demo.py

test: .venv/built .venv/extra-test
	$(BIN)/python -m pytest $(ARGS)

# PuLP 4 needs a later Python than setpart does. The modules have the stable ABI, so one build serves.
test-pulp4: .venv/built .venv/pulp4/ready
	.venv/pulp4/bin/python -m pytest -p no:cacheprovider tests/adapters/test_pulp.py $(ARGS)

fuzz: .venv/built .venv/extra-fuzz
	$(BIN)/python tests/fuzz.py $(RUNS)

# Needs Clang, as GCC cannot give libFuzzer its coverage.
fuzz-parsers: .venv/built .venv/extra-fuzz
	$(BIN)/python tests/fuzz_parsers.py $(DURATION)

lint: .venv/extra-test .venv/extra-lint $(C_SOURCES:%.c=build/warnings/%.o)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)

format: .venv/extra-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(C_FILES)

clean:
	rm -rf .venv build dist *.egg-info
	find setpart -name '*.so' -delete

include tools/c_tests.mk tools/platforms.mk

.venv/created:
	$(PYTHON) -m venv .venv
	$(PIP) install 'setuptools>=77' 'Cython>=3.1'
	touch $@

.venv/built: .venv/created setup.py $(NATIVE)
	$(PIP) install --no-build-isolation --editable .
	touch $@

.venv/pulp4/ready: tools/newer_python.py .venv/created
	python=$$($(BIN)/python tools/newer_python.py .venv/newer) && "$$python" -m venv .venv/pulp4
	.venv/pulp4/bin/pip --disable-pip-version-check --quiet install --no-compile \
		'pulp>=4' highspy numpy pytest scipy
	touch $@

.PRECIOUS: .venv/extra-%

# The extras are read from pyproject.toml, since asking pip for `.[test]` would compile again.
.venv/extra-%: pyproject.toml tools/requirements.py .venv/created
	$(BIN)/python tools/requirements.py $* > $@.txt
	$(PIP) install --no-compile --requirement $@.txt
	touch $@

# Optimised, because some warnings come only from the optimiser's analysis.
build/warnings/%.o: %.c $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	$(CC) -std=c11 -O2 $(WARNINGS) -Icsrc/include -Icsrc -c $< -o $@
