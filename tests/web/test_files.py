import pytest


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_pages_allow_no_script_but_the_services_own(server, path):
    policy = server.http.get(path).headers["Content-Security-Policy"].split("; ")
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)


def test_a_script_is_sent_compressed_and_only_once(server):
    first = server.http.get("/static/vendor/plotly.js")
    assert first.headers["Content-Type"].startswith("text/javascript")
    assert first.num_bytes_downloaded < len(first.content) / 2
    again = server.http.get("/static/vendor/plotly.js", headers={"If-None-Match": first.headers["ETag"]})
    assert (again.status_code, again.content) == (304, b"")


@pytest.mark.parametrize("name", ["", "missing.js", "%2e%2e/files.py", "vendor/"])
def test_only_the_pages_own_files_are_served(server, name):
    reply = server.http.get(f"/static/{name}")
    assert (reply.status_code, reply.headers["Content-Type"]) == (404, "application/problem+json")


def test_every_example_on_offer_is_a_valid_request(server):
    examples = server.get("/static/examples.json")
    assert len(examples) >= 2
    for example in examples:
        reply = server.http.post("/validate", json=server.get(f"/static/examples/{example['file']}"))
        assert reply.status_code == 200, reply.text
