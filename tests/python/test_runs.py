import concurrent.futures
import json
import multiprocessing
import os
import pathlib
import pickle
import re
import signal
import time
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import lockstep

GRAPH = "gnm:n=120,m=260"


def cells(path):
    return [line.split("\t")
            for line in pathlib.Path(path).read_text().splitlines()]


def test_the_registry_is_the_command_lines(command_line):
    listed = json.loads(command_line("list", "--json"))["algorithms"]
    assert {each["name"]: each["parameters"] for each in listed} == {
        name: list(each.parameters.values())
        for name, each in lockstep.algorithms().items()}


def test_every_option_of_run_is_a_keyword(command_line):
    options = set(re.findall(r"^ +(?:-\w,)?--([a-z-]+)",
                             command_line("run", "--help"), re.M))
    assert {"seed", "output", "replay"} <= options
    for option in options - {"help", "json", "no-verify"}:
        lockstep.run("luby", "path:2", **{option.replace("-", "_"): None})


@pytest.mark.parametrize("name", lockstep.algorithms())
def test_records_and_outputs_are_the_command_lines(name, same_record):
    k = 2 if "k" in lockstep.algorithms()[name].parameters else 1
    result = lockstep.run(name, GRAPH, k=k, seed=5)
    same_record(result, name, GRAPH, "-k", k, "--seed", 5, "-o", "out")
    assert result.verified
    assert result.rounds == sum(phase.rounds for phase in result.phases)
    assert result.messages == result.record["messages"]
    rows = zip(range(120), *result.columns.values())
    if len(cells("out")[0]) == 1:
        rows = zip(result.output)
    assert cells("out") == [["" if value == -1 else str(value)
                             for value in row] for row in rows]


@pytest.mark.parametrize("options, words", [
    ({"bandwidth": 7, "ids": "random"}, "--bandwidth 7 --ids random"),
    ({"bandwidth": "unlimited", "threads": 1},
     "--bandwidth unlimited --threads 1"),
    ({"known_n": 1e12, "known_degree": np.int32(40)},
     "--known-n 1e12 --known-degree 40"),
    ({"verify": False, "seed": 2**64 - 1}, f"--no-verify --seed {2**64 - 1}"),
    ({"no_decompose": True, "max_memory": "1G"}, "--no-decompose")])
def test_options(options, words, same_record):
    same_record(lockstep.run("det-ruling", GRAPH, k=2, **options),
                "det-ruling", GRAPH, "-k", 2, *words.split())


