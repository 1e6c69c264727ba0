// Work that is not yet sent, kept for as long as the tab lives.

const PREFIX = "lotstream.draft.";
const unstored = new Map();

export const kept = (name) => unstored.get(name) ?? JSON.parse(sessionStorage.getItem(PREFIX + name));

/** `null` forgets the draft. */
export function keep(name, draft) {
  unstored.delete(name);
  sessionStorage.removeItem(PREFIX + name);
  try {
    if (draft !== null) sessionStorage.setItem(PREFIX + name, JSON.stringify(draft));
  } catch {
    unstored.set(name, draft);
  }
}

export function forgetDrafts() {
  unstored.clear();
  for (const key of Object.keys(sessionStorage)) if (key.startsWith(PREFIX)) sessionStorage.removeItem(key);
}

// A draft that the storage had no room for would go with the page.
addEventListener("beforeunload", (event) => unstored.size && event.preventDefault());
