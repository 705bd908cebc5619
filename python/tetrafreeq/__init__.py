"""Quadrature rules on any polyhedron, polygon, mesh or cut grid: exact, with positive weights and interior nodes.

>>> V = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]]
>>> F = [[0, 1, 2, 3], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]
>>> X, w = rule(V, F, 4)
>>> print(f"{w @ (X[:, 0] * X[:, 1]):.12f}")
0.050000000000

Nodes are rows, and indices start at 0. Every function also takes the keywords of `Options`.
"""

from ._call import library as _library
from ._errors import AssumedCavityWarning as AssumedCavityWarning
from ._errors import Error as Error
from ._errors import MendedWarning as MendedWarning
from ._errors import Report as Report
from ._errors import SomeFailed as SomeFailed
from ._generated.functions import *
from ._generated.header import Options as Options
from ._generated.header import Status as Status
from ._generated.results import *
from ._level_sets import LevelSet as LevelSet
from ._level_sets import level_set as level_set

__version__: str = _library.tfq_version().decode()
