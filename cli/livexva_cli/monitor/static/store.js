// What the page knows of the book, and which counterparty is chosen.

import { useOf } from "./limits.js";

const TABLES = ["counterparties", "netting_sets", "limits"];
const listeners = [];

export const store = {
  epoch: "",
  revision: 0,
  book: null,
  counterparties: new Map(),
  netting_sets: new Map(),
  limits: new Map(),
  limit_changes: [],
  chosen: null,
};

export const onChange = (listener) => listeners.push(listener);
const announce = () => listeners.forEach((listener) => listener());

export function apply(changes) {
  for (const table of TABLES) {
    if (changes.is_whole) store[table].clear();
    for (const row of changes[table]) store[table].set(row.id, row);
  }
  const { epoch, revision, book, limit_changes = store.limit_changes } = changes;
  Object.assign(store, { epoch, revision, book, limit_changes });
  link();
  if (!store.counterparties.has(store.chosen)) store.chosen = firstChoice();
  announce();
}

export function choose(id) {
  if (!store.counterparties.has(id)) return;
  store.chosen = id;
  history.replaceState(null, "", `#${new URLSearchParams({ counterparty: id })}`);
  announce();
}

/** The counterparty that a limit is on; none for the whole book's. */
export function ownerOf(limit) {
  if (limit?.scope_type === "netting_set") return store.netting_sets.get(limit.scope)?.counterparty;
  return limit?.scope_type === "counterparty" ? limit.scope : undefined;
}

/** Gives each counterparty its limits and its netting sets', the most used first. */
function link() {
  const stale = new Set(store.book.stale_counterparties);
  for (const party of store.counterparties.values()) Object.assign(party, { limits: [], stale: stale.has(party.id) });
  for (const limit of store.limits.values()) store.counterparties.get(ownerOf(limit))?.limits.push(limit);
  for (const party of store.counterparties.values()) {
    party.limits.sort((one, other) => useOf(other) - useOf(one));
    party.use = party.limits.length ? useOf(party.limits[0]) : -1;
  }
}

/** The one in the address, so that a bookmark works; or else the nearest to a limit. */
function firstChoice() {
  const named = new URLSearchParams(location.hash.slice(1)).get("counterparty");
  if (store.counterparties.has(named)) return named;
  return [...store.counterparties.values()].sort((one, other) => other.use - one.use || other.cva - one.cva)[0]?.id;
}
