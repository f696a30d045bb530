
// Asks the server to explain the typed sentence, or else the example that the empty field shows.
(() => {
  const [question, pair, sentence, status, answer] = ["question", "pair", "sentence", "status", "answer"]
    .map((id) => document.getElementById(id));
  let latest = null;

  function choosePair() {
    const { source, example } = pair.selectedOptions[0].dataset;
    sentence.lang = source;
    sentence.placeholder = example;
  }

  function show(fragment, error) {
    answer.innerHTML = fragment; // The server has escaped the text in it.
    answer.ariaBusy = "false";
    status.textContent = error;
    status.classList.toggle("error", Boolean(error));
  }

  async function explain(event) {
    event.preventDefault();
    if (!sentence.value.trim()) sentence.value = sentence.placeholder;
    if (!sentence.value) return;
    latest?.abort();
    const { signal } = (latest = new AbortController());
    const { source, target } = pair.selectedOptions[0].dataset;
    const body = new URLSearchParams({ q: sentence.value, source, target, format: "html" });
    answer.ariaBusy = "true";
    try {
      const response = await fetch("explain", { method: "POST", body, signal });
      if (response.ok) show(await response.text(), "");
      else show("", (await response.json()).error);
    } catch {
      if (!signal.aborted) show("", "The server does not answer. Is fsmt serve still running?");
    }
  }

  pair.addEventListener("change", choosePair);
  question.addEventListener("submit", explain);
  choosePair();
})();
