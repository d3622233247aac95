// @ts-check
// In a notebook a chart is two outputs: see output.go. This moves the picture of the first into the second.
// live.go strips whole-line comments, so code must not share a line with one.
(() => {
  "use strict";
  // A viewer shows SVG as it is, or as an address in one of two encodings.
  // The beginning has 21 bytes, a multiple of three, so its base64 does not depend on what follows.
  const beginning = '<svg class="ergodic" ';
  const marked = `svg.ergodic,img[src*="${btoa(beginning)}"],img[src*="${encodeURIComponent(beginning)}"]`;

  /**
   * Hides the nearest output before an element that has a chart's picture, and returns that picture.
   * Printed text may stand between the two.
   * @param {Element} element
   * @returns {Element | undefined}
   */
  function takeBefore(element) {
    for (let output = element.previousElementSibling; output; output = output.previousElementSibling) {
      const picture = output.querySelector(marked);
      if (!picture || !(output instanceof HTMLElement)) continue;
      output.style.display = "none";
      return picture;
    }
    return element.parentElement ? takeBefore(element.parentElement) : undefined;
  }

  for (const image of document.querySelectorAll("img[data-ergodic-borrows]")) {
    image.removeAttribute("data-ergodic-borrows");
    const picture = takeBefore(image);
    if (!picture) continue;
    const address = picture.getAttribute("src") ?? "data:image/svg+xml," + encodeURIComponent(picture.outerHTML);
    image.setAttribute("src", address);
    picture.remove();
  }
})();
