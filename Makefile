# `make help` prints the lines that start with ##. Cargo's products go in target/, all others in build/.

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
PYTHON ?= python3
MPICC ?= mpicc
ifeq ($(origin FC),default)
FC = gfortran
endif
CFLAGS ?= -O2
CXXFLAGS ?= -O2
FFLAGS ?= -O2
# Toolchains from conda-forge, Wine's files, and cargo's products for other targets. An absolute path.
export TFQ_CACHE ?= $(CURDIR)/build/cache

RELEASE = $(CARGO_TARGET_DIR)/release
WARNINGS = -Wall -Wextra -pedantic
C_OPTIONS = -std=c11 $(WARNINGS) -Iinclude $(CFLAGS)
CXX_OPTIONS = -std=c++17 $(WARNINGS) -Iinclude $(CXXFLAGS)
# Only gfortran takes these checks.
FORTRAN_CHECKS = $(if $(findstring GNU Fortran,$(shell $(FC) --version 2>&1)),-std=f2008 $(WARNINGS))
FORTRAN_OPTIONS = $(FORTRAN_CHECKS) $(FFLAGS)
CXX_HEADERS = include/tetrafreeq.h include/tetrafreeq.hpp $(wildcard include/tetrafreeq/*.hpp)
LINK = $(LDFLAGS) -L"$(RELEASE)" -Wl,-rpath,"$$(cd "$(RELEASE)" && pwd)" -ltetrafreeq -lm -pthread

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: help lib demo examples bench header clean

## help: list the targets
help:
	@sed -n 's/^## \([a-z0-9-]*\): /\1 /p' $(MAKEFILE_LIST) | \
		while read -r target text; do printf 'make %-20s %s\n' "$$target" "$$text"; done

## lib: build the libraries in target/release, with cargo alone
lib:
	$(CARGO) build --release

## demo: print a rule; OFF=solid.off and DEGREE=6 choose another
DEGREE ?= 3
demo: build/examples/demo
	@$< $(if $(OFF),"$(OFF)") $(DEGREE)

# Each file in c_examples is a program.
C_EXAMPLES = $(patsubst c_examples/%.c,%,$(wildcard c_examples/*.c))
CXX_EXAMPLES = $(patsubst c_examples/%.cpp,%_cpp,$(wildcard c_examples/*.cpp))
FORTRAN_EXAMPLES = $(patsubst c_examples/%.f90,%_fortran,$(wildcard c_examples/*.f90))

## examples: build the C, C++, Fortran and MPI examples in build/examples
examples: $(addprefix build/examples/,$(C_EXAMPLES) $(CXX_EXAMPLES) $(FORTRAN_EXAMPLES))

build/examples/%: c_examples/%.c include/tetrafreeq.h | lib
	@mkdir -p $(@D)
	$(if $(filter mpi_%,$*),$(MPICC),$(CC)) $(C_OPTIONS) $< -o $@ $(LINK)

build/examples/%_cpp: c_examples/%.cpp $(CXX_HEADERS) | lib
	@mkdir -p $(@D)
	$(CXX) $(CXX_OPTIONS) $< -o $@ $(LINK)

build/examples/%_fortran: c_examples/%.f90 build/fortran/tetrafreeq.o | lib
	@mkdir -p $(@D)
	$(FC) $(FORTRAN_OPTIONS) -Jbuild/fortran $^ -o $@ $(LINK)

build/fortran/tetrafreeq.o: include/tetrafreeq.f90 $(wildcard include/tetrafreeq/*.inc)
	@mkdir -p $(@D)
	$(FC) $(FORTRAN_OPTIONS) -J$(@D) -c $< -o $@

# build/DIR/venv holds the Python packages of DIR/requirements.txt.
.PRECIOUS: build/%/venv/ready
build/%/venv/ready: %/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

## bench: time the library, and compare it with others
bench: python build/benches/venv/ready
	$(CARGO) bench --bench bench
	build/benches/venv/bin/python benches/compare.py --library "$(RELEASE)/$(LINKER_NAME)"
	PYTHONPATH=python build/benches/venv/bin/python benches/grids.py
	PYTHONPATH=python build/benches/venv/bin/python benches/level_sets.py

## header: refresh the header, and the files that are generated from it
# build.rs writes the header to a folder that cargo names in its messages.
header:
	folder=$$($(CARGO) check --release --features header --message-format=json-render-diagnostics | \
		sed -n 's|.*"out_dir":"\([^"]*/build/tetrafreeq-[^"]*\)".*|\1|p') && cp "$$folder/tetrafreeq.h" include/
	$(PYTHON) -B tools/bindings

## clean: remove target/, build/, the MEX file and Python's copy of the library
clean:
	rm -rf build target $(PYTHON_LIBRARY)
	find matlab -name '*.mex*' -delete

include packaging/rules.mk
## test: install the missing system packages, and run the tests of every language
include tests/rules.mk
include tests/install/rules.mk
include .ci/rules.mk
include matlab/rules.mk
include python/rules.mk
include matlab/examples/rules.mk
include $(wildcard matlab/examples/*/rules.mk benches/*.mk tools/*.mk)
