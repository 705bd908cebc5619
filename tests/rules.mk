# The tests and the examples, in every language.

TESTS = test-rust test-c test-cpp test-fortran test-octave test-examples test-octave-examples test-install
VALGRIND = valgrind --quiet --error-exitcode=1 --leak-check=full

.PHONY: test test-rust test-c

test:
	@packaging/system-packages.sh test
	@$(MAKE) --no-print-directory $(TESTS)
	@echo 'All tests passed.'

test-rust: lib
	$(CARGO) test --release

C_TESTS = $(patsubst %.c,build/%,$(wildcard tests/c/*.c))

build/tests/c/%: tests/c/%.c $(wildcard tests/c/*.h) include/tetrafreeq.h | lib
	@mkdir -p $(@D)
	$(CC) $(C_OPTIONS) -g $< -o $@ $(LINK)

# out_of_memory limits its own address space, which valgrind shares.
test-c: $(C_TESTS)
	@set -e; for test in $^; do echo $$test; $$test; done
	@set -e; for test in $(filter-out %/out_of_memory,$^); do echo valgrind $$test; $(VALGRIND) $$test; done
