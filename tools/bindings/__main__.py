"""Writes C++, Fortran, Matlab and Python from the folder description and the header. `make header` runs it.

It needs Python 3.11. With --check it writes nothing, and fails if a file is stale.
"""

import sys

import cpp
import fortran
import fortran_c
import numpy_package
import toolbox
from header import ROOT
from model import Description
from text import NOTICE


def main() -> None:
    description = Description()
    texts = {
        ROOT / name: "\n".join(lines) + "\n"
        for language in (cpp, fortran_c, fortran, toolbox, numpy_package)
        for name, lines in language.files(description).items()
    }
    present = {
        path: path.read_text(encoding="utf-8")
        for folder in ("include", "matlab", "python")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".c", ".f90", ".hpp", ".inc", ".m", ".py")
    }
    stale = [path for path, text in texts.items() if present.get(path) != text]
    left_over = [path for path, text in present.items() if NOTICE in text and path not in texts]
    if "--check" in sys.argv and stale + left_over:
        sys.exit(f"{(stale + left_over)[0].relative_to(ROOT)} is stale: run make header")
    for path in stale:
        path.parent.mkdir(exist_ok=True)
        path.write_text(texts[path], encoding="utf-8", newline="\n")
    for path in left_over:
        path.unlink()


if __name__ == "__main__":
    main()
