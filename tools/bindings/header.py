"""The declarations of include/tetrafreeq.h. Its comments are not read."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Variable:
    """A field, an argument, or a function with the type of its result."""

    name: str
    base: str
    is_const: bool
    stars: int
    extent: str | None

    @staticmethod
    def parse(declaration: str) -> Variable:
        found = re.fullmatch(r"\s*(const )?(?:struct )?(\w+) ((?:\*(?:const )?)*)(\w+)(?:\[(\w+)\])?\s*", declaration)
        if not found:
            sys.exit(f"cannot parse the declaration '{declaration}'")
        return Variable(found[4], found[2], bool(found[1]), found[3].count("*"), found[5])

    @property
    def is_callback(self) -> bool:
        return self.base.endswith("_callback")

    @property
    def is_number(self) -> bool:
        return not self.stars and not self.is_callback


def parse_arguments(text: str) -> list[Variable]:
    return [Variable.parse(item) for item in text.split(",") if item != "void"]


class Header:
    def __init__(self) -> None:
        self.path = ROOT / "include/tetrafreeq.h"
        text = re.sub(r"(?s:/\*.*?\*/)| *//.*\n", "", self.path.read_text(encoding="utf-8"))

        def find(pattern: str, within: str = text) -> list[tuple[str, ...]]:
            return [found.groups() for found in re.finditer(pattern, within, flags=re.MULTILINE)]

        self.constants = {name: value for name, value in find(r"^#define (TFQ_\w+) (.*)")}
        self.structs = {
            name: [Variable.parse(field) for (field,) in find(r"^ +(\w.*);", body)]
            for body, name in find(r"^typedef struct \w+ \{\n((?:.*\n)*?)\} (\w+);")
        }
        self.handles = [name for (name,) in find(r"^typedef struct (\w+) \1;")]
        self.callbacks = {
            Variable.parse(f"{result} {name}"): parse_arguments(arguments)
            for result, name, arguments in find(r"^typedef (\w+) \(\*(\w+)\)\(([^)]*)\);")
        }
        self.functions = {
            Variable.parse(head): parse_arguments(arguments)
            for head, arguments in find(r"^([\w *]+tfq_\w+)\(([^)]*)\);")
        }
        if len(self.functions) != len(find(r"tfq_\w+\(")):
            sys.exit(f"cannot parse all the functions of {self.path}")
        self.options = [field for field in self.structs["tfq_options"] if field.name != "size"]

    def rising_from(self, first: str, prefix: str) -> list[str]:
        """The constants from this one on, while they have the prefix and their values rise."""
        names = list(self.constants)
        run = [first]
        for name in names[names.index(first) + 1 :]:
            if not name.startswith(prefix) or int(self.constants[name]) <= int(self.constants[run[-1]]):
                break
            run.append(name)
        return run
