"""Compares a perforated, ribbed panel with CalculiX's 20-node bricks.

python3 tests/benchmarks/plates/ribs.py build/perfora

It needs ccx, which `scripts/setup calculix-ccx` installs, and prints rows of docs/verification.md.
Both programs model the quarter x > 0, y > 0 of a simply supported steel panel under pressure.
"""

import itertools
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Point = tuple[float, ...]
Patch = Callable[[float, float], Point]  # maps the unit square into the plane, counter-clockwise

LENGTH, WIDTH, THICKNESS = 240.0, 120.0, 4.0  # of the quarter, in mm
PITCH, DIAMETER, COLUMNS = 60.0, 30.0, 4
RIB_Y, RIB_HEIGHT, RIB_THICKNESS = 60.0, 30.0, 4.0  # on the bottom face, between two rows of holes
PRESSURE = 0.05
ALONG, OUTWARD, LAYERS, RIB_LAYERS = 6, 4, 2, 3  # bricks: along a side of a hole's square, and so on
ALLOWANCE = 0.03

# A brick's nodes in CalculiX's order: a face's corners and the middles of its sides.
CORNERS = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
MIDDLES = [(0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5)]
BRICK = [(s, t, z) for face, z in [(CORNERS, 0), (CORNERS, 1), (MIDDLES, 0), (MIDDLES, 1), (CORNERS, 0.5)]
         for s, t in face]


def mix(a: Point, b: Point, share: float) -> Point:
    return tuple(p + share * (q - p) for p, q in zip(a, b))


def sector(centre: Point, start: Point, end: Point) -> Patch:
    """From a hole out to one side of the rectangle round it, with smaller bricks at the hole."""

    def at(s: float, t: float) -> Point:
        outer = mix(start, end, t)
        return mix(mix(centre, outer, DIAMETER / 2 / math.dist(centre, outer)), outer, s * (1 + s) / 2)

    return at


def sectors() -> Iterator[Patch]:
    rows = [(PITCH / 2, 0, RIB_Y - RIB_THICKNESS / 2), (1.5 * PITCH, RIB_Y + RIB_THICKNESS / 2, WIDTH)]
    for column, (y, low, high) in itertools.product(range(COLUMNS), rows):
        left, right = column * PITCH, (column + 1) * PITCH
        corners = [(left, low), (right, low), (right, high), (left, high)]
        for k in range(4):
            yield sector((left + PITCH / 2, y), corners[k], corners[(k + 1) % 4])


def over_rib(s: float, t: float) -> Point:
    return (s * LENGTH, RIB_Y + (t - 0.5) * RIB_THICKNESS)


class Solid:
    def __init__(self, ribbed: bool = True) -> None:
        self.ribbed = ribbed
        self.nodes: dict[Point, int] = {}
        self.bricks: list[list[int]] = []
        self.pressed: list[int] = []
        for patch in sectors():
            self.fill(patch, (OUTWARD, ALONG, LAYERS), -THICKNESS / 2, THICKNESS)
        self.fill(over_rib, (COLUMNS * ALONG, 1, LAYERS), -THICKNESS / 2, THICKNESS)
        if ribbed:
            self.fill(over_rib, (COLUMNS * ALONG, 1, RIB_LAYERS), -THICKNESS / 2 - RIB_HEIGHT, RIB_HEIGHT)

    def node(self, at: Point) -> int:
        return self.nodes.setdefault(tuple(round(x, 6) for x in at), len(self.nodes) + 1)

    def fill(self, patch: Patch, counts: tuple[int, int, int], bottom: float, height: float) -> None:
        ni, nj, nk = counts
        for i, j, k in itertools.product(range(ni), range(nj), range(nk)):
            self.bricks.append([self.node((*patch((i + s) / ni, (j + t) / nj), bottom + height * (k + z) / nk))
                                for s, t, z in BRICK])
            if k == nk - 1 and bottom + height > 0:
                self.pressed.append(len(self.bricks))

    def deck(self, before_load: list[str], pressure: float, turns_far: bool = False) -> str:
        """`before_load` goes on from the boundary conditions, and opens the static step.

        A face that `turns_far` gets lower as it does, so the plate's is held along z at its middle only.
        """
        lines = ["*NODE,NSET=ALL"] + [f"{n},{x},{y},{z}" for (x, y, z), n in self.nodes.items()]
        lines.append("*ELEMENT,TYPE=C3D20R,ELSET=ALL")
        for number, nodes in enumerate(self.bricks, 1):
            lines += [",".join(map(str, [number, *nodes[:15]])) + ",", ",".join(map(str, nodes[15:]))]
        lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "210000,0.3", "*DENSITY", "7.85e-9",
                  "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL", "*BOUNDARY"]
        # A symmetry plane holds what crosses it, and a supported face what lies in it.
        for (x, y, z), n in self.nodes.items():
            carries = not turns_far or z == 0 or (self.ribbed and abs(y - RIB_Y) <= RIB_THICKNESS / 2)
            held = [x == 0 or y == WIDTH, y == 0 or x == LENGTH, carries and (x == LENGTH or y == WIDTH)]
            lines += [f"{n},{axis + 1},{axis + 1}" for axis in range(3) if held[axis]]
        lines += [*before_load, "*DLOAD"]
        lines += [f"{brick},P2,{pressure}" for brick in self.pressed]
        return "\n".join([*lines, "*NODE FILE", "U", "*EL FILE", "S", "*END STEP", ""])


