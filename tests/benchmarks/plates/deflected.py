"""Compares three perforated panels in large deflection with CalculiX's 20-node bricks.

python3 tests/benchmarks/plates/deflected.py build/perfora

It needs ccx, which `scripts/setup calculix-ccx` installs, and prints rows of docs/verification.md.
The panel is that of ribs.py: with its edges held, with them sliding, and sliding with its rib.
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import ribs

ALLOWANCE = 0.03


class Panel(NamedTuple):
    name: str
    held: bool
    ribbed: bool
    pressure: float


PANELS = [Panel("Held", True, False, 0.8), Panel("Sliding", False, False, 0.3), Panel("Ribbed", False, True, 0.4)]


def by_calculix(panel: Panel, folder: Path) -> list[float]:
    solid = ribs.Solid(panel.ribbed)
    holds = [f"{n},{axis + 1},{axis + 1}" for at, n in solid.nodes.items()
             for axis, end in enumerate([ribs.LENGTH, ribs.WIDTH]) if panel.held and at[2] == 0 and at[axis] == end]
    deck = solid.deck([*holds, "*STEP,NLGEOM", "*STATIC", "0.25,1"], panel.pressure, turns_far=True)
    (folder / "panel.inp").write_text(deck)
    subprocess.run(["ccx", "panel"], cwd=folder, check=True, capture_output=True)
    results = (folder / "panel.frd").read_text()
    moved, stress = ribs.nodal_values(results, "DISP"), ribs.nodal_values(results, "STRESS")
    on_hole = [n for at, n in solid.nodes.items()
               if math.dist(at[:2], (ribs.PITCH / 2, ribs.PITCH / 2)) < ribs.DIAMETER / 2 + 1e-3]
    return [moved[solid.node((0, 0, 0))][2], max(ribs.von_mises(stress[n]) for n in on_hole)]


def by_perfora(program: str, panel: Panel, folder: Path) -> list[float]:
    case = ribs.panel_case()
    case.update(loads=[{"pressure": panel.pressure}], analysis={"large_deflection": True})
    if panel.held:
        case["supports"][1]["fix"].append("un")
    if not panel.ribbed:
        del case["stiffeners"], case["lines"]
    (folder / "panel.json").write_text(json.dumps(case))
    command = [program, "run", str(folder / "panel.json"), "-o", str(folder / "out"), "--json"]
    summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return [summary["probes"]["centre"]["w"], summary["holes"]["inmost"]["von_mises"]]


def main() -> int:
    worst = 0.0
    for panel in PANELS:
        with tempfile.TemporaryDirectory() as folder:
            pairs = zip(by_calculix(panel, Path(folder)), by_perfora(sys.argv[1], panel, Path(folder)))
        for what, (reference, value) in zip(["deflection", "stress on the inmost hole"], pairs):
            print(f"| {panel.name} panel: {what} | {reference:.5g} | {100 * (value / reference - 1):+.2f}% |", flush=True)
            worst = max(worst, abs(value / reference - 1))
    return int(worst > ALLOWANCE)


if __name__ == "__main__":
    sys.exit(main())
