"""Holds the Fortran modules and the C++ wrapper to the C header.

It reads the constants, structs and functions from the header, so it fails when the header gains one that a
wrapper lacks. Usage: check_bindings.py HEADER SCRATCH_FOLDER
"""

from __future__ import annotations

import difflib
import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"

FORTRAN_TYPES = {
    "double": "real(c_double)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "char": "character(kind=c_char)",
}

# Fortran ignores case, so this constant would have the name of the function tfq_version_number.
NOT_IN_FORTRAN = {"TFQ_VERSION_NUMBER"}


@dataclass(frozen=True)
class Variable:
    name: str
    base: str
    is_pointer: bool

    @staticmethod
    def parse(declaration: str) -> Variable:
        found = re.fullmatch(r"\s*(?:const )?(?:struct )?(\w+) (\*?)(\w+)(?:\[\w+\])?\s*", declaration)
        if not found:
            sys.exit(f"cannot parse the declaration '{declaration}'")
        return Variable(found[3], found[1], bool(found[2]))

    def value_type(self) -> str:
        if self.is_pointer:
            return "type(c_ptr)"
        return "type(c_funptr)" if self.base.endswith("_callback") else self.base_type()

    def base_type(self) -> str:
        return FORTRAN_TYPES.get(self.base, f"type({self.base})")


class Header:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        text = re.sub(r"/\*.*?\*/|//[^\n]*", "", path.read_text(), flags=re.DOTALL)
        self.constants: list[str] = re.findall(r"#define (TFQ_\w+) ", text)
        self.structs = {
            name: [Variable.parse(field) for field in body.split(";")[:-1]]
            for body, name in re.findall(r"typedef struct \w* ?\{(.*?)\} (\w+);", text, flags=re.DOTALL)
        }
        self.functions = {
            Variable.parse(head): [Variable.parse(item) for item in arguments.split(",") if item != "void"]
            for head, arguments in re.findall(r"^([\w *]+tfq_\w+)\(([^)]*)\);", text, flags=re.MULTILINE)
        }
        if len(self.functions) != len(re.findall(r"tfq_\w+\(", text)) or not (self.constants and self.structs):
            sys.exit(f"cannot parse all of {path}")


def build_and_run(compiler: str, source: Path, lines: list[str], *flags: str) -> list[str]:
    source.write_text("\n".join(lines) + "\n")
    program = source.with_name(source.name.replace(".", "_"))
    command = [*shlex.split(compiler), source.name, "-o", program.name, *flags]
    if subprocess.run(command, cwd=source.parent, check=False).returncode:
        sys.exit(f"{source} does not compile: it uses everything that the header declares")
    return subprocess.run([program], check=True, capture_output=True, text=True).stdout.splitlines()


def c_table(header: Header, scratch: Path) -> list[str]:
    values = {name: name for name in header.constants if name not in NOT_IN_FORTRAN}
    for struct, fields in header.structs.items():
        values[f"size of {struct}"] = f"sizeof({struct})"
        for field in fields:
            values[f"offset of {struct}.{field.name}"] = f"offsetof({struct}, {field.name})"
            values[f"size of {struct}.{field.name}"] = f"sizeof((({struct} *)0)->{field.name})"
    lines = ["#include <stddef.h>", "#include <stdio.h>", f'#include "{header.path}"', "int main(void) {"]
    lines += [f'printf("{label} %lld\\n", (long long)({value}));' for label, value in values.items()]
    return build_and_run(os.environ.get("CC", "cc"), scratch / "table.c", [*lines, "}"])


