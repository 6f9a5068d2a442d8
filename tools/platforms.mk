# Checks of the wheel, of the workflows, and of the core on platforms other than this one.

.PHONY: test-wheel lint-workflows cross cross-link test-emulated

# ARGS may name Pythons to test on, and --all runs the whole suite on each.
test-wheel: .venv/extra-release
	$(BIN)/python tools/check_wheel.py $(ARGS)

lint-workflows: .venv/extra-release
	$(BIN)/python tools/check_cibuildwheel.py
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/zizmor --offline --quiet .github

CROSS_TARGETS := x86_64-windows-gnu x86_64-macos aarch64-macos x86_64-linux-musl aarch64-linux-musl
CROSS_CC := .venv/zig cc -std=c11 -ffp-contract=off -g0 -fno-sanitize=undefined $(WARNINGS) \
	-Icsrc/include -Icsrc
C_HEADERS := $(filter %.h,$(C_FILES))

# The program itself, as starting Python for each file would take longer than compiling it.
.venv/zig: | .venv/extra-cross
	ln -sf "$$($(BIN)/python -c 'import ziglang; print(ziglang.__path__[0])')/zig" $@

cross: $(CROSS_TARGETS:%=build/cross/%/compiled)

build/cross/%/compiled: $(C_SOURCES) $(C_HEADERS) | .venv/zig
	@mkdir -p $(@D)
	@echo "Compiling the core for $*"
	@for source in $(C_SOURCES); do \
		$(CROSS_CC) -target $* -O0 -c $$source -o $(@D)/last.o || exit 1; \
	done
	@touch $@

# Shows that each system has every function that the core calls. The first time takes minutes, as
# Zig builds each C library, so .ci/run leaves it out.
cross-link: $(CROSS_TARGETS:%=build/cross/%/tests.exe)

build/cross/%/tests.exe: $(C_TESTED) $(C_HEADERS) | .venv/zig
	@mkdir -p $(@D)
	@echo "Building the C tests for $*"
	@$(CROSS_CC) -target $* -O1 $(filter %.c,$^) -o $@

# From the objects that `make lint` has already compiled.
build/warnings/tests.exe: $(C_SOURCES:%.c=build/warnings/%.o) $(wildcard tests/c/*.c)
	@$(CC) -std=c11 -O1 -Icsrc/include -Icsrc $^ -o $@ -pthread -lm

# Emulation is slow, so every test gets one seed, and only the quick ones get a whole round.
QUICK_C_TESTS := brute_force relaxation explanation kernels validation
emulate = $(1) 0 && for name in $(QUICK_C_TESTS); do $(1) 1 1 $$name || exit 1; done

# Needs an x86-64 Linux with Debian's qemu-user and libc6-arm64-cross. Nehalem has no AVX, so a
# vector instruction outside the kernels, or a wrong choice of them, ends the program.
test-emulated: build/cross/aarch64-linux-gnu/tests.exe build/warnings/tests.exe
	$(call emulate,qemu-aarch64 -L /usr/aarch64-linux-gnu $(word 1,$^))
	$(call emulate,qemu-x86_64 -cpu Nehalem $(word 2,$^))
