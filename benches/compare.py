"""Two builds side by side on samples of every benchmark: their times, and the best known values that they reach."""

import json
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import sparse
from harness import checked, parser, references, table

import exact


@dataclass(frozen=True)
class Job:
    name: str
    arguments: list[object]
    best: float | None = None
    """The best known value, if the result is a weight to compare with it."""


def exact_jobs(binary: Path, graphs: Path, path: Path, threads: int) -> Iterator[Job]:
    for weighted in (True, False):
        for name in exact.instances(binary, graphs, weighted, path):
            yield Job(name, [path, "--method", "exact", "--threads", threads])


def public_jobs(graphs: Path, folder: str, weights: str | None, *options: object) -> Iterator[Job]:
    for graph in references(graphs, folder, weights):
        yield Job(graph.name, [graph.path, *graph.options(), *options], graph.value)


def timed_jobs(graphs: Path, folder: str, weights: str | None, seconds: float) -> Iterator[Job]:
    """Each stops at the best known value, which changes no count."""
    for job in public_jobs(graphs, folder, weights, "--time-limit", seconds):
        yield replace(job, arguments=[*job.arguments, "--target", int(job.best or 0)])


def large_jobs(path: Path) -> Iterator[Job]:
    for kind in ("uniform", "power law"):
        sparse.write_graph(path, 1_000_000, kind)
        for problem in ("clique", "independent-set"):
            for weights in ("unit", "mod200"):
                yield Job(f"{kind}, {problem}, {weights}", [path, "--problem", problem, "--weight-rule", weights])


def random_jobs(binary: Path, path: Path) -> Iterator[Job]:
    """The shapes of the paper's Table 2. The exact solver gives the optimum."""
    for n, densities in ((100, [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95]), (200, [0.1, 0.3, 0.5, 0.7, 0.8])):
        for density in densities:
            for seed in range(10):
                recipe = ["--vertices", n, "--density", density, "--max-weight", 10, "--seed", seed]
                checked([binary, "generate", "random", *recipe, "-o", path])
                best = json.loads(checked([binary, path, "--method", "exact", "--format", "json"]).output)["weight"]
                yield Job(f"{n}, {density}", [path, "--threads", 1], best)


def listing_jobs(binary: Path, path: Path) -> Iterator[Job]:
    for family, least in sparse.LISTINGS:
        checked([binary, "generate", "random", *family.split(), "-o", path])
        yield Job(family, ["enumerate", path, "--threads", 1, *([] if least is None else ["--min-weight", least])])


def paper_jobs(graphs: Path) -> Iterator[Job]:
    runs = ["cp p_hat300-2", "pr brock200_1", "coloring sanr400_0.5", "coloring p_hat300-3", "hts2 C500.9"]
    for method, name in map(str.split, runs):
        yield Job(f"{method} {name}", [graphs / f"dimacs/{name}.clq.b", "--method", method])
    for base in ("degree", "linear", "dsatur", "tabucol"):
        for weights in ("unit", "mod200"):
            options = ["--base", base, "--weight-rule", weights]
            yield Job(f"{base}, {weights}", ["bound", graphs / "dimacs/brock400_1.clq.b", *options])


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--before", type=Path, required=True, help="the other build")
    options.add_argument("--only", nargs="+", help="the sets to run")
    options.add_argument("--repeats", type=int, default=3, help="a run of under half a second is the best of so many")
    options.add_argument("--each", action="store_true", help="print a line for each graph")
    arguments = options.parse_args()
    binaries, graphs = [arguments.before, arguments.binary], arguments.graphs
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.clq"
        sets: dict[str, Callable[[], Iterator[Job]]] = {
            "exact": lambda: exact_jobs(binaries[0], graphs, path, 1),
            "exact-two-threads": lambda: exact_jobs(binaries[0], graphs, path, 2),
            "dimacs": lambda: public_jobs(graphs, "dimacs", "unit"),
            "dimacs-mod200": lambda: public_jobs(graphs, "dimacs", "mod200"),
            "dimacs-10s": lambda: timed_jobs(graphs, "dimacs", "unit", 10),
            "dimacs-mod200-10s": lambda: timed_jobs(graphs, "dimacs", "mod200", 10),
            "codes-2s": lambda: timed_jobs(graphs, "codes", None, 2),
            "qualex": lambda: public_jobs(graphs, "dimacs", "unit", "--method", "qualex"),
            "apps": lambda: public_jobs(graphs, "apps", None),
            "codes": lambda: public_jobs(graphs, "codes", None),
            "graphical-models": lambda: public_jobs(graphs, "uai", None),
            "table-2": lambda: random_jobs(binaries[0], path),
            "networks": lambda: public_jobs(graphs, "sparse", None),
            "large": lambda: large_jobs(path),
            "listing": lambda: listing_jobs(binaries[0], path),
            "papers": lambda: paper_jobs(graphs),
        }
        rows = []
        for name in arguments.only or sets:
            seconds, reached, proven = [0.0, 0.0], [0, 0], [0, 0]
            for job in sets[name]():
                commands = [[binary, *job.arguments, "--format", "json"] for binary in binaries]
                runs = [checked(command) for command in commands]
                for _ in range(arguments.repeats - 1 if runs[0].seconds < 0.5 else 0):
                    again = [checked(command) for command in commands]
                    runs = [min(pair, key=lambda run: run.seconds) for pair in zip(runs, again, strict=True)]
                results: list[dict[str, Any]] = [
                    {} if job.arguments[0] == "enumerate" else json.loads(run.output) for run in runs
                ]
                for side, (run, result) in enumerate(zip(runs, results, strict=True)):
                    seconds[side] += run.seconds
                    reached[side] += job.best is not None and result["weight"] >= job.best * (1 - 1e-9)
                    proven[side] += result.get("status") == "optimal"
                if arguments.each:
                    facts = [[result.get(key) for key in ("weight", "bound", "nodes")] for result in results]
                    print(job.name, *(f"{run.seconds:.3f}" for run in runs), *facts, sep="\t", flush=True)
            times = [f"{seconds[0]:.2f}", f"{seconds[1]:.2f}", f"{seconds[1] / seconds[0]:.2f}"]
            rows.append([name, *times, "{} → {}".format(*reached), "{} → {}".format(*proven)])
    print(table(["Set", "Before, s", "Now, s", "Ratio", "Best known reached", "Proven"], rows))


if __name__ == "__main__":
    main()
