// Keeps a panel in step with the chosen counterparty, without loading the server: what it asks for may take a simulation.

import { get, sleep } from "./api.js";
import { onChange, store } from "./store.js";

const SETTLE_MS = 80; // the arrow keys may pass through many counterparties
const LEAST_REST_MS = 1000;
const REST_PER_WORK = 9; // so a panel takes at most a tenth of an actor's time

/**
 * Calls `show` with each answer from `path`, or with null and a message while there is none. It asks again when the
 * stream touches the counterparty, or until an answer `is_complete`; never while the tab is hidden.
 */
export function keepFresh(path, show) {
  let chosen;
  let running = new AbortController();

  async function follow(counterparty, signal) {
    let shown = null;
    await sleep(SETTLE_MS);
    while (!signal.aborted) {
      const wanted = `${store.epoch} ${store.counterparties.get(counterparty).revision}`;
      if (wanted === shown || document.hidden) {
        await sleep(SETTLE_MS);
        continue;
      }
      const started = performance.now();
      const answer = await get(path, { counterparty }, signal).catch((error) => error);
      if (signal.aborted) return;
      const hasFailed = answer instanceof Error;
      if (hasFailed) show(null, answer.message);
      else show(answer);
      shown = hasFailed || answer.is_complete === false ? null : wanted;
      await sleep(Math.max(LEAST_REST_MS, hasFailed ? 0 : REST_PER_WORK * (performance.now() - started)));
    }
  }

  onChange(() => {
    if (chosen === store.chosen) return;
    chosen = store.chosen;
    running.abort();
    running = new AbortController();
    show(null, "");
    if (chosen) follow(chosen, running.signal);
  });
}
