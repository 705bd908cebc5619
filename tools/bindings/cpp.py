"""The C++ interface: the options, and for each topic a header with its results and its functions."""

from model import Description, Function, Item, Result
from text import NOTICE, Files, Lines, camel_case, comment, indented, listed

NUMBERS = {"real": "double", "index": "Index", "integer": "std::int32_t", "status": "Status", "bool": "bool"}
NUMBERS["text"] = "std::string"
# The parameter for an argument that is no array. {D} is the dimension.
PARAMETERS = {
    "solid": "const Polytope<{D}> &",
    "rings": "const std::vector<std::vector<Point2>> &",
    "mesh": "const Mesh &",
    "grid": "const CutGrid &",
    "axes": "const GridPlanes &",
    "grid_values": "const std::vector<double> &",
    "point": "const std::array<double, {D}> &",
    "parts": "const std::vector<Index> &",
    "subset": "const Subset &",
    "degree": "int ",
    "whole": "int ",
    "degrees": "const Degrees &",
    "switch": "bool ",
    "rules": "const MeshRules &",
    "path": "const std::string &",
    "text": "const std::string &",
    "fields": "const std::vector<Field> &",
}
ALIASES = {"std::array<double, 3>": "Point", "std::array<double, 2>": "Point2", "Polytope<3>": "Polyhedron"}
LAST_PARAMETERS = ["const Options &options = {}", "Report *report = nullptr"]
OPTION_TYPES = {"int32_t": "int", "int64_t": "std::int64_t", "double": "double"}


def short(name: str) -> str:
    for whole, alias in ALIASES.items():
        name = name.replace(whole, alias)
    return name


def array_type(array: Item, dimension: str) -> str:
    name = NUMBERS[array.type]
    for extent in reversed(array.extents or []):
        if extent != "m":  # Rows of any length follow each other in one vector.
            name = f"std::vector<{name}>" if extent == "n" else f"std::array<{name}, {extent.replace('D', dimension)}>"
    return short(name)


def is_one_array(result: Result) -> bool:
    """A function then returns that array, and no struct."""
    return len(result.arrays("cpp")) == 1


def result_type(result: Result | None, dimension: str) -> str:
    if result is None:
        return "void"
    if result.name in ("Solid", "LabeledSolid"):
        return short(f"Polytope<{dimension}>")
    if is_one_array(result) and result.own_arrays[0].extents is not None:
        return array_type(result.own_arrays[0], dimension)
    return result.name + ({"D": "In<D>", "2": "2", "3": ""}[dimension] if result.has_dimension else "")


def struct(result: Result) -> Lines:
    dimension = "D" if result.has_dimension else "3"
    head = f"template <std::size_t D> struct {result.name}In" if result.has_dimension else f"struct {result.name}"
    base = f" : {result_type(result.base, dimension)}" if result.base else ""
    fields = [
        f"{array_type(array, dimension)} {array.labels['cpp']};" + (array.note and f" ///< {array.note}")
        for array in result.own_arrays
        if "cpp" in array.labels
    ]
    lines = ["", *comment("///", result.row.get("note", "")), f"{head}{base} {{", *indented(fields), "};"]
    if result.has_dimension:
        lines += [f"using {result_type(result, d)} = {result.name}In<{d}>;" for d in ("3", "2")]
    return lines


def parameter(argument: Item, dimension: str) -> str:
    if argument.extents:
        return f"const {array_type(argument, dimension)} &{argument.labels['cpp']}"
    kind = f"{argument.choices} " if argument.choices else PARAMETERS[argument.type].format(D=dimension)
    return short(kind) + argument.labels["cpp"]


def default(description: Description, argument: Item) -> str:
    if argument.choices:
        return f"{argument.choices}::{camel_case(next(iter(description.enums[argument.choices])))}"
    if argument.type == "text":
        return "std::string()"
    if argument.extents:
        return f"{array_type(argument, '3')}{{}}"
    return {"subset": "Subset::all()", "switch": str(argument.default).lower(), "fields": "{}"}[argument.type]


def body(function: Function, dimension: str) -> Lines:
    lines = ["detail::Call call(options, report);"]
    for argument in function.arguments:
        label = dimension if argument.type == "dimension" else argument.labels["cpp"]
        if argument.type == "rules":
            lines += [f'call.put("{name}", {label}.{name});' for name in ("nodes", "weights", "offsets")]
        else:
            lines.append(f'call.put("{argument.name}", {label});')
    lines.append(f'call.run("{function.calls}");')
    if function.result is None:
        return lines
    arrays = function.result.arrays("cpp")
    if arrays[0].type == "grid":
        return [*lines, f'return call.take_grid("{arrays[0].name}");']
    lines.append(f"{result_type(function.result, dimension)} result{{}};")
    for array in arrays:
        field = "" if is_one_array(function.result) else "." + array.labels["cpp"]
        lines.append(f'call.get("{array.name}", result{field});')
    return [*lines, "return call.finish(std::move(result));"]


