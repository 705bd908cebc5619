"""Finds what Octave accepts and Matlab does not, in the .m files under the folders given.

A line that only Octave ever runs may end with the comment `% Octave only`.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A quote right after a value is a transpose. Any other starts a string.
STRING_OR_COMMENT = re.compile(r"""(?<![\w)\]}.'])'(?:[^']|'')*'|%.*|\.\.\..*""")
PARAMETERS = re.compile(r"@\s*\([^()]*\)|\.\([^()]*\)")
SYNTAX = {
    "a comment with #": r"#",
    "a double-quoted string": r'"',
    "! for ~": r"!",
    "an assignment operator": r"[-+*/^|&]=|\+\+|--",
    "** for ^": r"\*\*",
    "a line continued by \\": r"\\\s*$",
    "an Octave keyword": r"\b(end(if|for|parfor|while|switch|function|classdef|methods|properties|_try_catch)"
    r"|(end_)?unwind_protect(_cleanup)?)\b|^\s*(do|until)\b",
    "chained indexing": r"[)\]][({]|[)\]\w]'[({]",
    "a default argument": r"^\s*function\b[^(]*\([^)]*=",
    "a name that starts with _": r"(?<!\w)_\w",
}
FUNCTIONS = (
    "printf|puts|fputs|fdisp|fflush|stdout|stderr|columns|rows|numfields|ifelse|merge|print_usage|nthargout|isargout"
    "|postpad|prepad|sumsq|vec|lookup|index|rindex|substr|ostrsplit|cstrcat|toupper|tolower|isdigit|isalpha"
    "|is_function_handle|isbool|iscomplex|size_equal|common_size|unlink|nproc|cbrt|lgamma|argv|pkg|e|NA"
)


def findings(source: str) -> Iterator[tuple[int, str]]:
    r"""Yields the number of each offending line, and what is wrong with it.

    >>> bad = ["x += 1;", "endif", "printf('a');", "size(x)(1)", "[1 2](1)", "x != 1", 'x = "a";', "# note", "x++;"]
    >>> [line for line in bad if not list(findings(line))]
    []
    >>> good = ["y = x' * x'; % x += 1", "s = 'it''s #1!';", "f = @(x)(x + 1);", "c{1}(2)", "s.(name)(2)", "s.rows"]
    >>> [line for line in good if list(findings(line))]
    []
    >>> list(findings("rows = 1:3;\nrows(2)\ncolumns(x)\n%{\nendif\n%}\nfflush(1); % Octave only"))
    [(3, 'the Octave function columns')]
    """
    source = re.sub(r"(?ms)^[ \t]*%\{[ \t]*$.*?^[ \t]*%\}", lambda block: "\n" * block[0].count("\n"), source)
    lines = ["" if line.endswith("% Octave only") else STRING_OR_COMMENT.sub(" ", line) for line in source.split("\n")]
    declared = re.findall(r"(?m)^\s*function\b.*|@\s*\([^()]*\)|\[[^][]*\]\s*=(?!=)|\w+\s*=(?!=)", "\n".join(lines))
    own_names = set(re.findall(r"\w+", " ".join(declared)))
    for number, line in enumerate(lines, start=1):
        code = PARAMETERS.sub(" ", line)
        yield from ((number, fault) for fault, pattern in SYNTAX.items() if re.search(pattern, code))
        for name in re.findall(rf"(?<![\w.])(?:{FUNCTIONS})\b", code):
            if name not in own_names:
                yield number, f"the Octave function {name}"


def main(folders: list[str]) -> int:
    files = sorted(file for folder in folders for file in Path(folder).rglob("*.m"))
    faults = [f"{file}:{line}: {fault}" for file in files for line, fault in findings(file.read_text("utf-8"))]
    print(*faults, f"{len(files)} files, {len(faults)} uses of Octave-only syntax", sep="\n")
    return 1 if faults or not files else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
