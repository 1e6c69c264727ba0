"""A webhook receiver on loopback."""

import contextlib
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks.webhooks import Webhook

SECRET = "whsec_dGhlIHRlc3RzJyBvd24gd2ViaG9vayBzZWNyZXQ="


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["content-length"]))
        status = self.server.statuses.get(self.path, 204)
        self.server.calls.append((self.path, status, dict(self.headers), body))
        self.send_response(status)
        self.send_header("Location", "/redirected")
        for name, value in self.server.headers.get(self.path, {}).items():
            self.send_header(name, value)
        with contextlib.suppress(OSError):
            while self.path == "/trickle":
                self.send_header("Still", "here")
                self.flush_headers()
                time.sleep(0.2)
            self.end_headers()

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.statuses = {}
        """What it answers on each path; 204 on any other."""
        self.headers = {}
        """Those that it adds on each path. On /trickle, its headers never end."""
        self.calls = []
        self.host = f"127.0.0.1:{self.server_port}"
        self.settings = {"WEBHOOK_HOSTS": self.host, "WEBHOOK_SECRET": SECRET, "WEBHOOK_RETRY_SECONDS": 0.1}
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def url(self, path):
        return f"http://{self.host}{path}"

    def events(self, job_id, status=204, secret=SECRET):
        """Those about that job that got that answer, each with its `webhook-id` as `id`. A bad signature raises."""
        return [
            Webhook(secret).verify(body, headers) | {"id": headers["webhook-id"]}
            for _, answer, headers, body in list(self.calls)
            if answer == status and job_id.encode() in body
        ]
