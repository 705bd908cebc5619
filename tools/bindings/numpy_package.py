"""The Python package: the header for ctypes, a class for each result, and the functions."""

import re
import textwrap
from dataclasses import dataclass, field, replace

from header import Variable
from model import Description, Function, Item, Result
from text import NOTICE, Files, Lines, camel_case, indented, listed

FOLDER = "python/tetrafreeq/_generated"
# The type hint and the help of an argument that is no array. The package's put_TYPE reads it.
ARGUMENTS = {
    "solid": ("SolidLike", "vertices and faces, as two arguments or as a tuple; or a surface from meshio"),
    "mesh": ("MeshLike", "a Mesh; vertices and cells, as two arguments or as a tuple; or a mesh from meshio"),
    "shape": ("Shape", "vertices and faces, as two arguments or as a tuple; a surface from meshio; or a LevelSet"),
    "background": ("Background", "the planes (x, y, z) or (x, y); a Mesh, or one from meshio; or a CutGrid's cells"),
    "grid": ("CutGrid", "a CutGrid; or in its place a shape and a background, as for cut_grid"),
    "axes": ("Axes", "a vector of increasing coordinates for each axis"),
    "grid_values": ("ArrayLike", "an array whose entry [i, j, k] is the value at x[i], y[j], z[k]"),
    "mesh_vertices": ("ArrayLike | Mesh | MeshGeometry", "an array with a vertex in each row, or a mesh"),
    "cell_lists": ("Lists", "the vertices of each cell, as the rows of a matrix or as a list of lists"),
    "polygon": ("Lists", "an array with a corner in each row; or a list of such rings, such as an outline and holes"),
    "rings": ("Lists", "a list of arrays, each with a corner in each row"),
    "curves": ("Lists", "rational Bezier curves, each an array with rows of x, y and a weight"),
    "rules": ("tuple[ArrayLike, ArrayLike, ArrayLike]", "the nodes, weights and owners of the rules from before"),
    "degree": ("ArrayLike", "one number, or with space='tensor' one for each axis"),
    "degrees": ("ArrayLike", "one number, or one for each rule; the option axis_degrees has one for each axis"),
    "whole": ("int", "a whole number"),
    "dimension": ("int", "3, which is the default, or 2"),
    "point": ("ArrayLike", "one number, or one for each axis"),
    "parts": ("ArrayLike", "a part for each cell, or a negative number for none; the parts are then the cells"),
    "subset": ("ArrayLike", "those to do, as a list of numbers or as a mask; all by default"),
    "switch": ("bool", "{default} by default"),
    "choice": ("", "{choices}"),
    "path": ("str | PathLike[str]", "the name of a file"),
    "text": ("str", "a name"),
    "fields": ("Mapping[str, ArrayLike]", "arrays by their names, each with a row for each item"),
}
# The further forms in which an argument may be spread over several.
SOLID = "vertices: ArrayLike, faces: Lists"
SPREAD = {
    "solid": [SOLID],
    "shape": [SOLID],
    "mesh": ["vertices: ArrayLike, connectivity: Cells"],
    "grid": [f"{SOLID}, background: Background", "shape: Shape, background: Background"],
}
# NumPy's type for the items of an array, and the help's word.
NUMBERS = {
    "real": ("float64", "real numbers"),
    "index": ("int64", "integers"),
    "integer": ("int32", "integers"),
    "state": ("int8", "integers"),
    "status": ("int32", "statuses"),
    "bool": ("bool_", "booleans"),
}
OTHER_HINTS = {"text": "list[str]", "grid": "Borrowed", "lists": "NDArray[np.int64] | list[NDArray[np.int64]]"}
IN_THE_PLANE = "In the plane, points and vectors have two columns, unless the vertices were given with three."
C_TYPES = {"double": "c_double", "int32_t": "c_int32", "int64_t": "c_int64", "char": "c_char", "void": "None"}
STRUCTS = ["tfq_options", "tfq_round", "tfq_report", "tfq_array"]
C_FUNCTIONS = r"tfq_(call|options_init|result_(free|name|view)|version)"


def module(title: str, imports: Lines, body: Lines) -> Lines:
    return [f"# {NOTICE}", "# fmt: off", "# isort: skip_file", f'"""{title}"""', "", *imports, *body]


