// Keeps the store up to date. A page that asks again after each answer never has a backlog, and needs no reconnecting.

import { Failure, get, Refused, sleep } from "./api.js";
import { showHealth } from "./health.js";
import { signIn } from "./sign-in.js";
import { apply, store } from "./store.js";
import "./counterparties.js";
import "./detail.js";
import "./limit-changes.js";
import "./totals.js";
import "./what-if.js";

const PAUSE_MS = 250;
const PATIENCE_MS = 8000;

for (;;) {
  try {
    const cursor = { epoch: store.epoch, revision: store.revision };
    const changes = await get("changes", cursor, AbortSignal.timeout(PATIENCE_MS));
    if (changes.book) apply(changes);
    showHealth(changes.health);
  } catch (error) {
    if (error instanceof Refused) await signIn(error.message);
    else if (error instanceof Failure) showHealth({ state: "disconnected", reason: error.message });
    else {
      reportError(error);
      store.epoch = ""; // a page that is half drawn is not live, so it asks for everything again
      showHealth({ state: "stale", reason: `the page could not be drawn: ${error.message}` });
    }
  }
  await sleep(PAUSE_MS);
}
