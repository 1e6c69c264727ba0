"""Routes between spreadsheets and requests."""

from __future__ import annotations

import functools
import re
from collections.abc import AsyncGenerator
from typing import Any

from fastapi import APIRouter, Request, Response
from python_multipart.exceptions import FormParserError
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from app.api.access import Client
from app.api.context import Shared
from app.api.parameters import ApiVersion, Body, JobId, is_old_client
from app.api.problems import MEDIA_TYPE, declare
from app.errors import InvalidRequest
from app.exports import XLSX_TYPE
from app.exports.request_workbook import request_workbook
from app.jobs.allow_list import AllowList
from app.jobs.errors import no_such
from app.jobs.imports import answer_import
from app.reading.faults import show
from app.reading.sheets.findings import InvalidImport
from app.reading.sheets.grid import MAX_FILES
from app.reading.sheets.options import Options, Upload
from app.reading.sheets.workbooks import is_workbook
from app.schemas.imports import Import, ImportSummary, SheetFault
from app.storage import requests

router = APIRouter(tags=["jobs"], responses=declare(401, 403, 503))

_LARGE_BYTES = 30_000
_BYTES_AN_OPERATION = 50
"""To judge a request's size by the measure that plans have."""
_BINARY = {"type": "string", "format": "binary"}
_OPTIONS = {
    "start_at": "When the plan starts, in ISO 8601. Default: the shop's, or else now.",
    "time_zone": "An IANA name. Default: the shop's.",
    "time_unit": "`hour`, `minute` or `second`, for durations whose header names no unit.",
    "date_order": "`dmy` or `mdy`, for dates such as 03/04/2027 that their column does not settle.",
    "decimal": "`point` or `comma`, for numbers such as 1,200 that their column does not settle.",
}
_FORM: dict[str, Any] = {
    "type": "object",
    "required": ["files"],
    "properties": {
        "files": {"type": "array", "items": _BINARY, "description": "CSV, XLSX, XLS or ODS, and at most one JSON."},
        **{name: {"type": "string", "description": text} for name, text in _OPTIONS.items()},
        "column": {
            "type": "array",
            "items": {"type": "string"},
            "description": "Each is `THEIRS=OURS`: a header, and one of our columns, `metadata` or `ignore`.",
        },
    },
}


@router.post(
    "/imports",
    response_model=Import,
    response_description="The request that the files make.",
    responses={
        **declare(413),
        422: {
            "description": "The files have faults. `errors` lists them all.",
            "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ImportProblem"}}},
        },
    },
    openapi_extra={"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": _FORM}}}},
)
async def import_sheets(
    request: Request, context: Shared, client: Client, body: Body, api_version: ApiVersion = None
) -> Response:
    """Turn spreadsheets or an ERP's export into a request, and store nothing."""
    try:
        is_old = is_old_client(api_version)
    except InvalidRequest as error:
        raise _refusal(**error.faults[0].model_dump()) from None
    uploads, options = await _read_form(request, body)
    # A small workbook can unpack to a large one.
    is_large = len(body) > _LARGE_BYTES * (1 if any(is_workbook(upload.data) for upload in uploads) else 3)
    refusal = AllowList(context.settings.webhook_hosts_of(client)).refusal
    limits = context.settings.limits
    answer = await context.offload(is_large, answer_import, uploads, options, limits, refusal, is_old)
    return Response(answer, media_type="application/json")


@router.get(
    "/jobs/{id}/request.xlsx",
    response_class=Response,
    responses={
        200: {
            "description": "A sheet for each table. It imports as the same request.",
            "content": {XLSX_TYPE: {"schema": _BINARY}, "application/octet-stream": {"schema": _BINARY}},
        },
        **declare(404),
    },
)
async def get_request_xlsx(context: Shared, client: Client, id: JobId) -> Response:
    """Fetch a job's request as a workbook."""
    job = await context.find_job(client, id)
    if (document := await context.query(lambda connection: requests.load(connection, job.id))) is None:
        raise no_such("job")
    book = await context.render(len(document) // _BYTES_AN_OPERATION, functools.partial(request_workbook, document))
    return Response(book, 200, {"Content-Disposition": f'attachment; filename="request-{job.id}.xlsx"'}, XLSX_TYPE)


async def _read_form(request: Request, body: bytes) -> tuple[list[Upload], Options]:
    """The options may stand in the query as well."""
    form = await _parse(request, body)
    try:
        uploads: list[Upload] = []
        texts: dict[str, list[str]] = {name: [] for name in (*_OPTIONS, "column")}
        query = [(name, value) for name, value in request.query_params.multi_items() if name != "api_version"]
        for name, value in (*query, *form.multi_items()):
            if isinstance(value, UploadFile):
                # A browser sends a nameless, empty file for a field in which none was chosen.
                if (data := await value.read()) or value.filename:
                    uploads.append(Upload(_file_name(value.filename, len(uploads)), data))
            elif (option := name.replace("-", "_").replace("columns", "column")) in texts:
                texts[option] += [value.strip()] if value.strip() else []
            elif option == "api_version":
                raise _refusal("api_version belongs in the query. Post to /imports?api_version=0.3.")
            else:
                raise _refusal(f"{show(name)} is no file, and none of the options {', '.join(texts)}.")
    finally:
        await form.close()
    columns = tuple(texts.pop("column"))
    given: dict[str, Any] = {name: values[-1] for name, values in texts.items() if values}
    return uploads, Options(**given, column=columns)


async def _parse(request: Request, body: bytes) -> FormData:
    async def stream() -> AsyncGenerator[bytes, None]:
        yield body

    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        raise _refusal('The body is not multipart/form-data. Send each file in a part named "files".')
    try:
        return await MultiPartParser(request.headers, stream(), max_files=MAX_FILES + 1).parse()
    except (MultiPartException, FormParserError) as error:
        raise _refusal(f"The form cannot be read: {getattr(error, 'message', error)}") from None


def _file_name(sent: str | None, index: int) -> str:
    return re.split(r"[/\\]", sent or "")[-1][:200] or f"file {index + 1}"


def _refusal(detail: str, code: str = "invalid_form", pointer: str = "") -> InvalidImport:
    nothing = ImportSummary(tables=[], notes=[], orders=0, steps=0, machines=0)
    return InvalidImport([SheetFault(code=code, pointer=pointer, detail=detail)], nothing)