def docstring(*paragraphs: Lines) -> Lines:
    lines = [line for paragraph in paragraphs if paragraph for line in ["", *paragraph]][1:]
    lines = [line.replace("\\", "\\\\") for line in lines]
    return [f'"""{lines[0]}"""'] if len(lines) == 1 else [f'"""{lines[0]}', *lines[1:], '"""']


def section(title: str, entries: dict[str, str]) -> Lines:
    """In the style of NumPy's docstrings."""
    lines = [line for name, text in entries.items() for line in [name, *indented(textwrap.wrap(text, 108))]]
    return [title, "-" * len(title), *lines] if entries else []


def literal(description: Description, enum: str) -> str:
    return f"Literal[{', '.join(map(repr, description.enums[enum]))}]"


def choices_help(description: Description, enum: str) -> str:
    first, *others = map(repr, description.enums[enum])
    return ", ".join([f"{first} (default)", *others])


# ---- The header ----


def c_type(variable: Variable) -> str:
    if variable.is_callback or variable.stars > 1:
        return "c_void_p"
    if variable.stars:
        return (
            f"POINTER({variable.base})"
            if variable.base in STRUCTS
            else "c_char_p"
            if variable.base == "char"
            else "c_void_p"
        )
    return C_TYPES.get(variable.base, variable.base)


def options_class(description: Description) -> Lines:
    hints, texts = {}, {}
    for option in description.header.options:
        row = description.options.get(option.name, {})
        if "choices" in row:
            hints[option.name] = literal(description, row["choices"])
            texts[option.name] = f"{row['help']}: {choices_help(description, row['choices'])}"
        elif "help" in row or "note" in row:
            number = "float" if option.base == "double" else "int"
            hints[option.name] = f"Sequence[{number}] | NDArray[Any]" if option.extent else number
            default = row.get("python_default", row.get("matlab_default", row["default"]))
            texts[option.name] = f"{row.get('help') or row.get('note')} ({default})"
    hints["progress"] = "Callable[[float], object]"
    texts["progress"] = "hears the share of the work that is done, and cancels the call by returning True"
    lines = docstring(
        ["The keywords that every function takes, with their defaults in brackets."], section("Attributes", texts)
    )
    lines += ["", *(f"{name}: {hint} | None" for name, hint in hints.items())]
    return ["", "", "class Options(TypedDict, total=False):", *indented(lines)]


def header_module(description: Description) -> Lines:
    header = description.header
    constants = header.constants

    def values(enum: str) -> dict[str, int]:
        return {name: int(constants[constant]) for name, constant in description.enums[enum].items()}

    types = {
        name[9:].lower(): int(constants[name]) for name in constants if re.fullmatch(r"TFQ_TYPE_(BOOL|\w+\d)", name)
    }
    defaults = {name: row["matlab_default"] for name, row in description.options.items() if "matlab_default" in row}
    choices = [f'"{name}": ENUMS["{row["choices"]}"]' for name, row in description.options.items() if "choices" in row]
    lines = ["", f"TYPE_TEXT = {constants['TFQ_TYPE_TEXT']}"]
    lines += listed("NUMBER_TYPES = {", [f"{name!r}: {code}" for name, code in types.items()], "}")
    lines += ["ENUMS = {", *(f"    {enum!r}: {values(enum)}," for enum in description.enums if enum != "Status"), "}"]
    lines += [*listed("CHOICES = {", choices, "}"), f"DEFAULTS = {defaults}"]
    lines += listed("MESH_ARRAYS = {", [repr(array.name) for array in description.results["Mesh"].own_arrays], "}")
    lines += ["", "", "class Status(IntEnum):", '    """How a call ended, or one of its cells or faces."""', ""]
    lines += [f"    {name.upper()} = {value}" for name, value in values("Status").items()]
    lines += options_class(description)
    for name in STRUCTS:
        fields = [
            f'("{each.name}", {c_type(each)}{f" * {constants.get(each.extent, each.extent)}" if each.extent else ""}),'
            for each in header.structs[name]
        ]
        lines += ["", "", f"class {name}(Structure):", "    _fields_ = (", *indented(indented(fields)), "    )"]
    lines += ["", "", "def declare(library: CDLL) -> None:"]
    for function, arguments in header.functions.items():
        if re.fullmatch(C_FUNCTIONS, function.name):
            lines.append(f"    library.{function.name}.restype = {c_type(function)}")
            lines += listed(f"    library.{function.name}.argtypes = [", [c_type(each) for each in arguments], "]")
    imports = [
        "from collections.abc import Callable, Sequence",
        "from ctypes import CDLL, POINTER, Structure, c_char, c_char_p, c_double, c_int32, c_int64, c_void_p",
        "from enum import IntEnum",
        "from typing import Any, Literal, TypedDict",
        "",
        "from numpy.typing import NDArray",
    ]
    return module("What the package needs of tetrafreeq.h, and the options.", imports, lines)


