"""Makes a failing case small: it leaves out or simplifies one thing at a time, for as long as the fault stays."""

import copy

_KEPT = {"solver", "request", "previous_request", "id", "machine", "route", "lots", "machines", "previous", "at"}


def shrunk(case, still_fails):
    while True:
        before = case
        for edits in (_mentions, _fields, _parts, _numbers):
            case = _with_each(case, edits, still_fails)
        if case == before:
            return case


def _with_each(case, edits, still_fails):
    """Tries each edit once. After one that is kept the list is made again, and the next edit has taken its place."""
    place, candidates = 0, list(edits(case))
    while place < len(candidates):
        if (smaller := _edited(case, candidates[place])) != case and still_fails(smaller):
            case, candidates = smaller, list(edits(smaller))
        else:
            place += 1
    return case


def _edited(case, edit):
    """An edit gives new values for some paths, in the document's order. `None` removes what is there."""
    case = copy.deepcopy(case)
    for (*parents, last), value in reversed(edit):
        node = case
        for key in parents:
            node = node[key]
        if value is None:
            del node[last]
        else:
            node[last] = value
    return case


def _walk(node, path=()):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield (*path, key), value
        if isinstance(value, dict | list) and key != "solver":
            yield from _walk(value, (*path, key))


def _mentions(case):
    """Removes a lot, a machine or anything else with an id, and all entries of lists that name it."""
    entries = [(path, value) for path, value in _walk(case) if isinstance(path[-1], int) and isinstance(value, dict)]
    for name in dict.fromkeys(value["id"] for _, value in entries if "id" in value):
        yield [(path, None) for path, value in entries if name in value.values()]


def _fields(case):
    """Removes a field wherever it stands."""
    paths = [path for path, _ in _walk(case) if isinstance(path[-1], str) and path[-1] not in _KEPT]
    for name in dict.fromkeys(path[-1] for path in paths):
        yield [(path, None) for path in paths if path[-1] == name]


def _parts(case):
    return ([(path, None)] for path, _ in _walk(case) if path[-1] not in _KEPT)


def _numbers(case):
    for path, value in _walk(case):
        if type(value) in (int, float):
            simpler = {1, 2, int(value), int(value / 2)} if value != 1 else set()
            yield from ([(path, each)] for each in sorted(simpler) if abs(each) < abs(value) or value % 1)
