# The libraries that are installed, and their installation.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The number in the soname. It changes only if a program built against an older library would break.
ABI = 0

# Cargo's archive also exports Rust's runtime, which clashes with that of any other Rust library. So it is
# merged into one object whose only global symbols are the header's, and both libraries are made from that.
# Stripping drops what discarded code left undefined, and keeps Rust's function names for profilers.
EXPORTS = $(sort $(shell sed -n '/^typedef/d; s/^[a-z].*[ *]\(tfq_[a-z0-9_]*\)[^a-z0-9_ ;].*/\1/p' include/tetrafreeq.h))
ifeq ($(shell uname -s),Darwin)
SHARED = libtetrafreeq.$(VERSION).dylib
SONAME = libtetrafreeq.$(ABI).dylib
LINKER_NAME = libtetrafreeq.dylib
SYSTEM_LIBRARIES = -lm
MERGE = $(CC) -r -nostdlib $(EXPORTS:%=-Wl,-u,_%) '-Wl,-exported_symbol,_tfq_*' "$(RELEASE)/libtetrafreeq.a" -o $@
SHARED_OPTIONS = -dynamiclib -install_name @rpath/$(SONAME) -current_version $(VERSION) -Wl,-dead_strip
else
SHARED = libtetrafreeq.so.$(VERSION)
SONAME = libtetrafreeq.so.$(ABI)
LINKER_NAME = libtetrafreeq.so
SYSTEM_LIBRARIES = -lpthread -ldl -lm
MERGE = $(LD) -r --gc-sections --force-group-allocation $(EXPORTS:%=-u %) "$(RELEASE)/libtetrafreeq.a" -o $@ && \
	$(OBJCOPY) --strip-unneeded -w -K '_ZN*' -K '_R*' -R .llvmbc -R .llvmcmd $(EXPORTS:%=-G %) $@
SHARED_OPTIONS = -shared -Wl,-soname,$(SONAME) -Wl,-z,defs,-z,relro,-z,now
endif

.PHONY: all install uninstall

all: build/lib/libtetrafreeq.a build/lib/$(SHARED)

# Cargo runs only if a source has changed, so that `sudo make install` after `make` does not need it.
build/lib/tetrafreeq.o: Cargo.toml Cargo.lock build.rs packaging/rules.mk $(shell find src -type f)
	@$(MAKE) --no-print-directory lib
	@mkdir -p $(@D)
	@echo "merging $(RELEASE)/libtetrafreeq.a into $@"
	@$(MERGE)

build/lib/libtetrafreeq.a: build/lib/tetrafreeq.o
	rm -f $@
	$(AR) rcs $@ $<

build/lib/$(SHARED): build/lib/tetrafreeq.o
	$(CC) $(SHARED_OPTIONS) $(LDFLAGS) $< -o $@ $(SYSTEM_LIBRARIES)

install: all
install uninstall:
	@ACTION=$@ PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" INCLUDEDIR="$(INCLUDEDIR)" DESTDIR="$(DESTDIR)" \
	VERSION=$(VERSION) SHARED=$(SHARED) SONAME=$(SONAME) LINKER_NAME=$(LINKER_NAME) \
	SYSTEM_LIBRARIES="$(SYSTEM_LIBRARIES)" packaging/install.sh
