// Building elements. Strings always become text, never markup.

export const find = (selector) => document.querySelector(selector);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const span = (className, ...children) => element("span", { className }, ...children);

/** Leaves a node alone if it would not change, which keeps a selection and spares a screen reader. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** The first `labels` cells are text, and the rest numbers. */
export function tableRow(cells, labels = 1, tag = "td") {
  const cell = (content, number) =>
    element(tag, number < labels ? { className: "label", title: content.textContent ?? content } : {}, content);
  return element("tr", {}, ...cells.map(cell));
}

export function table(header, rows, labels = 1) {
  const body = rows.map((row) => (Array.isArray(row) ? tableRow(row, labels) : row));
  return element("table", {}, element("thead", {}, tableRow(header, labels, "th")), element("tbody", {}, ...body));
}

/** Fills a <dl> from pairs of a label and a value. */
export function showFigures(list, figures) {
  list.replaceChildren(
    ...figures.map(([label, value]) => element("div", {}, element("dt", {}, label), element("dd", {}, value))),
  );
}

/** Takes pairs of a value and a label, and keeps the choice if it is still there. */
export function setOptions(select, pairs) {
  const shown = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(shown) === JSON.stringify(pairs)) return;
  const chosen = select.value;
  select.replaceChildren(...pairs.map(([value, label]) => new Option(label, value, false, value === chosen)));
}
