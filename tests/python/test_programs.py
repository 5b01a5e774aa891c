import itertools
import json
import random

import igraph
import networkx as nx
import numpy as np
import pytest
from luby import Luby

import lockstep

GRAPH = "gnm:n=150,m=200"
COUNTS = "rounds", "active_rounds", "messages", "bits", "max_edge_bits"


class Flood(lockstep.Program):
    outputs = "id"
    fragment = True
    takes_subset = True

    def widths(self, known):
        return known.id_bits

    def budget(self, known):
        return known.nodes

    def step(self, node):
        if node.step == 0 and not node.in_subset:
            return
        offer = min((id for _, id in node.inbox), default=node.id)
        if node.output is None or offer < node.output:
            node.output = offer
            node.broadcast(offer)


def program(step, widths=8, budget=2, **attributes):
    return type("Draft", (lockstep.Program,), {
        "step": lambda self, node: step(node), "budget": lambda *_: budget,
        "widths": lambda *_: widths, **attributes})


def outputting(value, **attributes):
    return program(lambda node: setattr(node, "output", value(node)),
                   **attributes)


@pytest.mark.parametrize("options", [
    {}, {"bandwidth": 3}, {"ids": "random", "known_n": 10**6},
    {"subset": range(5, 150, 9)}])
def test_counts_are_those_of_the_same_program_in_cpp(options):
    ours = lockstep.run(Flood, GRAPH, **options)
    theirs = lockstep.run("flood", GRAPH, **options)
    for count in COUNTS:
        assert ours.record[count] == theirs.record[count] > 0
    assert ours.output.tolist() == theirs.output.tolist()
    assert ours.verified is None


def test_luby():
    graph = nx.les_miserables_graph()
    sets = [lockstep.run(Luby, graph, seed=seed) for seed in (1, 1, 2)]
    assert sets[0].output == sets[1].output != sets[2].output
    for result in sets:
        assert result.verified and result.max_edge_bits == 28
        assert graph.subgraph(result.output).number_of_edges() == 0
        assert nx.is_dominating_set(graph, result.output)


def test_a_wrong_set_is_not_verified():
    everyone = outputting(lambda node: True, guarantee=lambda *_: (2, 1))
    with pytest.warns(UserWarning, match="verification failed"):
        result = lockstep.run(everyone, "path:3")
    assert result.verified is False and "WRONG" in result._repr_html_()


def test_ports_go_by_rank_and_fields_arrive_whole():
    heard = {}

    def step(node):
        if node.step == 0:
            for port in range(node.degree):
                node.send(port, (node.id, 2**90 + port, 0, True))
        else:
            heard[node.id] = node.inbox

    star = nx.star_graph(["m", "z", "a"])
    result = lockstep.run(program(step, (2, 91, 0, 1)), star,
                          bandwidth="unlimited")
    assert result.bits == 4 * 94
    assert heard == {0: [(0, (1, 2**90, 0, 1))],
                     1: [(0, (0, 2**90, 0, 1)), (1, (2, 2**90, 0, 1))],
                     2: [(0, (1, 2**90 + 1, 0, 1))]}


@pytest.mark.parametrize("draft, cause", [
    (program(lambda node: node.broadcast(0), 33),
     "round 0: node '0' sends a message of 33 bits, but the bandwidth is 32"),
    (program(lambda node: node.broadcast(256)), "256 in a field of 8 bits"),
    (program(lambda node: node.broadcast(-1)), "-1, which is no whole"),
    (program(lambda node: node.broadcast(0.5)), "0.5, which is no whole"),
    (program(lambda node: node.broadcast((1,)), (1, 1)), "tuple of 2"),
    (program(lambda node: node.send(1, 0)), "port 1"),
    (program(lambda node: [node.send(0, 0), node.send(0, 0)]), "twice"),
    (program(lambda node: [node.send(0, 0), node.broadcast(0)]), "twice"),
    (program(lambda node: node.broadcast(0)), "budget is used up"),
    (program(lambda node: node.wake_at(0)), "not in the future"),
    (program(lambda node: node.wake_at(3)), "past the budget"),
    (program(lambda node: None, budget=None), "waits for ever"),
    (program(lambda node: None, budget=-1), "budget must be"),
    (program(lambda node: None, widths=-1), "widths must"),
    (program(lambda node: node.random_below(0)), "below 0"),
    (outputting(lambda node: 3, outputs="id"), "outputs 3"),
    (outputting(lambda node: [0], outputs="edges"), "both ends"),
    (outputting(lambda node: 0, outputs="list"), "outputs must be")])
def test_broken_rules(draft, cause):
    with pytest.raises(lockstep.ModelError, match=cause):
        lockstep.run(draft, "path:3")


def test_exceptions_pass_through_the_engine():
    def interrupt(node):
        raise KeyboardInterrupt

    with pytest.raises(ZeroDivisionError):
        lockstep.run(program(lambda node: 1 / (node.id - 1)), "path:3")
    with pytest.raises(KeyboardInterrupt):
        lockstep.audit(program(interrupt))


def test_a_node_is_dead_outside_its_step():
    kept = []
    lockstep.run(program(kept.append), "path:3")
    with pytest.raises(lockstep.ModelError, match="outside its own step"):
        kept[0].broadcast(1)


def test_a_step_may_start_a_run():
    nested = outputting(lambda node: lockstep.run(Luby, "path:1").output.size,
                        outputs="whole", guarantee=lockstep.Program.guarantee)
    assert lockstep.run(nested, "path:3").output.tolist() == [1, 1, 1]


