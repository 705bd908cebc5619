"""What Python expects of a package: exceptions, warnings, Ctrl-C, threads, memory and help."""

import doctest
import gc
import pickle
import random
import re
import signal
import sys
import threading
import weakref
from pathlib import Path

import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import CUBE, PYRAMID, TWO_TETRAHEDRA, assert_close, faces_of, hexahedra
from tetrafreeq import Status

V, F = PYRAMID
ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("call", "status", "message"),
    [
        (lambda: tfq.rule(V, F[1:], 2), Status.OPEN_SURFACE, "rule: the surface is open"),
        (lambda: tfq.rule(V, F, 2.5), Status.BAD_DEGREE, "2.5"),
        (lambda: tfq.rule(V, F, "2"), Status.BAD_ARGUMENT, "degree must hold real numbers, not '2'"),
        (lambda: tfq.rule(V + 0j, F, 2), Status.BAD_ARGUMENT, "complex"),
        (lambda: tfq.rule(V.T, F, 2), Status.BAD_ARGUMENT, "3-by-5"),
        (lambda: tfq.rule(V[None], F, 2), Status.BAD_ARGUMENT, "(1, 5, 3)"),
        (lambda: tfq.rule(F, F, 2), Status.BAD_ARGUMENT, "rows differ"),
        (lambda: tfq.rule(V, [0, 1, 2], 2), Status.BAD_ARGUMENT, "list of lists"),
        (lambda: tfq.rule(CUBE[0], CUBE[1] + 1, 2), Status.BAD_INDEX, "faces[1, 2] is 8"),
        (lambda: tfq.rule(V, [*F, [0, 1, 2.5]], 2), Status.BAD_INDEX, "2.5"),
        (lambda: tfq.rule(V, F, 2, kind="small"), Status.BAD_OPTION, "'compact'"),
        (lambda: tfq.rule(V, F, 2, space=1), Status.BAD_OPTION, "'tensor'"),
        (lambda: tfq.rule(V, F, 2, effort=2**32 + 3), Status.BAD_OPTION, "effort"),
        (lambda: tfq.rule(V, F, 2, effort=2.5), Status.BAD_OPTION, "effort"),
        (lambda: tfq.rule(V, F, 2, mend="yes"), Status.BAD_OPTION, "mend"),
        (lambda: tfq.rule(V, F, 2, space="tensor", axis_degrees=[1] * 4), Status.BAD_OPTION, "axis_degrees"),
        (lambda: tfq.rule(V, F, 8, progress=True), Status.BAD_OPTION, "must be a function"),
        (lambda: tfq.rule(V, F, 8, progress=lambda _: True), Status.CANCELLED, "cancel"),
    ],
)
def test_errors(call, status, message):
    with pytest.raises(tfq.Error, match=re.escape(message)) as caught:
        call()
    assert caught.value.status == pickle.loads(pickle.dumps(caught.value)).status == status


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tfq.rule(V, F), "degree"),
        (lambda: tfq.rule(V, F, 2, index_base=1), "index_base"),
        (lambda: tfq.validate(tfq.mesh_from_cells(*TWO_TETRAHEDRA)), "not a Mesh"),
    ],
)
def test_wrong_calling_forms(call, message):
    with pytest.raises(TypeError, match=message):
        call()


def test_a_bad_cell_leaves_the_others():
    cells = faces_of(TWO_TETRAHEDRA[1])
    with pytest.raises(tfq.SomeFailed, match="1 of 2 cells") as caught:
        tfq.mesh_rules(TWO_TETRAHEDRA[0], [cells[0][1:], cells[1]], 2)
    rules = pickle.loads(pickle.dumps(caught.value)).result
    assert rules.statuses.tolist() == [Status.OPEN_SURFACE, Status.OK] and rules.failed.tolist() == [0]
    assert len(rules.messages) == 1 and "open" in rules.messages[0]
    assert_close(rules[1].sum(), 1 / 3)


def test_warnings_name_the_users_line():
    with_slit = np.r_[V, [[0.5, -1e-4, 0]]], [[0, 5, 1, 2, 3], *F[1:]]
    with pytest.warns(tfq.MendedWarning) as caught:
        assert tfq.rule(*with_slit, 1).report.mended > 0
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(tfq.AssumedCavityWarning):
        assert_close(tfq.validate(np.r_[3 * CUBE[0] - 1, CUBE[0]], np.r_[CUBE[1], CUBE[1] + 8]).volume, 26)


def test_an_exception_of_the_callback_is_raised():
    with pytest.raises(ZeroDivisionError):
        tfq.rule(V, F, 8, progress=lambda done: done / 0)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="Windows has no timers that send signals")
def test_ctrl_c_stops_a_call_at_any_moment():
    """The call would take minutes. Its timer counts processor time, so that it strikes within the call."""
    mesh, cells, chance = tfq.mesh_from_polyhedra(V, [F]), np.zeros(10_000, int), random.Random(1)
    earlier = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        for attempt in range(20):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, chance.uniform(0.005, 0.02))
                tfq.mesh_rules(mesh, 10, cells=cells, threads=1 + attempt % 2)
    finally:
        signal.signal(signal.SIGVTALRM, earlier)


def test_other_threads_run_during_a_call():
    """With the interpreter's lock held, this thread would never see the other one inside the call."""
    mesh, is_inside = tfq.mesh_from_cells(*hexahedra(12)), []

    def work():
        is_inside.append(True)
        tfq.mesh_rules(mesh, 4, threads=1)
        is_inside.clear()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        assert is_inside
    finally:
        sys.setswitchinterval(interval)
    worker.join()


def test_a_result_lasts_as_long_as_its_arrays():
    gc.disable()
    try:
        weights = tfq.rule(V, F, 3).weights[1:]
        base = weights
        while isinstance(base, np.ndarray):
            base = base.base
        owner = weakref.ref(base.owner)
        assert np.array_equal(weights, tfq.rule(V, F, 3).weights[1:])
        del weights, base
        assert owner() is None
    finally:
        gc.enable()


def test_help():
    assert doctest.testmod(tfq) == doctest.testmod(tfq._level_sets) == (0, 4)
    assert "kind\n" in tfq.rule.__doc__ and "mend\n" in tfq.Options.__doc__
    assert f'version = "{tfq.__version__}"' in (ROOT / "Cargo.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["README.md", "docs/reference/python.md"])
def test_the_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    exec("".join(blocks), {})  # noqa: S102


def test_only_true_cancels():
    assert len(tfq.rule(V, F, 8, progress=lambda done: len(f"{done:.0%}")).weights) == 165
