// Whether the numbers can be trusted: in the header, in a banner, and in the title for a tab that is out of sight.

import { find, setText } from "./dom.js";
import { when } from "./format.js";
import { store } from "./store.js";

let liveAt = null;

export function showHealth({ state, reason = "" }) {
  if (state === "live") liveAt = Date.now();
  document.body.dataset.health = state;
  setText(find("#health"), state);

  const since = liveAt ? ` The page was last live at ${when(liveAt)}.` : "";
  const banner = find("#banner");
  banner.hidden = !reason;
  setText(banner, reason && `${reason[0].toUpperCase()}${reason.slice(1)}.${since}`);

  const breaches = [...store.limits.values()].filter((limit) => limit.state === "breach").length;
  const parts = [state !== "live" && state, breaches && `${breaches} in breach`, "livexva"];
  setText(find("title"), parts.filter(Boolean).join(" · "));
}
