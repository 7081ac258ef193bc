"""The default method beside NuMVC on BHOSLIB and Sloane's codes: one thread each, the same time."""

import re
import statistics
import tempfile
from pathlib import Path

from harness import Reference, checked, parser, publish, references, run, solve, table


def numvc(peer: Path, binary: Path, graph: Reference, limit: int, folder: Path) -> bool:
    """Whether NuMVC finds the cover that leaves the best known independent set."""
    path = folder / "graph.clq"
    checked([binary, "convert", graph.path, path, *(["--complement"] if graph.problem == "clique" else [])])
    vertices = int(re.findall(r"(?m)^p \w+ (\d+)", path.read_text())[0])
    cover = vertices - int(graph.value)
    output = run([peer, path, cover, limit], limit=limit + 30).output
    return min(map(int, re.findall(r"cover size = (\d+)", output))) <= cover


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--numvc", type=Path, required=True, help="NuMVC's binary, from LibMVC")
    options.add_argument("--limit", type=int, default=2)
    options.add_argument("--seeds", type=int, default=3)
    arguments = options.parse_args()

    def ours(graph: Reference, seed: int) -> bool:
        limits = ["--threads", 1, "--time-limit", arguments.limit, "--target", int(graph.value), "--seed", seed]
        return bool(solve(arguments.binary, graph.path, *graph.options(), *limits)[0]["weight"] >= graph.value)

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, subfolder in [("BHOSLIB", "bhoslib"), ("Sloane's codes", "codes")]:
            graphs = references(arguments.graphs, subfolder)
            theirs = sum(numvc(arguments.numvc, arguments.binary, g, arguments.limit, Path(folder)) for g in graphs)
            counts = [sum(ours(graph, seed) for graph in graphs) for seed in range(arguments.seeds)]
            mean = f"{statistics.mean(counts):.1f} ({', '.join(map(str, counts))})"
            rows.append([name, len(graphs), f"{arguments.limit} s", mean, theirs])
    header = ["Set", "Graphs", "Limit", "`auto`: mean (each seed)", "NuMVC"]
    publish("auto.md", "numvc", table(header, rows), write=arguments.write)


if __name__ == "__main__":
    main()