def fortran_table(header: Header, scratch: Path) -> list[str]:
    values = {name: name for name in header.constants if name not in NOT_IN_FORTRAN}
    variables: list[str] = []
    type_checks: list[str] = []
    checkers: list[str] = []
    for struct, fields in header.structs.items():
        variables.append(f"type({struct}), target :: a_{struct}")
        values[f"size of {struct}"] = f"c_sizeof(a_{struct})"
        for field in fields:
            part = f"a_{struct}%{field.name}"
            values[f"offset of {struct}.{field.name}"] = f"address(c_loc({part})) - address(c_loc(a_{struct}))"
            values[f"size of {struct}.{field.name}"] = f"c_sizeof({part})"
            # Passing the field compiles only if it has the header's type.
            checker = f"check_{len(type_checks)}"
            type_checks.append(f"call {checker}({part})")
            checkers += [
                f"elemental subroutine {checker}(x)",
                f"{field.value_type()}, intent(in) :: x",
                "end subroutine",
            ]
    lines = ["include 'tetrafreeq/types.inc'", "include 'tetrafreeq/c.inc'", "program table", "use tetrafreeq_c"]
    lines += ["implicit none", *variables, *type_checks]
    lines += [f"print '(a, 1x, i0)', '{label}', &\n{value}" for label, value in values.items()]
    lines += ["contains", *checkers, "integer(c_intptr_t) function address(pointer)", "type(c_ptr), value :: pointer"]
    lines += ["address = transfer(pointer, address)", "end function", "end program"]
    return build_and_run(os.environ.get("FC", "gfortran"), scratch / "table.f90", lines, f"-I{INCLUDE}")


def interface_faults(header: Header) -> list[str]:
    """Each bind(c) interface has the header's result, and its arguments by name, order, type and passing."""
    source = re.sub(r" &\n\s*", " ", (INCLUDE / "tetrafreeq/c.inc").read_text())
    faults = []
    for function, arguments in header.functions.items():
        names = ", ".join(argument.name for argument in arguments)
        head = f"{function.value_type()} function {function.name}({names}) bind(c)\n"
        if head not in source:
            faults.append(f"Fortran lacks the interface: {head.strip()}")
            continue
        body = source.split(head)[1].split("end function")[0]
        declared = {
            name.removesuffix("(*)"): attributes
            for attributes, listed in re.findall(r"(\S.*) :: (.*)", body)
            for name in listed.split(", ")
        }
        for argument in arguments:
            allowed = [f"{argument.value_type()}, value"]
            if argument.is_pointer:
                allowed += [f"{argument.base_type()}, intent({intent})" for intent in ("in", "inout")]
            if declared.get(argument.name) not in allowed:
                faults.append(f"in Fortran, {argument.name} of {function.name} must be {' or '.join(allowed)}")
    return faults


def wrapper_faults(header: Header) -> list[str]:
    """The friendly interfaces use every function, and C++ has every option and enumerator."""
    fortran = (INCLUDE / "tetrafreeq.f90").read_text()
    cpp = re.sub(r"//.*", "", "".join(path.read_text() for path in INCLUDE.rglob("*.hpp")))
    functions = [function.name for function in header.functions]
    enumerators = [name for name in header.constants if not re.match(r"TFQ_(VERSION|MAX|MESSAGE|COLUMN)_", name)]
    options = [f"c_options_.{field.name}" for field in header.structs["tfq_options"] if field.name != "size"]

    def lacks(text: str, name: str) -> bool:
        return not re.search(rf"\b{re.escape(name)}\b", text)

    faults = [f"C++ lacks {name}" for name in functions + enumerators + options if lacks(cpp, name)]
    # Fortran's types initialize themselves.
    wrapped = [name for name in functions if not name.endswith("_init")]
    return faults + [f"the module tetrafreeq lacks {name}" for name in wrapped if lacks(fortran, name)]


def main() -> None:
    header, scratch = Header(Path(sys.argv[1])), Path(sys.argv[2]).resolve()
    scratch.mkdir(parents=True, exist_ok=True)
    table = c_table(header, scratch)
    faults = interface_faults(header) + wrapper_faults(header)
    faults += difflib.unified_diff(table, fortran_table(header, scratch), "C", "Fortran", lineterm="", n=0)
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(header.functions)} functions and {len(table)} constants, sizes and offsets agree with the header")


if __name__ == "__main__":
    main()
