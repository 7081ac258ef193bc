"""Compares generated graphs with the public files, edge for edge, and times some large ones."""

import gzip
import os
import re
import tempfile
from collections import Counter
from pathlib import Path

import harness

Edges = tuple[int, set[tuple[int, int]]]

# A file's name, and the command that its groups fill.
FAMILIES = {
    r"hamming(\d+)-(\d+)\.clq\.b": "hamming --length {} --distance {}",
    r"johnson(\d+)-(\d+)-(\d+)\.clq\.b": "johnson --length {} --ones {} --distance {}",
    r"c-fat(\d+)-(\d+)\.clq\.b": "c-fat --vertices {} --c {}",
    r"keller(\d+)\.clq\.b": "keller --dimension {} --dimacs",
}

LARGE = [
    "hamming --length 13 --distance 4",
    "keller --dimension 7 --dimacs",
    "permutation-code --length 7 --distance 5",
    "sanchis --vertices 4000 --edges 4000000 --clique 100 --relabel",
    "hidden --vertices 4000 --density 0.5 --clique 40",
    "random --vertices 10000 --density 0.5",
]
SPARSE = "random --vertices 10000000 --density 0.000001"


def command(path: Path) -> str | None:
    if code := re.fullmatch(r"(\d\w\w)\.(\d+)(\.gz)?", path.name):
        return f"code --kind {code[1]} --length {int(code[2]).bit_length() - 1}"
    matches = ((re.fullmatch(pattern, path.name), template) for pattern, template in FAMILIES.items())
    return next((template.format(*match.groups()) for match, template in matches if match), None)


def bit_rows(data: bytes) -> tuple[list[bytes], bytes]:
    """The vertex count and the lower triangle of a binary DIMACS file."""
    length, rest = data.split(b"\n", 1)
    return re.findall(rb"(?m)^p\s+\w+\s+(\d+)", rest[: int(length)]), rest[int(length) :]


def edges(data: bytes) -> Edges:
    """The vertex count and the edges of an ASCII DIMACS file."""
    pairs = ((int(u), int(v)) for u, v in re.findall(rb"(?m)^e\s+(\d+)\s+(\d+)", data))
    return int(re.findall(rb"(?m)^p\s+\w+\s+(\d+)", data)[0]), {(min(pair), max(pair)) for pair in pairs}


def times(binary: Path) -> str:
    rows = []
    for line, form in [*((line, "dimacs-binary") for line in LARGE), (SPARSE, "dimacs")]:
        run = harness.checked([binary, "generate", *line.split(), "--output-format", form, "-o", os.devnull])
        rows.append((f"`{line}`", form, f"{run.seconds:.2f}"))
    return harness.table(["Graph", "Format", "Seconds"], rows)


def is_equal(binary: Path, line: str, path: Path) -> bool:
    parse, name = (bit_rows, "graph.clq.b") if path.suffix == ".b" else (edges, "graph.clq")
    theirs = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        harness.checked([binary, "generate", *line.split(), "-o", Path(folder, name)])
        return parse(Path(folder, name).read_bytes()) == parse(theirs)


def main() -> None:
    arguments = harness.parser(__doc__).parse_args()
    compared: Counter[str] = Counter()
    equal: Counter[str] = Counter()
    for path in sorted([*arguments.graphs.glob("dimacs/*"), *arguments.graphs.glob("codes/*")]):
        if line := command(path):
            compared[line.split()[0]] += 1
            equal[line.split()[0]] += is_equal(arguments.binary, line, path)
    counts = [(f"`{family}`", count, equal[family]) for family, count in compared.items()]
    table = harness.table(["Family", "Public files", "Equal edge for edge"], counts)
    harness.publish("generators.md", "equal", table, write=arguments.write)
    harness.publish("generators.md", "times", times(arguments.binary), write=arguments.write)
    if not compared or equal != compared:
        raise SystemExit("a generated graph differs from its public file, or there are none")


if __name__ == "__main__":
    main()
