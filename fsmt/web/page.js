
// Translates as one types, explains the sentence that is clicked, and takes files and corrections.
// Only the explanation, which the server has escaped, is inserted as HTML.
(() => {
  const page = Object.fromEntries([...document.querySelectorAll("[id]")].map((each) => [each.id, each]));
  const TYPING_PAUSE = 500;
  const MOST_OTHERS = 50;
  const LONGEST_EXPLAINED = 2000;
  const MOST_LISTED = 20;
  const pending = new Map(); // for each part of the page, the request that will fill it
  let sentences = [];
  let chosen = null;
  let typing = null;

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  const languages = (option = page.pair.selectedOptions[0]) => ({
    source: option.dataset.source,
    target: option.dataset.target,
  });
  const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

  function say(text, isError = false) {
    page.status.textContent = text;
    page.status.classList.toggle("error", isError);
  }

  function clear(...parts) {
    for (const part of parts) {
      pending.get(part)?.abort();
      part.replaceChildren();
      part.ariaBusy = "false";
    }
  }

  // The answer for a part of the page, or null if the request failed or a newer one replaced it.
  async function ask(part, route, fields, read = "json") {
    pending.get(part)?.abort();
    const request = new AbortController();
    pending.set(part, request);
    part.ariaBusy = "true";
    const body = fields instanceof FormData ? fields : JSON.stringify({ ...languages(), ...fields });
    let problem = "The server does not answer. Is fsmt serve still running?";
    try {
      const response = await fetch(route, { method: "POST", body, signal: request.signal });
      if (response.ok) {
        const answer = await response[read]();
        part.ariaBusy = "false";
        return answer;
      }
      problem = (await response.json()).error;
    } catch {
      if (request.signal.aborted) return null;
    }
    clear(part);
    say(problem, true);
    return null;
  }

  // The spans count code points, as Python does.
  function marked({ translation, warnings }) {
    const letters = [...translation];
    const spans = warnings.flatMap(({ spans, text }) => spans.map(([start, end]) => ({ start, end, text })));
    const parts = [];
    let position = 0;
    for (const { start, end, text } of spans.sort((a, b) => a.start - b.start)) {
      if (start < position) continue;
      parts.push(letters.slice(position, start).join(""), element("mark", { title: text }, letters.slice(start, end).join("")));
      position = end;
    }
    return [...parts, letters.slice(position).join("")];
  }

  function forgetSentence() {
    clear(page.answer, page.proposal);
    page.correction.hidden = true;
    chosen = null;
  }

  async function translate() {
    clearTimeout(typing);
    const answer = await ask(page.translation, "translate", { q: page.text.value, checks: true });
    forgetSentence();
    sentences = answer?.checks ?? [];
    if (!answer) return;
    page.translation.replaceChildren();
    let line = 1;
    for (const sentence of sentences) {
      sentence.element = element("span", { className: "sentence", role: "button", tabIndex: 0, ariaPressed: "false" }, ...marked(sentence));
      sentence.element.addEventListener("click", () => explain(sentence, true));
      sentence.element.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        explain(sentence, true);
      });
      const gap = "\n".repeat(sentence.line - line) || (sentence === sentences[0] ? "" : " ");
      page.translation.append(gap, sentence.element);
      line = sentence.line;
    }
    const hasMarks = page.translation.querySelector("mark");
    say((sentences.length > 1 ? "Click a sentence to see the rule behind each word, or to correct it. " : "") + (hasMarks ? "Check the underlined words." : ""));
    if (sentences.length === 1) explain(sentences[0], false);
  }

  async function explain(sentence, isAsked) {
    if (isAsked && !getSelection().isCollapsed) return; // The reader is copying the translation.
    for (const each of sentences) each.element.ariaPressed = String(each === sentence);
    clear(page.proposal);
    chosen = sentence;
    page.corrected.value = sentence.translation;
    page.correction.hidden = false;
    const fragment = await ask(page.answer, "explain", { q: sentence.source, format: "html" }, "text");
    if (fragment === null) return;
    page.answer.innerHTML = fragment;
    if (isAsked && page.answer.getBoundingClientRect().top > innerHeight * 0.7) page.correction.scrollIntoView();
  }

  function download(name, href) {
    return element("a", { className: "button", download: name, href }, `Download ${name}`);
  }

  function change({ before, after }) {
    return element("p", {}, element("del", {}, before), element("br", {}), after);
  }

  async function propose(event) {
    event.preventDefault();
    const others = sentences.filter((each) => each !== chosen && each.source.length <= LONGEST_EXPLAINED);
    const proposal = await ask(page.proposal, "propose", {
      q: chosen.source,
      translation: page.corrected.value,
      others: others.slice(0, MOST_OTHERS).map((each) => each.source),
    });
    if (!proposal) return;
    say("");
    const files = [
      ["glossary.csv", "--glossary", proposal.glossary_text],
      ["rules.txt", "--rules", proposal.rules_text],
    ].filter(([, , text]) => text);
    if (!files.length) {
      const reason = proposal.is_exact
        ? "That is the translation already. Change a word first."
        : "No term or rule brings the translation nearer to yours. Word order, tense and articles are the model's.";
      page.proposal.replaceChildren(element("p", {}, reason));
      return;
    }
    page.proposal.replaceChildren(
      element("h2", {}, "Proposal"),
      ...proposal.terms.map((term) => element("pre", {}, `${term.source} → ${term.target}`)),
      ...proposal.rules.map((rule) => element("pre", {}, rule)),
      element("h2", {}, proposal.is_exact ? "It gives your translation" : "It comes nearer to your translation"),
      change(proposal),
      ...(proposal.others.length ? [element("h2", {}, "It also changes"), ...proposal.others.map(change)] : []),
      ...files.map(([name, , text]) => download(name, URL.createObjectURL(new Blob([text])))),
      element("p", {}, `The server keeps nothing. To use it, run fsmt translate or fsmt serve with ${files.map(([name, option]) => `${option} ${name}`).join(" ")}`),
    );
  }

  async function translateFile() {
    const [file] = page.file.files;
    if (!file) return;
    const form = new FormData();
    for (const [name, value] of Object.entries({ ...languages(), file })) form.append(name, value);
    page.file.value = ""; // So that the same file can be chosen again.
    page.document.hidden = false;
    page.document.replaceChildren(`Translating ${file.name}…`);
    say("");
    const answer = await ask(page.document, "translate_file", form);
    page.document.hidden = !page.document.hasChildNodes();
    if (!answer) return;
    const key = answer.translatedFileUrl.split("/").pop();
    const hasFailed = ({ warnings }) => warnings.some(({ code }) => code === "untranslated");
    const failed = answer.checks.filter(hasFailed);
    const doubtful = answer.checks.filter((each) => !hasFailed(each)).sort((a, b) => a.confidence - b.confidence);
    const listed = [...failed, ...doubtful].slice(0, MOST_LISTED).map(({ line, translation, warnings }) =>
      element("p", {}, line ? `Line ${line}: ` : "", translation, element("br", {}), element("small", {}, warnings.map(({ text }) => text).join(" "))),
    );
    page.document.replaceChildren(
      // A relative address also works behind a proxy.
      download(decodeURIComponent(key.slice(key.indexOf(".") + 1)), `download_file/${key}`),
      element("p", {}, `${counted(answer.segments, "segment")}: ${doubtful.length} with warnings, ${failed.length} left untranslated.`),
      ...(listed.length ? [element("details", {}, element("summary", {}, "What to check first"), ...listed)] : []),
    );
  }

  function reverse() {
    const { source, target } = languages();
    return [...page.pair.options].find(({ dataset }) => dataset.source === target && dataset.target === source);
  }

  function choosePair() {
    const { source, target, example } = page.pair.selectedOptions[0].dataset;
    Object.assign(page.text, { lang: source, placeholder: example });
    page.translation.lang = page.corrected.lang = target;
    page.swap.disabled = !reverse();
    if (page.text.value.trim()) translate();
  }

  page.swap.addEventListener("click", () => {
    if (sentences.length && page.translation.ariaBusy !== "true") page.text.value = page.translation.textContent;
    reverse().selected = true;
    choosePair();
  });
  page.text.addEventListener("input", () => {
    clearTimeout(typing);
    page.translation.ariaBusy = "true";
    typing = setTimeout(translate, TYPING_PAUSE);
  });
  page.question.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!page.text.value.trim()) page.text.value = page.text.placeholder;
    translate();
  });
  page.pair.addEventListener("change", choosePair);
  page.file.addEventListener("change", translateFile);
  page.correct.addEventListener("submit", propose);
  choosePair();
})();
