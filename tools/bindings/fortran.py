"""The module tetrafreeq: for each topic a module with its procedures, which are lists of the steps in call.inc."""

from dataclasses import dataclass, field

from model import Description, Function, Item, Result
from text import NOTICE, Files, Lines, comment, indented, listed

REAL = "real(c_double)"
NUMBERS = {"real": REAL, "index": "integer", "integer": "integer", "status": "integer", "bool": "logical"}
NUMBERS["text"] = "type(tfq_name)"
# The library reads arrays in place, by their strides. They are not declared contiguous: gfortran 12 would then pass
# expressions such as `transpose(v) + 1` or `sum(v, 1) - 1` with a wrong shape.
IN_PLACE = "intent(in), target"
# The dummy arguments that stand for an argument that is no array, as (name, type, rank). None is its own name.
DUMMIES: dict[str, list[tuple[str | None, str, int]]] = {
    "solid": [("vertices", REAL, 2), ("face_offsets", "integer", 1), ("face_vertices", "integer", 1)],
    "axes": [("x", REAL, 1), ("y", REAL, 1), ("z", REAL, 1)],
    "grid_values": [(None, REAL, 3)],
    "point": [(None, REAL, 1)],
    "parts": [(None, "integer", 1)],
    "subset": [(None, "integer", 1)],
    "degree": [(None, "integer", 0)],
    "whole": [(None, "integer", 0)],
    "degrees": [("degree", "integer", 0)],
    "dimension": [(None, "integer", 0)],
    "choice": [(None, "integer", 0)],
    "switch": [(None, "logical", 0)],
    "path": [(None, "character(*)", 0)],
    "text": [(None, "character(*)", 0)],
    "mesh": [(None, "type(tfq_mesh)", 0)],
    "grid": [(None, "type(tfq_grid)", 0)],
    "fields": [(None, "type(tfq_field)", 1)],
    "rules": [],
}
# Those that objects.inc puts. {} is the name.
PUTS = {
    "mesh": "put_mesh(job, {0})",
    "grid": "put_grid(job, {0})",
    "grid_values": "put_grid_values(job, {0}, x, y, z)",
    "fields": "put_fields(job, '{0}', {0})",
    "rules": "put_rules(job, nodes, weights, node_offsets)",
}
# Under the two indents of a procedure's head.
HEAD_WIDTH = 116


def shape(rank: int) -> str:
    return f"({', '.join(':' * rank)})" if rank else ""


@dataclass
class Procedure:
    """Its parts, as they are gathered from the arguments and the result."""

    required: list[str] = field(default_factory=list)
    optional: list[str] = field(default_factory=list)
    dummies: dict[str, str] = field(default_factory=dict)
    variables: Lines = field(default_factory=list)
    steps: Lines = field(default_factory=list)

    def declare(self, name: str, attributes: str, rank: int = 0, optional: bool = False) -> None:
        if name not in self.dummies:
            (self.optional if optional else self.required).append(name)
        self.dummies[name] = f"{attributes}{', optional' if optional else ''} :: {name}{shape(rank)}"

    def step(self, call: str, if_present: str = "") -> None:
        self.steps.append(f"if (present({if_present})) call {call}" if if_present else f"call {call}")


def add_argument(procedure: Procedure, function: Function, argument: Item) -> None:
    label = argument.labels["fortran"]
    dummies = [(None, NUMBERS[argument.type], len(argument.extents))] if argument.extents else DUMMIES[argument.type]
    for own_name, kind, rank in dummies:
        name = own_name or label
        attributes = IN_PLACE if rank or kind.startswith("type") else "intent(in)"
        procedure.declare(name, f"{kind}, {attributes}", rank, argument.optional)
        if name == "vertices":
            allowed = ", ".join(map(str, reversed(function.dimensions)))
            procedure.step(f"check_rows(job, 'vertices', size(vertices, 1), [{allowed}])")
        if argument.type not in PUTS:
            known_as = own_name or argument.name
            renamed = f", '{name}'" if name != known_as and kind == REAL else ""
            procedure.step(f"put(job, '{known_as}', {name}{renamed})", name if argument.optional else "")
    if argument.type in PUTS:
        procedure.step(PUTS[argument.type].format(label), label if argument.optional else "")
    if argument.type == "degrees":  # One for each cell or face takes the place of the one for all.
        procedure.declare("degrees", f"integer, {IN_PLACE}", 1, optional=True)
        procedure.steps[-1] = f"if (.not. present(degrees)) {procedure.steps[-1]}"
        procedure.step("put(job, 'degrees', degrees)", "degrees")


def add_result(procedure: Procedure, function: Function, result: Result) -> None:
    """All arrays are got before any is moved, so that a call that fails changes none of the caller's."""
    whole = result.row.get("fortran")
    if whole:
        procedure.declare(whole["name"], f"type({whole['type']}), intent(inout)", optional="optional" in whole)
        if result.is_by_hand("fortran"):
            procedure.step(f"deliver(job, {whole['name']})", whole["name"] if "optional" in whole else "")
            return
    is_refit = any(argument.type == "rules" for argument in function.arguments)
    moves = []
    # Programs pass the statuses last.
    for array in sorted(result.arrays("fortran"), key=lambda array: array.name == "statuses"):
        name, extents = function.row.get("prefix", "") + array.labels["fortran"], array.extents or []
        kind, wanted = NUMBERS[array.type], name if array.optional else ""
        if not whole and (name in procedure.dummies or "n" not in extents):
            in_place = ", contiguous, target" if name in procedure.dummies else ""
            procedure.declare(name, f"{kind}, intent(inout){in_place}", len(extents), array.optional)
            procedure.step(f"fill(job, '{array.name}', {name})", wanted)
            continue
        if not whole:
            target = ", target" if is_refit else ""
            procedure.declare(name, f"{kind}, allocatable, intent(inout){target}", len(extents), array.optional)
        procedure.variables.append(f"{kind}, allocatable :: new_{name}{shape(len(extents))}")
        rows = f", {extents[-1]}" if extents[-1].isdigit() else ""
        procedure.step(f"get(job, '{array.name}', new_{name}{rows})", wanted)
        move = f"call move_alloc(new_{name}, {whole['name'] + '%' if whole else ''}{name})"
        moves.append(f"if (present({name})) {move}" if wanted else move)
    if moves:
        procedure.steps += ["if (ok(job)) then", *indented(moves), "end if"]


