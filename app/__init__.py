"""The service: schemas, translation, routes, storage, the worker, exports, the page and the commands."""
