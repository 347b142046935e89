"""Sets of models that a fractional flow enters less than once, which no tour does."""

from collections.abc import Iterator

from planner.wheel import Floats

Graph = dict[int, dict[int, float]]  # the flow between two models, both ways together

WHOLE = 1e-6  # a flow this close to 0 or 1 counts as that
VIOLATION = 1e-3


def subtours(flow: Floats) -> list[frozenset[int]]:
    """If there is such a set, at least one is found. The smaller side stands for each."""
    graph: Graph = {model: {} for model in range(len(flow))}
    tails, heads = flow.nonzero()
    for i, j, x in zip(tails.tolist(), heads.tolist(), flow[tails, heads].tolist(), strict=True):
        graph[i][j] = graph[j][i] = graph[i].get(j, 0.0) + x
    everything, sets = frozenset(graph), list(_components(graph))
    if len(sets) == 1:
        sets = list(_thin_cuts(graph))
    smaller = dict.fromkeys(min(each, everything - each, key=len) for each in sets)
    return [each for each in smaller if len(each) > 1]


def _components(graph: Graph) -> Iterator[frozenset[int]]:
    seen = set()
    for root in graph:
        if root not in seen:
            seen.add(root)
            reached = [root]
            for model in reached:
                fresh = [other for other in graph[model] if other not in seen]
                seen.update(fresh)
                reached += fresh
            yield frozenset(reached)


def _thin_cuts(graph: Graph) -> Iterator[frozenset[int]]:
    """Stoer and Wagner's minimum cut, which uses up the graph. Whole edges go first: that hides no cut."""
    members = {model: frozenset((model,)) for model in graph}
    pending = list(graph)
    while len(graph) > 2:
        if pending:
            kept = pending.pop()
            merged = next((other for other, x in graph.get(kept, {}).items() if x > 1 - WHOLE), None)
            if merged is None:
                continue
        else:
            kept, merged = _by_attachment(graph)[-2:]
        for other, x in graph.pop(merged).items():
            del graph[other][merged]
            if other != kept:
                graph[kept][other] = graph[other][kept] = graph[kept].get(other, 0.0) + x
        members[kept] |= members.pop(merged)
        pending.append(kept)
        if sum(graph[kept].values()) < 2 - VIOLATION:
            yield members[kept]


def _by_attachment(graph: Graph) -> list[int]:
    """In this order, no cut parts the last two more thinly than the cut around the last."""
    attachment = dict.fromkeys(graph, 0.0)
    order = []
    while attachment:
        order.append(max(attachment, key=attachment.__getitem__))
        del attachment[order[-1]]
        for other, x in graph[order[-1]].items():
            if other in attachment:
                attachment[other] += x
    return order
