"""Holds Fortran's constants and structs to the C header, and the description and the manual to the library.

Usage: PYTHONPATH=tools/bindings check_bindings.py SCRATCH_FOLDER
"""

from __future__ import annotations

import difflib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from fortran_c import constants, fortran_type
from header import ROOT, Header
from model import Description

INCLUDE = ROOT / "include"

# Functions that only serve C's way with memory, or that the other languages have by hand.
PLUMBING = r"tfq_(\w+_(init|new|free|view|capacity)|call|result_\w+|version\w*|status_name)"


def build_and_run(compiler: str, source: Path, lines: list[str], *flags: str) -> list[str]:
    source.write_text("\n".join(lines) + "\n")
    program = source.with_name(source.name.replace(".", "_"))
    command = [*shlex.split(compiler), source.name, "-o", program.name, *flags]
    if subprocess.run(command, cwd=source.parent, check=False).returncode:
        sys.exit(f"{source} does not compile: it uses everything that the header declares")
    return subprocess.run([program], check=True, capture_output=True, text=True).stdout.splitlines()


def c_table(header: Header, scratch: Path) -> list[str]:
    values = {name: name for name in constants(header)}
    for struct, fields in header.structs.items():
        values[f"size of {struct}"] = f"sizeof({struct})"
        for field in fields:
            values[f"offset of {struct}.{field.name}"] = f"offsetof({struct}, {field.name})"
            values[f"size of {struct}.{field.name}"] = f"sizeof((({struct} *)0)->{field.name})"
    lines = ["#include <stddef.h>", "#include <stdio.h>", f'#include "{header.path}"', "int main(void) {"]
    lines += [f'printf("{label} %lld\\n", (long long)({value}));' for label, value in values.items()]
    return build_and_run(os.environ.get("CC", "cc"), scratch / "table.c", [*lines, "}"])


def fortran_table(header: Header, scratch: Path) -> list[str]:
    values = {name: name for name in constants(header)}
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
                f"{fortran_type(field)}, intent(in) :: x",
                "end subroutine",
            ]
    lines = ["include 'tetrafreeq/constants.inc'", "include 'tetrafreeq/c.inc'", "program table", "use tetrafreeq_c"]
    lines += ["implicit none", *variables, *type_checks]
    lines += [f"print '(a, 1x, i0)', '{label}', &\n{value}" for label, value in values.items()]
    lines += ["contains", *checkers, "integer(c_intptr_t) function address(pointer)", "type(c_ptr), value :: pointer"]
    lines += ["address = transfer(pointer, address)", "end function", "end program"]
    return build_and_run(os.environ.get("FC", "gfortran"), scratch / "table.f90", lines, f"-I{INCLUDE}")


def missing_in_description(description: Description) -> list[str]:
    described = {function.name for topic in description.topics("cpp") for function in topic.functions}
    names = [function.name for function in description.header.functions if not re.fullmatch(PLUMBING, function.name)]
    return [f"the description lacks {name}" for name in names if name[4:] not in described | set(description.sizes)]


def missing_in_manual(description: Description) -> list[str]:
    """Each language's page names every function, and the page of options every option."""

    def names(language: str) -> list[str]:
        return [function.name for topic in description.topics(language) for function in topic.functions]

    in_c = [function.name for function in description.header.functions if not re.fullmatch(PLUMBING, function.name)]
    pages = {
        "c": in_c,
        "cpp": [*names("cpp"), *description.sizes],
        "fortran": [f"tfq_{name}" for name in [*names("fortran"), *description.sizes]],
        "matlab": [f"tfq.{name}" for name in names("matlab") if not name.startswith("cubature")],
        "options": [name for name, row in description.options.items() if "help" in row],
        "python": names("python"),
        "rust": [name for name in names("cpp") if not re.fullmatch(r"\w+_size|grid_fractions", name)],
    }
    return [
        f"docs/reference/{page}.md lacks {name}"
        for page, wanted in pages.items()
        for name in wanted
        if not re.search(rf"\b{name}\b", (ROOT / f"docs/reference/{page}.md").read_text(encoding="utf-8"))
    ]


def main() -> None:
    description = Description()
    header, scratch = description.header, Path(sys.argv[1]).resolve()
    scratch.mkdir(parents=True, exist_ok=True)
    table = c_table(header, scratch)
    faults = missing_in_description(description) + missing_in_manual(description)
    faults += difflib.unified_diff(table, fortran_table(header, scratch), "C", "Fortran", lineterm="", n=0)
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(header.functions)} functions and {len(table)} constants, sizes and offsets agree with the header")


if __name__ == "__main__":
    main()
