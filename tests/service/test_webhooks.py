import pytest

from app.jobs.allow_list import AllowList
from tests.service.common import pointers
from tests.support.requests import endless, shop
from tests.support.waiting import until


def test_an_ending_is_announced_with_a_valid_signature(api, receiver):
    job = api.ended(api.submit(shop(name="Fräsen", webhook_url=receiver.url("/done"))))
    (event,) = until(lambda: receiver.events(job["id"]))
    assert (event["type"], event["timestamp"], event["data"]) == ("job.succeeded", job["finished_at"], job)


def test_a_job_cancelled_in_the_queue_is_announced_too(api, receiver):
    api.submit(endless())
    job_id = api.submit(shop(webhook_url=receiver.url("/done")))
    api.http.post(f"/jobs/{job_id}/cancel")
    assert [event["type"] for event in until(lambda: receiver.events(job_id))] == ["job.cancelled"]


def test_a_redirect_is_a_failure_and_is_not_followed(api, plant, receiver):
    path = "/moved?token=token-in-the-url"
    receiver.statuses[path] = 307
    job_id = api.submit(shop(webhook_url=receiver.url(path)))
    until(lambda: len(receiver.events(job_id, 307)) >= 2)
    api.http.delete(f"/jobs/{job_id}")
    assert "/redirected" not in [call[0] for call in receiver.calls]
    assert "token-in-the-url" not in plant.logs


def test_retries_outlive_the_process(site, receiver):
    receiver.statuses["/down"] = 503
    api = site.serve(**receiver.settings)
    job_id = api.submit(shop(webhook_url=receiver.url("/down")))
    refused = until(lambda: receiver.events(job_id, 503))
    api.process.await_log("Trying again in 0.8 s")
    api.process.kill()
    del receiver.statuses["/down"]
    site.worker(**receiver.settings)
    assert until(lambda: receiver.events(job_id)) == refused[:1]
    until(lambda: not site.sql("SELECT * FROM deliveries"))


def test_by_default_no_host_is_allowed(server, receiver):
    assert pointers(server.http.post("/jobs", json=shop(webhook_url=receiver.url("/done")))) == ["/webhook_url"]


@pytest.mark.parametrize(
    ("url", "is_allowed"),
    [
        ("https://ERP.example/hook", True),
        ("http://erp.example:8069/hook", True),
        ("https://mes.example/hook", True),
        ("http://[fd00::5]:81/", True),
        ("http://mes.example/hook", False),
        ("http://erp.example.other.example/", False),
        ("http://erp.example@other.example/", False),
        ("http://other.example/erp.example", False),
        ("ftp://erp.example/", False),
        ("http://erp.example:99999/", False),
        ("http://erp.example:x/", False),
        ("http://xn--/", False),
        ("erp.example", False),
    ],
)
def test_the_allow_list_goes_by_host_and_port(url, is_allowed):
    allowed = AllowList(frozenset({"erp.example", "mes.example:443", "[fd00::5]"}))
    assert (allowed.refusal(url) is None) == is_allowed
