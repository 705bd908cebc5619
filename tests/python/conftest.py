"""Holds each result of every test to its type hints."""

import typing

import numpy as np
import pytest
from tetrafreeq._call import Result


@pytest.fixture(autouse=True)
def results_match_their_hints(monkeypatch):
    initialize = Result.__init__

    def checked(self, **arrays):
        hints = typing.get_type_hints(type(self))
        assert arrays.keys() <= hints.keys()
        for name, array in arrays.items() if "report" in arrays else ():
            if isinstance(array, np.ndarray) and name != "faces":
                assert hints[name] == np.typing.NDArray[array.dtype.type], name
                assert array.ndim == self._ranks[name], name
        initialize(self, **arrays)

    monkeypatch.setattr(Result, "__init__", checked)
