// What the handout and the marking page share: their data, their templates, and saving a file.

export const find = (selector, root = document) => root.querySelector(selector);

export const data = JSON.parse(find("#data").textContent);

/** A new element from a <template>. */
export const copyOf = (id) => find(`template#${id}`).content.firstElementChild.cloneNode(true);

/** The text that Shapes.pack, in standalone.py, cut the numbers out of. */
export function unpack(packed) {
  const [place, ...numbers] = packed.split(" ");
  return data.shapes[place].map((piece, index) => piece + (numbers[index] ?? "")).join("");
}

/** Show HTML that typesetting.py made. All other text is set with textContent. */
export function showTypeset(element, html) {
  // eslint-disable-next-line no-restricted-properties
  element.innerHTML = html;
  // A keyboard can scroll a wide formula only if it can focus it.
  for (const formula of element.querySelectorAll(".math.block")) formula.tabIndex = 0;
}

export const rounded = (number) => Number(number.toFixed(4));

export const counted = (count, noun) => `${rounded(count)} ${noun}${count === 1 ? "" : "s"}`;

export const localTime = (time) =>
  new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** Download `content` as JSON, and return the file's name. */
export function download(nameParts, ending, content) {
  const stem = nameParts.filter(Boolean).join("-").normalize("NFKD").replace(/\p{M}/gu, "");
  // Plain ASCII, in the name and inside, survives any course system and any editor's encoding.
  const name = `${stem.replace(/[^A-Za-z0-9]+/g, "-").replace(/^-|-$/g, "")}.${ending}`;
  const text = JSON.stringify(content, null, 1).replace(
    /[\u007f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const link = document.createElement("a");
  const type = ending === "json" ? "application/json" : "text/plain";
  link.href = URL.createObjectURL(new Blob([text, "\n"], { type }));
  link.download = name;
  link.click();
  return name;
}

/** Call `save` for the button and for Ctrl+S, which would otherwise save the empty page. */
export function onSave(save) {
  find("#save").addEventListener("click", save);
  addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s") {
      event.preventDefault();
      save();
    }
  });
}
