// Requests to the monitor. The token lasts as long as the tab, and is no cookie, so other sites cannot send it.

const KEY = "livexva-token";

export const token = {
  get: () => sessionStorage.getItem(KEY),
  set: (secret) => sessionStorage.setItem(KEY, secret),
  forget: () => sessionStorage.removeItem(KEY),
};

export class Failure extends Error {}
export class Refused extends Failure {}

async function request(path, options) {
  const headers = token.get() ? { Authorization: `Bearer ${token.get()}` } : {};
  let response, body;
  try {
    response = await fetch(`api/${path}`, { headers, ...options });
    body = await response.text();
  } catch {
    throw new Failure("the monitor does not answer");
  }
  if (!response.ok) throw new (response.status === 401 ? Refused : Failure)(body);
  return JSON.parse(body);
}

export const get = (path, query, signal) => request(`${path}?${new URLSearchParams(query)}`, { signal });
export const post = (path, body) => request(path, { method: "POST", body: JSON.stringify(body) });
export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
