# The libraries that are installed, their installation, and the archives of a release.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The number in the soname. It changes only if a program built against an older library would break.
ABI = 0

# RECORDED_NAME is what a program that links the shared library will ask for. CMakeLists.txt has the same names.
SYSTEM := $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
SHARED = libtetrafreeq.$(VERSION).dylib
SONAME = libtetrafreeq.$(ABI).dylib
RECORDED_NAME = @rpath/$(SONAME)
LINKER_NAME = libtetrafreeq.dylib
SYSTEM_LIBRARIES = -lm
else
SHARED = libtetrafreeq.so.$(VERSION)
SONAME = libtetrafreeq.so.$(ABI)
RECORDED_NAME = $(SONAME)
LINKER_NAME = libtetrafreeq.so
SYSTEM_LIBRARIES = -lpthread -ldl -lm
endif
LIBRARY_NAMES = SYSTEM=$(SYSTEM) VERSION=$(VERSION) SHARED=$(SHARED) SONAME=$(SONAME) RECORDED_NAME=$(RECORDED_NAME) \
	LINKER_NAME=$(LINKER_NAME) SYSTEM_LIBRARIES="$(SYSTEM_LIBRARIES)"

.PHONY: all install uninstall dist dist-source dist-toolbox dist-wheel

## all: build the libraries that `make install` installs; this is the default
all: build/lib/libtetrafreeq.a

# Cargo runs only if a source has changed, so that `sudo make install` after `make` does not need it.
build/lib/libtetrafreeq.a: Cargo.toml Cargo.lock build.rs include/tetrafreeq.h packaging/rules.mk packaging/libraries.sh \
		$(shell find src -type f)
	@$(MAKE) --no-print-directory lib
	@echo "making the libraries in $(@D)"
	@$(LIBRARY_NAMES) CC="$(CC)" LDFLAGS="$(LDFLAGS)" packaging/libraries.sh "$(RELEASE)/libtetrafreeq.a" $(@D)

## install: install under PREFIX (/usr/local); honours DESTDIR
## uninstall: remove what that installed
install: all
install uninstall:
	@$(LIBRARY_NAMES) ACTION=$@ PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" INCLUDEDIR="$(INCLUDEDIR)" DESTDIR="$(DESTDIR)" \
		packaging/install.sh

HOST = $(shell $(CARGO) -vV | sed -n 's/^host: //p')
MINGW = x86_64-pc-windows-gnu
TARGET = $(HOST)
SOURCE_ARCHIVE = build/dist/tetrafreeq-$(VERSION).tar.gz
toolbox_archive = build/dist/tetrafreeq-toolbox-$(VERSION)-$(1).zip
DIST = CARGO="$(CARGO)" packaging/dist.sh

## dist: write a source archive that needs no network, and a toolbox archive and a wheel that need no Rust
dist: dist-source dist-toolbox dist-wheel

# Its name ends with this system's tag.
WHEEL = build/dist/tetrafreeq-$(VERSION)-py3-none-*.whl
dist-wheel: build/packaging/venv/ready
	@rm -f $(WHEEL)
	@$(DIST) wheel build/dist $(HOST) build/packaging/venv/bin/python

dist-source:
	@$(DIST) source $(SOURCE_ARCHIVE)

# A static library alone needs no linker for its target. For MinGW the DLL is built too, since test-windows runs it.
CROSS_BUILD = $(if $(filter $(MINGW),$(TARGET)),build,rustc --lib --crate-type staticlib) --release --target $(TARGET)
CROSS_LIBRARY = $(TFQ_CACHE)/target/$(TARGET)/release/$(if $(filter %-msvc,$(TARGET)),tetrafreeq.lib,libtetrafreeq.a)
IS_NATIVE = $(filter $(HOST),$(TARGET))

dist-toolbox:
	@packaging/system-packages.sh dist $(if $(filter $(MINGW),$(TARGET)),mingw)
	$(if $(IS_NATIVE),$(CARGO) build --release,packaging/with-target.sh $(TARGET) cargo $(CROSS_BUILD))
	@$(DIST) toolbox $(call toolbox_archive,$(TARGET)) $(TARGET) \
		"$(if $(IS_NATIVE),$(RELEASE)/libtetrafreeq.a,$(CROSS_LIBRARY))"
