"""The OpenAPI document as it is committed. `make openapi` runs this module to write it."""

import json
from pathlib import Path

from app.api import create_app

COMMITTED = Path(__file__).parents[2] / "openapi.json"

if __name__ == "__main__":
    COMMITTED.write_text(json.dumps(create_app().openapi(), indent=2, ensure_ascii=False) + "\n", encoding="utf-8")
