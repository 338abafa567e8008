#!/usr/bin/env python3
"""Check that LALR states and conflicts agree with Bison's on seeded random grammars.

    against_bison.py PARSELAB [COUNT]
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

Counts = tuple[int, int, int]


def random_grammar(rng: random.Random) -> str:
    """A yacc file with precedence, %prec, empty rules, mid-rule actions and useless rules."""
    terminals = ["A", "B", "'+'", "'*'", "C", "error"][: rng.randint(2, 6)]
    rules = [f"r{index}" for index in range(rng.randint(1, 6))]
    lines = ["%token A B C"]
    ranked = rng.sample([*terminals, "P"], rng.randint(0, len(terminals)))
    for name in ranked:
        if len(lines) > 1 and rng.random() < 0.3:
            lines[-1] += f" {name}"
        else:
            lines.append(f"%{rng.choice(['left', 'right', 'nonassoc', 'precedence'])} {name}")
    lines.append("%%")
    for rule in rules:
        alternatives: list[str] = []
        for _ in range(rng.randint(1, 4)):
            length = rng.choice([0, 1, 1, 2, 2, 3, 3, 4])
            symbols = [rng.choice(rules if rng.random() < 0.45 else terminals) for _ in range(length)]
            if symbols and rng.random() < 0.1:
                symbols.insert(rng.randrange(len(symbols)), "{ f('}'); }")
            if ranked and rng.random() < 0.2:
                symbols.append(f"%prec {rng.choice(ranked)}")
            alternatives.append(" ".join(symbols))
        lines.append(f"{rule}: {' | '.join(alternatives)};")
    return "\n".join(lines) + "\n"


def bison_counts(path: Path) -> Counts | None:
    """Bison's figures, less its extra state after $end; None if the grammar has no sentence."""
    command = ["bison", "-Wnone", "-Flr.keep-unreachable-state=true", "-v", "-oout.c", path.name]
    english = {**os.environ, "LC_ALL": "C"}
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, env=english)
    if "does not derive any sentence" in done.stderr:
        return None
    done.check_returncode()
    report = (path.parent / "out.output").read_text()

    def total(kind: str) -> int:
        return sum(map(int, re.findall(rf"^State \d+ conflicts:.*?(\d+) {kind}", report, re.M)))

    states = len(re.findall(r"^State \d+$", report, re.M)) - 1
    return states, total("shift/reduce"), total("reduce/reduce")


def our_counts(parselab: str, path: Path) -> Counts | None:
    command = [parselab, "table", str(path), "--parser", "lalr", "--summary", "--format", "json"]
    fields = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    if any(found["code"] == "empty-language" for found in fields["diagnostics"]):
        return None
    return fields["states"], fields["shift_reduce"], fields["reduce_reduce"]


def main(parselab: str, count: int = 400) -> None:
    with_conflicts = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "random.y"
        for seed in range(count):
            path.write_text(random_grammar(random.Random(seed)))
            theirs, ours = bison_counts(path), our_counts(parselab, path)
            if ours != theirs:
                sys.exit(f"seed {seed}: Bison has {theirs}, parselab {ours}\n{path.read_text()}")
            with_conflicts += theirs is not None and sum(theirs[1:]) > 0
    print(f"{count} random grammars agree with Bison, {with_conflicts} of them with conflicts")


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 3:
        sys.exit(__doc__)
    main(sys.argv[1], *map(int, sys.argv[2:]))
