"""Structured graphs: PACE 2019, BHOSLIB, EVIL, graphical models, bipartite graphs and codes, also with weights."""

import random
import statistics
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from auto import Outcome, attempt
from harness import Reference, checked, parser, publish, references, run, solve, table

PAGE = "structured.md"
HEADER = ["Set", "Run", "Best value", "Proven", "Median, s", "Bound by", "Not proven"]


def limits(method: str, seconds: float | None, threads: int = 1) -> list[object]:
    return ["--method", method, "--threads", threads, *([] if seconds is None else ["--time-limit", seconds])]


def is_proven(outcome: Outcome) -> bool:
    return bool(outcome.result["status"] == "optimal")


def summary(name: str, label: str, outcomes: list[Outcome]) -> list[object]:
    proven = [outcome for outcome in outcomes if is_proven(outcome)]
    stages = Counter(outcome.result["bound_by"] for outcome in proven).most_common()
    left = [outcome.graph.name.removeprefix("vc-exact_") for outcome in outcomes if not is_proven(outcome)]
    return [
        name,
        label,
        f"{sum(outcome.reached for outcome in outcomes)} of {len(outcomes)}",
        len(proven),
        f"{statistics.median(outcome.seconds for outcome in outcomes):.2f}",
        ", ".join(f"`{stage}` {count}" for stage, count in stages),
        ", ".join(left) if len(left) <= 10 else f"{len(left)} graphs",
    ]


def pace(binary: Path, graphs: Path) -> str:
    runs = {"`exact`, 10 s": limits("exact", 10), "`auto`, no limit": limits("auto", None)}
    covers = references(graphs, "pace")
    rows = [summary("PACE", label, [attempt(binary, g, *options) for g in covers]) for label, options in runs.items()]
    return table(HEADER, rows)


def bhoslib(binary: Path, graphs: Path) -> str:
    cliques = references(graphs, "bhoslib")
    plain = [attempt(binary, graph, *limits("auto", 10)) for graph in cliques]
    shuffled = [attempt(binary, graph, *limits("auto", 10), shuffle=1) for graph in cliques]
    longer = [attempt(binary, graph, *limits("auto", 60, 2)) for graph in cliques]
    runs = {"`auto`, 10 s": plain, "The same, relabelled": shuffled, "`auto`, 60 s, two threads": longer}
    return table(HEADER, [summary("BHOSLIB", label, outcomes) for label, outcomes in runs.items()])


def families(binary: Path, graphs: Path) -> str:
    evil = [graph for graph in references(graphs, "evil") if graph.name.startswith("evil")]
    sets = {
        "EVIL": (evil, 5),
        "Graphical models": (references(graphs, "uai"), 5),
        "Codes": (references(graphs, "codes"), 2),
    }
    rows = [
        summary(name, f"`exact`, {seconds} s", [attempt(binary, graph, *limits("exact", seconds)) for graph in members])
        for name, (members, seconds) in sets.items()
    ]
    return table(HEADER, rows)


