"""Puts the API together."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI

from app.api import floor, health, imports, jobs, openapi, problems, replanning, schedules, studies
from app.api.context import Context
from app.api.middleware import Front
from app.settings import Settings
from app.web import mount


def create_app(settings: Settings | None = None) -> FastAPI:
    """It touches no database until it is started."""
    context = Context(settings or Settings())

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        await asyncio.to_thread(context.open)
        yield
        context.close()

    app = openapi.DocumentedApp(lifespan)
    app.state.context = context
    app.add_middleware(Front, context=context)
    problems.handle_in(app)
    for module in (jobs, imports, schedules, replanning, floor, studies, health):
        app.include_router(module.router)
    mount(app)
    return app
