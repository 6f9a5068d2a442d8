# The C tests in tests/c, each time with the core compiled another way.

.PHONY: test-c test-threads coverage-c

# More rounds mean more seeds. `build/address/run 0 SEED NAME` repeats one seed of one test.
ROUNDS ?= 4
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

FLAGS_address := -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
FLAGS_thread := -O1 -fsanitize=thread
FLAGS_coverage := -O0 --coverage -fprofile-update=atomic
C_TESTED := $(C_SOURCES) $(wildcard tests/c/*.c)

test-c:
	@$(MAKE) --no-print-directory -j$(JOBS) build/address/run
	build/address/run $(ROUNDS)
	SETPART_KERNELS=scalar build/address/run 1 1001 techniques
	SETPART_KERNELS=avx2 build/address/run 1 2001 techniques

test-threads:
	@$(MAKE) --no-print-directory -j$(JOBS) build/thread/run
	TSAN_OPTIONS=halt_on_error=1 build/thread/run $(ROUNDS) 1 threads

# Needs GCC's gcov. The report by line is build/coverage/branches.txt.
coverage-c: .venv/extra-coverage
	@$(MAKE) --no-print-directory -j$(JOBS) build/coverage/run
	find build/coverage -name '*.gcda' -delete
	build/coverage/run $(ROUNDS)
	$(BIN)/gcovr build/coverage --filter csrc/ --txt-metric branch --print-summary \
		--txt build/coverage/branches.txt

define c_test_build
build/$(1)/%.o: %.c
	@mkdir -p $$(@D)
	@$$(CC) -std=c11 -g1 -ffp-contract=off $$(FLAGS_$(1)) -MMD -MP -Icsrc/include -Icsrc -c $$< -o $$@

build/$(1)/run: $$(C_TESTED:%.c=build/$(1)/%.o)
	@$$(CC) $$(FLAGS_$(1)) $$^ -pthread -lm -o $$@

-include $$(C_TESTED:%.c=build/$(1)/%.d)
endef
$(foreach kind,address thread coverage,$(eval $(call c_test_build,$(kind))))
