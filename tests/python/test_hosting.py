"""The package inside a program with threads, children and data of its own."""

import copy
import os
import pickle
import subprocess
import sys
import textwrap
import types

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse import csgraph

import lockstep


def python(code, **variables):
    """Runs it in a new interpreter, which must exit well and in silence."""
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("LOCKSTEP_THREADS", "OMP_NUM_THREADS")}
    done = subprocess.run(
        [sys.executable, "-c", "import lockstep\n" + textwrap.dedent(code)],
        env={**environment, **variables}, capture_output=True, text=True,
        timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


@pytest.mark.parametrize("call", [
    "lockstep.run(Chatter, 'grid:200x200')",
    "lockstep.mis('grid:300x300', 2)", "lockstep.mis('path:5')"])
def test_the_interpreter_exits_while_a_daemon_thread_runs(call):
    python(f"""
        import threading, time
        class Chatter(lockstep.Program):
            def budget(self, known): return 2
            def step(self, node):
                if node.step < 2: node.broadcast()
        def work():
            while True: {call}
        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.3)""")


def test_calls_with_different_threads_print_nothing():
    python("""
        import threading
        graph = lockstep.Graph("grid:150x150")
        def work(count):
            for _ in range(15): lockstep.mis(graph, 2, threads=count)
        callers = [threading.Thread(target=work, args=(count,))
                   for count in (3, 8, 16)]
        for each in callers: each.start()
        for each in callers: each.join()""")


def test_a_forked_child_runs_and_records_its_one_thread():
    assert python("""
        import os, signal
        graph = lockstep.Graph("grid:150x150")
        for _ in range(20):
            members = lockstep.mis(graph, 2, threads=8)
            if os.fork() == 0:
                signal.alarm(60)
                result = lockstep.run("luby", graph, k=2, threads=8)
                same = list(result.output) == list(members)
                os._exit(result.record["threads"] if same else 99)
            print(os.waitstatus_to_exitcode(os.wait()[1]))""") == ["1"] * 20


def test_the_environment_caps_only_the_default_threads():
    code = """
        for threads in (None, 3):
            result = lockstep.run("luby", "path:9", threads=threads)
            print(result.record["threads"])"""
    assert python(code, OMP_NUM_THREADS="1") == ["1", "3"]
    assert python(code, LOCKSTEP_THREADS="1",
                  OMP_NUM_THREADS="9") == ["1", "3"]
    assert python(code, LOCKSTEP_THREADS="999",
                  OMP_NUM_THREADS="1") == python(code)


def test_calls_on_a_tiny_graph_read_no_files():
    # The kernel counts reads. The default memory limit costs none either.
    reads, = python("""
        def reads():
            with open("/proc/self/io") as counts:
                return int(counts.read().split("syscr:")[1].split()[0])
        graph = lockstep.Graph("grid:5x5")
        lockstep.run("luby", graph)
        before = reads()
        for _ in range(200):
            lockstep.mis(graph), lockstep.run("luby", graph)
        print(reads() - before)""")
    assert int(reads) < 20


def test_a_long_run_on_a_tiny_graph_is_done_in_full():
    assert lockstep.run("beep", "path:4", k=10**6, subset=[0]).rounds == 10**6
    with pytest.raises(lockstep.LimitError, match="max_rounds"):
        lockstep.run("beep", "path:4", k=100, subset=[0], max_rounds=50)


def test_peak_memory_is_the_runs_own():
    large = lockstep.run("luby", "grid:500x500").record["peak_memory_bytes"]
    small = lockstep.run("luby", "grid:5x5").record["peak_memory_bytes"]
    assert 0 < small < 2**20 < 6 * 10**6 < large


@pytest.mark.parametrize("clone", [
    copy.copy, copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_a_graph_is_copied_and_pickled_whole(clone, tmp_path):
    (tmp_path / "g.txt").write_text("b 10 1\n9 b 2\n9 c 5\n")
    for graph in (lockstep.Graph(nx.grid_2d_graph(3, 4)),
                  lockstep.Graph("gnm:n=50,m=80"), lockstep.Graph([]),
                  lockstep.Graph("g.txt", weights="3", bipartite=True)):
        twin = clone(graph)
        assert list(twin.nodes) == list(graph.nodes)
        ours, theirs = (lockstep.run("luby", each) for each in (graph, twin))
        assert list(ours.output) == list(theirs.output)
        for key in ("graph", "fingerprints"):
            assert ours.record[key] == theirs.record[key]
    assert weights_of(twin) == weights_of(graph) != []


def weights_of(graph, **options):
    class Sum(lockstep.Program):
        outputs = weights = "real"

        def step(self, node):
            node.output = sum(node.weights)
            node.halt()

    output = lockstep.run(Sum, graph, **options).output
    return list(output.values() if isinstance(output, dict) else output)


def test_repeated_entries_of_a_matrix_add_up():
    rows = sparse.csr_matrix(([1., 2., 3.], [1, 1, 0], [0, 2, 3]), (2, 2))
    for matrix in (rows, rows.tocoo(), rows.T):
        assert weights_of(matrix, weights="auto") == [3, 3]
    assert rows.nnz == 3


@pytest.mark.parametrize("subset", [
    types.MappingProxyType({0: False, 1: False, 2: True, 3: False}),
    pd.DataFrame([2]), pd.DataFrame({"node": [2]}),
    pd.DataFrame([False, False, True, False]), pd.Series([2], dtype="Int64"),
    pd.Series([False, False, True, False], dtype="boolean"),
    pd.array([2], dtype="UInt8"), nx.Graph([(2, 2)]).nodes])
def test_a_subset_means_what_it_holds(subset):
    for graph in ("path:4", nx.path_graph(4)):
        assert list(lockstep.mis(graph, subset=subset)) == [2]


def test_tables_that_are_no_subset_are_refused():
    with pytest.raises(lockstep.InputError, match="one column"):
        lockstep.mis("path:4", subset=pd.DataFrame([[1, 2]]))
    with pytest.raises(lockstep.InputError, match="missing"):
        lockstep.mis("path:4", subset=pd.Series([1, None], dtype="Int64"))


def test_a_table_of_labels_is_not_taken_for_indices_in_silence():
    with pytest.warns(UserWarning, match="indices of 41 nodes"):
        lockstep.mis(pd.DataFrame({"from": [10, 20], "to": [20, 40]}))
    with pytest.raises(lockstep.InputError, match="scores: there is no file"):
        lockstep.color("path:3", scores="degree")


def test_nullable_types_and_views_are_read():
    G = nx.star_graph(3)
    G.add_edge(3, 4, weight=7)
    expected = lockstep.aggregate(G, scores=dict(G.degree))
    assert expected[1] == 0
    assert lockstep.aggregate(G.edges, scores=G.degree) == expected
    assert lockstep.aggregate(G.edges(), scores=G.degree()) == expected
    edges = pd.DataFrame(list(G.edges), dtype="Int64")
    scores = pd.Series(dict(G.degree), dtype="Float64")
    assert list(lockstep.aggregate(edges, scores=scores)) == list(
        expected.values())
    assert weights_of(G.subgraph([3, 4]).edges, weights="auto") == [7, 7]
    assert weights_of(edges, weights=scores[:4]) == [5, 3, 1, 3, 2]


def test_clusters_may_end_in_isolated_nodes():
    edges = np.array([[0, 1, 2], [1, 2, 0]])
    coarse = lockstep.coarse_graph(edges, lockstep.aggregate(edges, nodes=4))
    assert (len(coarse), coarse.edge_count) == (2, 0)


@pytest.mark.parametrize("source", ["path:5", nx.path_graph("bcade")])
def test_csgraph_takes_our_matrices(source):
    matrix = lockstep.Graph(source).to_scipy()
    assert matrix.indices.dtype == matrix.indptr.dtype == np.int32
    assert csgraph.shortest_path(matrix)[0, 4] == 4
