// Draws each snippet. WaveDrom has a grid and real edges have none, so each instant of change gets one labelled column.
// WaveDrom reads its labels as markup. It is given only levels and hexadecimal digits, and names never reach it.
(() => {
  // The geometry of WaveDrom's default skin: a column, a lane, the middle of an edge, and the room around.
  const COLUMN = 40, LANE = 30, EDGE = 6, TOP = 5, MARGIN = 20;
  const HEAD_LANES = 2, FOOT_LANES = 1, FEWEST_COLUMNS = 12;

  const ns = ps => `${ps / 1000}`.replace("-", "\u2212");

  function readSnippet(figure) {
    const number = name => figure.dataset[name] === "" ? null : Number(figure.dataset[name]);
    const [measured, limit] = [number("measured"), number("limit")];
    const start = -Math.abs(measured ?? 0);
    const traces = [...figure.querySelectorAll(".pins li")].map(pin => ({
      isChip: pin.classList.contains("chip"),
      changes: pin.dataset.changes.split(" ").map(change => change.split(":")).map(([at, bits]) => ({ at: +at, bits })),
    }));

    // Where the second edge was due. Edges in the wrong order leave no such place after the first.
    const due = limit !== null && measured >= 0 && limit > 0 ? start + limit : null;
    return { from: number("from"), to: number("to"), rule: figure.dataset.rule, measured, limit, start, due, traces };
  }

  // The instants nearest to the marked ones. A column "follows a cut" if edges before it are left out or were not recorded.
  function chooseColumns(snippet, most) {
    const marks = [snippet.start, 0, snippet.due ?? 0];
    const edges = snippet.traces.flatMap(trace => trace.changes.map(change => change.at));
    const all = [...new Set([...marks, ...edges])].sort((a, b) => a - b);
    const places = marks.map(mark => all.indexOf(mark));
    const distance = place => Math.min(...places.map(mark => place > mark ? 1.5 * (place - mark) : mark - place));
    const kept = [...all.keys()].sort((a, b) => distance(a) - distance(b)).slice(0, most).sort((a, b) => a - b);
    const isBlank = at => at < snippet.from || at > snippet.to;
    const columns = kept.flatMap((place, index) => {
      const column = { at: all[place], isBlank: isBlank(all[place]), followsCut: all[place] === snippet.from && index > 0 };
      const skips = index > 0 && kept[index - 1] !== place - 1;

      // The levels just before a column make its edges real ones.
      const before = { at: all[place - 1], isBlank: isBlank(all[place - 1]), followsCut: true, isLeadIn: true };
      return skips || (index === 0 && place > 0) ? [before, column] : [column];
    });
    return { columns, isWhole: kept.length === all.length };
  }

  function hexadecimal(bits) {
    const digits = [];
    for (let end = bits.length; end > 0; end -= 4) {
      const nibble = bits.slice(Math.max(0, end - 4), end);
      const unknown = /^z+$/.test(nibble) ? "z" : "x";
      digits.unshift(/[^01]/.test(nibble) ? unknown : parseInt(nibble, 2).toString(16).toUpperCase());
    }
    return digits.join("");
  }

  function lane(trace, columns) {
    const signal = { name: " ", wave: "", data: [] };
    let last = null;
    for (const column of columns) {
      const { bits } = trace.changes.findLast(change => change.at <= column.at) ?? trace.changes[0];
      const level = /^(x+|z+|0|1)$/.test(bits) ? bits[0] : trace.isChip ? "5" : "=";
      const repeats = bits === last && !column.followsCut;
      signal.wave += repeats ? "." : level;
      if (!repeats && "5=".includes(level)) signal.data.push(hexadecimal(bits));
      last = bits;
    }
    return signal;
  }

  function add(parent, name, attributes, text = "") {
    const element = document.createElementNS(parent.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function annotate(layer, snippet, columns) {
    const [top, bottom] = [HEAD_LANES * LANE, (HEAD_LANES + snippet.traces.length) * LANE];
    const x = at => columns.findIndex(column => column.at === at) * COLUMN + EDGE;
    const labels = columns.map(column => column.isLeadIn ? "\u22ef" : ns(column.at - snippet.start));
    const isCrowded = labels.some(label => label.length > 5);
    const width = columns.length * COLUMN;

    // Without its lane's outline, a pin that never moves could be high or low.
    for (let y = top + TOP; y < bottom; y += LANE) add(layer, "rect", { class: "lane", y, width, height: 20 });
    columns.forEach((column, index) => {
      const left = index * COLUMN;
      if (column.isBlank) add(layer, "rect", { class: "blank", x: left, y: top, width: COLUMN, height: bottom - top });
      if (column.followsCut && index > 0) {
        add(layer, "rect", { class: "blank", x: left, y: top, width: 2 * EDGE, height: bottom - top });
      } else if (!column.isLeadIn) {
        add(layer, "path", { class: "tick", d: `M${left + EDGE} ${top}V${bottom + 2}` });
      }
      const y = bottom + 13 + (isCrowded ? index % 2 * 12 : 0);
      const time = add(layer, "text", { class: "time", y }, labels[index]);
      time.setAttribute("x", Math.max(left + EDGE, time.getComputedTextLength() / 2 - MARGIN));
    });

    function span(kind, end, row, label) {
      const [left, right, y] = [x(snippet.start), x(end), row * LANE + TOP + 17];
      const arrows = left === right ? "" : `M${left + 6} ${y - 3}l-6 3 6 3M${left} ${y}H${right}m-6 -3l6 3 -6 3`;
      add(layer, "path", { class: kind, d: `M${left} ${y - 4}V${bottom}M${right} ${y - 4}V${bottom}${arrows}` });
      const text = add(layer, "text", { class: kind, x: left + 3, y: y - 7 }, label);
      text.setAttribute("x", Math.max(0, Math.min(left + 3, width - text.getComputedTextLength())));
    }

    // A value centred on a mark would be struck through. It spans two columns or more, so it has room to move.
    for (const value of layer.parentNode.querySelectorAll("[id^=wavelane_draw] text")) {
      const centre = Number(value.getAttribute("x"));
      if ([snippet.start, 0, snippet.due ?? 0].some(mark => x(mark) === centre)) {
        value.setAttribute("x", centre + COLUMN / 2);
      }
    }

    const demand = snippet.limit === null ? ""
      : `${snippet.measured < snippet.limit ? "needs" : "at most"} ${ns(snippet.limit)} ns`;
    const measured = snippet.measured === null ? snippet.rule : `${snippet.rule}: ${ns(snippet.measured)} ns`;
    add(layer, "rect", {
      class: "interval", x: x(snippet.start), y: top, width: x(0) - x(snippet.start), height: bottom - top,
    });
    if (snippet.due !== null) span("limit", snippet.due, 0, demand);
    span("measured", 0, 1, snippet.due === null && demand ? `${measured}, ${demand}` : measured);
    return (x(snippet.start) + x(0)) / 2;
  }

  let drawn = 0;
  function draw(figure, showsAll) {
    const [snippet, view] = [readSnippet(figure), figure.querySelector(".waves")];
    const fitting = Math.max(FEWEST_COLUMNS, Math.floor(view.clientWidth / COLUMN) - 4);
    const { columns, isWhole } = chooseColumns(snippet, showsAll ? Infinity : fitting);
    const spacers = count => Array.from({ length: count }, () => ({}));
    const signal = [...spacers(HEAD_LANES), ...snippet.traces.map(trace => lane(trace, columns)), ...spacers(FOOT_LANES)];
    const index = drawn++;
    wavedrom.renderWaveElement(index, { signal, config: { marks: false } }, view, wavedrom.waveSkin);
    view.firstChild.setAttribute("role", "img");
    view.firstChild.setAttribute("aria-label", `The pins around ${snippet.rule}`);
    const middle = annotate(add(view.querySelector(`#lanes_${index}`), "g", { class: "notes" }), snippet, columns);
    view.scrollLeft = middle + COLUMN - view.clientWidth / 2;
    return isWhole;
  }

  function reveal(figure) {
    if (figure.querySelector("svg") || draw(figure, false)) return;
    const label = add(figure.querySelector("figcaption"), "label", {}, " Show the edges that are left out");
    const box = add(label, "input", { type: "checkbox" });
    label.prepend(box);
    box.addEventListener("change", () => draw(figure, box.checked));
  }

  for (const figure of document.querySelectorAll("figure[data-rule]")) {
    const card = figure.closest("details");
    card.addEventListener("toggle", () => card.open && reveal(figure));
    if (card.open) reveal(figure);
  }
})();
