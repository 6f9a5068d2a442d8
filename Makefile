# Every target installs what it needs into .venv, and rebuilds what has changed.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet

C_SOURCES := $(shell find csrc -name '*.c')
C_FILES := $(shell find csrc tests examples -name '*.[ch]')
NATIVE := $(shell find csrc setpart -name '*.[ch]' -o -name '*.pyx' -o -name '*.px[di]')
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wvla -Werror

.PHONY: build tools demo test fuzz fuzz-parsers lint format clean

build: .venv/built

# All that the checks need. One at a time, as two pips must not write to one environment.
tools:
	@$(MAKE) --no-print-directory --jobs=1 .venv/built \
		$(addprefix .venv/extra-,test fuzz lint release cross)

demo: .venv/built
	$(BIN)/python examples/demo.py

test: .venv/built .venv/extra-test
	$(BIN)/python -m pytest $(ARGS)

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
