import gc
import itertools
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import igraph
import networkx as nx
import numpy as np
import pytest
from qualex_ms import Graph, bound, cliques, solve


def kite():
    graph = nx.Graph(["cd", "ab", "bc", "ca"])
    nx.set_node_attributes(graph, {"a": 1, "b": 2, "c": 3, "d": 4}, "price")
    return graph


def endless():
    return nx.complete_multipartite_graph(*[3] * 40)


def test_a_graph_keeps_its_weights_whatever_a_call_brings():
    graph = Graph(kite(), "price")
    assert graph.vertices == list("cdab")
    assert solve(graph, np.array([1, 1, 5, 5])).vertices == list("cab")
    assert solve(graph, {"a": 0.5, "b": 0.5, "c": 1, "d": 0.25}).weight == 2
    assert solve(graph).vertices == solve(Graph(kite()), "price").vertices == solve(Graph(graph)).vertices == ["c", "d"]


def test_threads_share_a_graph_under_their_own_weights():
    source = nx.gnp_random_graph(60, 0.5, 1)
    graph, weights = Graph(source), np.random.default_rng(0).random((40, 60))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda row: solve(graph, row, threads=1).weight, weights))
    assert found == [solve(source, row.tolist()).weight for row in weights]


@pytest.mark.parametrize("weights", [np.array([1, np.nan, 1, 1]), np.ones(3), np.array([2**63, 1, 1, 1], np.uint64)])
def test_a_wrong_array_of_weights_is_refused(weights):
    with pytest.raises(ValueError, match="finite|3 weights|64 bits"):
        solve(Graph(kite()), weights)


def test_constraints_and_starts_go_by_label():
    first = solve(kite(), "price", require=["a"])
    assert (first.vertices, first.status, first.bound) == (list("cab"), "optimal", 6)
    assert solve(kite(), "price", forbid={"c"}).vertices == ["d"]
    assert solve(kite(), problem="vertex-cover", forbid=iter("c")).vertices == list("dab")
    for start in first, first.vertices:
        assert solve(kite(), start=start).found_by == "start"
    assert solve(np.ones((3, 3)) - np.eye(3), forbid=np.array([1])).vertices == [0, 2]


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"require": ["a", "d"]}, ValueError, "required vertices d and a are not adjacent"),
        ({"forbid": ["z"]}, ValueError, "forbid: the graph has no vertex 'z'"),
        ({"start": ["b", "d"]}, ValueError, "start is not a valid clique: vertices b and d"),
        ({"require": "a"}, TypeError, "collection of vertices"),
        ({"threshold": 0.5}, TypeError, "need a path"),
        ({"treads": 1}, TypeError, "treads"),
    ],
)
def test_wrong_options_are_refused_by_name(options, error, cause):
    with pytest.raises(error, match=cause):
        solve(Graph(kite()), **options)


def test_a_name_that_two_vertices_have_is_refused():
    with pytest.raises(ValueError, match="several vertices 'x'"):
        solve(igraph.Graph([(0, 1)], vertex_attrs={"name": ["x", "x"]}), require=["x"])


def test_reading_options_reach_the_reader(tmp_path):
    table, network, weights = tmp_path / "pairs.txt", tmp_path / "g.graphml", tmp_path / "w.csv"
    table.write_text("score,x,y\n0.9,a,b\n0.2,b,c\n0.8,a,c\n")
    for columns in ["x", "y", "score"], [2, 3, 1], "x,y,score":
        assert list(cliques(table, columns=columns, threshold=0.5, min_weight=1)) in (
            [["a", "b"], ["a", "c"]],
            [["a", "c"], ["a", "b"]],
        )
    weights.write_text("node,weight\nc,5\n")
    assert solve(table, weights, columns="x,y,score", threshold=0.5, default_weight=2, require=["a"]).weight == 7
    nx.write_graphml(kite(), network)
    assert bound(network, weight_attribute="price").eliminated == 7
    (plain := tmp_path / "plain").write_text("p edge 2 1\ne 1 2\n")
    with pytest.raises(ValueError, match="plain"):
        Graph(plain, input_format="gml")
    with pytest.raises(ValueError, match="compare with threshold"):
        Graph(plain, input_format="dimacs", threshold=1)


@pytest.mark.parametrize("seed", range(5))
def test_cliques_are_those_of_networkx(seed):
    graph = nx.relabel_nodes(nx.gnp_random_graph(70, 0.2 + 0.1 * seed, seed), lambda v: (v, "x"))
    maximal = sorted(map(sorted, nx.find_cliques(graph)))
    assert sorted(cliques(graph, min_weight=1)) == maximal
    assert sorted(cliques(graph)) == [each for each in maximal if len(each) == max(map(len, maximal))]
    assert sorted(cliques(graph, min_weight=1, require=[(3, "x")])) == [each for each in maximal if (3, "x") in each]


def test_a_large_listing_is_whole_and_raises_at_the_call_too():
    graph = nx.gnm_random_graph(3000, 12_000, 1)
    assert sorted(cliques(graph, min_weight=1)) == sorted(map(sorted, nx.find_cliques(graph)))
    with pytest.raises(ValueError, match="above the greatest"):
        cliques(graph, min_weight=3, max_weight=2)
    with pytest.raises(ValueError, match="not adjacent"):
        cliques(graph, require=[0, next(iter(nx.non_neighbors(graph, 0)))])


def test_cliques_raises_at_the_call_and_warns_at_its_time_limit():
    with pytest.raises(ValueError, match="above the greatest"):
        cliques(kite(), min_weight=3, max_weight=2)
    with pytest.warns(UserWarning, match="incomplete") as caught:
        for _ in cliques(endless(), min_weight=1, time_limit=0.05):
            pass
    assert caught[0].filename == __file__


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize("count", [0, 20_000])
def test_an_endless_listing_stops_when_it_is_dropped(count):
    before = set(os.listdir("/proc/self/task"))
    listing = cliques(endless(), min_weight=1, threads=2)
    assert len(set(map(tuple, itertools.islice(listing, count)))) == count
    del listing
    gc.collect()
    deadline = time.monotonic() + 60
    while set(os.listdir("/proc/self/task")) - before:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_bounds_bracket_the_optimum_under_the_graph_s_labels():
    result = bound(nx.relabel_nodes(nx.cycle_graph(5), dict(enumerate("vwxyz"))), base="theta", lower="exact")
    assert (result.base, result.lower, result.base_method, result.graph.edges) == (2, 2, "theta", 5)
    assert set(result.vertices) < set("vwxyz")
    plain = bound(kite(), "price", problem="independent-set")
    assert plain.base >= plain.eliminated >= 6
    assert (plain.lower, plain.vertices) == (None, None)
