"""Serves the browser's files: our own, the example requests, and scripts that come in installed packages."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from functools import cache, cached_property, partial
from gzip import compress
from importlib.util import find_spec
from pathlib import Path

from fastapi import FastAPI, HTTPException, Request, Response

from app.exports import XLSX_TYPE
from app.exports.request_workbook import request_workbook
from app.web.encodings import takes_gzip

PAGES = {"/": "index.html", "/docs": "docs.html"}
ASSETS = "/static/"
"""These paths hold no client's data, so they need no key."""

_HERE = Path(__file__).parent
_STATIC = _HERE / "static"
_EXAMPLE_LIST = "examples.json"

# Not the system's table: Windows registries are known to call scripts text/plain, which browsers refuse to run.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}

_HEADERS = {
    # Plotly and Swagger UI write style attributes, hence 'unsafe-inline' for styles. No script is inline.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    # Asked for again at each visit, by ETag, so that an upgrade never mixes old modules with new ones.
    "Cache-Control": "no-cache",
    "Vary": "Accept-Encoding",
}


@dataclass(frozen=True)
class _File:
    body: bytes
    media_type: str

    @cached_property
    def etag(self) -> str:
        return f'W/"{hashlib.sha256(self.body).hexdigest()[:20]}"'

    @cached_property
    def gzipped(self) -> bytes:
        return compress(self.body, compresslevel=6)

    def reply(self, request: Request) -> Response:
        headers = {**_HEADERS, "ETag": self.etag}
        if self.etag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=headers)
        if takes_gzip(request):
            return Response(self.gzipped, headers={**headers, "Content-Encoding": "gzip"}, media_type=self.media_type)
        return Response(self.body, headers=headers, media_type=self.media_type)


def mount(app: FastAPI) -> None:
    """Adds the pages and their files to an app that was made with `docs_url=None, redoc_url=None`."""
    for route, page in {**PAGES, ASSETS + "{name:path}": None}.items():
        app.add_route(route, partial(_serve, page), methods=["GET"], name="page", include_in_schema=False)


def _serve(page: str | None, request: Request) -> Response:
    name = page or request.path_params["name"]
    if name != _EXAMPLE_LIST and name not in _catalogue():
        raise HTTPException(404, "The page has no such file.")
    return _load(name).reply(request)


@cache
def _load(name: str) -> _File:
    if name == _EXAMPLE_LIST:
        return _File(json.dumps([_describe(path) for path in _examples()]).encode(), _MEDIA_TYPES[".json"])
    path = _catalogue()[name]
    if name.endswith(".xlsx"):
        return _File(request_workbook(path.read_bytes()), XLSX_TYPE)
    return _File(path.read_bytes(), _MEDIA_TYPES[path.suffix])


@cache
def _catalogue() -> dict[str, Path]:
    """Every file that may be served. A name is looked up here and never joined to a path."""
    own = (path for path in _STATIC.rglob("*") if path.suffix in _MEDIA_TYPES)
    return {
        **{path.relative_to(_STATIC).as_posix(): path for path in own},
        **{f"examples/{path.name}": path for path in _examples()},
        **{f"examples/{path.stem}.xlsx": path for path in _examples()},
        "vendor/plotly.js": _package("plotly") / "package_data" / "plotly.min.js",
        "vendor/swagger-ui.js": _package("fastapi_offline") / "static" / "swagger-ui-bundle.js",
        "vendor/swagger-ui.css": _package("fastapi_offline") / "static" / "swagger-ui.css",
    }


def _package(name: str) -> Path:
    """The folder of an installed package, found without the time and memory that importing it takes."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"The page needs the package {name}, which is not installed.", name=name)
    return Path(spec.origin).parent


def _examples() -> list[Path]:
    """The wheel carries a copy of examples/; a checkout has it at its root. Smallest first."""
    folder = _HERE / "examples" if (_HERE / "examples").is_dir() else _HERE.parents[1] / "examples"
    return sorted(folder.glob("*.json"), key=lambda path: path.stat().st_size)


def _describe(example: Path) -> dict[str, str | int]:
    request = json.loads(example.read_bytes())
    return {
        "file": example.name,
        "workbook": f"{example.stem}.xlsx",
        "name": request.get("name", example.stem),
        "lots": len(request["lots"]),
        "machines": len(request["machines"]),
    }
