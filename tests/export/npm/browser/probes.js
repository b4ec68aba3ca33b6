// Runs first in every page.

window.probes = {
  /** Each character of an element that is not blank, with how it looks. */
  looks(element) {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    const looks = [];
    while (walker.nextNode()) {
      const style = getComputedStyle(walker.currentNode.parentElement);
      const look = [
        style.color,
        style.fontWeight >= 600 && "bold",
        style.fontStyle === "italic" && "italic",
        style.textDecorationLine === "underline" && "underline",
      ];
      for (const character of walker.currentNode.data.match(/\S/gu) ?? []) {
        looks.push([character, look.filter(Boolean).join(" ")]);
      }
    }
    return looks;
  },

  /** Counts, from now on, the documents in use, the units rescanned and the tokens made. */
  countWork() {
    const prototype = Object.getPrototypeOf(window.libraries.syntax.open(""));
    const { edit, tokens } = prototype;
    const documents = new Set();
    const work = { documents: 0, rescanned: 0, tokens: 0 };
    prototype.edit = function (...parameters) {
      const change = edit.apply(this, parameters);
      work.documents = documents.add(this).size;
      work.rescanned += change.rescanned;
      return change;
    };
    prototype.tokens = function (...parameters) {
      const found = tokens.apply(this, parameters);
      work.documents = documents.add(this).size;
      work.tokens += found.length;
      return found;
    };
    window.work = work;
  },
};
