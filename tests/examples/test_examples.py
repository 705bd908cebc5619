"""Runs the compiled examples, and checks what they print against closed forms and theory."""

from __future__ import annotations

import math
import os
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "build" / "examples"

# Open MPI on this machine alone, over shared memory and loopback, with more ranks than cores if need be.
LOCAL_MPI = {
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}

VERTICES = "0 0 0\n1.5 0 0\n0 2 0\n0 0 3\n"
FACES = "3 0 1 2\n3 0 1 3\n3 0 2 3\n3 1 2 3\n"
TETRAHEDRON = f"OFF\n4 4 6\n{VERTICES}{FACES}"


def run(*command: str | Path, env: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300, check=False
    )


def demo_on(content: str | bytes, *arguments: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "solid"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return run(EXAMPLES / "demo", path, *arguments)


class Examples(unittest.TestCase):
    def lines(self, result: subprocess.CompletedProcess[str]) -> list[list[str]]:
        self.assertEqual(result.returncode, 0, result.stderr)
        return [line.split() for line in result.stdout.splitlines()]

    def assert_integral(self, result: subprocess.CompletedProcess[str], exact: float) -> None:
        by_rule, stated = (float(words[-1]) for words in self.lines(result)[-3:-1])
        self.assertAlmostEqual(by_rule / exact, 1, delta=1e-13)
        self.assertAlmostEqual(stated / exact, 1, delta=1e-14)

    def assert_refused(self, result: subprocess.CompletedProcess[str], words: str) -> None:
        self.assertIn(result.returncode, (1, 2))
        self.assertIn(words, result.stderr)
        self.assertEqual(result.stdout, "")

    def test_demo_on_its_own_solid(self) -> None:
        self.assert_integral(run(EXAMPLES / "demo"), 1 / 8 - (3 / 8) ** 2 / 2)
        self.assert_integral(run(EXAMPLES / "demo", "6"), 1 / 27 - (7 / 24) ** 2 / 3)

    def test_demo_reads_every_spelling_of_a_file(self) -> None:
        spellings = {
            "plain": TETRAHEDRON,
            "Windows": "\ufeff" + TETRAHEDRON.replace("\n", "\r\n"),
            "old Mac, no last line end": TETRAHEDRON.replace("\n", "\r").rstrip(),
            "comments, tabs and blank lines": "# a\n" + TETRAHEDRON.replace("\n", "# b\n\n").replace(" ", "\t"),
            "counts after the keyword": TETRAHEDRON.replace("OFF\n", "OFF"),
            "no keyword or edge count": f"4 4\n{VERTICES}{FACES}",
            "colours": "COFF\n4 4 0\n" + (VERTICES + FACES).replace("\n", " 0.5 0 1 1\n"),
            "Fortran's exponents": TETRAHEDRON.replace("1.5", "0.15D+01"),
            "edges": TETRAHEDRON + "0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n",
            "free line breaks": TETRAHEDRON.replace("\n", " "),
        }
        for name, text in spellings.items():
            with self.subTest(name):
                self.assert_integral(demo_on(text, "4"), 9 * 2 / math.factorial(7))

    def test_demo_takes_every_format_of_solids(self) -> None:
        points = VERTICES.splitlines()
        faces = [[int(word) for word in line.split()[1:]] for line in FACES.splitlines()]
        loops = ["".join(f"vertex {points[i]}\n" for i in face) for face in faces]
        records = [[float(x) for i in face for x in points[i].split()] for face in faces]
        facets = "".join(f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
        axes = "".join(f"property double {axis}\n" for axis in "xyz")
        lists = "element face 4\nproperty list uchar int vertex_indices\n"
        files: dict[str, str | bytes] = {
            "text STL": f"solid\n{facets}endsolid\n",
            "binary STL": struct.pack("<80xI", 4) + b"".join(struct.pack("<12x9f2x", *record) for record in records),
            "OBJ": "".join([*(f"v {p}\n" for p in points), *(f"f {a + 1} {b + 1} {c + 1}\n" for a, b, c in faces)]),
            "PLY": f"ply\nformat ascii 1.0\nelement vertex 4\n{axes}{lists}end_header\n{VERTICES}{FACES}",
            "OFF in UTF-16": TETRAHEDRON.encode("utf-16"),
        }
        for name, content in files.items():
            with self.subTest(name):
                self.assert_integral(demo_on(content, "4"), 9 * 2 / math.factorial(7))

    def test_demo_names_the_fault_of_a_file(self) -> None:
        faults: dict[str, str | bytes] = {
            "the file is empty": "",
            "solid (seems to be PLY), line 1": "ply\n",
            "line 4: expected a finite coordinate, not '1,5'": TETRAHEDRON.replace("1.5", "1,5"),
            "(seems to be legacy VTK), line 1: expected ASCII or BINARY": "# vtk DataFile Version 3.0\n",
            "(open_surface)": TETRAHEDRON.replace("4 4", "4 3").replace("3 1 2 3", ""),
        }
        for words, content in faults.items():
            with self.subTest(words):
                self.assert_refused(demo_on(content), words)

    def test_demo_refuses_bad_arguments(self) -> None:
        for degree in ("21", "-1", "2.5", "six", "nan"):
            self.assert_refused(demo_on(TETRAHEDRON, degree), f"the degree is '{degree}'")
        self.assert_refused(demo_on(TETRAHEDRON, "2", "3"), "usage")
        self.assert_refused(run(EXAMPLES / "demo", EXAMPLES / "absent.off"), "absent.off: No such file")

    def test_projections_converge_at_order_p_plus_1_and_agree(self) -> None:
        cpp, fortran = (self.lines(run(EXAMPLES / f"projection_{name}"))[1:] for name in ("cpp", "fortran"))
        self.assertEqual([row[:2] for row in cpp], [row[:2] for row in fortran])
        for one, other in zip(cpp, fortran):
            self.assertAlmostEqual(float(one[2]) / float(other[2]), 1, delta=2e-6)
        for table in (cpp, fortran):
            for p in (1, 2, 3):
                *_, coarse, fine = (float(row[2]) for row in table if int(row[0]) == p)
                self.assertAlmostEqual(math.log2(coarse / fine), p + 1, delta=0.15)

    def test_mpi_integral_agrees_on_1_2_and_4_ranks(self) -> None:
        env = os.environ | LOCAL_MPI | (AS_ROOT if os.geteuid() == 0 else {})
        integrals = []
        for ranks in ("1", "2", "4"):
            [words] = self.lines(run("mpirun", "-n", ranks, EXAMPLES / "mpi_integral", env=env))
            self.assertEqual(words[1], ranks)
            integrals.append(float(words[5]))
        self.assertAlmostEqual(max(integrals) / min(integrals), 1, delta=1e-14)
        # Across a cell x + y + z varies by about 0.17 either way, so Taylor's remainder is 0.17^6 / 6! = 3e-8.
        self.assertAlmostEqual(integrals[0] / math.expm1(1) ** 3, 1, delta=3e-8)


if __name__ == "__main__":
    unittest.main()
