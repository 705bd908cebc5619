"""What pip runs to build the Python package: cargo makes the library, and it goes beside the Python files."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


def build_library(root: Path) -> Path:
    cargo = shutil.which(os.environ.get("CARGO", "cargo")) or shutil.which("cargo", path=Path.home() / ".cargo/bin")
    if cargo is None:
        raise SystemExit("tetrafreeq: cargo was not found. Install Rust from https://rustup.rs, or install a wheel.")
    command = [cargo, "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    lines = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    [built] = [message for message in map(json.loads, lines) if message.get("target", {}).get("name") == "tetrafreeq"]
    return next(Path(name) for name in built["filenames"] if name.endswith((".so", ".dylib", ".dll")))


class Hook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = build_library(Path(self.root))
        if version == "editable":
            copy = Path(self.root, "python/tetrafreeq", library.name)
            copy.unlink(missing_ok=True)  # Writing over it would crash the sessions that have loaded it.
            shutil.copy(library, copy)
        else:
            build_data["force_include"][str(library)] = f"tetrafreeq/{library.name}"
        # `make dist-wheel` gathers those of the crates.
        if licences := os.environ.get("TETRAFREEQ_LICENCES"):
            build_data["extra_metadata"][licences] = "licences"
        # Any Python 3 will do, since ctypes loads the library. The system must be as new as this one.
        platforms = sorted(platform_tags(), key=lambda tag: tag.startswith("linux"))
        build_data.update(pure_python=False, tag=f"py3-none-{platforms[0]}")
