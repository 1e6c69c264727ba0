"""The versions that decide a plan."""

from __future__ import annotations

from importlib.metadata import version

import tzdata


def versions() -> dict[str, str]:
    return {"lotstream": version("lotstream"), "tzdata": tzdata.IANA_VERSION}


def describe_versions() -> str:
    return "lotstream {lotstream}, with the time zone rules of {tzdata}".format(**versions())
