// The API key: asked for when the service refuses a call, and kept for this tab unless the planner says otherwise.

import { forgetDrafts } from "./drafts.js";

const NAME = "lotstream.key";
const [dialog, input, remember, refused, forget] = [
  "key-dialog",
  "key",
  "key-remember",
  "key-refused",
  "forget-key",
].map((id) => document.getElementById(id));
let asking = null;

export const storedKey = () => sessionStorage.getItem(NAME) ?? localStorage.getItem(NAME);

/** Resolves when there is a key to try in place of `refusedKey`. Calls that were refused together share one question. */
export async function replaceKey(refusedKey) {
  if (storedKey() !== refusedKey) return;
  asking ??= ask(refusedKey !== null).finally(() => (asking = null));
  await asking;
}

async function ask(wasRefused) {
  dropKey();
  refused.hidden = !wasRefused;
  dialog.showModal();
  await new Promise((resolve) => (dialog.querySelector("form").onsubmit = resolve));
  (remember.checked ? localStorage : sessionStorage).setItem(NAME, input.value.trim());
  input.value = "";
  forget.hidden = false;
}

function dropKey() {
  sessionStorage.removeItem(NAME);
  localStorage.removeItem(NAME);
  forget.hidden = true;
}

// Nothing works without a key, so Escape does not dismiss the question.
dialog.onclose = () => asking && dialog.showModal();
forget.hidden = storedKey() === null;
forget.onclick = () => {
  dropKey();
  forgetDrafts();
  location.reload();
};
