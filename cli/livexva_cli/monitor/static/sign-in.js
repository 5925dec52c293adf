// Asking for a token.

import { token } from "./api.js";
import { find } from "./dom.js";
import { showHealth } from "./health.js";
import { onChange, store } from "./store.js";

const form = find("#sign-in");

/** Loading the page again leaves nothing of the book in it. */
function signOut() {
  token.forget();
  location.reload();
}

/** Resolves once there is another token to try. */
export function signIn(refusal) {
  if (store.book) location.reload();
  showHealth({ state: "signed out" });
  form.querySelector(".error").textContent = token.get() ? refusal : "";
  form.hidden = false;
  form.token.focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      token.set(form.token.value.trim());
      form.reset();
      resolve();
    };
  });
}

find("#sign-out").onclick = signOut;
onChange(() => {
  form.hidden = true;
  find("#sign-out").hidden = !token.get();
});
