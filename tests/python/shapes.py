"""Small solids and meshes whose integrals are known."""

import itertools

import numpy as np

PYRAMID = (
    np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1.0]]),
    [[0, 1, 2, 3], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
)
TETRAHEDRON = np.vstack([np.zeros(3), np.eye(3)]), np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
CUBE = (
    np.array([(x, y, z) for z in (0.0, 1.0) for y in (0.0, 1.0) for x in (0.0, 1.0)]),
    np.array([[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]),
)
# Their volumes are 1/6 and 1/3.
TWO_TETRAHEDRA = np.vstack([TETRAHEDRON[0], np.ones(3)]), np.array([[0, 1, 2, 3], [1, 2, 3, 4]])
# An L of area 3.
ELL = np.array([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2.0]])


def faces_of(tetrahedra):
    return [[list(face) for face in itertools.combinations(cell, 3)] for cell in tetrahedra]


def edges_of(ring):
    return np.c_[np.arange(len(ring)), np.roll(np.arange(len(ring)), -1)]


def hexahedra(count):
    """The unit cube in count^3 cells."""
    vertices = np.indices([count + 1] * 3).reshape(3, -1).T / count
    number = np.arange(len(vertices)).reshape([count + 1] * 3)
    corners = number[:2, :2, :2].ravel()[[0, 4, 6, 2, 1, 5, 7, 3]]
    return vertices, number[:-1, :-1, :-1].reshape(-1, 1) + corners


def assert_close(found, expected, tolerance=1e-14):
    assert np.shape(found) == np.shape(expected)
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=tolerance)