# ---- The results ----


@dataclass
class Class:
    """The result of some functions. It is a tuple of its outputs, if it has several."""

    name: str
    outputs: list[str]
    note: str
    arrays: dict[str, Item] = field(default_factory=dict)

    def hint(self, name: str) -> str:
        array = self.arrays[name]
        if array.type not in NUMBERS:
            return OTHER_HINTS[array.type]
        if not array.extents:
            return "float" if array.type == "real" else "int"
        return f"NDArray[np.{NUMBERS[array.type][0]}]"

    def lines(self) -> Lines:
        is_tuple = len(self.outputs) > 1
        bases = f"Result, tuple[{', '.join(map(self.hint, self.outputs))}]" if is_tuple else "Result"
        summary = f"The tuple ({', '.join(self.outputs)})." if is_tuple else "Arrays by their names."
        texts = {name: array_help(array) for name, array in self.arrays.items()}
        has_vectors = any(array.extents == ["n", "3"] for array in self.arrays.values())
        note = f"{self.note} {IN_THE_PLANE * has_vectors}".strip()
        body = [*docstring([summary], textwrap.wrap(note, 112), section("Attributes", texts)), ""]
        body += [f"{name}: {self.hint(name)}" for name in self.arrays]
        body += [f"_outputs = {tuple(self.outputs)}"] if is_tuple else []
        ranks = [f"{name!r}: {len(a.extents)}" for name, a in self.arrays.items() if a.extents is not None]
        body += listed("_ranks: ClassVar = {", ranks, "}", width=116)
        return ["", "", f"class {self.name}({bases}):", *indented(body)]


def array_help(array: Item) -> str:
    if not array.extents or array.type not in NUMBERS:
        return array.note
    return "; ".join(filter(None, [f"{NUMBERS[array.type][1]} of shape ({', '.join(array.extents)})", array.note]))


def further_arrays(result: Result | None) -> list[str]:
    return further_arrays(result.base) + result.row.get("python", {}).get("arrays", []) if result else []


def result_class(description: Description, function: Function, classes: dict[str, Class]) -> Class | None:
    """Python has Matlab's outputs, but for its structs. Functions share a class if they can."""
    if function.result is None:
        return None
    row = function.result.row.get("python", {})
    texts = (function.result.row | function.row["matlab"] | row | function.row).get("outputs")
    arrays = function.result.arrays("python")
    texts = texts or [array.name for array in arrays if len(arrays) == 1 and array.extents is not None]
    outputs = [text for text in texts if text.isidentifier() and text not in description.structs]
    name = row.get("name", function.result.name)
    if name in classes and classes[name].outputs != outputs:
        name = camel_case(function.name)
    own = classes.setdefault(name, Class(name, outputs, function.result.row.get("note", "")))
    own.arrays |= {array.name: array for array in arrays}
    for name in outputs + further_arrays(function.result):
        if name not in own.arrays:
            own.arrays[name] = description.python_arrays[name]
    return own


# ---- The functions ----


def as_read(argument: Item) -> Item:
    """A background goes to the library as a grid, but the user gives it without a shape."""
    return replace(argument, type="background") if argument.reader == "background" else argument


def label(argument: Item) -> str:
    return "degree" if argument.type == "degrees" else argument.labels["python"]


def parameter(description: Description, argument: Item) -> str:
    hint = "ArrayLike" if argument.extents is not None else ARGUMENTS[argument.type][0]
    hint = literal(description, argument.choices) if argument.choices else hint
    return f"{label(argument)}: {hint}" + (" | None = None" if argument.optional or argument.type == "point" else "")


def argument_help(description: Description, argument: Item) -> str:
    if argument.extents is not None:
        return array_help(argument)
    choices = argument.choices and choices_help(description, argument.choices)
    text = ARGUMENTS[argument.type][1].format(default=argument.default, choices=choices)
    return "; ".join(filter(None, [argument.note, text]))


