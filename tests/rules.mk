# The tests and the examples, in every language.

TESTS = test-header test-bindings test-rust test-c test-cpp test-fortran test-octave test-python test-examples \
	test-octave-examples test-install
VALGRIND = valgrind --quiet --error-exitcode=1 --leak-check=full --suppressions=tests/c/valgrind.supp

.PHONY: test test-header test-bindings test-rust test-c test-cpp test-fortran test-examples

test:
	@packaging/system-packages.sh test
	@$(MAKE) --no-print-directory $(TESTS)
	@echo 'All tests passed.'

test-rust: lib
	$(CARGO) test --release

test-header:
	$(PYTHON) -B tools/bindings --check
	@mkdir -p build && cp include/tetrafreeq.h build/committed.h
	@$(MAKE) --no-print-directory header
	diff build/committed.h include/tetrafreeq.h

C_TESTS = $(patsubst %.c,build/%,$(wildcard tests/c/*.c))

build/tests/c/%: tests/c/%.c $(wildcard tests/c/*.h) include/tetrafreeq.h | lib
	@mkdir -p $(@D)
	$(CC) $(C_OPTIONS) -g $< -o $@ $(LINK)

# out_of_memory limits its own address space, which valgrind shares.
test-c: $(C_TESTS)
	@set -e; for test in $^; do echo $$test; $$test; done
	@set -e; for test in $(filter-out %/out_of_memory,$^); do echo valgrind $$test; $(VALGRIND) $$test; done

CPP_TESTS = $(patsubst %.cpp,build/%,$(wildcard tests/cpp/*.cpp))

build/tests/cpp/%: tests/cpp/%.cpp $(wildcard tests/cpp/*.hpp) $(CXX_HEADERS) | lib
	@mkdir -p $(@D)
	$(CXX) $(CXX_OPTIONS) -O0 $< -o $@ $(LINK)

test-cpp: $(CPP_TESTS)
	@set -e; for test in $^; do echo $$test; $$test; $(VALGRIND) $$test; done

FORTRAN_TESTS = $(patsubst %.f90,build/%,$(wildcard tests/fortran/*.f90))

# Each program has a folder for its modules, so that they can be compiled in parallel.
build/tests/fortran/%: tests/fortran/%.f90 tests/fortran/support.inc build/fortran/tetrafreeq.o | lib
	@mkdir -p $@.modules
	$(FC) $(FORTRAN_OPTIONS) -O0 -Ibuild/fortran -J$@.modules $(filter-out %.inc,$^) -o $@ $(LINK)

# Again with run-time checks, and with the 64-bit default integers that many large codes use.
WIDE = build/tests/fortran-wide
WIDE_OPTIONS = $(FORTRAN_OPTIONS) -O0 -fcheck=all,no-array-temps -fdefault-integer-8
WIDE_TESTS = $(addprefix $(WIDE)/,$(notdir $(FORTRAN_TESTS)))

$(WIDE)/tetrafreeq.o: include/tetrafreeq.f90 $(wildcard include/tetrafreeq/*.inc)
	@mkdir -p $(@D)
	$(FC) $(WIDE_OPTIONS) -J$(@D) -c $< -o $@

$(WIDE_TESTS): $(WIDE)/%: tests/fortran/%.f90 tests/fortran/support.inc $(WIDE)/tetrafreeq.o | lib
	@mkdir -p $@.modules
	$(FC) $(WIDE_OPTIONS) -I$(WIDE) -J$@.modules $(filter-out %.inc,$^) -o $@ $(LINK)

test-fortran: $(FORTRAN_TESTS) $(WIDE_TESTS)
	@set -e; for test in $(FORTRAN_TESTS); do echo valgrind $$test; $(VALGRIND) $$test; done
	@set -e; for test in $(WIDE_TESTS); do echo $$test; $$test; done

test-bindings:
	CC="$(CC)" FC="$(FC)" PYTHONPATH=tools/bindings $(PYTHON) -B tests/check_bindings.py build/tests/bindings

test-examples: examples
	$(PYTHON) -B -m unittest discover -s tests/examples
