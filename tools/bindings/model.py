"""The files of the folder description, as typed records. common.toml explains their keys."""

from __future__ import annotations

import sys
import tomllib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from header import Header

Table = dict[str, Any]
LANGUAGES = ["cpp", "fortran", "matlab", "python"]


@dataclass(frozen=True)
class Item:
    """An argument of a function, or an array of its result."""

    name: str  # for tfq_call
    type: str
    extents: list[str] | None  # None if it is no array
    labels: dict[str, str]  # its name in each language that has it
    optional: bool
    choices: str
    reader: str  # in the gateway
    default: bool
    note: str

    @staticmethod
    def parse(key: str, row: str | Table) -> Item:
        table: Table = {"type": row} if isinstance(row, str) else row
        kind, bracket, extents = table["type"].removesuffix("]").partition("[")
        table = {"python": table.get("cpp") or key} | table
        return Item(
            name=table.get("name", key),
            type=kind,
            extents=[extent for extent in extents.split(", ") if extent] if bracket else None,
            labels={language: label for language in LANGUAGES if (label := table.get(language, key))},
            optional=table.get("optional", False),
            choices=table.get("choices", ""),
            reader=table.get("reader", "array" if bracket else kind),
            default=table.get("default", False),
            note=table.get("note", ""),
        )


@dataclass(frozen=True)
class Result:
    name: str
    base: Result | None
    own_arrays: list[Item]
    row: Table

    def all_arrays(self) -> list[Item]:
        return (self.base.all_arrays() if self.base else []) + self.own_arrays

    def arrays(self, language: str) -> list[Item]:
        return [array for array in self.all_arrays() if language in array.labels]

    def is_by_hand(self, language: str) -> bool:
        return language in self.row.get("by_hand", [])

    @property
    def has_dimension(self) -> bool:
        """Whether it has a form for each D."""
        own = any("D" in (array.extents or []) for array in self.own_arrays)
        return "dimensions" not in self.row and (own or bool(self.base and self.base.has_dimension))


@dataclass(frozen=True)
class Function:
    """A function as one language has it. `row` has that language's own keys."""

    name: str
    calls: str
    summary: str
    note: str
    arguments: list[Item]
    result: Result | None
    dimensions: list[int]
    row: Table


@dataclass(frozen=True)
class Topic:
    name: str
    title: str
    results: list[Result]
    functions: list[Function]


def has(language: str, function: Table) -> bool:
    """Python has all the functions that C++ has."""
    languages = function.get("only", LANGUAGES)
    return language in languages or (language == "python" and "cpp" in languages)


def items(rows: Table) -> list[Item]:
    """Arrays of one type may share a row."""
    return [Item.parse(key, row) for keys, row in rows.items() for key in keys.split()]


def read(name: str) -> Table:
    return tomllib.loads((Path(__file__).parent / "description" / f"{name}.toml").read_text(encoding="utf-8"))


class Description:
    def __init__(self) -> None:
        self.header = Header()
        self.common = read("common")
        self.tables = {name: read(name) for name in self.common["topics"]}
        self.options: dict[str, Table] = self.common["options"]
        for field in self.header.options:
            if field.is_number and field.name not in self.options:
                sys.exit(f"the option {field.name} needs a row in common.toml")
        # For each enumeration: its constants, by the rest of their names.
        self.enums: dict[str, dict[str, str]] = {}
        for name, row in self.common["enums"].items():
            prefix = row.get("prefix", row["first"].rpartition("_")[0] + "_")
            constants = self.header.rising_from(row["first"], prefix)
            self.enums[name] = {constant.removeprefix(prefix).lower(): constant for constant in constants}
        self.results: dict[str, Result] = {}
        self.structs: dict[str, list[str]] = {}
        for table in self.tables.values():
            self.structs |= table.get("structs", {})
            for name, row in table.get("results", {}).items():
                self.results[name] = Result(name, self.results.get(row.get("extends")), items(row["arrays"]), row)
        self.python_arrays = {array.name: array for array in items(self.common["python_arrays"])}
        self.sizes = {name: self.arguments(keys) for name, keys in self.common["sizes"].items()}

    def arguments(self, keys: list[str]) -> list[Item]:
        found = [Item.parse(key.rstrip("?"), self.common["arguments"][key.rstrip("?")]) for key in keys]
        return [replace(item, optional=key.endswith("?")) for key, item in zip(keys, found, strict=True)]

    def function(self, name: str, row: Table, language: str) -> Function:
        own = row.get(language, {})
        keys = own.get("arguments", row.get("arguments", []))
        if language == "python":
            # Its own keys are only the required arguments. The others, and the outputs, are as in Matlab.
            matlab = row.get("matlab", {})
            keys = keys + [
                key for key in matlab.get("arguments", row["arguments"]) if key[-1] == "?" and key not in keys
            ]
            own = own | {"matlab": matlab}
        return Function(
            name=name,
            calls=row.get("calls", name),
            summary=own.get("summary", row["summary"]),
            note=own.get("note", row.get("note", "")),
            arguments=self.arguments(keys),
            result=self.results[own.get("result", row["result"])] if "result" in row else None,
            dimensions=row.get("dimensions", [3]),
            row=own,
        )

    def topics(self, language: str) -> list[Topic]:
        """Those in which the language has functions."""
        topics = []
        for name, table in self.tables.items():
            rows = {key: row for key, row in table["functions"].items() if has(language, row)}
            results = [self.results[key] for key in table.get("results", {})]
            topics.append(Topic(name, table["title"], results, [self.function(*e, language) for e in rows.items()]))
        return [topic for topic in topics if topic.functions]
