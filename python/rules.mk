# The Python package: its use from the checkout, and its tests.

PYTHON_LIBRARY = python/tetrafreeq/$(LINKER_NAME)
PYTHON_TESTS = build/tests/python/venv

.PHONY: python test-python

## python: put the library into python/tetrafreeq, which then works with PYTHONPATH=python
python: lib
	@rm -f $(PYTHON_LIBRARY) && cp "$(RELEASE)/$(LINKER_NAME)" $(PYTHON_LIBRARY)

## test-python: run the tests of the Python package
test-python: python $(PYTHON_TESTS)/ready
	HYPOTHESIS_STORAGE_DIRECTORY=build/hypothesis $(PYTHON_TESTS)/bin/python -B -m pytest --quiet
