"""What real clients do with HTTP: offers of HTTP/2, HEAD, packed bodies, and many large ones at once."""

import asyncio
import gzip
import json
import resource
import shutil
import socket

import psutil
import pytest
from fastapi import Request

from app.api import bodies
from app.api.budget import Budget, Share
from app.api.problems import BodyTooSlow
from tests.service.common import at_once, problem
from tests.support.commands import run
from tests.support.requests import shop
from tests.support.waiting import PATIENCE, until

BODY = json.dumps(shop(40, 8)).encode()
GZIP = {"Content-Encoding": "gzip"}


def pieces(data, size):
    return iter([data[start : start + size] for start in range(0, len(data), size)])


def begin_a_body(api, length):
    """A call whose body the service has begun to read."""
    call = socket.create_connection((api.http.base_url.host, api.http.base_url.port), PATIENCE)
    head = f"POST /validate HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: {length}\r\n\r\n"
    call.sendall(head.encode())
    assert call.recv(100).startswith(b"HTTP/1.1 100")
    return call


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_a_call_that_offers_http2_keeps_its_body(server, tmp_path):
    answer = run("curl", "-sS", "--noproxy", "*", "--http2", "-d", BODY, f"{server.url}/validate", cwd=tmp_path)
    assert json.loads(answer).keys() == {"warnings"}
    assert "Unsupported upgrade" not in server.process.log


def test_head_is_get_without_the_body(server):
    job_id = server.solve(shop())["job_id"]
    routes = [path for path, methods in server.get("/openapi.json")["paths"].items() if "get" in methods]
    for path in ("/", "/docs", "/openapi.json", "/static/main.js", "/nothing", *routes):
        get, head = (server.http.request(method, path.format(id=job_id)) for method in ("GET", "HEAD"))
        assert (head.status_code, head.headers.keys(), head.content) == (get.status_code, get.headers.keys(), b""), path
    lengths = {
        server.http.request(method, f"/jobs/{job_id}/schedule").headers["content-length"] for method in ("GET", "HEAD")
    }
    assert len(lengths) == 1
    assert server.http.head("/validate").status_code == 405


@pytest.mark.parametrize(
    ("accepted", "is_packed"),
    [("gzip;q=0", False), ("GZip ; q=0.0, identity", False), ("", False), ("br, gzip;q=0.5", True), ("gzip", True)],
)
def test_an_answer_is_gzipped_only_if_that_is_welcome(server, accepted, is_packed):
    job_id = server.submit(shop())
    for path in ("/", "/static/main.js", f"/jobs/{job_id}/request"):
        reply = server.http.get(path, headers={"Accept-Encoding": accepted})
        assert ("content-encoding" in reply.headers) == is_packed


def test_a_gzipped_body_is_the_same_request(server):
    padded = BODY + b" " * 300_000
    forms = [
        (BODY, {}),
        (gzip.compress(padded), GZIP),
        (pieces(gzip.compress(padded), 1), {"Content-Encoding": "X-GZIP"}),
        (gzip.compress(padded[:999]) + gzip.compress(padded[999:]), GZIP),
        (BODY, GZIP),
        (pieces(padded, 70_000), {"Content-Encoding": "UTF-8"}),
    ]
    key = {"Idempotency-Key": "packed"}
    replies = [server.http.post("/jobs", content=body, headers=headers | key) for body, headers in forms]
    assert [reply.status_code for reply in replies] == [202] * len(forms)
    assert len({reply.json()["id"] for reply in replies}) == 1


def test_a_body_that_cannot_be_unpacked_is_refused_with_the_cause(server):
    packed = gzip.compress(BODY)
    for body, cause in (
        (packed[:-3], "ends too soon"),
        (packed[:-8] + bytes(8), "damaged"),
        (packed + b"??", "damaged"),
    ):
        assert cause in problem(server.http.post("/jobs", content=body, headers=GZIP), 422)["detail"]
    reply = server.http.post("/jobs", content=packed, headers={"Content-Encoding": "br"})
    assert (problem(reply, 415)["code"], reply.headers["accept-encoding"]) == ("unsupported_encoding", "gzip")


def test_the_size_limit_holds_for_the_unpacked_body(site):
    api = site.serve("--no-worker", MAX_BODY_BYTES=100_000)
    for size, status in ((100_000, 200), (100_001, 413), (50_000_000, 413)):
        assert api.http.post("/validate", content=gzip.compress(BODY.ljust(size)), headers=GZIP).status_code == status


def test_bodies_beyond_the_budget_wait_and_are_then_told_to_come_back(site):
    api = site.serve("--no-worker", MAX_BODY_BYTES=90_000, MAX_BYTES_IN_FLIGHT=120_000)
    large = BODY.ljust(90_000)
    with begin_a_body(api, len(large)) as first:
        calls = [(large, {}), (pieces(large, 999), {}), (gzip.compress(large), GZIP)]
        for reply in at_once(*(lambda c=c: api.http.post("/validate", content=c[0], headers=c[1]) for c in calls)):
            assert "max_bytes_in_flight" in problem(reply, 503)["detail"] and int(reply.headers["retry-after"]) > 0
        assert api.http.post("/validate", json=shop()).status_code == 200
        waiting, _ = at_once(lambda: api.http.post("/validate", content=large), lambda: first.sendall(large))
        assert waiting.status_code == 200
    # A caller that hangs up gives its share back.
    begin_a_body(api, len(large)).close()
    assert api.http.post("/validate", content=large).status_code == 200


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux caps another process's memory")
def test_sixteen_large_bodies_at_once_fit_under_a_memory_cap(site, monkeypatch):
    monkeypatch.setenv("MALLOC_ARENA_MAX", "1")
    api, body = site.serve("--no-worker"), BODY.ljust(30_000_000)
    assert api.http.post("/validate", content=body).status_code == 200
    process = psutil.Process(api.process.popen.pid)
    # The bodies alone are 480 MB.
    cap = process.memory_info().data + 250_000_000
    process.rlimit(resource.RLIMIT_DATA, (cap, cap))
    replies = at_once(*[lambda: api.http.post("/validate", content=body)] * 16)
    assert {200} <= {reply.status_code for reply in replies} <= {200, 503}
    assert not [reply.text for reply in replies if reply.status_code == 503 and "max_bytes_in_flight" not in reply.text]
    until(lambda: api.http.post("/validate", content=body).status_code == 200)


def test_a_body_that_trickles_loses_its_share(monkeypatch):
    monkeypatch.setattr(bodies, "_GRACE_SECONDS", 0.2)

    async def a_byte_at_a_time():
        await asyncio.sleep(0.01)
        return {"type": "http.request", "body": b" ", "more_body": True}

    request = Request({"type": "http", "headers": []}, a_byte_at_a_time)
    with pytest.raises(BodyTooSlow):
        asyncio.run(bodies.receive(request, 1000, Share(Budget(1000))))


def test_an_export_leaves_no_file_behind(site, monkeypatch):
    (scratch := site.folder / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    api = site.serve()
    job_id = api.solve(shop())["job_id"]
    for ending in ("csv", "xlsx"):
        assert api.http.get(f"/jobs/{job_id}/schedule.{ending}").status_code == 200
        assert api.http.head(f"/jobs/{job_id}/schedule.{ending}").status_code == 200
    assert [path for path in scratch.rglob("*") if path.is_file()] == []