def subroutine(function: Function) -> Lines:
    procedure = Procedure(variables=["type(request), target :: job"], steps=["call start(job, options)"])
    for argument in function.arguments:
        add_argument(procedure, function, argument)
    procedure.declare("options", "type(tfq_options), intent(in), target", optional=True)
    if "check" in function.row:
        procedure.steps.append(function.row["check"])
    procedure.step(f"run(job, '{function.calls}')")
    if function.result and function.result.name == "Size":
        return size_of_space(function, procedure)
    if function.result:
        add_result(procedure, function, function.result)
    procedure.declare("status", "integer, intent(out)")
    procedure.declare("report", "type(tfq_report), intent(out)", optional=True)
    procedure.step("finish(job, status, report)")
    last = function.row.get("last", [])
    names = procedure.required + [name for name in procedure.optional if name not in last] + last
    head = listed(f"subroutine for_{function.name}(", names, ")", " &", HEAD_WIDTH)
    declarations = [procedure.dummies[name] for name in names]
    return [*head, *indented(declarations + procedure.variables + procedure.steps), "end subroutine"]


def size_of_space(function: Function, procedure: Procedure) -> Lines:
    names = procedure.required + sorted(procedure.optional, key=lambda name: name != "options")
    lines = [*(procedure.dummies[name] for name in names), *procedure.variables, "integer, allocatable :: found(:)"]
    lines += ["integer :: status", *procedure.steps, "call get(job, 'size', found)", "count = -1"]
    lines += ["if (ok(job)) count = found(1)", "call finish(job, status)"]
    return [f"integer function for_{function.name}({', '.join(names)}) result(count)", *indented(lines), "end function"]


def size_of_rule(name: str, arguments: list[Item]) -> Lines:
    names = [argument.name for argument in arguments]
    lines = [f"use tetrafreeq_c, only: c_size => tfq_{name}", f"integer, intent(in) :: {', '.join(names)}"]
    lines.append(f"count = int(c_size({', '.join(f'narrow({each})' for each in names)}))")
    return [f"integer function for_{name}({', '.join(names)}) result(count)", *indented(lines), "end function"]


def derived_type(result: Result) -> Lines:
    fields = [
        f"{NUMBERS[array.type]}, allocatable :: {array.labels['fortran']}{shape(len(array.extents or []))}"
        for array in result.arrays("fortran")
    ]
    head = f"type, public :: {result.row['fortran']['type']}"
    return ["", *comment("!", result.row["note"], HEAD_WIDTH), head, *indented(fields), "end type"]


def module(name: str, title: str, types: Lines, procedures: dict[str, Lines]) -> Lines:
    head = ["use tetrafreeq_objects", "implicit none", "private"]
    head += [*listed("public :: ", [f"tfq_{each}" for each in procedures], "", " &", HEAD_WIDTH), *types, ""]
    head += [f"interface tfq_{each}; module procedure for_{each}; end interface" for each in procedures]
    body = [line for lines in procedures.values() for line in ["", *lines]]
    opening = [f"! {NOTICE}", f"! {title}.", f"module tetrafreeq_{name}"]
    return [*opening, *indented(head), "", "contains", *indented(body), "", "end module"]


INTRODUCTION = """
The Fortran 2008 interface of tetrafreeq. Compile this file with your program, and write `use tetrafreeq`.

Each procedure is the C function of the same name, which tetrafreeq.h documents. Points are the columns of
(3, n) arrays, or of (2, n) in the plane. Indices and offsets are default integers that start at 1. The required
arguments come first, then status, then the optional ones. Results are allocated to their exact size, and a call
that fails leaves them as they were. On TFQ_SOME_FAILED they are complete. Nothing stops or prints.
The options are a target, or gfortran assumes that no callback changes what user_data points to.
The public names are generic, since gfortran mistakes a procedure for the C function of the same name.
"""


def files(description: Description) -> Files:
    sizes = {name: size_of_rule(name, arguments) for name, arguments in description.sizes.items()}
    modules = {"sizes": module("sizes", "The most nodes of the rules of a total degree, or -1", [], sizes)}
    for topic in description.topics("fortran"):
        own = [result for result in topic.results if "fortran" in result.row and not result.is_by_hand("fortran")]
        procedures = {
            f.name: comment("!", f"{f.summary} {f.note}", HEAD_WIDTH) + subroutine(f) for f in topic.functions
        }
        modules[topic.name] = module(topic.name, topic.title, [x for r in own for x in derived_type(r)], procedures)
    whole = [f"! {NOTICE}", *indented(INTRODUCTION.strip().splitlines(), "! ")]
    whole += [f"include 'tetrafreeq/{name}.inc'" for name in ["constants", "c", "call", "objects", *modules]]
    uses = ["use tetrafreeq_types", *(f"use tetrafreeq_{name}" for name in ["by_hand", *modules])]
    whole += ["", "module tetrafreeq", *indented([*uses, "implicit none"]), "end module"]
    return {"include/tetrafreeq.f90": whole} | {f"include/tetrafreeq/{n}.inc": lines for n, lines in modules.items()}
