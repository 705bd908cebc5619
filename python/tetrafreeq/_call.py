"""One call of the library's `tfq_call`: named arrays go in, and named arrays come out."""

import ctypes
import itertools
import sys
import threading
from collections.abc import Callable, Generator, Mapping
from pathlib import Path
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import Error, Report, SomeFailed
from ._generated import header
from ._generated.header import Status, tfq_array, tfq_options, tfq_report

_FILES = {"win32": "tetrafreeq.dll", "darwin": "libtetrafreeq.dylib"}
# ctypes releases the interpreter's lock during each call.
library = ctypes.CDLL(str(Path(__file__).with_name(_FILES.get(sys.platform, "libtetrafreeq.so"))))
header.declare(library)

TYPE_CODES = {np.dtype(name): code for name, code in header.NUMBER_TYPES.items()}
_DTYPES = {code: dtype for dtype, code in TYPE_CODES.items()}
# The library also passes user_data, which is not needed here.
_Callback = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_double)


class Result:
    """The arrays of a call, by their names. A result that is a tuple has the main ones as its items too."""

    report: Report
    _outputs: ClassVar[tuple[str, ...]] = ()
    _ranks: ClassVar[dict[str, int]] = {}

    def __new__(cls, **arrays: Any) -> Self:
        items: Any = [[arrays[name] for name in cls._outputs]] if cls._outputs else []
        return super().__new__(cls, *items)

    def __init__(self, **arrays: Any) -> None:
        vars(self).update(arrays)

    def __getnewargs_ex__(self) -> tuple[tuple[()], dict[str, Any]]:
        return (), vars(self)

    def __repr__(self) -> str:
        with np.printoptions(threshold=12, edgeitems=2):
            lines = (f"{name}={value!r}," for name, value in vars(self).items())
            return "\n".join([f"{type(self).__name__}(", *lines]).replace("\n", "\n    ") + "\n)"


R = TypeVar("R", bound=Result)


class _Owner(ctypes.c_void_p):
    """A `tfq_result`, which is freed with the last array that points into it."""

    def __del__(self, free: Callable[[Any], None] = library.tfq_result_free) -> None:
        free(self)


class Borrowed:
    """An array or an object in a `tfq_result`."""

    def __init__(self, owner: _Owner, name: bytes) -> None:
        self.owner, self.view = owner, tfq_array(ctypes.sizeof(tfq_array))
        library.tfq_result_view(owner, name, self.view)

    @property
    def __array_interface__(self) -> dict[str, Any]:
        shape, dtype = (self.view.rows, self.view.columns), _DTYPES[self.view.type]
        return {"version": 3, "shape": shape, "typestr": dtype.str, "data": (self.view.data, False)}

    def value(self, rank: int | None) -> Any:
        """Numbers become an array, without a copy, and text becomes its lines."""
        if self.view.type == header.TYPE_TEXT:
            return ctypes.string_at(self.view.data, self.view.rows).decode(errors="replace").split("\n")[:-1]
        if self.view.type not in _DTYPES:
            return self
        array = np.asarray(self)
        if rank == 0:
            return array.item()
        return array.ravel() if rank == 1 or (rank is None and self.view.columns == 1) else array


def _watch(progress: Callable[[float], object] | None, raised: list[BaseException]) -> Generator[int, float, None]:
    """The library's callback, which lets Python handle its signals, and turns any exception into a request to stop.

    It is a generator because Ctrl-C strikes at the first instruction that runs. In a function that would be outside
    the `try`, where ctypes discards the exception.
    """
    try:
        done = yield 0
        while not (progress and isinstance(stop := progress(done), bool | np.bool_) and stop):
            done = yield 0
    except GeneratorExit:
        return
    except BaseException as error:  # noqa: BLE001
        raised.append(error)
    while True:
        yield 1


def choice(name: str, value: object, choices: Mapping[str, int]) -> int:
    if isinstance(value, str) and value in choices:
        return choices[value]
    raise Error(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}", Status.BAD_OPTION)


