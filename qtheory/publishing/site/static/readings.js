/** Fill a <dl> with figures, given as [{ label, text }]. What is unchanged is left untouched. */
export function showReadings(list, readings) {
  while (list.children.length > readings.length) list.lastElementChild.remove();
  for (const [index, { label, text }] of readings.entries()) {
    const [term, value] = (list.children[index] ?? list.appendChild(emptyItem())).children;
    showText(term, label);
    showText(value, text);
  }
}

/** Set an element's text. Setting the same text again would still lay the page out anew. */
export function showText(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

function emptyItem() {
  const [item, term, value] = ["div", "dt", "dd"].map((tag) => document.createElement(tag));
  item.append(term, value);
  return item;
}
