// Cancelling and deleting, which jobs and studies share. `section` is "jobs" or "studies".

import { call } from "./api.js";
import { attempt, button, confirmDelete, isOpen } from "./parts.js";

export const nameOf = (item) => item.name || `Unnamed ${item.id.slice(0, 8)}`;

export function cancelButton(section, item, errors, refresh) {
  async function cancel() {
    await call(`${section}/${item.id}/cancel`, { method: "POST" });
    await refresh();
  }
  const properties = { title: "Stops the search, and keeps the best plan so far", "data-key": "cancel" };
  return isOpen(item) && button("Cancel", attempt(errors, cancel), properties);
}

export function deleteButton(section, item, errors) {
  async function erase() {
    if (!(await confirmDelete(`Delete “${nameOf(item)}” and its results for good?`))) return;
    await call(`${section}/${item.id}`, { method: "DELETE" });
    location.hash = `#/${section}`;
  }
  return button("Delete", attempt(errors, erase), { class: "danger", "data-key": "delete" });
}
