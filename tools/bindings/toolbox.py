"""The toolbox: a .m file with the help of each function, and the table from which the gateway works."""

import hashlib
import re
import textwrap

from model import Description, Function, Item, Table
from text import NOTICE, Files, Lines, camel_case, indented, listed

COLUMNS = {"D": "A_POINT", "D + 1": "A_PLANE"}
OPTION_TYPES = {"int32_t": "OPTION_INT32", "int64_t": "OPTION_INT64", "double": "OPTION_REAL"}
OUTPUT = re.compile(r"(?:(?P<field>\w+)=)?(?:(?P<converter>\w+)\()?(?P<source>[\w.]+)(?:, (?P<offsets>[\w.]+))?\)?")
HELP_WIDTH = 80
# Octave takes the first comment for the help, unless it begins with this word.
FIRST_LINE = f"% Author: none. {NOTICE}"


def title(function: Function) -> str:
    """As the user types it."""
    return f"tfq.{function.name}" if function.row.get("package", True) else function.name


def choice_list(enum: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "_", enum).upper() + "_CHOICES"


# ---- The gateway's table ----


def parameter(item: Item) -> str:
    fields = [f'.name = "{item.name}"', f'.label = "{item.labels["matlab"]}"', f".read = read_{item.reader}"]
    if item.extents and len(item.extents) == 2:
        fields.append(f".columns = {COLUMNS.get(item.extents[1], item.extents[1])}")
    if item.choices:
        fields.append(f".choices = {choice_list(item.choices)}")
    return "{" + ", ".join(fields) + "}"


def output(description: Description, text: str, in_struct: bool) -> str:
    if text in description.structs and not in_struct:
        return f"{{.convert = as_struct, .fields = {text.upper()}}}"
    found = OUTPUT.fullmatch(text)
    assert found, f"cannot parse the output '{text}'"
    owner, _, name = found["source"].rpartition(".")
    converter, source = ("report", name) if owner == "report" else (found["converter"] or "matrix", found["source"])
    fields = [f'.field = "{found["field"] or name}"'] if in_struct else []
    fields += [f".convert = as_{converter}", f'.source = "{source}"']
    if found["offsets"]:
        fields.append(f'.offsets = "{found["offsets"]}"')
    return "{" + ", ".join(fields) + "}"


def rows(opening: str, items: list[str], closing: str) -> Lines:
    """A list of C structs that ends with an empty one."""
    lines = [line for item in [*items, "{0}"] for line in listed("{", item[1:-1].split(", "), "},", width=108)]
    return [opening + "{", *indented(lines), "}" + closing]


def form(description: Description, function: Function, row: Table, is_for_meshes: bool) -> Lines:
    arguments = description.arguments(row["arguments"]) if "arguments" in row else function.arguments
    if any(argument.name == "mesh" for argument in arguments):
        arguments = arguments + description.arguments(["partition?"])
    texts = ((function.result.row if function.result else {}) | row).get("outputs", [])
    outputs = [output(description, text, in_struct=False) for text in texts]
    body = [f'.title = "{title(function)}",', f'.function = "{row.get("calls", function.calls)}",']
    body += [".is_for_meshes = true,"] if is_for_meshes else []
    body += [".dimension = 2,"] if function.dimensions == [2] else []
    body += [f".run = {row.get('run', 'run_function')},", f".output_count = {len(outputs)},"]
    body += rows(".parameters = (const Parameter[])", [parameter(a) for a in arguments if not a.optional], ",")
    body += rows(".options = (const Parameter[])", [parameter(a) for a in arguments if a.optional], ",")
    body += rows(".outputs = (const Output[])", outputs, ",")
    return ["{", *indented(body), "},"]


