// Starts a deck of slides. It runs after reveal.js and before MathJax.

globalThis.MathJax = {
  tex: { packages: { "[-]": ["noundefined"] } },
  chtml: { matchFontHeight: false }, // The font of a hidden slide cannot be measured.
};

for (const panel of document.querySelectorAll(".qt-panel")) panel.dataset.preventSwipe = "";

const deck = document.querySelector(".qt-deck");
const started = globalThis.Reveal.initialize({
  // deck.css sizes the slides. Under reveal.js's own scaling, charts would measure themselves wrong.
  disableLayout: true,
  scrollActivationWidth: null,
  hash: true,
  slideNumber: "c/t",
  transition: "none",
  controlsTutorial: false,
});
deck.dataset.state = "loading";
deck.dataset.waiting = "";
started.then(() => {
  deck.dataset.state = "ready";
  delete deck.dataset.waiting;
});