class Call:
    """Gathers the arguments of a function, and runs it."""

    def __init__(self, function: str, options: Mapping[str, Any]) -> None:
        self.function, self.options, self.raw_options = function, options, tfq_options()
        self.arguments: list[tfq_array] = []
        self.kept: dict[str, Any] = {}  # What the arguments point into.
        # What one argument leaves for a later one.
        self.shape_of_values: tuple[int, ...] = ()
        self.background: Any = None
        library.tfq_options_init(self.raw_options, ctypes.sizeof(tfq_options))
        for name, value in {**header.DEFAULTS, **options}.items():
            if name not in header.Options.__annotations__:
                raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
            if name != "progress" and value is not None:
                self._set(name, choice(name, value, header.CHOICES[name]) if name in header.CHOICES else value)
        if not (options.get("progress") is None or callable(options["progress"])):
            raise Error("progress must be a function of the share that is done", Status.BAD_OPTION)
        if (options.get("source") is None) != (options.get("power") is None):
            raise Error("source and power go together: give both, or neither", Status.BAD_OPTION)

    def _set(self, name: str, value: Any) -> None:
        field = getattr(self.raw_options, name)
        try:
            if isinstance(field, ctypes.Array):
                field[: len(value)] = value
                is_held = field[: len(value)] == list(value)
                if name == "source":  # The library takes NaN for a missing coordinate, and only as z in the plane.
                    field[len(value) :] = [float("nan")] * (len(field) - len(value))
            else:
                setattr(self.raw_options, name, value)
                is_held = isinstance(field, float) or getattr(self.raw_options, name) == value
        except (TypeError, ValueError, OverflowError):
            is_held = False
        if not is_held:  # ctypes wraps an integer that is too large.
            raise Error(f"{name} cannot be {value!r}", Status.BAD_OPTION)

    def put(self, name: str, value: NDArray[Any] | bytes | Borrowed, label: str | None = None) -> None:
        """An array must be contiguous. With a label, the library checks all its indices at once, and names a bad one."""
        layout: tuple[Any, ...]
        if isinstance(value, Borrowed):
            layout = value.view.type, value.view.data, 1, 1
        elif isinstance(value, bytes):
            layout = header.TYPE_TEXT, ctypes.cast(ctypes.c_char_p(value), ctypes.c_void_p), len(value), 1
        else:
            layout = TYPE_CODES[value.dtype], value.ctypes.data, *(*value.shape, 1, 1)[:2]
        self.kept[name] = value
        self.arguments.append(
            tfq_array(ctypes.sizeof(tfq_array), name.encode(), *layout, 0, 0, label and label.encode())
        )

    def run(self, kind: type[R]) -> R:
        progress, raised = self.options.get("progress"), list[BaseException]()
        # Only the main thread gets signals. The others need not wait for the interpreter's lock.
        if progress is not None or threading.current_thread() is threading.main_thread():
            watcher = _watch(progress, raised)
            next(watcher)
            callback = _Callback(watcher.send)
            self.raw_options.progress = ctypes.c_void_p.from_buffer(callback).value
        owner, raw, count = _Owner(), tfq_report(ctypes.sizeof(tfq_report)), len(self.arguments)
        arguments = (tfq_array * count)(*self.arguments)
        status = library.tfq_call(self.function.encode(), arguments, count, self.raw_options, ctypes.byref(owner), raw)
        if raised:
            raise raised.pop()
        report, message = Report.of(raw), f"{self.function}: {raw.message.decode()}"
        if not owner:
            raise Error(message, Status(status), report)
        names = iter((library.tfq_result_name(owner, place) for place in itertools.count()).__next__, None)
        arrays = {name.decode(): Borrowed(owner, name).value(kind._ranks.get(name.decode())) for name in names}
        if "faces" in kind._outputs:
            arrays["faces"] = _unpacked(arrays["face_vertices"], arrays["face_offsets"], arrays["vertices"].shape[1])
        result = kind(**arrays, report=report)
        report.warn()
        if status != Status.OK:
            failure = SomeFailed(message, Status(status), report)
            failure.result = result
            raise failure
        return result


def _unpacked(items: NDArray[np.int64], offsets: NDArray[np.int64], width_of_none: int) -> Any:
    """A matrix if all lists have one length, and else a list of arrays."""
    lengths = np.diff(offsets)
    if (lengths != lengths[:1]).any():
        return [items[start:end] for start, end in itertools.pairwise(offsets.tolist())]
    return items.reshape(len(lengths), lengths[0] if len(lengths) else width_of_none)
