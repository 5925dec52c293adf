// Numbers, times and the names of measures, for people.

const number = (options) => new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }).format;
const whole = number({ maximumFractionDigits: 0 });
const cents = number({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

export const count = whole;
export const money = (amount) => (Math.abs(amount) >= 100 || Math.abs(amount) < 0.005 ? whole : cents)(amount);
export const signed = (amount) => (amount >= 0.005 ? "+" : "") + money(amount);
export const brief = number({ notation: "compact", minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
export const tick = number({ notation: "compact", maximumSignificantDigits: 6 });
export const precise = number({ maximumSignificantDigits: 6 });
export const basisPoints = (rate) => `${cents(rate * 1e4)} bp`;

/** In the viewer's time zone, with the day unless it is today. */
export function when(time) {
  const date = new Date(time);
  return (date.toDateString() === new Date().toDateString() ? CLOCK : DAY).format(date);
}

export const ADJUSTMENTS = { fca: "FCA", fba: "FBA", colva: "ColVA", kva: "KVA", mva: "MVA" };
export const CHARGES = {
  standardised_2011: "2011 standardised",
  ba_cva_reduced: "BA-CVA, reduced",
  ba_cva_full: "BA-CVA, full",
  sa_cva: "SA-CVA",
};
export const METRICS = {
  cva: "CVA",
  peak_pfe: "Peak PFE",
  ead: "EAD",
  ead_sa_ccr: "EAD by SA-CCR",
  credit_delta: "Credit delta",
  capital: "Capital",
  ...CHARGES,
};

/** Pairs of a label and an amount, for those of `labels` that `result` has. */
export function amounts(result, labels, show = money) {
  return Object.entries(labels).flatMap(([field, label]) => (field in result ? [[label, show(result[field])]] : []));
}

/** CVA and DVA; then any other adjustments, with the total. */
export function adjustments(result, show = money) {
  const hasOthers = Object.keys(ADJUSTMENTS).some((field) => field in result);
  return amounts(
    result,
    { cva: "CVA", dva: "DVA", ...ADJUSTMENTS, ...(hasOthers && { total_xva: "Total XVA" }) },
    show,
  );
}