def definitions(description: Description, function: Function) -> Lines:
    """The whole form, and shorter ones that leave out optional arguments from before a required one, or a text."""
    dimension = "D" if len(function.dimensions) > 1 else str(function.dimensions[0])
    arguments = [argument for argument in function.arguments if argument.type != "dimension"]
    end = 1 + max(place for place, a in enumerate(arguments) if not a.optional or a.type == "text")

    def definition(parameters: list[str], statements: Lines) -> Lines:
        opening = f"{result_type(function.result, dimension)} {function.name}("
        head = listed(opening if dimension == "D" else f"inline {opening}", parameters + LAST_PARAMETERS, ") {")
        return (["template <std::size_t D = 3>"] if dimension == "D" else []) + [*head, *indented(statements), "}"]

    parameters = [parameter(argument, dimension) for argument in arguments[:end]]
    parameters += [f"{parameter(a, dimension)} = {default(description, a)}" for a in arguments[end:]]
    lines = ["", *comment("///", f"{function.summary} {function.note}")]
    lines += definition(parameters, body(function, dimension))
    inner = [argument for argument in arguments[:end] if argument.optional]
    for count in reversed(range(len(inner))):
        kept = [argument for argument in arguments if not argument.optional or argument in inner[:count]]
        values = [a.labels["cpp"] if a in kept else default(description, a) for a in arguments]
        forward = listed(f"return {function.name}(", [*values, "options", "report"], ");")
        lines += ["", *definition([parameter(argument, dimension) for argument in kept], forward)]
    return lines


def size_function(name: str, arguments: list[Item]) -> Lines:
    values = [f"static_cast<std::int32_t>({a.name})" if a.choices else a.name for a in arguments]
    head = f"inline Index {name}({', '.join(parameter(argument, '3') for argument in arguments)}) {{"
    return ["", head, f"    return detail::size(tfq_{name}({', '.join(values)}), degree);", "}"]


def options(description: Description) -> Lines:
    lines = []
    for enum, constants in description.enums.items():
        lines += ["", f"enum class {enum} : std::int32_t {{"]
        lines += [*(f"    {camel_case(name)} = {constant}," for name, constant in constants.items()), "};"]
    fields, copies = [], []
    for option in description.header.options:
        name, row = option.name, description.options.get(option.name, {})
        if name == "layout" or option.is_callback or option.base == "void":
            continue
        copy = f"c.{name} = options.{name};"
        if option.stars:
            fields.append(f"{option.base} *{name} = nullptr;")
        elif enum := row.get("choices", ""):
            fields.append(f"{enum} {name} = {enum}::{camel_case(next(iter(description.enums[enum])))};")
            copy = f"c.{name} = static_cast<std::int32_t>(options.{name});"
        elif option.extent:
            values = ", ".join([str(row["default"])] * int(option.extent))
            fields.append(f"std::array<{OPTION_TYPES[option.base]}, {option.extent}> {name} = {{{values}}};")
            copy = f"for (std::size_t i = 0; i < {option.extent}; ++i) c.{name}[i] = options.{name}[i];"
        else:
            fields.append(f"{OPTION_TYPES[option.base]} {name} = {row['default']};")
        copies.append(copy)
        if name == "flatness":  # Programs may rely on the order of the fields.
            fields += [
                "/// Hears the share of the work done, and returns true to cancel. If a callback throws, the call is",
                "/// cancelled, and the exception is thrown again once the library has returned.",
                "std::function<bool(double done)> progress{};",
                "std::function<void(std::vector<std::array<double, 3>> points)> receive_candidates{};",
            ]
    lines += ["", "/// The fields of tfq_options, with the library's defaults.", "struct Options {", *indented(fields)]
    lines += ["};", "", "namespace detail {", "", "// All but the callbacks."]
    lines += ["inline tfq_options c_options(const Options &options) {"]
    lines += indented(["tfq_options c{};", "tfq_options_init(&c, sizeof c);", *copies, "return c;"])
    return [*lines, "}", "", "} // namespace detail"]


def guarded(name: str, title: str, includes: list[str], lines: Lines) -> Lines:
    guard = "_".join(filter(None, ["TETRAFREEQ", name.upper(), "HPP"]))
    opening = [f"// {NOTICE}", *comment("//", title), f"#ifndef {guard}", f"#define {guard}", ""]
    inside = ["", "namespace tfq {", *lines, "", "} // namespace tfq"] if lines else []
    return [*opening, *(f"#include {include}" for include in includes), *inside, "", "#endif"]


def files(description: Description) -> Files:
    standard = ["<array>", "<cstddef>", "<cstdint>", "<functional>", "<vector>", '"../tetrafreeq.h"']
    headers = {"options": guarded("options", "The enumerations and the options.", standard, options(description))}
    sizes = [line for entry in description.sizes.items() for line in size_function(*entry)]
    headers["sizes"] = guarded("sizes", "The most nodes of the rules of a total degree.", ['"call.hpp"'], sizes)
    used = {f.result.name for topic in description.topics("cpp") for f in topic.functions if f.result}
    used |= {result.base.name for result in description.results.values() if result.base}
    structs = [
        line
        for result in description.results.values()
        if result.name in used and not result.is_by_hand("cpp") and not is_one_array(result)
        for line in struct(result)
    ]
    bodies = {"results": ("The results of the functions.", '"call.hpp"', structs)}
    for topic in description.topics("cpp"):
        lines = [line for function in topic.functions for line in definitions(description, function)]
        bodies[topic.name] = (f"{topic.title}.", '"results.hpp"', lines)
    headers |= {name: guarded(name, title, [include], lines) for name, (title, include, lines) in bodies.items()}
    title = (
        "The C++17 interface of tetrafreeq. Each function is the one of that name in tetrafreeq.h or of tfq_call, "
        "with vectors for arrays and a tfq::Error for a status. If only some cells or faces fail, that is a "
        "SomeFailed with the whole result. A Report, if given, is filled even when the call throws."
    )
    whole = guarded("", title, [f'"tetrafreeq/{name}.hpp"' for name in sorted(headers)], [])
    return {"include/tetrafreeq.hpp": whole} | {f"include/tetrafreeq/{n}.hpp": lines for n, lines in headers.items()}
