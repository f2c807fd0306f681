// Saves a plot as SVG. It traces the canvas's own drawing, so the file cannot differ from the page.

const MARGIN = 10; // pixels
const LINE = 22; // pixels, for the title and for each row of the key
const FONT = "Arial, Helvetica, sans-serif"; // which drawing programs know, as they do not system-ui

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(typeof value === "number" ? Number(value.toFixed(2)) : value));
  element.append(...children);
  return element;
}

/**
 * @param {CanvasRenderingContext2D} ctx
 * @param {string} text
 * @param {number} x
 * @param {number} y
 */
function textAt(ctx, text, x, y) {
  const { textBaseline } = ctx;
  const top = y - ctx.measureText(text).actualBoundingBoxAscent;
  ctx.textBaseline = "alphabetic"; // the one baseline that every reader of SVG has
  const baseline = top + ctx.measureText(text).actualBoundingBoxAscent;
  ctx.textBaseline = textBaseline;
  return shape("text", {
    x, y: baseline, transform: String(ctx.getTransform()), fill: String(ctx.fillStyle),
    "font-size": Number(/([\d.]+)px/.exec(ctx.font)?.[1]),
    "text-anchor": { left: "start", start: "start", center: "middle", right: "end", end: "end" }[ctx.textAlign],
  }, text);
}

/**
 * Draws a chart again, and gives its lines, bars and texts, in the canvas's pixels.
 * @param {uPlot} chart
 */
function trace(chart) {
  const { ctx } = chart;
  const groups = [shape("g", {})]; // one for each state that is saved; a clip is a group within it
  let path = "";
  /** @param {SVGElement} element */
  const add = (element) => groups[groups.length - 1].appendChild(element);
  /** @type {(x: number, y: number) => string} */
  const at = (x, y) => {
    const point = ctx.getTransform().transformPoint({ x, y });
    return `${point.x.toFixed(2)} ${point.y.toFixed(2)}`;
  };
  /** @type {(x: number, y: number, width: number, height: number) => string} */
  const box = (x, y, width, height) => `M${at(x, y)}L${at(x + width, y)}L${at(x + width, y + height)}L${at(x, y + height)}Z`;
  /** @param {string} d */
  const fill = (d) => d && add(shape("path", { d, fill: String(ctx.fillStyle), opacity: ctx.globalAlpha }));
  let clips = 0;
  /** @type {Record<string, (...values: any[]) => unknown>} */
  const tracers = {
    save: () => groups.push(groups[groups.length - 1]),
    restore: () => groups.pop(),
    beginPath: () => (path = ""),
    moveTo: (x, y) => (path += `M${at(x, y)}`),
    lineTo: (x, y) => (path += `${path ? "L" : "M"}${at(x, y)}`),
    rect: (x, y, width, height) => (path += box(x, y, width, height)),
    fill: () => fill(path),
    fillRect: (x, y, width, height) => fill(box(x, y, width, height)),
    fillText: (text, x, y) => add(textAt(ctx, text, x, y)),
    stroke: () => path && add(shape("path", {
      d: path, fill: "none", stroke: String(ctx.strokeStyle), "stroke-width": ctx.lineWidth, "stroke-linejoin": ctx.lineJoin, opacity: ctx.globalAlpha,
    })),
    clip: () => {
      add(shape("clipPath", { id: `clip${++clips}` }, shape("path", { d: path })));
      groups[groups.length - 1] = add(shape("g", { "clip-path": `url(#clip${clips})` }));
    },
  };
  const whole = groups[0];
  for (const [name, tracer] of Object.entries(tracers)) {
    const draw = Reflect.get(ctx, name).bind(ctx);
    Reflect.set(ctx, name, (/** @type {unknown[]} */ ...values) => (tracer(...values), draw(...values)));
  }
  try {
    chart.batch(() => chart.redraw(false, true)); // a batch is drawn at once
  } finally {
    for (const name of Object.keys(tracers)) Reflect.deleteProperty(ctx, name);
  }
  return whole;
}

/**
 * Writes an element's text, with its subscripts and superscripts.
 * @param {Element} element holding what `chemical` made
 * @param {number} x
 * @param {number} y
 * @param {number} size of the font
 */
function formulaAt(element, x, y, size) {
  let drop = 0;
  const pieces = [...(element.querySelector("span")?.childNodes ?? [])].filter((node) => node.textContent).map((node) => {
    const before = drop;
    drop = size * ({ SUB: 0.25, SUP: -0.35 }[node.nodeName] ?? 0);
    return shape("tspan", { dy: drop - before, "font-size": drop ? 0.75 * size : size }, node.textContent ?? "");
  });
  return shape("text", { x, y }, ...pieces);
}

/**
 * @param {uPlot} chart
 * @param {HTMLElement} title
 * @param {HTMLElement} key a list of swatches and names
 * @param {() => void} repaint brings the key's colours up to date
 */
export function pictureOf(chart, title, key, repaint) {
  document.documentElement.classList.add("on-paper"); // a file has the light colours
  repaint();
  const plot = trace(chart);
  const width = Math.max(chart.width, title.offsetWidth + 2 * MARGIN);
  const parts = [formulaAt(title, MARGIN, LINE, 16)];
  let [x, y] = [width, LINE];
  for (const entry of key.querySelectorAll("li")) {
    if (x + entry.offsetWidth > width) [x, y] = [MARGIN, y + LINE];
    const fill = entry.querySelector("i")?.style.backgroundColor ?? "";
    parts.push(shape("rect", { x, y: y - 10, width: 10, height: 10, fill }), formulaAt(entry, x + 14, y, 13));
    x += entry.offsetWidth + MARGIN;
  }
  document.documentElement.classList.remove("on-paper");
  repaint();
  chart.redraw(false, true);

  plot.setAttribute("transform", `translate(0 ${y + MARGIN}) scale(${chart.width / chart.ctx.canvas.width})`);
  const height = y + chart.height + 2 * MARGIN;
  const picture = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT },
    shape("title", {}, title.textContent ?? ""), shape("rect", { width, height, fill: "#fff" }), ...parts, plot);
  return new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
}
