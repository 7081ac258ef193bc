"""Reruns the five tables of Hasselberg, Pardalos and Vairaktarakis with cp, pr and coloring."""

import tempfile
from pathlib import Path

import harness

# For each table: its command, and rows of parameters, the clique number, and the paper's CP and PR seconds.
TABLES = {
    "c-fat": (
        "c-fat --vertices 100 --c {}",
        """1 10 0.056 0.030; 2 20 0.092 0.092; 3 30 0.420 0.106; 4 40 8.102 3.096; 5 50 104.438 3.166""",
    ),
    "hamming": (
        "hamming --length {} --distance {}",
        """6 2 32 13.170 6.872; 6 3 8 0.490 4.694; 6 4 4 0.080 0.338; 6 5 2 0.060 0.0116; 7 3 16 307.388 2576.500;
        7 4 8 1.532 21.640; 7 5 2 0.176 1.078; 8 2 128 >100000 >100000; 8 4 16 1029.970 >100000""",
    ),
    "johnson": (
        "johnson --length {} --ones {} --distance {}",
        """8 3 4 8 0.808 7.190; 8 3 6 2 0.050 0.022; 8 4 4 14 2.334 14.724; 8 4 6 2 0.070 0.228;
        9 3 4 12 26.694 229.760; 9 3 6 3 0.090 0.366; 10 3 6 3 0.214 3.064; 11 2 4 5 0.360 5.188;
        12 2 4 6 1.068 18.067; 13 2 4 6 4.500 101.410; 14 2 4 7 15.538 356.480; 15 2 4 7 74.844 2145.660;
        16 2 4 8 278.162 7880.820""",
    ),
    "keller": ("keller --dimension {}", "3 5 0.200 1.952; 4 12 6302.600 >100000"),
    "sanchis": (
        "sanchis --vertices {} --edges {} --clique {clique} {}",
        """50 245 5 0.048 0.870; 50 613 5 0.096 0.590; 50 980 5 1.396 26.952; 90 597 5 0.088 0.320;
        90 2003 5 0.646 12.592; 90 3204 5 30.160 841.360; 90 3204 --relabel 5 30.220 852.300;
        130 1677 10 0.200 0.988; 130 4193 10 1.299 20.440; 130 4193 --relabel 10 1.725 18.780;
        130 6708 10 >3600 >3600""",
    ),
}
HEADER = ["Parameters", "Vertices", "Edges", "ω", "Paper CP", "`cp`", "Paper PR", "`pr`", "`coloring`"]


def entry(binary: Path, graph: Path, method: str, clique: int, limit: float) -> tuple[str, dict[str, int]]:
    """The table's cell, and the graph's size."""
    result, _ = harness.solve(binary, graph, "--method", method, "--time-limit", limit)
    if not result["weight"] <= clique <= result["bound"]:
        raise SystemExit(f"{method} contradicts the clique number {clique}: {result}")
    if result["status"] != "optimal":
        return f">{limit:g} (found {result['weight']})", result["graph"]
    return f"{result['seconds']:.5f} ({result['nodes']:,})", result["graph"]


def main() -> None:
    parser = harness.parser(__doc__, graphs=False)
    parser.add_argument("--limit", type=float, default=10, help="seconds for each entry")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder, "graph.clq")
        for name, (template, lines) in TABLES.items():
            rows = []
            for line in lines.split(";"):
                *parameters, clique, paper_cp, paper_pr = line.split()
                words = template.format(*parameters, "", clique=clique).split()
                harness.checked([arguments.binary, "generate", *words, "-o", graph])
                (cp, size), (pr, _), (coloring, _) = (
                    entry(arguments.binary, graph, method, int(clique), arguments.limit)
                    for method in ("cp", "pr", "coloring")
                )
                label = ", ".join(parameters).replace("--relabel", "relabelled")
                rows.append((label, size["vertices"], size["edges"], clique, paper_cp, cp, paper_pr, pr, coloring))
            harness.publish("baselines.md", name, harness.table(HEADER, rows), write=arguments.write)


if __name__ == "__main__":
    main()