def gateway_table(description: Description, functions: list[Function]) -> Lines:
    options = [field for field in description.header.options if "help" in description.options.get(field.name, {})]
    used = [description.options[field.name].get("choices") for field in options]
    used += [argument.choices for function in functions for argument in function.arguments]
    lines = []
    for enum in filter(used.__contains__, description.enums):
        choices = [f'{{"{name}", {constant}}}' for name, constant in description.enums[enum].items()]
        lines += [*rows(f"static const Choice {choice_list(enum)}[] = ", choices, ";"), ""]
    entries = []
    for field in options:
        enum = description.options[field.name].get("choices", "")
        kind, values = ("OPTION_CHOICE", choice_list(enum)) if enum else (OPTION_TYPES[field.base], "NULL")
        kind = "OPTION_POINT" if description.options[field.name].get("is_point") else kind
        entries.append(f'{{"{camel_case(field.name)}", {kind}, offsetof(tfq_options, {field.name}), {values}}}')
    lines += rows("const Option OPTIONS[] = ", [*entries, '{"Progress", OPTION_PROGRESS, 0, NULL}'], ";")
    for name, fields in description.structs.items():
        entries = [output(description, text, in_struct=True) for text in fields]
        lines += ["", *rows(f"static const Output {name.upper()}[] = ", entries, ";")]
    forms = []
    for function in functions:
        if "on_mesh" in function.row:
            forms += form(description, function, function.row | function.row["on_mesh"], is_for_meshes=True)
        forms += form(description, function, function.row, is_for_meshes=False)
    return [*lines, "", "const Form FORMS[] = {", *indented([*forms, "{0},"]), "};"]


# ---- The .m files ----


def options_help(description: Description) -> str:
    lines = []
    for name, row in description.options.items():
        if "choices" in row:
            first, *others = description.enums[row["choices"]]
            values = ": " + ", ".join([f"'{first}' (default)", *(f"'{other}'" for other in others)])
        else:
            values = "" if row.get("is_point") else f" ({row.get('matlab_default', row['default']):g})"
        if "help" in row:
            label = f"  {camel_case(name):<16}"
            lines += textwrap.wrap(row["help"] + values, HELP_WIDTH, initial_indent=label, subsequent_indent=" " * 18)
    return "\n".join(lines)


def m_file(description: Description, function: Function) -> Lines:
    example = function.row["example"]
    for name, shape in description.common["shapes"].items():
        example = example.replace(f"{{{name}}}", shape)
    text = function.row["help"].replace("{options}", options_help(description)).splitlines()
    text += ["", "Example:", *indented(example.splitlines(), "  "), "", f"See also {function.row['see']}."]
    worker = f"tfq.internal.{function.name}(" if function.row.get("internal") else f"tfq_gateway('{title(function)}', "
    return [
        f"function varargout = {function.name}(varargin) {FIRST_LINE}",
        f"%{title(function).upper()}  {function.summary}",
        *indented(text, "%   "),
        "",
        "persistent is_checked",
        "if isempty(is_checked)",
        "    is_checked = tfq.internal.check_gateway();",
        "end",
        f"[varargout{{1:nargout}}] = {worker}varargin{{:}});",
        "end",
    ]


def contents(description: Description) -> Lines:
    lines = ["% TFQ  tetrafreeq: positive interior quadrature rules on any polyhedron."]
    for topic in description.topics("matlab"):
        lines += ["%", f"% {topic.title}", *(f"%   {title(f):<24} - {f.summary}" for f in topic.functions)]
    return [*lines, "", f"% {NOTICE}"]


def files(description: Description) -> Files:
    functions = [function for topic in description.topics("matlab") for function in topic.functions]
    table = gateway_table(description, functions)
    # A gateway that was built from another table, or for another version, has another stamp.
    version = ".".join(description.header.constants[f"TFQ_VERSION_{part}"] for part in ("MAJOR", "MINOR", "PATCH"))
    stamp = f"{version} {hashlib.sha256(''.join(table).encode()).hexdigest()[:12]}"
    opening = [f"/* The functions and the options of the toolbox. {NOTICE} */", '#include "gateway.h"', ""]
    return {
        "matlab/gateway/table.c": [*opening, f'const char STAMP[] = "{stamp}";', "", *table],
        "matlab/+tfq/+internal/stamp.m": [
            f"function text = stamp() {FIRST_LINE}",
            "%STAMP  What the gateway that belongs to these .m files says of itself.",
            "",
            f"text = '{stamp}';",
            "end",
        ],
        "matlab/+tfq/Contents.m": contents(description),
    } | {f"matlab/{title(f).replace('tfq.', '+tfq/')}.m": m_file(description, f) for f in functions}
