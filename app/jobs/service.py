"""What a process needs to work on jobs."""

from __future__ import annotations

from app.queue import Queue
from app.settings import Settings
from app.storage.database import Database
from app.storage.inspection import inspect
from app.storage.migrate import upgrade


class Service:
    """Creating one opens no connection."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings.database)
        self.queue = Queue(self.database)

    def migrate(self) -> None:
        inspect(self.database)
        # The queue goes first, so that our revision vouches for both.
        self.queue.migrate()
        upgrade(self.database)
