// Elements, numbers, scales and axes. Text always goes in as text, never as markup.
const find = selector => document.querySelector(selector);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const raised = power => [...String(power)].map(c => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(c)]).join("");
const count = number => number.toLocaleString("en-US");
const withUnit = (name, unit) => unit ? `${name} (${unit})` : name;

function format(value, digits = 3) {
  if (!Number.isFinite(+value)) return "n/a";
  const [mantissa, power] = Math.abs(value).toExponential(digits - 1).split("e").map(Number);
  const size = power >= -3 && power < 5 ? String(+Math.abs(value).toPrecision(digits))
    : `${mantissa === 1 ? "" : mantissa + "×"}10${raised(power)}`;
  return (value < 0 ? "−" : "") + size;
}
const percent = share => share === 0 || share >= 1e-5 ? format(100 * share) + "%" : format(share, 2);

// A scale places values between 0 and 1. Its labels may leave out a power of ten, which the axis title then shows.
function linearScale([low, high], { margin = 0.04, steps = 4, whole = false } = {}) {
  const flat = high - low <= 1e-14 * Math.abs(high);
  const pad = flat ? Math.abs(high) / 10 || 1 : margin * (high - low);
  [low, high] = [low - pad, high + pad];
  const rough = (high - low) / steps, decade = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(whole ? 1 : 0, decade * [1, 2, 5, 10].find(factor => factor * decade >= 0.8 * rough));
  const first = Math.ceil(low / step), ticks = indices(Math.floor(high / step) - first + 1).map(i => (first + i) * step);
  const top = Math.floor(Math.log10(Math.max(-low, high))), power = top < -2 || top > 3 ? top : 0;
  const digits = Math.min(15, Math.max(1, top - Math.floor(Math.log10(step)) + 1));
  return { at: value => (value - low) / (high - low), ticks, power, label: value => format(value / 10 ** power, digits) };
}

// Linear after all, where the values are too close for decades to tell them apart.
function logScale([low, high], label = format) {
  if (high < 5 * low) return { ...linearScale([0, 1.1 * high], { margin: 0 }), power: 0, label };
  const [from, to] = [Math.log10(low), Math.log10(high)], pad = Math.max(0.06 * (to - from), 0.15);
  const stride = Math.ceil((to - from + 2 * pad) / 6), first = Math.ceil((from - pad) / stride);
  const at = value => (Math.log10(value) - from + pad) / (to - from + 2 * pad);
  const ticks = to - from > 1.5 ? indices(8).map(i => 10 ** ((first + i) * stride))
    : indices(4).flatMap(i => [1, 2, 5].map(factor => factor * 10 ** (first - 1 + i)));
  return { at, ticks: ticks.filter(tick => at(tick) >= 0 && at(tick) <= 1), power: 0, label };
}

// Logarithmic on both sides of zero, and linear within the knee.
function signedLogScale([low, high], knee) {
  const warp = value => Math.asinh(value / knee), inner = linearScale([warp(low), warp(high)]);
  const at = value => inner.at(warp(value));
  const ticks = low <= 0 && high >= 0 ? [0] : [], top = Math.floor(Math.log10(Math.max(-low, high)));
  for (const tick of indices(40).flatMap(i => [10 ** (top - i), -(10 ** (top - i))])) {
    if (at(tick) >= 0 && at(tick) <= 1 && ticks.every(other => Math.abs(at(other) - at(tick)) > 0.17)) ticks.push(tick);
  }
  return { at, ticks: ticks.sort((a, b) => a - b), power: 0, label: value => format(value, 1), isWarped: true };
}

// Axes around an area of the given size. Marks are added in the units of the scales.
function chart(width, height, x, y, xTitle, yTitle, rules = true) {
  const left = 25 + 7 * Math.max(6, ...y.ticks.map(tick => y.label(tick).length)), top = 6;
  const whole = [left + width + 14, top + height + 40];
  const px = value => left + width * x.at(value), py = value => top + height * (1 - y.at(value));
  const title = (text, scale) => scale.power ? `${text}  ×10${raised(scale.power)}` : text;
  const root = svg("svg", { viewBox: `0 0 ${whole[0]} ${whole[1]}`, role: "img", "aria-label": `${yTitle} against ${xTitle}` });
  const add = (tag, attributes, ...children) => root.appendChild(svg(tag, attributes, ...children));
  let free = -Infinity;
  for (const tick of x.ticks) {
    add("path", { class: rules ? "rule" : "frame", d: `M${px(tick)} ${top + height}v${rules ? -height : 4}` });
    const half = 3.8 * x.label(tick).length + 3;
    if (px(tick) - half < free) continue;
    add("text", { x: px(tick), y: top + height + 16, "text-anchor": "middle" }, x.label(tick));
    free = px(tick) + half;
  }
  for (const tick of y.ticks) {
    add("path", { class: rules ? "rule" : "frame", d: `M${left} ${py(tick)}h${rules ? width : -4}` });
    add("text", { x: left - 7, y: py(tick) + 4, "text-anchor": "end" }, y.label(tick));
  }
  add("rect", { class: "frame", x: left, y: top, width, height });
  add("text", { x: left + width / 2, y: top + height + 34, "text-anchor": "middle" }, title(xTitle, x));
  add("text", { transform: `translate(12 ${top + height / 2}) rotate(-90)`, "text-anchor": "middle" }, title(yTitle, y));
  const places = points => points.filter(point => point.every(Number.isFinite))
    .map(([a, b]) => `${px(a).toFixed(1)} ${py(b).toFixed(1)}`);
  return {
    root, add, px, py, left, top, whole,
    dots: (points, kind = "dots") => add("path", { class: kind, d: places(points).map(place => `M${place}h.01`).join("") }),
    line: (points, kind = "line") =>
      add("path", { class: kind, d: places(points).map((place, i) => (i ? "L" : "M") + place).join("") }),
  };
}

const figure = (name, remark, ...body) =>
  html("figure", {}, html("figcaption", {}, html("span", {}, ...name), html("small", {}, remark)), html("div", {}, ...body));

function targetName(c) {
  if (data.target.measured) return html("span", {}, data.target.components[c] ?? "Measured");
  const name = find("#target").content.firstChild.cloneNode(true);
  if (data.target.components[c]) {
    name.querySelector(".bold")?.classList.remove("bold");
    name.append(html("sub", {}, (name.querySelector("sub") ? "," : "") + data.target.components[c]));
  }
  return name;
}

// The typeset term, taken from its row in the equation's table.
const termName = (index, t) => find(`[data-equation="${index}"] tbody`).rows[t].cells[0].firstChild.cloneNode(true);
const sampleNote = shown => shown < data.points ? ` Drawn from ${count(shown)} of the ${count(data.points)} points.` : "";
