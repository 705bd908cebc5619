# pkg install runs this in the package's src/, sets OCTAVE, and installs the MEX file that it then finds here.

OCTAVE ?= octave

tfq_gateway.mex:
	"$(OCTAVE)" --no-gui --norc --no-history --quiet --path crate/matlab --eval tfq_build
	cp crate/matlab/$@ $@
