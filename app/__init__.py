"""The service: schemas, translation, routes, storage, the worker, exports, the page and the commands."""

import zoneinfo

# Zone rules come from the tzdata package alone. The system's would go first, and differ from machine to machine.
zoneinfo.reset_tzpath(to=[])
zoneinfo.ZoneInfo.clear_cache()
