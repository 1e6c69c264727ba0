"""Keys, the safe default without them, idempotency and limits."""

import json
import socket
import uuid

import httpx
import pytest

from tests.service.common import KEYS, at_once, pointers, problem
from tests.support.postgres import PASSWORD
from tests.support.receiver import SECRET
from tests.support.requests import shop


def post(api, request, key, path="/jobs"):
    return api.http.post(path, json=request, headers={"Idempotency-Key": key})


@pytest.mark.parametrize("authorization", [None, "Bearer wrong", f"Basic {KEYS['erp']}", b"Bearer \xe9"])
def test_every_route_with_data_needs_a_key(api, authorization):
    headers = {"Authorization": authorization} if authorization else {}
    routes = [(method, path) for path, methods in api.get("/openapi.json")["paths"].items() for method in methods]
    with httpx.Client(base_url=api.url, headers=headers, trust_env=False) as stranger:
        replies = {path + method: stranger.request(method, path) for method, path in routes}
    for name in ("/healthget", "/readyget", "/metricsget"):
        assert replies.pop(name).status_code == 200
    assert len(replies) >= 21
    for reply in replies.values():
        problem(reply, 401)
        assert reply.headers["www-authenticate"] == "Bearer"


def test_a_client_sees_only_its_own(api, other):
    job_id, study_id = api.solve(shop())["job_id"], api.submit({"request": shop()}, "/studies")
    for part in ("", "/request", "/schedule", "/schedule.csv", "/schedule.xlsx"):
        problem(other.http.get(f"/jobs/{job_id}{part}"), 404)
    problem(other.http.get(f"/studies/{study_id}"), 404)
    for path in (f"/jobs/{job_id}", f"/studies/{study_id}"):
        problem(other.http.post(f"{path}/cancel"), 404)
        problem(other.http.delete(path), 404)
        assert api.get(path)["status"] != "cancelled"
    assert job_id not in other.http.get("/jobs").text
    assert other.get("/studies")["items"] == []


def test_both_keys_of_a_client_see_its_jobs(api):
    path = f"/jobs/{api.submit(shop())}"
    assert api.http.get(path, headers={"Authorization": f"bearer {KEYS['erp-next']}"}).status_code == 200


def test_logs_carry_the_job_and_no_secret(api, plant):
    job_id = api.solve(shop())["job_id"]
    api.http.get(f"/{KEYS['mes']}/{PASSWORD if PASSWORD in plant.url else ''}/{SECRET}")
    api.process.await_log(rf"job={job_id} Ended as succeeded")
    api.process.await_log(r"GET '/\*\*\*/")
    assert not [secret for secret in (*KEYS.values(), PASSWORD, SECRET[6:]) if secret in plant.logs]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000"}, 200),
        ({"Host": "[::1]:8000", "Origin": "http://[::1]:8000"}, 200),
        ({"Host": "shop.example"}, 403),
        ({"Host": "localhost.shop.example"}, 403),
        ({"Host": "[broken"}, 403),
        ({"Origin": "http://shop.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"X-Forwarded-For": "192.0.2.7"}, 403),
    ],
)
def test_without_keys_only_this_machine_and_the_own_page_get_in(server, headers, status):
    assert server.http.get("/jobs", headers=headers).status_code == status


def test_without_keys_it_refuses_to_listen_beyond_loopback(site):
    process = site.start("serve", "--host", "0.0.0.0", "--port", "0")
    assert process.wait() == 2
    assert "LOTSTREAM_API_KEYS" in process.log and "--no-auth" in process.log


def test_no_auth_takes_any_host_but_no_other_sites_page(site):
    api = site.serve("--no-worker", "--no-auth")
    assert api.http.get("/jobs", headers={"Host": "shop.example"}).status_code == 200
    problem(api.http.post("/jobs", json=shop(), headers={"Origin": "http://elsewhere.example"}), 403)


def test_a_key_gives_the_same_job_however_the_retry_is_spelt(api, other):
    key, request = str(uuid.uuid4()), shop(metadata={"a": "1", "b": "2"})
    first = post(api, request, key)
    respelt = json.dumps(request | {"metadata": {"b": "2", "a": "1"}}, indent=2, sort_keys=True)
    again = api.http.post("/jobs", content=respelt, headers={"Idempotency-Key": f'"{key}"'})
    assert (again.status_code, again.headers["location"]) == (202, first.headers["location"])
    assert problem(post(api, shop(seed=1), key), 422)["errors"][0]["code"] == "idempotency_key_reused"
    assert post(other, request, key).json()["id"] != first.json()["id"]


@pytest.mark.parametrize(("path", "body"), [("/jobs", shop()), ("/studies", {"request": shop()})])
def test_concurrent_retries_make_one(api, plant, path, body):
    key = str(uuid.uuid4())
    replies = at_once(*[lambda: post(api, body, key, path)] * 12)
    assert {reply.status_code for reply in replies} == {202}
    stored = plant.sql(f"SELECT id FROM {path[1:]} WHERE idempotency_key = :key", key=key)
    assert [(found,) for found in {reply.json()["id"] for reply in replies}] == stored


@pytest.mark.parametrize("key", ['""', "k" * 256])
def test_an_unusable_idempotency_key_is_refused(server, key):
    assert pointers(post(server, shop(), key)) == ["/header/Idempotency-Key"]


def test_a_body_that_is_too_long_is_refused_before_it_is_sent(server):
    url = httpx.URL(server.url)
    with socket.create_connection((url.host, url.port)) as connection:
        connection.sendall(b"POST /jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 40000000\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_limits_follow_the_settings_also_under_concurrent_calls(own):
    api = own.serve("--no-worker", MAX_UNFINISHED_JOBS=3, MAX_BODY_BYTES=5000, MAX_LOTS=3)
    assert "5,000" in problem(api.http.post("/jobs", content=iter([b" " * 3000] * 2)), 413)["detail"]
    assert pointers(api.http.post("/jobs", json=shop(lots=4))) == ["/lots"]
    problem(api.http.post("/studies", json={"request": shop()}), 429)

    first = post(api, shop(), "first").json()["id"]
    replies = at_once(*[lambda: api.http.post("/jobs", json=shop())] * 8)
    assert sorted(reply.status_code for reply in replies) == [202] * 2 + [429] * 6
    assert all(int(reply.headers["retry-after"]) > 0 for reply in replies if reply.status_code == 429)
    assert post(api, shop(), "first").json()["id"] == first
    api.http.post(f"/jobs/{first}/cancel")
    api.submit(shop())
