"""Times HTS2 to the optimum of eight graphs, and runs it on the permutation code 7_5, on one thread each."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import harness

# The file, the problem, the optimum, and HTS2's seconds in Tables 5 and 6.
GRAPHS = [
    ("bhoslib/frb30-15-1.clq.b", "clique", 30, "13"),
    ("bhoslib/frb30-15-2.clq.b", "clique", 30, "<1"),
    ("bhoslib/frb30-15-3.clq.b", "clique", 30, "38"),
    ("bhoslib/frb30-15-4.clq.b", "clique", 30, "1"),
    ("bhoslib/frb30-15-5.clq.b", "clique", 30, "24"),
    ("codes/1dc.1024.gz", "independent-set", 94, "8"),
    ("codes/1tc.1024.gz", "independent-set", 196, "69"),
    ("codes/2dc.1024.gz", "independent-set", 16, "<1"),
]
HTS2 = ["--method", "hts2", "--threads", 1]


def permutation_code(binary: Path, seconds: float) -> str:
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder, "7_5.clq.b")
        harness.checked([binary, "generate", "permutation-code", "--length", 7, "--distance", 5, "-o", graph])
        result, _ = harness.solve(binary, graph, *HTS2, "--time-limit", seconds)
    rows = [("`hts2`", result["size"], f"{seconds:g}"), ("The paper's HTS2", 75, "364,585")]
    return harness.table(["Run", "Clique", "Seconds"], [*rows, ("The paper's SBTS", 72, "215,270")])


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each graph and seed")
    parser.add_argument("--code-seconds", type=float, default=600, help="seconds for 7_5")
    arguments = parser.parse_args()
    with ThreadPoolExecutor() as pool:
        code = pool.submit(permutation_code, arguments.binary, arguments.code_seconds)
        rows = []
        for file, problem, optimum, paper in GRAPHS:
            options = [arguments.graphs / file, *HTS2, "--problem", problem, "--target", optimum]
            runs = [
                harness.solve(arguments.binary, *options, "--time-limit", arguments.limit, "--seed", seed)
                for seed in range(arguments.seeds)
            ]
            reached = f"{sum(result['size'] == optimum for result, _ in runs)} of {len(runs)}"
            seconds = [run.seconds for _, run in runs]
            name = Path(file).name.removesuffix(".clq.b").removesuffix(".gz")
            rows.append((name, optimum, reached, f"{median(seconds):.2f}", f"{max(seconds):.2f}", paper))
        header = ["Graph", "Optimum", f"Reached in {arguments.limit:g} s", "Median", "Slowest", "Paper"]
        harness.publish("hts2.md", "optima", harness.table(header, rows), write=arguments.write)
        harness.publish("hts2.md", "code", code.result(), write=arguments.write)


if __name__ == "__main__":
    main()
