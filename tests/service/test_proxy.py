"""Behind nginx, under a path prefix."""

import httpx
import pytest

from tests.support.chromium import chromium, find_chromium, new_page
from tests.support.proxy import NGINX, nginx
from tests.support.requests import shop
from tests.support.site import Api, Site
from tests.support.waiting import PATIENCE

pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not installed")


@pytest.fixture(scope="module")
def proxy(tmp_path_factory, server):
    folder = tmp_path_factory.mktemp("proxy")
    with Site(folder) as site:
        told = site.serve("--no-worker", ROOT_PATH="/erp/set/")
        locations = f"""
            location /header/ {{ proxy_pass {server.url}/; proxy_set_header X-Forwarded-Prefix /header; }}
            location /silent/ {{ proxy_pass {server.url}/; }}
            location /kept {{ proxy_pass {server.url}; proxy_set_header X-Forwarded-Prefix /kept/; }}
            location /erp/set/ {{ proxy_pass {told.url}/; }}
        """
        with nginx(folder, locations) as url:
            yield url


@pytest.mark.parametrize("prefix", ["/header", "/kept", "/erp/set"])
def test_every_location_and_the_documents_server_lie_under_the_prefix(proxy, prefix):
    with httpx.Client(trust_env=False, timeout=PATIENCE) as http:
        for path, body in (("/jobs", shop()), ("/studies", {"request": shop()})):
            reply = http.post(f"{proxy}{prefix}{path}", json=body)
            assert reply.headers["location"] == f"{prefix}{path}/{reply.json()['id']}"
            assert http.delete(reply.url.join(reply.headers["location"])).status_code == 204
        assert http.get(f"{proxy}{prefix}/openapi.json").json()["servers"] == [{"url": prefix}]
        assert http.get(proxy + prefix, follow_redirects=True).url == f"{proxy}{prefix}/"


@pytest.mark.parametrize("prefix", ["//elsewhere.example", "http://elsewhere.example", "/a/../b", "/a b"])
def test_a_prefix_that_is_no_plain_path_is_passed_over(server, prefix):
    reply = server.http.post("/jobs", json=shop(), headers={"X-Forwarded-Prefix": prefix})
    assert reply.headers["location"] == f"/jobs/{reply.json()['id']}"
    assert "servers" not in server.get("/openapi.json")


@pytest.mark.skipif(not find_chromium(), reason="Chromium is not installed")
def test_the_page_and_the_reference_work_even_if_nobody_tells_the_prefix(proxy):
    api, calls = Api(f"{proxy}/silent"), []
    with api.http, chromium() as browser:
        job_id = api.solve(shop(name="Behind a proxy"))["job_id"]
        page = new_page(browser)
        page.set_default_timeout(PATIENCE * 1000)
        page.on("response", lambda reply: calls.append((reply.url, reply.status)))
        with page.expect_response(lambda reply: "/schedule" in reply.url):
            page.goto(f"{api.url}/#/jobs/{job_id}")
        page.get_by_text("Behind a proxy").first.wait_for()
        page.goto(f"{api.url}/docs#/service/get_health")
        page.get_by_role("button", name="Try it out").click()
        with page.expect_response(lambda reply: reply.url.endswith("/health")):
            page.get_by_role("button", name="Execute").click()
    own = (f"{api.url}/", "data:", "blob:")
    assert [(url, status) for url, status in calls if status >= 400 or not url.startswith(own)] == []
