// The what-if form's products. A term is a column of trades.csv, with its label, and either its choices or a hint.

const term = (column, label, more = {}) => ({ column, label, ...more });
const date = (column, label) => term(column, label, { hint: "YYYY-MM-DD" });

const payOrReceive = term("side", "Fixed rate", { choices: ["pay", "receive"] });
const buyOrSell = term("side", "Side", { choices: ["buy", "sell"] });
const callOrPut = term("option", "Option", { choices: ["call", "put"] });
const currency = term("currency", "Currency");
const amount = [currency, term("notional", "Notional", { isAmount: true, hint: "25m" })];
const otherAmount = [term("currency2", "Against"), term("notional2", "Its notional", { isAmount: true, hint: "25m" })];
const [start, end, expiry] = [date("start", "Start"), date("end", "End"), date("expiry", "Expiry")];
const rate = term("rate", "Rate", { hint: "3.8%" });
const index = term("index", "Index", { hint: "overnight", isOptional: true });
const capTerms = [buyOrSell, ...amount, term("strike", "Strike", { hint: "3.8%" }), start, end, index];
const priced = [
  buyOrSell,
  term("underlying", "Underlying"),
  currency,
  term("quantity", "Quantity", { isAmount: true }),
  term("strike", "Strike"),
];
const payerOrReceiver = term("option", "Option", { choices: ["payer", "receiver"] });

export const PRODUCTS = {
  swap: { label: "Swap", terms: [payOrReceive, ...amount, rate, start, end, index] },
  xccy_swap: {
    label: "Cross-currency swap",
    terms: [payOrReceive, rate, ...amount, ...otherAmount, start, end, term("index2", "Against index")],
  },
  fra: { label: "FRA", terms: [payOrReceive, ...amount, rate, start, end, term("index", "Index")] },
  cap: { label: "Cap", terms: capTerms },
  floor: { label: "Floor", terms: capTerms },
  swaption: { label: "Swaption", terms: [buyOrSell, payerOrReceiver, ...amount, rate, expiry, start, end, index] },
  fx_forward: { label: "FX forward", terms: [buyOrSell, end, ...amount, ...otherAmount] },
  fx_option: { label: "FX option", terms: [buyOrSell, callOrPut, ...amount, ...otherAmount, expiry] },
  equity_forward: { label: "Equity forward", terms: [...priced, end] },
  equity_option: { label: "Equity option", terms: [...priced, callOrPut, expiry] },
  commodity_forward: { label: "Commodity forward", terms: [...priced, end] },
  commodity_option: { label: "Commodity option", terms: [...priced, callOrPut, expiry] },
};

/** Spells out 25m or 25,000,000. Anything else, such as 2,5, is left for the trade's reader to refuse. */
export function plainAmount(text) {
  const found = /^((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?)\s*(k|m|bn)?$/i.exec(text.trim());
  return found ? `${found[1].replaceAll(",", "")}e${{ k: 3, m: 6, bn: 9 }[found[2]?.toLowerCase()] ?? 0}` : text;
}
