"""The header in Fortran: its constants and structs, and the module tetrafreeq_c with its functions as they are."""

import re
import textwrap

from header import Header, Variable
from model import Description
from text import NOTICE, Files, Lines, indented

TYPES = {
    "double": "real(c_double)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "char": "character(kind=c_char)",
}
# What the declarations of C do not tell.
SHAPES = {"tfq_properties.inertia": "3, 3", "tfq_candidates_callback.points": "3, count", "tfq_call.arguments": "*"}


def fortran_base_type(variable: Variable) -> str:
    return TYPES.get(variable.base, f"type({variable.base})")


def fortran_type(variable: Variable) -> str:
    if variable.stars:
        return "type(c_ptr)"
    return "type(c_funptr)" if variable.is_callback else fortran_base_type(variable)


def default(description: Description, struct: str, field: Variable) -> str:
    row = description.options.get(field.name, {}) if struct == "tfq_options" else {}
    if "choices" in row:
        return next(iter(description.enums[row["choices"]].values()))
    return str(row.get("default", -1 if field.name == "first_failed" else 0))


def fortran_struct(description: Description, name: str) -> Lines:
    header = description.header
    lines = ["", f"type, bind(c) :: {name}"]
    for field in header.structs[name]:
        start = default(description, name, field)
        value = f" = {start}"
        if field.stars or field.is_callback:
            value = " = c_null_ptr" if field.stars else " = c_null_funptr"
        elif field.base == "char":
            value = " = c_null_char"
        elif field.base in header.structs:
            value = ""
        elif field.base == "double" and not start.lstrip("-").isdigit():
            value += "_c_double"
        if field.extent and start != "0":  # gfortran's TRANSFER does not spread a scalar default.
            value = f" = [{fortran_base_type(field)} :: {', '.join([value[3:]] * int(field.extent))}]"
        shape = f"({SHAPES.get(f'{name}.{field.name}', field.extent)})" if field.extent else ""
        lines.append(f"    {fortran_type(field)} :: {field.name}{shape}{value}")
    return [*lines, "end type"]


def may_be_null(description: Description, function: Variable, argument: Variable) -> bool:
    names = {argument.name, argument.base, f"{function.name}.{argument.name}"}
    return not function.name.endswith("_init") and not names.isdisjoint(description.common["c"]["nullable"])


def fortran_argument(description: Description, function: Variable, argument: Variable) -> str:
    header = description.header
    if argument.stars > 1:
        if argument.base in header.handles:
            return f"type(c_ptr), intent(inout) :: {argument.name}"
        return f"type(c_ptr) :: {argument.name}(*)"
    if not argument.stars or argument.base in [*header.handles, "void"] or may_be_null(description, function, argument):
        return f"{fortran_type(argument)}, value :: {argument.name}"
    is_scalar = argument.base in header.structs or argument.name.endswith("count")
    extents = SHAPES.get(f"{function.name}.{argument.name}", "" if is_scalar else "*")
    shape = extents and f"({extents})"
    return f"{fortran_base_type(argument)}, intent({'in' if argument.is_const else 'inout'}) :: {argument.name}{shape}"


def fortran_interfaces(description: Description, opening: str, functions: dict[Variable, list[Variable]]) -> Lines:
    lines = []
    for function, arguments in functions.items():
        is_subroutine = function.base == "void" and not function.stars
        kind = "subroutine" if is_subroutine else f"{fortran_type(function)} function"
        head = f"{kind} {function.name}({', '.join(argument.name for argument in arguments)}) bind(c)"
        *first, last = textwrap.wrap(head, 108, subsequent_indent=" " * 8)
        # Values come first, since one may be the extent of an array.
        declarations = sorted(
            (fortran_argument(description, function, a) for a in arguments), key=lambda d: "intent" in d
        )
        lines += ["", *(line + " &" for line in first), last, *indented(["import", *declarations])]
        lines.append(f"end {kind.split()[-1]}")
    return ["", opening, *indented(lines[1:]), "end interface"]


def constants(header: Header) -> dict[str, str]:
    """Fortran ignores case, so a constant cannot have the name of a function."""
    taken = {function.name.upper() for function in header.functions}
    return {name: value for name, value in header.constants.items() if name not in taken}


def is_shared(header: Header, struct: str) -> bool:
    """Whether users of the module tetrafreeq see the struct. They have arrays in place of C's pointers."""
    return struct == "tfq_options" or not any(field.stars for field in header.structs[struct])


def constants_module(description: Description) -> Lines:
    header = description.header
    names = "c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_null_char, c_null_funptr, c_null_ptr, c_ptr"
    body = ["use, intrinsic :: iso_c_binding, only: &", f"    {names}", "implicit none", f"private :: {names}", ""]
    for name, value in constants(header).items():
        if not re.fullmatch(r"-?\d+", value):
            body.append(f"real(c_double), parameter :: {name} = {value}_c_double")
        elif int(value) < 2**31:
            body.append(f"integer, parameter :: {name} = {value}")
        else:
            body.append(f"integer(c_int64_t), parameter :: {name} = {value}_c_int64_t")
    body += [line for name in header.structs if is_shared(header, name) for line in fortran_struct(description, name)]
    return [
        f"! The constants and the structs of tetrafreeq.h, which documents them. {NOTICE}",
        "! The defaults are the library's, so tfq_options(threads=2) is a whole set of options.",
        "module tetrafreeq_types",
        *indented(body + fortran_interfaces(description, "abstract interface", header.callbacks)),
        "end module",
    ]


def functions_module(description: Description) -> Lines:
    header = description.header
    body = ["use, intrinsic :: iso_c_binding", "use tetrafreeq_types", "implicit none"]
    body += [
        line for name in header.structs if not is_shared(header, name) for line in fortran_struct(description, name)
    ]
    return [
        f"! The functions of tetrafreeq.h as they are. {NOTICE}",
        "! A handle, or a pointer that may be NULL, is a type(c_ptr): c_loc(x) or c_null_ptr.",
        "module tetrafreeq_c",
        *indented(body + fortran_interfaces(description, "interface", header.functions)),
        "end module",
    ]


def files(description: Description) -> Files:
    return {
        "include/tetrafreeq/constants.inc": constants_module(description),
        "include/tetrafreeq/c.inc": functions_module(description),
    }
