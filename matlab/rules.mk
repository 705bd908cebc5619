# The Matlab and Octave toolbox: its build, tests, lint and package.

OCTAVE ?= octave
MKOCTFILE ?= mkoctfile
RUN_OCTAVE = $(OCTAVE) --no-gui --no-window-system --norc --no-history --quiet
GATEWAY_SOURCES = $(wildcard matlab/gateway/*.c)
OCTAVE_PACKAGE = build/octave/tetrafreeq-$(VERSION)

.PHONY: octave test-octave lint-matlab octave-package

## octave: build the MEX file in matlab/
octave: matlab/tfq_gateway.mex

# The empty recipe makes make look at the archive's time again after cargo has run.
$(RELEASE)/libtetrafreeq.a: lib ;

matlab/tfq_gateway.mex: $(RELEASE)/libtetrafreeq.a include/tetrafreeq.h $(wildcard matlab/gateway/*) matlab/tfq_build.m \
		matlab/+tfq/+internal/link_command.m
	$(RUN_OCTAVE) --path matlab --eval "tfq_build('Library', '$<')"

## test-octave: run the toolbox's tests; TOPIC=meshes runs one file
test-octave: octave
	$(RUN_OCTAVE) --path "$(CURDIR)/matlab" --eval "tfq_test $(TOPIC)"

MATLAB_FOLDERS = $(sort $(foreach file,$(call sources,*.m),$(firstword $(subst /, ,$(file)))))
lint-matlab:
	mh_lint --brief $(MATLAB_FOLDERS)
	$(PYTHON) -m doctest tests/octave/check_syntax.py
	$(PYTHON) tests/octave/check_syntax.py $(MATLAB_FOLDERS)
	$(CC) $(C_OPTIONS) -Werror -fsyntax-only -DTFQ_INTERRUPT -isystem "$$($(MKOCTFILE) -p OCTINCLUDEDIR)" \
		$(GATEWAY_SOURCES)
	@# Without that option, nothing may look up a symbol of the host's.
	! $(CC) $(C_OPTIONS) -E matlab/gateway/interrupt.c | grep dlsym

## octave-package: build a tarball for pkg install
# It holds the crate's source, and pkg install compiles that.
octave-package:
	rm -rf $(OCTAVE_PACKAGE)
	mkdir -p $(OCTAVE_PACKAGE)/inst $(OCTAVE_PACKAGE)/src/crate/matlab
	sed "s/@VERSION@/$(VERSION)/; s/@DATE@/$$(date -u +%Y-%m-%d)/" matlab/package/DESCRIPTION.in \
		> $(OCTAVE_PACKAGE)/DESCRIPTION
	cat LICENSE-MIT LICENSE-APACHE > $(OCTAVE_PACKAGE)/COPYING
	cp -R matlab/+tfq $(filter-out matlab/tfq_%,$(wildcard matlab/*.m)) $(OCTAVE_PACKAGE)/inst
	cp matlab/package/Makefile $(OCTAVE_PACKAGE)/src
	cp -Rp Cargo.toml Cargo.lock build.rs cbindgen.toml src include benches tools $(OCTAVE_PACKAGE)/src/crate
	@# Cargo refuses a manifest whose test is missing.
	mkdir $(OCTAVE_PACKAGE)/src/crate/tests && cp -R tests/rust $(OCTAVE_PACKAGE)/src/crate/tests
	cp -R matlab/+tfq matlab/gateway matlab/tfq_build.m $(OCTAVE_PACKAGE)/src/crate/matlab
	tar -czf $(OCTAVE_PACKAGE).tar.gz -C $(dir $(OCTAVE_PACKAGE)) $(notdir $(OCTAVE_PACKAGE))
	@echo 'In Octave: pkg install $(OCTAVE_PACKAGE).tar.gz'
