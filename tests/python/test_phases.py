"""Programs with several phases, figures and a verifier of their own."""

import gc

import networkx as nx
import numpy as np
import pytest

import lockstep
from lockstep import PhasePlan


class Gossip(lockstep.Program):
    """Draws numbers in several passes, and outputs its neighbours' IDs' sum."""

    parameters = {"passes": 3}
    outputs = "whole"

    def __init__(self):
        self.draws = []

    @lockstep.phases
    def plan(self, known):
        for _ in range(self.passes):
            yield PhasePlan("draw", self.draw, widths=60, budget=1,
                            fragment=True)
        yield PhasePlan("ids", Gossip.add_ids, (known.id_bits, 1), budget=5)

    def draw(self, node):
        if node.step == 0:
            self.draws.append(node.random_bits(60))
            node.broadcast(self.draws[-1])
        node.halt()

    def add_ids(self, node):
        if node.step == 0:
            node.broadcast((node.id, 1))
        node.output = sum(id * one for _, (id, one) in node.inbox)

    @lockstep.figures
    def count(self, programs):
        draws = [draw for each in programs for draw in each.draws]
        return {"distinct": len(set(draws)), "share": np.float64(0.5),
                "mood": "calm", "debt": -2, "nothing": None, "fine": True}

    @lockstep.verifier
    def check(self, evidence):
        for node, others in evidence.neighbors.items():
            if evidence.output[node] != sum(evidence.nodes[other].id
                                            for other in others):
                return f"{node} has a wrong sum"


def test_phases_are_counted_apart_and_draw_anew():
    result = lockstep.run(Gossip, nx.path_graph("cadb"), ids="random")
    assert [phase[:5] for phase in result.phases] == [
        ("draw", 6, 6, 36, 1080), ("ids", 1, 1, 6, 18)]
    assert result.verified
    assert result.record["result"] == {
        "size": 4, "distinct": 12, "share": 0.5, "mood": "calm", "debt": -2,
        "nothing": None, "fine": True}
    assert "passed the audit: 13" in lockstep.audit(
        Gossip, pairs=13, nodes=30).verdict


def test_a_wrong_output_is_not_verified():
    class Lazy(Gossip):
        @lockstep.phases
        def nothing(self, known):
            return []

    with pytest.warns(UserWarning, match="failed: x has a wrong sum"):
        result = lockstep.run(Lazy, nx.path_graph("xy"))
    assert result.verified is False and result.rounds == 0
    assert lockstep.run(Lazy, "path:2", verify=False).verified is None


def test_the_audit_finds_a_phase_whose_end_nobody_knows():
    class Uneven(Gossip):
        @lockstep.phases
        def plan(self, known):
            yield PhasePlan("linger", self.linger)
            yield from super().plan(known)

        def linger(self, node):
            if node.step == node.degree:
                return node.halt()
            node.wake_at(node.degree)

    assert "halt at different times" in lockstep.audit(Uneven).verdict


def draft(**methods):
    return type("Draft", (lockstep.Program,), {
        "step": lambda self, node: node.halt(), **methods})


@pytest.mark.parametrize("kind, value", [
    ("set", lambda node: node.degree == 1), ("whole", lambda node: node.id),
    ("edges", lambda node: range(node.degree)), ("id", lambda node: 0),
    ("real", lambda node: node.id / 2), ("port", lambda node: 0)])
def test_a_verifier_sees_the_output_as_the_caller_does(kind, value):
    def step(self, node):
        node.output = value(node)
        node.halt()

    seen = []
    graph = nx.Graph([("c", "a"), ("c", "d"), ("c", "b")])
    result = lockstep.run(draft(
        step=step, outputs=kind,
        check=lockstep.verifier(lambda self, it: seen.append(it))),
        graph, ids="reversed")
    assert result.verified and seen[0].output == result.output
    assert seen[0].neighbors["c"] == ["a", "b", "d"]
    assert [node.id for node in seen[0].nodes.values()] == [1, 3, 0, 2]


def test_a_guarantee_is_checked_beside_a_verifier():
    def checked(guarantee, failure):
        def step(self, node):
            node.output = True
            node.halt()
        return lockstep.run(draft(
            step=step, guarantee=lambda *_: guarantee,
            check=lockstep.verifier(lambda *_: failure)), "path:3")

    assert checked((1, 0), None).record["result"]["independence"] == 1
    with pytest.warns(UserWarning, match="too dull"):
        checked((1, 0), "too dull")
    with pytest.warns(UserWarning, match="verification failed"):
        checked((2, 0), None)


def test_the_new_names_are_still_free_for_a_programs_own_use():
    own = draft(parameters={"phases": 3, "figures": 1}, verify=lambda *_: 1 / 0)
    assert lockstep.run(own, "path:2", phases=4).verified is None


def yielding(self, node):
    yield


@pytest.mark.parametrize("role, result, cause", [
    (lockstep.phases, None, "must yield its phases"),
    (lockstep.phases, PhasePlan("a", yielding), "must yield its phases"),
    (lockstep.phases, ["a"], "is a lockstep.PhasePlan"),
    (lockstep.phases, [PhasePlan(1, yielding)], "name is a text"),
    (lockstep.phases, [PhasePlan("a", "step")], "must be a method"),
    (lockstep.phases, [PhasePlan("a", yielding)], "not yield"),
    (lockstep.figures, 3, "must return a mapping"),
    (lockstep.figures, {"size": 3}, "'size' cannot name"),
    (lockstep.verifier, False, "must return None"),
    (lockstep.verifier, "", "must return None")])
def test_slips_are_named(role, result, cause):
    with pytest.raises(lockstep.ModelError, match=cause):
        lockstep.run(draft(method=role(lambda *_: result)), "path:2")


@pytest.mark.parametrize(
    "role", [lockstep.phases, lockstep.figures, lockstep.verifier])
def test_exceptions_pass_through_and_a_role_has_one_method(role):
    with pytest.raises(ZeroDivisionError):
        lockstep.run(draft(method=role(lambda *_: 1 / 0)), "path:2")
    with pytest.raises(lockstep.ModelError, match="marks both a and b"):
        lockstep.run(draft(a=role(lambda: 0), b=role(lambda: 0)), "path:2")


def test_steps_leave_nothing_for_the_garbage_collector():
    tracked = {}

    def step(self, node):
        if node.id == 0:
            gc.collect()
            tracked[node.step] = len(gc.get_objects())
        if node.step < 2:
            node.broadcast()
            node.wake_at(node.step + 1)

    lockstep.run(draft(step=step, budget=lambda *_: 2), "cycle:2000")
    assert tracked[2] - tracked[0] < 100
