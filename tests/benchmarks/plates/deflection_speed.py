"""Times a perforated sheet in large deflection, beside its linear run and CalculiX's shells.

python3 tests/benchmarks/plates/deflection_speed.py build/perfora [--alone]

It needs ccx, which `scripts/setup calculix-ccx` installs, unless --alone is given. The sheet has
8 × 8 holes, and its edges are hinged and held. Perfora's times include its meshing and its files.
"""

import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import ribs

COUNT, THICKNESS, PRESSURE = 8, 1.0, 0.03
SIDE = COUNT * ribs.PITCH
ALONG, OUTWARD = 6, 4  # shells along a side of a hole's square, and from the hole out to it


class Timed(NamedTuple):
    seconds: float
    megabytes: float
    deflection: float
    stress: float


def timed(command: list[str], folder: Path) -> tuple[float, float]:
    start = time.perf_counter()
    threads = {"OMP_NUM_THREADS": str(os.cpu_count())}
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, env=dict(os.environ) | threads)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"{command[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def by_perfora(program: str, large: bool, folder: Path) -> Timed:
    grid = {"kind": "grid", "count": [COUNT, COUNT], "pitch": [ribs.PITCH, ribs.PITCH]}
    hole = {"shape": "circle", "diameter": ribs.DIAMETER, "center": [ribs.PITCH / 2] * 2, "pattern": grid}
    case = {
        "geometry": {"outline": {"shape": "rectangle", "corner": [0, 0], "size": [SIDE, SIDE]}, "holes": [hole]},
        "mesh": {"hole_size": 1.0, "size": 3.0},  # so that both runs have one mesh
        "material": {"E": 210e3, "nu": 0.3}, "thickness": THICKNESS,
        "supports": [{"on": "outline", "fix": ["u", "v", "w"]}],
        "loads": [{"pressure": PRESSURE}], "analysis": {"large_deflection": large},
    }
    (folder / "sheet.json").write_text(json.dumps(case))
    cost = min(timed([program, "run", "sheet.json", "-o", "out", "--quiet"], folder) for _ in range(3))
    summary = json.loads((folder / "out" / "summary.json").read_text())
    print(summary["mesh"]["nodes"], "nodes:", summary["timings"])
    return Timed(*cost, summary["max"]["deflection"]["value"], summary["max"]["von_mises"]["value"])


def shell_deck() -> str:
    nodes: dict[ribs.Point, int] = {}
    shells = []
    for column, row, k in itertools.product(range(COUNT), range(COUNT), range(4)):
        corners = [((column + s) * ribs.PITCH, (row + t) * ribs.PITCH) for s, t in ribs.CORNERS]
        patch = ribs.sector(ribs.mix(corners[0], corners[2], 0.5), corners[k], corners[(k + 1) % 4])
        for i, j in itertools.product(range(OUTWARD), range(ALONG)):
            places = [patch((i + s) / OUTWARD, (j + t) / ALONG) for s, t in ribs.CORNERS + ribs.MIDDLES]
            shells.append([nodes.setdefault(tuple(round(x, 6) for x in at), len(nodes) + 1) for at in places])
    lines = ["*NODE,NSET=ALL", *(f"{n},{x},{y},0" for (x, y), n in nodes.items()), "*ELEMENT,TYPE=S8R,ELSET=ALL"]
    lines += [",".join(map(str, [number, *shell])) for number, shell in enumerate(shells, 1)]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "210000,0.3", "*SHELL SECTION,ELSET=ALL,MATERIAL=STEEL",
              str(THICKNESS), "*BOUNDARY", *(f"{n},1,3" for at, n in nodes.items() if {0, SIDE} & set(at))]
    return "\n".join([*lines, "*STEP,NLGEOM", "*STATIC", "0.02,1", "*DLOAD", f"ALL,P,{PRESSURE}",
                      "*NODE FILE,FREQUENCY=1000", "U", "*EL FILE", "S", "*END STEP", ""])


def by_calculix(folder: Path) -> Timed:
    (folder / "sheet.inp").write_text(shell_deck())
    cost = timed(["ccx", "sheet"], folder)
    results = (folder / "sheet.frd").read_text()
    return Timed(*cost, max(abs(moved[2]) for moved in ribs.nodal_values(results, "DISP").values()),
                 max(map(ribs.von_mises, ribs.nodal_values(results, "STRESS").values())))


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        runs = {"large deflection": by_perfora(program, True, Path(folder)),
                "linear": by_perfora(program, False, Path(folder))}
        if "--alone" not in sys.argv:
            runs["CalculiX"] = by_calculix(Path(folder))
    ours = runs["large deflection"]
    for name, run in runs.items():
        print(f"| {name} | {run.seconds:.2f} s ({run.seconds / ours.seconds:.3g}) | {run.megabytes:.0f} MB "
              f"({run.megabytes / ours.megabytes:.3g}) | {run.deflection:.4g} | {run.stress:.4g} |")


if __name__ == "__main__":
    main()
