# `make help` lists the targets. Cargo's products go in target/, all others in build/.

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

RELEASE = $(CARGO_TARGET_DIR)/release
WARNINGS = -Wall -Wextra -pedantic
C_OPTIONS = -std=c11 $(WARNINGS) -Iinclude $(CFLAGS)
CXX_OPTIONS = -std=c++17 $(WARNINGS) -Iinclude $(CXXFLAGS)
FORTRAN_OPTIONS = -std=f2008 $(WARNINGS) $(FFLAGS)
LINK = $(LDFLAGS) -L"$(RELEASE)" -Wl,-rpath,"$$(cd "$(RELEASE)" && pwd)" -ltetrafreeq -lm -pthread

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: help lib demo bench header clean

help:
	@echo 'make                 build the libraries that `make install` installs'
	@echo 'make lib             build the libraries in target/release, with cargo alone'
	@echo 'make demo            print a rule; OFF=solid.off and DEGREE=6 choose another'
	@echo 'make install         install under PREFIX (/usr/local); honours DESTDIR'
	@echo 'make uninstall       remove what that installed'
	@echo 'make octave          build the MEX file in matlab/'
	@echo 'make octave-package  build a tarball for pkg install'
	@echo "make paper           run the paper's experiments in Octave"
	@echo 'make test            install the missing system packages, then run each of'
	@echo '                     $(TESTS)'
	@echo 'make test-package    check cargo package, and a crate that depends on this one'
	@echo 'make test-aarch64    run the core Rust tests for AArch64 under qemu'
	@echo 'make check-windows   check that the crate compiles for Windows'
	@echo 'make bench           time the library, and compare it with SciPy and polyquad'
	@echo 'make lint            run the formatters, linters and type checks'
	@echo 'make header          refresh include/tetrafreeq.h from the Rust source'
	@echo 'make clean           remove target/ and build/'

lib:
	$(CARGO) build --release

DEGREE ?= 3
demo: build/examples/demo
	@$< $(if $(OFF),"$(OFF)") $(DEGREE)

build/examples/demo: c_examples/demo.c c_examples/off_reader.c c_examples/off_reader.h include/tetrafreeq.h | lib
	@mkdir -p $(@D)
	$(CC) $(C_OPTIONS) $(filter %.c,$^) -o $@ $(LINK)

# build/DIR/venv holds the Python packages of DIR/requirements.txt.
.PRECIOUS: build/%/venv/ready
build/%/venv/ready: %/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

bench: lib build/benches/venv/ready
	$(CARGO) bench --bench bench
	build/benches/venv/bin/python benches/compare.py

clean:
	rm -rf build target

include packaging/rules.mk
include tests/rules.mk
-include matlab/rules.mk
-include matlab/examples/rules.mk
