"""The default method: best known values with and without a time limit, and what each stage contributes."""

import random
import statistics
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from harness import Reference, checked, parser, publish, references, solve, table

STAGES = ["preprocess", "components", "greedy", "eigen", "qualex", "scan", "tabu", "iterated", "transversal"]
STAGES += ["lns", "cuts", "maxsat", "exact"]


@dataclass(frozen=True)
class Outcome:
    graph: Reference
    result: dict[str, Any]
    seconds: float

    @property
    def reached(self) -> bool:
        return self.excess(self.result["weight"]) >= 0

    def excess(self, weight: float) -> float:
        """By how much `weight` is better than the reference, which is rounded if it isn't a whole number."""
        better = self.graph.value - weight if self.graph.problem == "vertex-cover" else weight - self.graph.value
        return 0 if isinstance(weight, float) and abs(better) <= 1e-9 * abs(weight) else better


def relabel(binary: Path, graph: Reference, seed: int, folder: Path) -> Reference:
    """A copy with its vertices shuffled. Each keeps its weight."""
    plain, path = folder / "plain.clq", folder / "shuffled.clq"
    checked([binary, "convert", graph.path, plain, *graph.options()[2:]])
    with plain.open() as source, path.open("w") as copy:
        names: dict[str, str] = {}
        for line in source:
            words = line.split()
            if words[0] == "p":
                old = [str(v + 1) for v in range(int(words[2]))]
                names = dict(zip(old, random.Random(seed).sample(old, len(old)), strict=True))
                copy.write(line)
            elif words[0] in "en":
                copy.write(f"{words[0]} {names[words[1]]} {names[words[2]] if words[0] == 'e' else words[2]}\n")
    return replace(graph, path=path, weights="file")


def attempt(binary: Path, graph: Reference, *options: object, shuffle: int | None = None) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        given = graph if shuffle is None else relabel(binary, graph, shuffle, Path(folder))
        result, process = solve(binary, given.path, *given.options(), *options)
    outcome = Outcome(graph, result, process.seconds)
    if result["bound"] is not None and outcome.excess(result["bound"]) < 0:
        raise SystemExit(f"a false bound on {graph.name}: {result['bound']}")
    return outcome


def quality(name: str, limit: str, runs: list[list[Outcome]]) -> list[object]:
    """One table row from the seeds' runs, of which the last is on relabelled copies."""
    counts = [sum(outcome.reached for outcome in run) for run in runs]
    missed = Counter(outcome.graph.name for run in runs for outcome in run if not outcome.reached)
    mean = f"{statistics.mean(counts[:-1]):.1f} ({', '.join(map(str, counts[:-1]))})"
    return [name, len(runs[0]), limit, mean, counts[-1], ", ".join(f"{graph} ×{k}" for graph, k in missed.items())]


def contributions(sets: dict[str, list[Outcome]]) -> str:
    def cell(run: list[Outcome], stage: str) -> str:
        found = sum(outcome.reached and outcome.result["found_by"] == stage for outcome in run)
        seconds = sum(s["seconds"] for outcome in run for s in outcome.result["stages"] if s["name"] == stage)
        return f"{found} in {seconds:.1f} s"

    rows = [[f"`{stage}`", *(cell(run, stage) for run in sets.values())] for stage in STAGES]
    proven = [sum(outcome.result["status"] == "optimal" for outcome in run) for run in sets.values()]
    return table(["Stage", *sets], [*rows, ["Proven optimal", *proven]])


def speed(binary: Path, graphs: list[Reference], first_run: list[Outcome]) -> str:
    by_name = {graph.name: graph for graph in graphs}
    ours = sum(outcome.seconds for outcome in first_run)
    paper = sum(attempt(binary, graph, "--method", "qualex").seconds for graph in graphs)
    rows = [["`auto` over the 80 graphs", f"{ours:.1f} s: {ours / paper:.2f}× the {paper:.1f} s of `qualex`"]]
    for outcome in first_run:
        if outcome.graph.name in ("johnson32-2-4", "hamming10-2"):
            rows.append([outcome.graph.name, f"{outcome.result['status']} in {outcome.seconds:.3f} s"])
    for weights in ("unit", "mod200"):
        graph = replace(by_name["C1000.9"], weights=weights)
        result = attempt(binary, graph, "--method", "tabu", "--threads", 1, "--time-limit", 2).result
        rate = f"{result['steps'] / result['seconds'] / 1e6:.1f} million a second"
        rows.append([f"Tabu steps on C1000.9, {weights} weights, one thread", rate])
    methods = ["auto", "qualex", "greedy", "tabu", "hts2", "exact", "cp", "pr", "coloring"]
    late = max(attempt(binary, by_name["C4000.5"], "--method", method, "--time-limit", 1).seconds for method in methods)
    rows.append(["The slowest method on C4000.5 with a limit of 1 s", f"{late:.2f} s"])
    return table(["Figure", "Measured"], rows)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--seeds", type=int, default=3)
    options.add_argument("--limit", type=float, default=10)
    arguments = options.parse_args()
    binary, seeds = arguments.binary, arguments.seeds
    apps = [graph for graph in references(arguments.graphs, "apps") if graph.problem == "clique"]
    sets = {
        "DIMACS": references(arguments.graphs, "dimacs", "unit"),
        "DIMACS, mod200": references(arguments.graphs, "dimacs", "mod200"),
        "Applications": apps,
    }

    def runs(graphs: list[Reference], timed: bool) -> list[list[Outcome]]:
        def one(graph: Reference, seed: int) -> Outcome:
            limits = ["--time-limit", arguments.limit] if timed else []
            # Stopping at the best known value changes no count. Only the first run is needed in full.
            target = ["--target", int(graph.value)] if timed or seed > 0 else []
            return attempt(binary, graph, "--seed", seed, *limits, *target, shuffle=seed if seed == seeds else None)

        return [[one(graph, seed) for graph in graphs] for seed in range(seeds + 1)]

    rows, first_runs = [], {}
    for name, graphs in sets.items():
        fixed = runs(graphs, timed=False)
        first_runs[name] = fixed[0]
        rows += [quality(name, "none", fixed), quality(name, f"{arguments.limit:g} s", runs(graphs, timed=True))]
    header = ["Set", "Graphs", "Limit", "Mean (each seed)", "Relabelled", "Missed, and in how many runs"]
    publish("auto.md", "quality", table(header, rows), write=arguments.write)
    publish("auto.md", "stages", contributions(first_runs), write=arguments.write)
    publish("auto.md", "speed", speed(binary, sets["DIMACS"], first_runs["DIMACS"]), write=arguments.write)


if __name__ == "__main__":
    main()
