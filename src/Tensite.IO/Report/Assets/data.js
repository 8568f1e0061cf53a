"use strict";
// The sample of the data, and the arithmetic that turns it into predictions and terms.
const data = JSON.parse(document.getElementById("data").textContent);

const operators = {
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "^": Math.pow, negate: a => -a,
  erf,
};

function erf(x) {
  if (Math.abs(x) >= 6) return Math.sign(x);
  let term = x, sum = x;
  for (let odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
    term *= 2 * x * x / odd;
    sum += term;
  }
  return 2 / Math.sqrt(Math.PI) * Math.exp(-x * x) * sum;
}

// Emptied when another equation is chosen, so that memory stays bounded.
const known = new Map();

const decoded = text => new Float64Array(Uint8Array.from(atob(text), c => c.charCodeAt(0)).buffer);

function column(node) {
  if (!known.has(node)) {
    const [kind, a, b] = data.nodes[node].split(" ");
    if (kind === "number") {
      known.set(node, new Float64Array(data.shown).fill(+a));
    } else if (kind === "column") {
      known.set(node, decoded(data.columns[a]));
    } else {
      const right = column(+b), apply = operators[kind] ?? Math[kind];
      known.set(node, column(+a).map((left, i) => apply(left, right[i])));
    }
  }
  return known.get(node);
}

// Components count as they are shown: a symmetric tensor has only its upper triangle.
const componentOf = (owner, c) => column(owner.nodes[data.target.indices[c] % owner.nodes.length]);
const truth = c => componentOf(data.target, c);
const termOf = (term, c) => componentOf(term, c).map(value => value * term.coefficient);
const residualOf = (equation, c) => componentOf(equation, c).map((value, i) => value - truth(c)[i]);

function extent(...lists) {
  let low = Infinity, high = -Infinity;
  for (const list of lists) {
    for (const value of list) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

// A reading of one test is NaN in the rows of the others.
const present = values => Float64Array.from(values).filter(value => !Number.isNaN(value));
const meanSize = values => present(values).reduce((sum, value, _, all) => sum + Math.abs(value) / all.length, 0);
function quantile(values, share) {
  const sorted = present(values).sort();
  return sorted[Math.round(share * (sorted.length - 1))];
}
const indices = count => Array.from({ length: count }, (_, i) => i);

// At most so many of the items, spread by the golden ratio: a fixed stride would follow the rows of a grid.
const thinned = (items, most) => items.filter((_, i) => (i * 0.6180339887) % 1 < most / items.length);