@pytest.mark.parametrize("label", [
    lambda i: 13 * i - 400, lambda i: str(7 * i), lambda i: f"{i:02}",
    lambda i: f"é{i}" if i % 2 else f"Z{i}", lambda i: (i % 11, i // 11),
    lambda i: i if i else "root"])
def test_labels_rank_as_in_a_file(label, same_record):
    plain = nx.gnm_random_graph(120, 200, seed=2)
    graph = nx.Graph()
    graph.add_nodes_from(
        map(label, np.random.default_rng(1).permutation(120).tolist()))
    graph.add_edges_from((label(a), label(b)) for a, b in plain.edges)
    nx.write_graphml(graph, "g.graphml")

    result = lockstep.run("luby", graph, k=2)
    same_record(result, "luby", "g.graphml", "-k", 2, "-o", "set",
                but=["graph"])
    assert {str(node) for node in result.output} == {
        row[0].strip('"') for row in cells("set")}

    result = lockstep.run("bfs", graph, source=label(7), output="ours")
    same_record(result, "bfs", "g.graphml", "--source", label(7), "-o", "tree",
                but=["graph"])
    assert cells("ours") == cells("tree")
    depths = nx.shortest_path_length(graph, label(7))
    assert result.output["depth"] == {node: depths.get(node) for node in graph}


def test_subsets_and_inputs_from_memory_and_from_files(same_record):
    colors = np.random.default_rng(1).permutation(120)
    np.savetxt("subset", range(0, 120, 3), "%d")
    np.savetxt("colors", list(enumerate(colors)), "%d")
    words = "digit-ruling", GRAPH, "--subset", "subset", "--input", "colors"
    same_record(lockstep.run(*words[:2], subset="subset",
                             input=pathlib.Path("colors")), *words)
    same_record(lockstep.run(*words[:2], subset=range(0, 120, 3), input=colors),
                *words, but=["subset", "input"])


def test_reading_options(same_record):
    pathlib.Path("g.csv").write_text("x,user,item\n0,1,1\n0,1,2\n0,2,2\n")
    same_record(
        lockstep.run("luby", "g.csv", columns="user,item", bipartite=True),
        "luby", "g.csv", "--columns", "user,item", "--bipartite")


def test_files_are_the_command_lines(command_line):
    files = "output", "coarse", "trace", "messages", "draw", "replay"
    lockstep.run("aggregate", "grid:6x6", k=2, watch=7,
                 **{name: f"{name}.graphml" for name in files})
    command_line("run", "aggregate", "grid:6x6", "-k", 2, "--watch", 7,
                 *(f"--{name}=their-{name}.graphml" for name in files))
    for name in files:
        assert cells(f"{name}.graphml") == cells(f"their-{name}.graphml")


def test_a_failed_run_leaves_files_as_they_were():
    pathlib.Path("g").write_text("0 1\n1 2\n")
    with pytest.raises(lockstep.InputError, match="same file"):
        lockstep.run("luby", "g", output="./g")
    with pytest.raises(lockstep.LimitError):
        lockstep.run("flood", "path:99", trace="g", max_rounds=9)
    assert os.listdir() == ["g"] and cells("g") == [["0 1"], ["1 2"]]


@pytest.mark.parametrize("name, options, error, cause", [
    ("lubby", {}, ValueError, "did you mean 'luby'"),
    (print, {}, TypeError, "subclass"),
    ("luby", {"sed": 1}, TypeError, "did you mean 'seed'"),
    ("luby", {"beta": 2}, TypeError, "no option 'beta'"),
    ("flood", {"k": 2}, ValueError, "no option k"),
    ("luby", {"k": 0}, ValueError, "^k must be a whole number"),
    ("luby", {"k": 1.5}, ValueError, "not '1.5'"),
    ("luby", {"k": [2]}, TypeError, "k cannot be a list"),
    ("luby", {"seed": -1}, ValueError, "^seed must be"),
    ("luby", {"verify": "no"}, TypeError, "verify"),
    ("luby", {"ids": "--seed"}, ValueError, "not '--seed'"),
    ("luby", {"threads": 0}, ValueError, "^threads must be"),
    ("luby", {"known_n": 3}, ValueError, "^known_n is 3"),
    ("luby", {"subset": [120]}, ValueError, "no node 120"),
    ("luby", {"subset": [0.5]}, TypeError, "integers"),
    ("luby", {"input": [1]}, ValueError, "no option input"),
    ("luby", {"weights": "random:1..3"}, ValueError, "no option weights"),
    ("luby", {"watch": 1}, ValueError, "watch needs messages"),
    ("luby", {"trace": True}, TypeError, "trace must be a path"),
    ("bfs", {"source": -1}, ValueError, "source: the graph has no node -1"),
    ("luby", {"max_rounds": 1}, lockstep.LimitError, "max_rounds"),
    ("luby", {"max_memory": 9}, lockstep.LimitError, "memory")])
def test_errors_name_the_cause(name, options, error, cause):
    with pytest.raises(error, match=cause):
        lockstep.run(name, GRAPH, **options)
    assert lockstep.run("luby", GRAPH).verified


def test_a_memory_limit_lasts_as_long_as_its_call():
    class Nested(lockstep.Program):
        def step(self, node):
            lockstep.mis("path:1000000")

    with pytest.raises(lockstep.LimitError, match="limit is 4.0 MiB"):
        lockstep.run(Nested, "path:1", max_memory="4M")
    assert lockstep.mis(nx.empty_graph(["x" * 5_000_000]))


def test_warnings_are_pythons(capfd):
    with pytest.warns(UserWarning, match="subset is empty"):
        assert not len(lockstep.mis(GRAPH, subset=[]))
    assert capfd.readouterr() == ("", "")


def test_a_result_shows_itself():
    name = "<script>&"
    result = lockstep.run("luby", lockstep.Graph([(0, 1)], name=name), k=2)
    shown = list(ElementTree.fromstring(result._repr_html_()).itertext())
    assert f"luby(k=2) on {name}" in shown
    assert {result.phases[0].name, f"{result.bits:,}"} <= set(shown)
    assert f"{result.rounds} rounds" in repr(result)
    assert re.search(r"^verified +yes$", str(result), re.M)
    assert pickle.loads(pickle.dumps(result)).record == result.record


def test_ctrl_c_ends_a_run_that_has_released_the_gil():
    def interrupt_once_it_traces():
        with open("trace") as pipe:
            pipe.readline()
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.5)  # The run waits for room in the pipe.
            return sum(1 for _ in pipe)

    os.mkfifo("trace")
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        rounds = pool.submit(interrupt_once_it_traces)
        with pytest.raises(KeyboardInterrupt):
            lockstep.run("bfs", "path:1000000", source=0, trace="trace",
                         output="tree")
    signal.signal(signal.SIGINT, before)
    assert rounds.result() < 500_000
    assert os.listdir() == ["trace"]
    assert lockstep.run("luby", GRAPH).verified


def bits_of(seed, graph="grid:200x200"):
    return lockstep.run("luby", graph, k=2, seed=seed).bits


def test_threads_share_a_graph_and_forks_still_run():
    graph = lockstep.Graph("grid:200x200")
    expected = [bits_of(seed) for seed in range(4)]
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(bits_of, range(4), [graph] * 4)) == expected
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(bits_of, range(4)).get(300) == expected


def test_ids_may_be_an_array_and_a_generator_may_follow_the_seed():
    given = lockstep.run("digit-ruling", "path:6", ids=[5, 4, 3, 2, 1, 0])
    assert list(given.output) == list(
        lockstep.run("digit-ruling", "path:6", ids="reversed").output)
    assert list(given.output) != list(
        lockstep.run("digit-ruling", "path:6").output)
    with pytest.raises(lockstep.InputError, match="two nodes have the ID 1"):
        lockstep.run("flood", "path:2", ids={0: 1, 1: 1})
    result = lockstep.run("flood", "random-tree:9,seed=run", seed=4)
    assert result.record["graph"]["source"] == "random-tree:9,seed=4"
    with pytest.raises(lockstep.LimitError, match="time_limit"):
        lockstep.run("flood", "path:300000", time_limit=0.05)
