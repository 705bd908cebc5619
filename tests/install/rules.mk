# The tests of every route by which the library reaches its users.

ROUTE = CARGO="$(CARGO)" CC="$(CC)" CXX="$(CXX)" FC="$(FC)" VERSION=$(VERSION) RUN_OCTAVE="$(RUN_OCTAVE)" \
	CARGO_TARGET_DIR="$$(mkdir -p "$(CARGO_TARGET_DIR)" && cd "$(CARGO_TARGET_DIR)" && pwd)"

# An Octave that the user has named is taken as it is.
NEED_OCTAVE = $(if $(filter octave,$(OCTAVE)),packaging/system-packages.sh octave)

.PHONY: test-install test-cmake test-package test-pip test-octave-package test-toolbox test-offline test-octave10 \
	test-flang test-windows check-windows test-aarch64

## test-install: install, and build programs with pkg-config and with find_package
test-install: all
	@packaging/system-packages.sh test
	tests/install/system-packages.sh
	@$(ROUTE) tests/install/install.sh

## test-cmake: build programs with FetchContent and with add_subdirectory
test-cmake: lib
	@packaging/system-packages.sh cmake
	@$(ROUTE) tests/install/cmake.sh

## test-package: run a crate that depends on what cargo package writes
test-package:
	@$(ROUTE) tests/install/package.sh

## test-pip: install the Python package from a wheel, from the checkout and from a git URL
test-pip: dist-wheel
	@$(ROUTE) PYTHON="$(PYTHON)" tests/install/python.sh $(WHEEL)

## test-octave-package: install the Octave package in an empty prefix, and use it
test-octave-package: octave-package
	@$(NEED_OCTAVE)
	@$(ROUTE) tests/install/octave-package.sh $(OCTAVE_PACKAGE).tar.gz

## test-toolbox: build the toolbox archive in Octave without Rust, and run its tests
test-toolbox: dist-toolbox
	@$(NEED_OCTAVE)
	@$(ROUTE) tests/install/toolbox.sh $(call toolbox_archive,$(HOST)) $(TOPIC)

## test-octave10: the same in Octave 10
# That build of Octave must be told where it is, and which compilers are at hand.
test-octave10: dist-toolbox
	@$(ROUTE) OCTAVE_HOME="$(TFQ_CACHE)/octave" INSTEAD='run: make test-toolbox OCTAVE=/path/to/octave' \
		packaging/with-conda.sh octave octave=10 tests/install/toolbox.sh $(call toolbox_archive,$(HOST)) $(TOPIC)

## test-offline: build the source archive with no network and an empty cargo home
test-offline: dist-source
	@$(NEED_OCTAVE)
	@$(ROUTE) tests/install/offline.sh $(SOURCE_ARCHIVE)

## test-flang: compile the Fortran module, its tests and its examples with flang
# conda-forge's flang has no run-time library, so nothing is linked.
FLANG ?= INSTEAD='run: make test-flang FLANG=/path/to/flang' packaging/with-conda.sh flang flang=22 flang
test-flang: FC = $(FLANG)
test-flang:
	@mkdir -p build/flang
	@$(FLANG) --version | head -n 1
	@set -e; for file in include/tetrafreeq.f90 $(wildcard tests/fortran/*.f90 c_examples/*.f90); do echo "flang $$file"; \
		$(FLANG) $(FORTRAN_OPTIONS) -O0 -Jbuild/flang -c $$file -o build/flang/last.o; done

## test-windows: build for Windows with MinGW, and run the tests and examples of C, C++ and Fortran under Wine
test-windows:
	@packaging/system-packages.sh cmake octave mingw wine
	@$(MAKE) --no-print-directory dist-toolbox TARGET=$(MINGW)
	@$(ROUTE) packaging/with-target.sh $(MINGW) tests/install/windows.sh $(call toolbox_archive,$(MINGW)) $(TOPIC)

## check-windows: check that the crate compiles for Visual Studio
check-windows:
	packaging/with-target.sh x86_64-pc-windows-msvc cargo check --release --target x86_64-pc-windows-msvc

## test-aarch64: run the Rust tests for AArch64 under qemu
test-aarch64: export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER = aarch64-linux-gnu-gcc
test-aarch64: export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER = qemu-aarch64 -L /usr/aarch64-linux-gnu
test-aarch64:
	@packaging/system-packages.sh aarch64
	packaging/with-target.sh aarch64-unknown-linux-gnu \
		cargo test --release --lib --tests --no-fail-fast --target aarch64-unknown-linux-gnu
