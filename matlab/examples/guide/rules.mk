# The pictures of the guide, which its own code draws.

.PHONY: guide-pictures

guide-pictures: octave
	@for page in solid mesh reservoir curved-cells curved-geometry cad-part two-materials; do $(RUN_EXAMPLE) --eval "save_panels('docs/images/guide_$$page.png', 1, \
		@(k) eval('run_guide_page(''docs/guide/$$page.md''); axis off'));" || exit 1; done