def relabelled(binary: Path, graphs: Path) -> str:
    rows = []
    for graph in (graph for graph in references(graphs, "evil") if graph.name.startswith("evil")):
        outcomes = [attempt(binary, graph, *limits("exact", 10), shuffle=seed) for seed in range(8)]
        seconds = [outcome.seconds for outcome in outcomes]
        times = [f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"]
        rows.append([graph.name, sum(map(is_proven, outcomes)), *times])
    return table(["Graph", "Proven, of 8", "Median, s", "Slowest, s"], rows)


def cores(binary: Path, graphs: Path) -> str:
    rows = []
    for name, members in (("PACE", references(graphs, "pace")[::3]), ("Graphical models", references(graphs, "uai"))):
        for label, options in (("`auto`, no limit", limits("auto", None, 2)), ("`exact`, 5 s", limits("exact", 5, 2))):
            runs = [solve(binary, graph.path, *graph.options(), *options)[1] for graph in members]
            wall, cpu = sum(each.seconds for each in runs), sum(each.cpu_seconds for each in runs)
            rows.append([name, label, f"{wall:.1f}", f"{cpu / wall:.2f}"])
    return table(["Set", "Run", "Seconds", "Busy cores"], rows)


def bipartite(binary: Path, path: Path) -> str:
    rng, side, edges = random.Random(1), 500_000, 2_500_000
    names = rng.sample(range(1, 2 * side + 1), 2 * side)
    with path.open("w") as file:
        file.write(f"p edge {2 * side} {edges}\n")
        file.writelines(f"e {names[rng.randrange(side)]} {names[side + rng.randrange(side)]}\n" for _ in range(edges))
    rows = []
    for weights in ("unit", "mod200"):
        result, process = solve(binary, path, "--problem", "independent-set", "--weight-rule", weights, "--threads", 1)
        facts = [f"{result['weight']:,}", result["status"], f"`{result['bound_by']}`"]
        rows.append([weights, *facts, f"{process.seconds:.1f}", f"{process.peak_mb:.0f}"])
    return table(["Weights", "Weight", "Status", "Bound by", "Seconds", "Peak MB"], rows)


def contest(binary: Path, graphs: list[Reference], peer: str, command: list[object], limit: float, path: Path) -> str:
    """`exact` beside a clique solver, on the same ASCII file."""
    rows = []
    for graph in graphs:
        complement = [] if graph.problem == "clique" else ["--complement"]
        checked([binary, "convert", graph.path, path, *graph.options()[2:], *complement])
        result, ours = solve(binary, path, *limits("exact", limit))
        theirs = run([*command, path], limit=limit)
        proven = result["status"] == "optimal"
        # MoMC exits with 1 after its answer.
        answered = theirs.code == 0 or "Max_CLQ" in theirs.output
        their_time = f"> {limit:g}" if theirs.timed_out else f"{theirs.seconds:.2f}" if answered else "fails"
        our_time = f"{ours.seconds:.2f}" if proven else f"> {limit:g}"
        rows.append([graph.name, result["weight"], result["bound"], f"`{result['bound_by']}`", our_time, their_time])
    return table(["Graph", "Weight", "Bound", "Bound by", "`exact`, s", f"{peer}, s"], rows)


def weighted_pace(binary: Path, graphs: Path) -> str:
    outcomes = []
    for graph in references(graphs, "pace"):
        weighted = replace(graph, weights="mod200")
        result, process = solve(binary, graph.path, *weighted.options(), *limits("exact", 2))
        outcomes.append(Outcome(weighted, result, process.seconds))
    gaps = [100 * (1 - o.result["bound"] / o.result["weight"]) for o in outcomes if not is_proven(o)] or [0]
    row = [len(outcomes), sum(map(is_proven, outcomes)), f"{statistics.median(gaps):.2f}%", f"{max(gaps):.2f}%"]
    return table(["Graphs", "Proven in 2 s", "Median gap of the others", "Largest gap"], [row])


def main() -> None:
    options = parser(__doc__)
    for peer in ("trimble", "momc"):
        options.add_argument(f"--{peer}", type=Path, default=peer, help="its binary")
    options.add_argument("--only", nargs="+", help="the tables to make")
    arguments = options.parse_args()
    binary, graphs = arguments.binary, arguments.graphs
    folders = ["bhoslib", "evil", "dimacs", "codes"]
    by_name = {graph.name: graph for folder in folders for graph in references(graphs, folder, "unit")}

    def named(names: str, weights: str = "unit") -> list[Reference]:
        return [replace(by_name[name], weights=weights) for name in names.split()]

    frb = "frb30-15-1 frb35-17-1 frb40-19-1 frb45-21-1 frb50-23-1"
    hard = (
        "monoton-7 monoton-8 monoton-9 keller5 MANN_a45 gen400_p0.9_55 1dc.256 1dc.512 1et.512 1tc.512 1zc.512 2dc.512"
    )
    momc, trimble = [arguments.momc], [arguments.trimble, "-o", "-5"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.clq"
        tables: dict[str, Callable[[], str]] = {
            "pace": lambda: pace(binary, graphs),
            "bhoslib": lambda: bhoslib(binary, graphs),
            "families": lambda: families(binary, graphs),
            "relabelled": lambda: relabelled(binary, graphs),
            "cores": lambda: cores(binary, graphs),
            "bipartite": lambda: bipartite(binary, path),
            "momc": lambda: contest(binary, named(frb), "MoMC", momc, 10, path),
            "hard": lambda: contest(binary, named(hard), "MoMC", momc, 5, path),
            "weighted": lambda: contest(binary, named(frb, "mod200")[:3], "Trimble", trimble, 10, path),
            "weighted-pace": lambda: weighted_pace(binary, graphs),
        }
        for name in arguments.only or tables:
            publish("exact.md" if name == "momc" else PAGE, name, tables[name](), write=arguments.write)


if __name__ == "__main__":
    main()
