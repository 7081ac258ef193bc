"""The plain command on random graphs, beside `--method exact` and cliquer; and a tiny graph's whole process."""

import json
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, Run, checked, parser, publish, run, table

PAGE = "plain.md"
SIZES = [100, 200, 500, 1000, 2000, 5000]
DENSITIES = [0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95]
CLIQUER_LIMIT = 2.0
NOTICEABLE = 0.02


@dataclass(frozen=True)
class Contest:
    """Seconds on one graph. Ours are for one thread and for two."""

    n: int
    density: float
    max_weight: int
    plain: list[float]
    exact: list[float]
    cliquer: float
    proven: bool


def fastest(commands: Sequence[Sequence[object]]) -> list[Run]:
    """Runs the commands in turn, and short ones several times."""
    best = [run(command, limit=CLIQUER_LIMIT if command[0] == "cliquer" else None) for command in commands]
    for _ in range(2):
        for index, command in enumerate(commands):
            if best[index].seconds < 0.3:
                best[index] = min(best[index], checked(command), key=lambda result: result.seconds)
    return best


def contests(binary: Path, path: Path) -> Iterator[Contest]:
    """For each size, the densities up to where `exact` takes over a second on two threads."""
    for max_weight in (1, 10, 200):
        for n in SIZES:
            for density in DENSITIES:
                recipe = ["--vertices", n, "--density", density, "--max-weight", max_weight]
                checked([binary, "generate", "random", *recipe, "-o", path])
                ours = [binary, path, "--format", "json", "--threads"]
                if "optimal" not in checked([*ours, 2, "--method", "exact", "--time-limit", 1]).output:
                    break
                methods = [[*ours, threads, "--method", method] for method in ("auto", "exact") for threads in (1, 2)]
                *runs, peer = fastest([*methods, ["cliquer", "-q", "-q", "-w", path]])
                results = [json.loads(result.output) for result in runs]
                if not peer.timed_out and int(peer.output.split()[-1]) != results[2]["weight"]:
                    raise SystemExit(f"cliquer disagrees on {recipe}")
                seconds = [result.seconds for result in runs]
                proven = all(results[i]["status"] == "optimal" for i in (0, 1) if seconds[2 + i] <= 1)
                yield Contest(n, density, max_weight, seconds[:2], seconds[2:], peer.seconds, proven)


def summary(name: str, found: list[Contest]) -> list[object]:
    ratios = [c.plain[i] / c.exact[i] for c in found for i in (0, 1) if c.exact[i] <= 1]
    gains = [c.cliquer / c.plain[0] for c in found if c.cliquer > NOTICEABLE and c.exact[0] <= 1]
    beside_exact = f"{statistics.geometric_mean(ratios):.2f}, at most {max(ratios):.2f}"
    beside_cliquer = f"{statistics.geometric_mean(gains):.1f}×, at least {min(gains):.1f}×, on {len(gains)} graphs"
    return [name, len(found), sum(c.proven for c in found), beside_exact, beside_cliquer]


def row(contest: Contest) -> list[object]:
    cliquer = f"> {CLIQUER_LIMIT:g}" if contest.cliquer >= CLIQUER_LIMIT else f"{contest.cliquer:.3f}"
    ours = [f"{seconds:.3f}" for seconds in (contest.plain[0], contest.exact[0], contest.plain[1], contest.exact[1])]
    return [contest.n, contest.density, *ours, cliquer]


def tiny(binary: Path, path: Path) -> str:
    checked([binary, "convert", ROOT / "data/example.clq", path, "--weights", ROOT / "data/example.w"])
    commands: list[list[object]] = [[binary, path], ["cliquer", "-q", "-q", path]]
    times = zip(*([checked(command).seconds for command in commands] for _ in range(500)), strict=True)
    ours, theirs = (1000 * statistics.median(seconds) for seconds in times)
    return table(["qualex-ms, ms", "cliquer, ms", "Ratio"], [[f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"]])


def main() -> None:
    arguments = parser(__doc__, graphs=False).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.clq"
        publish(PAGE, "tiny", tiny(arguments.binary, path), write=arguments.write)
        found = list(contests(arguments.binary, path))
    names = {1: "Unit", 10: "1 to 10", 200: "1 to 200"}
    rows = [summary(name, [c for c in found if c.max_weight == weight]) for weight, name in names.items()]
    header = ["Weights", "Graphs", "Proven", "Time beside `exact`", "Speed beside cliquer, one thread"]
    publish(PAGE, "summary", table(header, rows), write=arguments.write)
    header = ["Vertices", "Density", "Plain", "`exact`", "Plain, two threads", "`exact`, two threads", "cliquer"]
    shown = [row(c) for c in found if c.max_weight == 10 and c.cliquer > NOTICEABLE]
    publish(PAGE, "times", table(header, shown), write=arguments.write)


if __name__ == "__main__":
    main()
