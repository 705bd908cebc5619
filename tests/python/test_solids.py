"""The functions on one solid or polygon, and the forms of their arrays."""

import numpy as np
import pytest
import tetrafreeq as tfq
from hypothesis import given, settings
from hypothesis import strategies as st
from shapes import CUBE, ELL, PYRAMID, TETRAHEDRON, assert_close, edges_of


@pytest.mark.parametrize("make", [tfq.rule, tfq.compact_rule, tfq.dense_rule, tfq.star_rule, tfq.box_rule])
def test_rules(make):
    X, w = make(*PYRAMID, 4)
    assert_close(w @ X[:, 2] ** 4, 1 / 105)
    if make is not tfq.box_rule:
        assert (w > 0).all() and tfq.contains(PYRAMID, X).all()


def test_kinds_and_options():
    assert np.array_equal(tfq.rule(PYRAMID, 4, kind="compact").nodes, tfq.compact_rule(PYRAMID, 4).nodes)
    assert tfq.rule(PYRAMID, 3, candidates="halton", initial_points=500).report.rounds[0]["points_tried"] == 500
    for X, w in (
        tfq.rule(PYRAMID, (2, 2, 1), space="tensor"),
        tfq.rule(PYRAMID, 2, space="tensor", axis_degrees=(-1, -1, 1), mend=None),
    ):
        assert len(w) <= 18
        assert_close(w @ (X ** [2, 2, 1]).prod(axis=1), 1 / 504)


def test_composite_compress_and_refit():
    X, w = tfq.composite_rule(PYRAMID[0], [[0, 1, 2, 4], [0, 2, 3, 4]], 10)
    Y, u, indices = tfq.compress_rule(X, w, 2)
    assert len(u) <= 10 and np.array_equal(Y, X[indices])
    assert_close(u @ (Y[:, 0] * Y[:, 1]), 1 / 20)
    assert_close(tfq.refit_rule(PYRAMID[0] * [1, 1, 1.01], PYRAMID[1], 2, Y, u).weights.sum(), 1.01 / 3)


def test_measures_and_moments():
    cube = tfq.validate(*CUBE)
    assert_close([cube.volume, cube.area, cube.diameter, cube.mended], [1, 6, 3**0.5, 0])
    assert_close(cube.centroid, [0.5] * 3)
    assert_close(cube.inertia, np.eye(3) / 6)
    moments, exponents = tfq.monomial_moments(*CUBE, 3)
    assert np.array_equal(exponents, tfq.exponents(3)) and len(moments) == tfq.space_size(3) == 20
    assert_close(moments, 1 / (exponents + 1).prod(axis=1))
    assert_close(tfq.monomial_moments(*CUBE, 2, cube.centroid, 0.5).moments[4], 1 / 3)
    moments, _, bounds = tfq.chebyshev_moments(CUBE, degree=2)
    assert_close(moments[4], -1 / 3)
    assert_close(bounds, [[0, 0, 0], [1, 1, 1]])
    assert tfq.contains(*PYRAMID, [0.9, 0.9, 0.9]).tolist() == [False]
    assert tfq.contains(*PYRAMID, []).shape == (0,)


def test_the_plane():
    for X, w in (
        tfq.polygon_rule(ELL, 2),
        tfq.polygon_rule(ELL.tolist(), 2, kind="compact"),
        tfq.rule(ELL, edges_of(ELL), 2),
    ):
        assert_close(w @ X.prod(axis=1), 7 / 4)
    hole = [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75]]
    for make in (tfq.polygon_rule, tfq.polygon_rule_with_holes):
        assert_close(make([ELL, hole], 2).weights.sum(), 23 / 8)
    assert tfq.polygon_space_size(2) == tfq.space_size(2, dimension=2) == 6


def test_clip():
    V, F = tfq.clip(*TETRAHEDRON, [0, 0, 1, 0.5])
    assert_close(tfq.validate(V, F).volume, 7 / 48)
    V, F = tfq.clip(CUBE, [[1, 0, 0, -1]])
    assert V.shape == F.shape == (0, 3)


def padded(faces):
    return np.array([face + [np.nan] * (4 - len(face)) for face in faces])


VERTEX_FORMS = [
    np.asfortranarray,
    np.ndarray.tolist,
    lambda V: tuple(map(tuple, V)),
    lambda V: np.repeat(V, 2, axis=1)[:, ::2],
    lambda V: V[::-1].copy()[::-1],
    lambda V: np.frombuffer(b"\0" + V.tobytes(), offset=1).reshape(V.shape),  # read-only, and not aligned
    *(lambda V, dtype=dtype: V.astype(dtype) for dtype in ("f2", "f4", ">f8", "g", "i1", "u8")),
]
FACE_FORMS = [
    lambda F: F,
    padded,
    lambda F: np.ma.masked_invalid(padded(F)),
    lambda F: np.ma.masked_equal(np.nan_to_num(padded(F), nan=-1).astype(int), -1),
    lambda F: np.array(F, dtype=object),
    lambda F: tuple(np.array(face, np.uint16) for face in F),
]


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from(VERTEX_FORMS), st.sampled_from(FACE_FORMS), st.tuples(*[st.integers(1, 9)] * 3), st.integers(0, 4)
)
def test_every_form_gives_the_same_exact_rule(vertex_form, face_form, sides, degree):
    V, F = PYRAMID[0] * sides, PYRAMID[1]
    X, w = tfq.rule(vertex_form(V), face_form(F), np.int8(degree))
    assert np.array_equal(X, tfq.rule(V, F, degree).nodes)
    assert_close(w @ (X[:, 2] / sides[2]) ** degree / np.prod(sides), 2 / (degree + 1) / (degree + 2) / (degree + 3))


def test_an_array_whose_strides_are_zero():
    assert tfq.contains(CUBE, np.broadcast_to(0.5, (1000, 3))).all()


def test_a_union_and_a_group_of_faces():
    V, F = np.array(CUBE[0], float), np.array(CUBE[1])
    assert_close(tfq.validate(np.r_[V, V + 0.5], np.r_[F, F + 8], fill="union").volume, 1.875)
    for _, w, normals, group in (
        tfq.face_rules(V, [F.tolist()], 2, groups=[3] * 6, normal_degree=2),
        tfq.face_group_rules(V, [F.tolist()], [3] * 6, 2, normal_degree=2),
    ):
        assert_close(w @ normals[:, 0] ** 2, 2)
        assert (group == 3).all()
