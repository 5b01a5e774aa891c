// What the other sections take for granted.
const page = study.section('9. Terms and method');
page.note(`Each of a graph's n nodes is a computer with an ID and at most Δ
    neighbours. In a round it may send each neighbour a message. The bandwidth
    is the most bits in one, by default 4 log₂ n. That is the CONGEST model;
    in the LOCAL model a message may have any size.`);
page.note(`The power graph G^k joins the nodes that are within k hops in the
    graph G. An (α, β) ruling set is a set of members that are at least α hops
    apart, its independence, with every node within β hops of one, its
    domination. A maximal independent set (MIS) of G^k is a (k + 1, k) ruling
    set: no node can be added to it, though it need not be the largest such
    set. Õ is O without smaller factors such as log log n.`);
page.note(`Rounds "as run" are what a run took on its graph, with its IDs.
    Rounds "guaranteed" are the most that the algorithm can take on any graph
    with the same n and Δ, whatever the IDs. A randomized algorithm goes on
    until its luck holds, so it guarantees none. In the charts, a solid line
    is the median as run, its band goes from the least to the most over the
    seeds, and dashes are what is guaranteed or expected. Where lines
    coincide, the lower one is drawn wider.`);
page.note(`A grid has degree 4. The graph gnm has random edges, and ba has
    hubs, which are nodes of very high degree; both have average degree 8. In
    a geometric graph, close points of a square are joined. A verifier checked
    the answer of every run. The paper is at arxiv.org/abs/2302.06878, and
    docs/paper.md says how our algorithms depart from it.`);
