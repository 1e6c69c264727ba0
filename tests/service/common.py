from concurrent.futures import ThreadPoolExecutor

import psutil

KEYS = {"erp": "first-key-of-erp", "erp-next": "second-key-of-erp", "mes": "the-key-of-mes"}
RESULT_TABLES = ("schedules", "schedule_documents", "lot_results", "sublots", "machine_results", "operations")
RESULT_TABLES += ("resource_holds", "staff_assignments", "material_shortages")


def problem(reply, status):
    """The body of an error, which must be an RFC 9457 problem."""
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    body = reply.json()
    assert body["status"] == status and body["type"] and body["title"] and body["detail"]
    return body


def pointers(reply):
    return [fault["pointer"] for fault in problem(reply, 422)["errors"]]


def at_once(*calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda call: call(), calls))


def has_exited(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def row_counts(site, tables=RESULT_TABLES):
    return {table: site.sql(f"SELECT count(*) FROM {table}")[0][0] for table in tables}