def nodal_values(results: str, name: str) -> dict[int, list[float]]:
    """The last block of that name in a .frd file, whose numbers are 12 letters wide."""
    block = results.rpartition(f" -4  {name}")[2].partition("\n -3")[0]
    return {int(line[3:13]): [float(line[k:k + 12]) for k in range(13, len(line), 12)]
            for line in block.splitlines() if line.startswith(" -1")}


def von_mises(s: list[float]) -> float:
    normal = sum((s[k] - s[(k + 1) % 3]) ** 2 for k in range(3)) / 2
    return math.sqrt(normal + 3 * sum(shear**2 for shear in s[3:]))


def by_calculix(folder: Path) -> list[float]:
    solid = Solid()
    (folder / "panel.inp").write_text(solid.deck(["*STEP", "*FREQUENCY", "1", "*END STEP", "*STEP", "*STATIC"], PRESSURE))
    subprocess.run(["ccx", "panel"], cwd=folder, check=True, capture_output=True)
    results = (folder / "panel.frd").read_text()
    moved, stress = nodal_values(results, "DISP"), nodal_values(results, "STRESS")
    on_hole = [n for (x, y, _), n in solid.nodes.items()
               if math.dist((x, y), (PITCH / 2, PITCH / 2)) < DIAMETER / 2 + 1e-3]
    lowest_fibre = [n for (_, _, z), n in solid.nodes.items() if z == -THICKNESS / 2 - RIB_HEIGHT]
    first_mode = re.findall(r"^ +1 +\S+ +\S+ +(\S+)", (folder / "panel.dat").read_text(), re.MULTILINE)
    return [moved[solid.node((0, 0, 0))][2], moved[solid.node((0, RIB_Y, -THICKNESS / 2))][2],
            max(stress[n][0] for n in lowest_fibre), max(von_mises(stress[n]) for n in on_hole),
            float(first_mode[0])]


def panel_case() -> dict[str, Any]:
    hole = {"shape": "circle", "diameter": DIAMETER}
    others = {"kind": "grid", "count": [COLUMNS, 2], "pitch": [PITCH, PITCH],
              "omit": [hole | {"center": [PITCH / 2, PITCH / 2]}]}
    return {
        "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [LENGTH, WIDTH]},
                     "holes": [hole | {"name": "inmost", "center": [PITCH / 2, PITCH / 2]},
                               hole | {"center": [PITCH / 2, PITCH / 2], "pattern": others}]},
        "material": {"E": 210e3, "nu": 0.3, "density": 7.85e-9},
        "thickness": THICKNESS,
        "lines": [{"name": "line", "points": [[0, RIB_Y], [LENGTH, RIB_Y]]}],
        "stiffeners": [{"name": "rib", "on": "line", "side": "bottom",
                        "section": {"shape": "flat", "height": RIB_HEIGHT, "thickness": RIB_THICKNESS}}],
        "supports": [{"on": ["left", "bottom"], "type": "symmetry"}, {"on": ["right", "top"], "fix": ["w", "ut"]}],
        "loads": [{"pressure": PRESSURE}],
        "probes": {"centre": [0, 0], "rib": [0, RIB_Y]},
    }


def by_perfora(program: str, folder: Path) -> list[float]:
    (folder / "panel.json").write_text(json.dumps(panel_case()))

    def run(*changes: str) -> Any:
        command = [program, "run", str(folder / "panel.json"), "-o", str(folder / "out"), "--json", *changes]
        return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)

    static, modal = run(), run("--set", 'analysis={"type": "modal", "modes": 1}')
    return [static["probes"]["centre"]["w"], static["probes"]["rib"]["w"], static["stiffeners"]["rib"]["stress"],
            static["holes"]["inmost"]["von_mises"], modal["frequencies"][0]]


def main() -> int:
    names = ["Deflection at the centre", "Deflection of the rib", "Stress in the rib",
             "Von Mises stress on the inmost hole", "First frequency"]
    with tempfile.TemporaryDirectory() as folder:
        rows = list(zip(names, by_calculix(Path(folder)), by_perfora(sys.argv[1], Path(folder))))
    for name, reference, value in rows:
        print(f"| {name} | {reference:.5g} | {100 * (value / reference - 1):+.2f}% |")
    return int(any(abs(value / reference - 1) > ALLOWANCE for _, reference, value in rows))


if __name__ == "__main__":
    sys.exit(main())
