"""How much one request may ask of the service."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    max_body_bytes: int = 32 * 2**20
    max_bytes_in_flight: int = 80 * 2**20
    """Of all the bodies that one API process holds at once. It is never less than `max_body_bytes`."""
    max_json_depth: int = 32
    max_json_objects: int = 1_000_000
    """Objects and lists in a body. Parsed, each takes some fifty times the bytes that it can be written in."""
    max_json_values: int = 4_000_000
    max_lots: int = 10_000
    max_machines: int = 2_000
    max_people: int = 2_000
    max_skills: int = 5_000
    """Different names among all people's skills."""
    max_people_spans: int = 200_000
    """Downtime and overtime of all people, with a calendar's overtime counted for each who has that calendar."""
    max_materials: int = 50_000
    max_receipts: int = 100_000
    max_uses: int = 200_000
    max_takes: int = 6_000_000
    """Each entry of a step's `uses` once for each sub-lot, at the finest split."""
    max_route_steps: int = 500
    max_steps: int = 200_000
    max_options: int = 2_000_000
    """The machines that all steps can choose from, with each group counted as its members."""
    max_quantity: int = 10**9
    max_sublots: int = 1_000
    max_operations: int = 500_000
    max_horizon_hours: float = 1e8
    max_horizon_years: float = 20
    """With `start_at`."""
    max_closed_spans: int = 2_000_000
    """Nights, breaks and weekends of all machines, resources and people, over the length of a plan."""
    max_time_limit_seconds: float = 3600
    max_ga_bytes: int = 2 * 10**9
    max_unfinished_jobs: int = 1_000
    """For each client."""
