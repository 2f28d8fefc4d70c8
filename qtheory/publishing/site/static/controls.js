// An explorer's inputs. A box or a menu holds each value as text; a slider only writes to its box.

export class Controls {
  constructor(fieldset, onChange) {
    this.form = fieldset.form;
    this.onChange = onChange;
    this.fields = byName(fieldset, "input");
    this.sliders = byName(fieldset, "slides");
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("input", ({ target }) => {
      if (target.dataset.slides) this.fields.get(target.dataset.slides).value = target.value;
      this.#showRows();
      onChange();
    });
  }

  /** The text of every input that is shown, by name. */
  values() {
    const shown = [...this.fields].filter(([, field]) => !field.closest(".qt-row").hidden);
    return Object.fromEntries(shown.map(([name, field]) => [name, field.value]));
  }

  /** Put text in an input. Returns false if there is no such input, or no such option. */
  set(name, text) {
    const field = this.fields.get(name);
    if (!field) return false;
    if (field.options && ![...field.options].some((option) => option.value === text)) return false;
    field.value = text;
    this.#showRows();
    return true;
  }

  /** Show what Python made of the text: sliders follow their boxes, and refused ones are marked. */
  reflect(values, errors) {
    for (const [name, field] of this.fields) field.ariaInvalid = Object.hasOwn(errors, name);
    for (const [name, slider] of this.sliders) {
      if (Object.hasOwn(values, name)) slider.value = values[name];
    }
  }

  showDefaults() {
    this.form.reset();
    this.#showRows();
  }

  reset() {
    this.showDefaults();
    this.onChange();
  }

  #showRows() {
    for (const row of this.form.querySelectorAll(".qt-row")) {
      const conditions = Object.entries(JSON.parse(row.dataset.shownWhen));
      const isShown = conditions.every(([name, on]) => on.includes(this.fields.get(name).value));
      row.toggleAttribute("hidden", !isShown);
    }
  }
}

function byName(parent, key) {
  const elements = [...parent.querySelectorAll(`[data-${key}]`)];
  return new Map(elements.map((element) => [element.dataset[key], element]));
}
