import base64
import ssl
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from standardwebhooks.webhooks import WebhookVerificationError

from app.jobs.allow_list import AllowList
from app.worker import posting
from tests.service.common import pointers
from tests.support.receiver import SECRET, Receiver
from tests.support.requests import endless, shop
from tests.support.site import Api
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


def test_no_cookie_is_kept(api, receiver):
    receiver.headers |= {
        "/cookie": {"Set-Cookie": "session=of-erp; Path=/"},
        "/odd": {"Set-Cookie": "w=Müller; Path=/"},
    }
    for path in ("/cookie", "/odd", "/done"):
        job_id = api.submit(shop(webhook_url=receiver.url(path)))
        until(lambda job_id=job_id: receiver.events(job_id))
    assert "cookie" not in {name.lower() for call in receiver.calls for name in call[2]}


def test_410_ends_the_retries_and_retry_after_puts_them_off(api, plant, receiver):
    in_two_hours = format_datetime(datetime.now(UTC) + timedelta(hours=2), usegmt=True)
    answers = {
        "/gone": (410, "1", "Given up at try 1. The receiver answered 410"),
        "/seconds": (429, "900", "Trying again in 900 s"),
        "/date": (503, in_two_hours, r"Trying again in 7\d\d\d\b"),
        "/never": (503, "9" * 400, "Trying again in 86400 s"),
        "/nonsense": (503, "soon", "Trying again in 0.2 s"),
    }
    for path, (status, retry_after, outcome) in answers.items():
        receiver.statuses[path], receiver.headers[path] = status, {"Retry-After": retry_after}
        job_id = api.submit(shop(webhook_url=receiver.url(path)))
        api.process.await_log(f"job={job_id} .*{outcome}")
        assert bool(plant.sql("SELECT 1 FROM deliveries WHERE job_id = :id", id=job_id)) == (status != 410)
        assert path == "/nonsense" or len(receiver.events(job_id, status)) == 1
        api.http.delete(f"/jobs/{job_id}")


def test_a_receiver_that_trickles_is_cut_off(receiver, monkeypatch):
    monkeypatch.setattr(posting, "TIME_LIMIT_SECONDS", 1.0)
    failure = posting.post(receiver.url("/trickle"), "msg_1", "{}", SECRET, ssl.create_default_context())
    assert failure == posting.Failure("The receiver did not answer within 1 s.")


def test_a_client_can_have_its_own_hosts_and_secret(site, receiver):
    short = base64.b64encode(b"a short secret").decode()
    with Receiver() as own:
        settings = {"CLIENT_WEBHOOK_HOSTS": f"mes:{own.host}", "CLIENT_WEBHOOK_SECRETS": f"mes:whsec_{short}"}
        erp = site.serve(key="key-1", API_KEYS="erp:key-1,mes:key-2", **receiver.settings, **settings)
        mes = Api(erp.url, "key-2")
        with mes.http:
            for api, other in ((erp, own), (mes, receiver)):
                assert pointers(api.http.post("/jobs", json=shop(webhook_url=other.url("/done")))) == ["/webhook_url"]
            common, apart = (api.submit(shop(webhook_url=to.url("/done"))) for api, to in ((erp, receiver), (mes, own)))
        until(lambda: receiver.events(common) and own.events(apart, secret=short))
        with pytest.raises(WebhookVerificationError):
            own.events(apart)
    assert "The webhook secret of mes has only 14 bytes" in site.logs
    assert site.logs.count("has only") == 1 and short not in site.logs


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
