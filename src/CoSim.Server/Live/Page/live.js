// Keeps a view up to date: asks for the same address every second, and changes only what differs, so that what is
// scrolled, opened or selected stays. All markup comes from the server, which escapes it.
(() => {
  const PAUSE = 1000, PATIENCE = 10000;
  const view = document.getElementById("view");
  const drawn = new WeakMap();

  const get = address => fetch(address, { signal: AbortSignal.timeout(PATIENCE) });
  const rest = () => new Promise(resolve => setTimeout(resolve, PAUSE));
  const hex = number => `0x${number.toString(16).toUpperCase().padStart(3, "0")}`;

  function patch(old, fresh) {
    if (old.nodeName !== fresh.nodeName) {
      old.replaceWith(fresh);
    } else if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.data !== fresh.data) old.data = fresh.data;
    } else if (old.nodeName !== "OUTPUT" && !old.isEqualNode(fresh)) {
      if (old.open) fresh.open = true;
      for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
      for (const [place, child] of freshes.entries()) place < olds.length ? patch(olds[place], child) : old.append(child);
      for (const child of olds.slice(freshes.length)) child.remove();
    }
  }

  // Any other kind of view, such as the report or the form for the token, is loaded whole.
  async function refresh() {
    const response = await get(location.href).catch(() => null);
    const text = response?.status < 429 ? await response.text().catch(() => null) : null;
    document.getElementById("lost").hidden = text !== null;
    if (text === null) return;
    const page = new DOMParser().parseFromString(text, "text/html");
    const fresh = page.querySelector("#view[data-live]");
    if (!fresh) return location.reload();
    document.title = page.title;
    patch(view, fresh);
  }

  async function draw(figure) {
    const [words, changes] = figure.querySelectorAll("canvas");
    const { source } = figure.dataset;
    const before = drawn.get(words);
    const marks = changes.getContext("2d");
    if (before?.source === source) return marks.reset();
    const response = await get(source);
    if (!response.ok) return;
    const canvas = words.getContext("2d", { willReadFrequently: true });
    canvas.drawImage(await createImageBitmap(await response.blob()), 0, 0);
    const pixels = new Uint32Array(canvas.getImageData(0, 0, words.width, words.height).data.buffer);
    drawn.set(words, { source, pixels });
    marks.reset();
    marks.fillStyle = getComputedStyle(changes).color;
    for (let at = 0; before && at < pixels.length; at++) {
      if (pixels[at] === before.pixels[at]) continue;
      const row = Math.floor(at / words.width);
      marks.fillRect(0, row, 1, 1);
      at = (row + 1) * words.width - 1;
    }
  }

  // A picture costs the server more than anything else, so one that is out of sight is not kept up to date.
  async function drawPictures() {
    for (const figure of view.querySelectorAll(".picture")) {
      const { top, bottom } = figure.getBoundingClientRect();
      const isInSight = bottom > 0 && top < innerHeight;
      if (isInSight || !drawn.has(figure.querySelector("canvas"))) await draw(figure).catch(() => {});
    }
  }

  function pointed(event) {
    const canvas = event.target;
    if (!canvas.matches("canvas.words")) return null;
    const { chip, columns, rowStep, columnStep } = canvas.closest("figure").dataset;
    const pixel = (offset, shown, size) => Math.max(0, Math.min(size - 1, Math.floor((offset / shown) * size)));
    const row = pixel(event.offsetY, canvas.clientHeight, canvas.height) * rowStep;
    const column = pixel(event.offsetX, canvas.clientWidth, canvas.width) * columnStep;
    return { chip, row, column, word: row * columns + column };
  }

  view.addEventListener("pointermove", event => {
    const at = pointed(event);
    if (!at) return;
    event.target.parentNode.querySelector("output").textContent =
      `row ${hex(at.row)}, column ${hex(at.column)}, address ${hex(at.word)}`;
  });

  view.addEventListener("click", event => {
    const at = pointed(event);
    if (!at || !("live" in view.dataset)) return;
    history.replaceState(null, "", `?chip=${at.chip}&word=${at.word}`);
    refresh();
  });

  async function repeat(work) {
    for (;;) {
      if (!document.hidden) await work();
      await rest();
    }
  }

  repeat(drawPictures);
  if ("live" in view.dataset) rest().then(() => repeat(refresh));
})();
