// @ts-check
// Typesets the formulas of a page that was built without Node.js.

/** @typedef {{renderToString(tex: string, options: object): string}} KaTeX */

const typesetter = /** @type {{katex?: KaTeX}} */ (/** @type {unknown} */ (window)).katex;
if (typesetter) {
  for (const formula of Array.from(document.querySelectorAll(".math[data-tex]"))) {
    try {
      const displayMode = formula.classList.contains("display");
      formula.innerHTML = typesetter.renderToString(formula.getAttribute("data-tex") ?? "", { displayMode, strict: false });
      formula.removeAttribute("data-tex");
    } catch {
      // The formula keeps its plain form.
    }
  }
}
export {};
