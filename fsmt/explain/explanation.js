// Lights up what belongs to the word, rule or predicate under the pointer, or else in focus.
(() => {
  const linked = (element) => element?.closest?.(".fsmt-explanation [data-lights]");

  function light(source) {
    for (const explanation of document.querySelectorAll(".fsmt-explanation")) {
      const own = explanation.contains(source) ? source : null;
      const keys = new Set(own?.dataset.lights.split(" "));
      for (const element of explanation.querySelectorAll("[data-key]")) {
        element.classList.toggle("lit", element.dataset.key.split(" ").some((key) => keys.has(key)));
      }
      const readout = explanation.querySelector(".readout");
      if (readout) {
        readout.dataset.hint ??= readout.textContent;
        readout.textContent = own?.dataset.readout ?? readout.dataset.hint;
        readout.classList.toggle("active", Boolean(own?.dataset.readout));
      }
    }
  }

  const follow = (event) => light(linked(event.target) ?? linked(document.activeElement) ?? null);
  document.addEventListener("pointerover", follow);
  document.addEventListener("focusin", follow);
  document.addEventListener("focusout", () => light(null));
})();