def statement(argument: Item) -> Lines:
    reader = argument.type if argument.extents is None else "matrix" if len(argument.extents) == 2 else "array"
    choices = f', ENUMS["{argument.choices}"]' if argument.choices else ""
    put = f'_arguments.put_{reader}(call, "{argument.name}", {label(argument)}, "{label(argument)}"{choices})'
    return (
        [f"if {label(argument)} is not None:", f"    {put}"] if argument.optional or argument.type == "point" else [put]
    )


def definition(description: Description, function: Function, result: Class | None) -> Lines:
    required = [as_read(argument) for argument in function.arguments if not argument.optional]
    optional = [argument for argument in function.arguments if argument.optional]
    if any(argument.name == "mesh" for argument in required):
        optional += description.arguments(["partition?"])
    single = result.outputs[0] if result and len(result.outputs) == 1 else ""
    returned = "None" if result is None else result.hint(single) if single else result.name

    def head(positional: list[str], closing: str) -> Lines:
        keywords = ["*"] * bool(optional) + [parameter(description, argument) for argument in optional]
        whole = [*positional, *keywords, "**options: Unpack[Options]"]
        return listed(f"def {function.name}(", whole, f") -> {returned}:{closing}")

    positional, lines = [parameter(description, argument) for argument in required], ["", ""]
    for place, subject in [(place, each) for place, each in enumerate(required) if each.type in SPREAD][:1]:
        for form in [*(f"{form}, /" for form in SPREAD[subject.type]), positional[place]]:
            lines += ["@overload", *head([*positional[:place], form, *positional[place + 1 :]], " ...")]
        lines.append(f"@spread({place}{', with_grid=True' * (subject.type == 'grid')})")
    texts = {label(argument): argument_help(description, argument) for argument in required + optional}
    parameters = section("Parameters", texts | {"**options": "see Options"})
    outputs = {}
    if result:
        more = [name for name in [*result.arrays, "report"] if name not in result.outputs]
        attributes = f"with the attributes {', '.join(more)}"
        tuple_of = f"the tuple ({', '.join(result.outputs)}), " if result.outputs else ""
        outputs = {single: array_help(result.arrays[single])} if single else {result.name: tuple_of + attributes}
    body = docstring([function.summary], textwrap.wrap(function.note, 112), parameters, section("Returns", outputs))
    body.append(f'call = Call("{function.calls}", options)')
    # A level set needs the nodes of its background.
    in_order = sorted(required + optional, key=lambda argument: argument.type != "background")
    body += [line for argument in in_order for line in statement(argument)]
    body.append(f"return call.run({result.name}){single and '.' + single}" if result else "call.run(Result)")
    return [*lines, *head(positional, ""), *indented(body)]


def files(description: Description) -> Files:
    functions = [function for topic in description.topics("python") for function in topic.functions]
    classes: dict[str, Class] = {}
    results = [result_class(description, function, classes) for function in functions]
    public = sorted(name for name, each in classes.items() if len(each.outputs) != 1)

    imports = ["from typing import ClassVar", "", "import numpy as np", "from numpy.typing import NDArray", ""]
    imports += ["from .._call import Borrowed, Result", "", *listed("__all__ = [", [repr(n) for n in public], "]")]
    result_lines = module("The results of the functions.", imports, [x for c in classes.values() for x in c.lines()])

    imports = ["from collections.abc import Mapping", "from os import PathLike"]
    imports += ["from typing import Literal, Unpack, overload", "", "import numpy as np"]
    imports += ["from numpy.typing import ArrayLike, NDArray", "", "from .. import _arguments"]
    imports += ["from .._arguments import Axes, Background, Cells, Lists, MeshLike, Shape, SolidLike, spread"]
    imports += ["from .._call import Call, Result", "from .header import ENUMS, Options"]
    imports += [*listed("from .results import (", sorted(classes), ")"), ""]
    imports += listed("__all__ = [", sorted(repr(function.name) for function in functions), "]")
    body = [line for pair in zip(functions, results, strict=True) for line in definition(description, *pair)]
    return {
        f"{FOLDER}/__init__.py": [f"# {NOTICE}"],
        f"{FOLDER}/header.py": header_module(description),
        f"{FOLDER}/results.py": result_lines,
        f"{FOLDER}/functions.py": module("The functions of the package.", imports, body),
    }