def test_silent_rounds_and_parameters_are_exact(tmp_path):
    class Sleeper(lockstep.Program):
        parameters = {"until": 1, "share": 0.5, "mood": "calm"}

        def __init__(self):
            self.alarm = self.until

        def step(self, node):
            if node.step == 0:
                return node.wake_at(self.alarm)
            node.confirm_output()
            node.halt()

    result = lockstep.run(Sleeper, "path:2", until=2**63 + 1)
    assert result.rounds == 2**63 + 1
    assert result.record["parameters"] == {
        "until": 2**63 + 1, "share": 0.5, "mood": "calm"}
    (tmp_path / "run.json").write_text(json.dumps(result.record))
    assert int(lockstep.read_results("run.json").rounds[0]) == 2**63 + 1


@pytest.mark.parametrize("kind, values, expected", [
    ("whole", [2**64 - 2, None, 0], [2**64 - 2, None, 0]),
    ("real", [-1.0, None, 0.5], [-1.0, None, 0.5]),
    ("id", [2, None, 0], ["c", None, "a"]),
    ("port", [-1, 1, None], ["a", "c", None])])
def test_kinds_of_output(kind, values, expected):
    draft = outputting(lambda node: values[node.id], outputs=kind)
    assert lockstep.run(draft, nx.path_graph("abc")).output == dict(
        zip("abc", expected))


def test_inputs():
    seen = {}
    draft = program(lambda node: seen.update({node.id: node.input}), inputs={
        "size": "whole", "x": "real", "boss": "id", "up": "port"})
    lockstep.run(draft, nx.path_graph("cba"), input={
        "size": [2**63, 1, 2], "x": [0.5, 1, 2], "boss": list("aac"),
        "up": {"a": "b", "b": "c", "c": "c"}})
    assert seen == {2: {"size": 2**63, "x": 0.5, "boss": 0, "up": -1},
                    1: {"size": 1, "x": 1.0, "boss": 0, "up": 1},
                    0: {"size": 2, "x": 2.0, "boss": 2, "up": 0}}


def test_weights_from_every_source():
    light = outputting(
        lambda node: [port for port, w in enumerate(node.weights) if w < 5],
        outputs="edges", weights="whole")
    edges, weights = [(2, 3), (0, 1), (2, 1)], [4, 1, 9]
    weighted = nx.empty_graph(4)
    weighted.add_weighted_edges_from(np.c_[edges, weights].tolist())
    nx.write_weighted_edgelist(weighted, "edges")
    for source, given in [
            (weighted, "weight"), (edges, weights), ("edges", "auto"),
            (nx.to_scipy_sparse_array(weighted), "auto"),
            (nx.to_scipy_sparse_array(weighted, format="coo"), "auto"),
            (igraph.Graph(edges, edge_attrs={"w": weights}), "w")]:
        graph = lockstep.Graph(source, weights=given)
        assert np.array_equal(lockstep.run(light, graph).output,
                              [(0, 1), (2, 3)])
        assert lockstep.run("luby", graph).verified
    drawn = [lockstep.run(light, source, weights="random:1..9,seed=4").record
             for source in (edges, "path:4")]
    assert drawn[0]["fingerprints"] == drawn[1]["fingerprints"]
    with pytest.raises(lockstep.InputError, match="needs a graph with weights"):
        lockstep.run(light, edges)
    with pytest.raises(lockstep.InputError, match="has no 'cost'"):
        lockstep.run(light, weighted, weights="cost")


def test_the_audit_passes_honest_programs(command_line):
    assert lockstep.audit(Luby, pairs=12, nodes=40)
    assert "confirm_output" in lockstep.audit(Flood, pairs=24, nodes=30).verdict
    assert lockstep.audit("luby", k=2, pairs=9).verdict + "\n" == command_line(
        "audit", "luby", "-k", 2, "--pairs", 9)


def test_the_audit_finds_shared_state():
    class Whisper(lockstep.Program):
        degrees = 0

        def widths(self, known):
            Whisper.degrees = 0
            return 20

        def step(self, node):
            if node.step == 0:
                Whisper.degrees += node.degree
                return node.wake_at(1)
            node.broadcast(Whisper.degrees)
            node.halt()

    report = lockstep.audit(Whisper)
    assert not report and "class attribute" in report.verdict
    first, second = (lockstep.run(Whisper, graph, **options)
                     for graph, options in report.pair)
    assert first.record["known_n"] == second.record["known_n"]
    assert first.messages != second.messages


@pytest.mark.parametrize("draw", [random.random, itertools.count().__next__])
def test_the_audit_finds_what_cannot_be_repeated(draw):
    draft = outputting(lambda node: draw(), outputs="real")
    assert "two graphs are the same" in lockstep.audit(draft).verdict


def generating(self, node):
    yield


@pytest.mark.parametrize("draft, cause", [
    (outputting(lambda node: node.id), "True or False"),
    (outputting(lambda node: True, outputs="edges"), "list of ports"),
    (program(lambda node: None, parameters={"seed": 1}), "'seed' cannot"),
    (program(lambda node: None, parameters={"step": 1}), "'step' cannot"),
    (type("Draft", (lockstep.Program,), {"step": generating}), "not yield")])
def test_slips_are_named(draft, cause):
    with pytest.raises(lockstep.ModelError, match=cause):
        lockstep.run(draft, "path:4")


def test_an_audit_that_compared_nothing_is_no_pass():
    class Late(lockstep.Program):
        def budget(self, known):
            return 2001

        def step(self, node):
            if node.step == 0:
                node.wake_at(2000)
            elif node.step == 2000:
                node.broadcast()

    result = lockstep.audit(Late, pairs=2, nodes=30, seed=3)
    assert "was not checked" in result.verdict and not result.passed
