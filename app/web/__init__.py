"""The planner's page at `/` and the API's reference at `/docs`. Both are static files that call the API."""

from app.web.files import ASSETS, PAGES, mount

__all__ = ["ASSETS", "PAGES", "mount"]
