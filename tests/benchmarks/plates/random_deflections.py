"""Solves seeded random plates in large deflection. Each must converge, or name a physical reason.

python3 tests/benchmarks/plates/random_deflections.py build/perfora [COUNT [FIRST]]

It prints the case of each plate that does neither, and how the others ended.
"""

import collections
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Case = dict[str, Any]

WIDTH, YOUNG = 200.0, 2e5
SIDES = ["left", "right", "bottom", "top"]
SUPPORTS: list[list[Case]] = [
    [{"on": "outline", "type": "clamped"}],
    [{"on": "outline", "type": "simply-supported"}],
    [{"on": "outline", "fix": ["u", "v", "w"]}],
    [{"on": "outline", "fix": ["w", "rx", "ry"]}],
    [{"on": "outline", "type": "simply-supported", "lift_off": True}],
    [{"on": ["left", "right"], "fix": ["u", "v", "w"]}],
    [{"on": "left", "type": "symmetry"}, {"on": SIDES[1:], "fix": ["un", "w"]}],
    [{"on": "holes", "type": "pin"}, {"on": "outline", "type": "simply-supported"}],
]
PHYSICAL_REASONS = ["the slope passes", "grows without limit", "lift away", "tip off"]


def plate_of(seed: int) -> Case:
    draw = random.Random(seed)
    height = WIDTH * draw.uniform(0.4, 1)
    thickness = height / math.exp(draw.uniform(math.log(30), math.log(600)))
    holes = [{"shape": "circle", "center": [x * WIDTH, draw.uniform(-0.2, 0.2) * height],
              "diameter": draw.uniform(0.1, 0.3) * height} for x in [-0.25, 0.2][:draw.randint(1, 2)]]
    supports = draw.choice(SUPPORTS)
    # The pressure that gives a strip about this slope, by bending and, if it is held, by stretching.
    slope = draw.uniform(0.02, 0.2)
    is_held = any("u" in s.get("fix", []) or s.get("type") == "clamped" for s in supports)
    pressure = YOUNG * (3 * slope * (thickness / height) ** 3 + is_held * 0.3 * slope**3 * thickness / height)
    critical = 3.6 * (thickness / height) ** 2  # about the strain at which the plate buckles
    loads: list[Case] = [{"pressure": pressure}]
    kind = draw.random()
    if kind < 0.2:
        loads.append({"temperature": {"mean": draw.uniform(-2, 4) * critical, "difference": critical}})
    elif kind < 0.4 and len(supports) == 1:
        loads = [{"pressure": pressure * draw.choice([0, 0.1]) + pressure * ("lift_off" in supports[0])},
                 {"on": SIDES[:2], "normal_traction": -draw.uniform(0.5, 2) * YOUNG * critical}]
    case: Case = {
        "geometry": {"outline": {"shape": "rectangle", "center": [0, 0], "size": [WIDTH, height]}, "holes": holes},
        "mesh": {"size": height / 12, "hole_size": height / 40, "elements": draw.choice(["quad", "quad", "triangle"])},
        "material": {"E": YOUNG, "nu": draw.uniform(0.2, 0.35), "alpha": 1},
        "thickness": thickness, "theory": draw.choice(["mindlin", "kirchhoff"]),
        "supports": supports, "loads": loads, "analysis": {"large_deflection": True},
    }
    if draw.random() < 0.2:
        rise = draw.uniform(-2, 2) * thickness
        case["analysis"]["imperfection"] = {"expr": f"{rise} * cos(pi*x/{WIDTH}) * cos(pi*y/{height})"}
    if draw.random() < 0.2:
        case["lines"] = [{"name": "line", "points": [[0, -height / 2], [0, height / 2]]}]
        case["stiffeners"] = [{"on": "line", "side": draw.choice(["top", "bottom", "middle"]),
                               "section": {"shape": "flat", "height": 5 * thickness, "thickness": thickness}}]
    return case


def outcome_of(program: str, case: Case, folder: Path) -> str:
    (folder / "plate.json").write_text(json.dumps(case))
    command = [program, "run", str(folder / "plate.json"), "-o", str(folder / "out"), "--json", "--threads", "1"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode == 0 and json.loads(run.stdout)["imbalance"] < 1e-5:
        codes = {warning["code"] for warning in json.loads(run.stdout)["warnings"]}
        return " ".join(["converged", *sorted(codes & {"buckled", "snap-through", "large-slope"})])
    reasons = [reason for reason in PHYSICAL_REASONS if reason in run.stderr]
    if run.returncode == 3 and reasons:
        return f"refused: {reasons[0]}"
    print(json.dumps(case), run.stderr, sep="\n", flush=True)
    return "FAILED"


def main() -> int:
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 300
    first = int(sys.argv[3]) if len(sys.argv) > 3 else 0
    with tempfile.TemporaryDirectory() as folder:
        outcomes = collections.Counter(
            outcome_of(sys.argv[1], plate_of(seed), Path(folder)) for seed in range(first, first + count))
    for outcome, number in outcomes.most_common():
        print(f"{number:4} {outcome}")
    return int("FAILED" in outcomes)


if __name__ == "__main__":
    sys.exit(main())
