# Checks of the wheel, of the workflows, and of the core on platforms other than this one.

.PHONY: test-wheel lint-workflows cross

# ARGS may name Pythons to test on, and --all runs the whole suite on each.
test-wheel: .venv/extra-release
	$(BIN)/python tools/check_wheel.py $(ARGS)

lint-workflows: .venv/extra-release
	$(BIN)/python tools/check_cibuildwheel.py
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/zizmor --offline --quiet .github

CROSS_TARGETS := x86_64-windows-gnu x86_64-macos aarch64-macos x86_64-linux-musl aarch64-linux-musl
CROSS_CC := $(BIN)/python -m ziglang cc -std=c11 -ffp-contract=off -g0 -fno-sanitize=undefined \
	$(WARNINGS) -Icsrc/include -Icsrc
C_HEADERS := $(filter %.h,$(C_FILES))

# Linking a program shows that each system has every function that the core calls.
cross: $(CROSS_TARGETS:%=build/cross/%/shifts.exe)

build/cross/%/shifts.exe: examples/c_program/shifts.c $(C_SOURCES) $(C_HEADERS) .venv/extra-cross
	@mkdir -p $(@D)
	@echo "Compiling and linking for $*"
	@$(CROSS_CC) -target $* -O0 $(filter %.c,$^) -o $@
