// The target, the terms and the residual over the coordinates: profiles along one, maps over two, slices through more.
const axes = data.coordinates.map(axis => ({ ...axis, values: column(axis.nodes[0]), range: extent(column(axis.nodes[0])) }))
  .map(axis => ({ ...axis, length: axis.range[1] - axis.range[0], isTime: axis.name === data.time }))
  .filter((axis, _, all) =>
    axis.length > (axis.isTime ? 0 : 1e-9 * Math.max(...all.map(other => other.isTime ? 0 : other.length))))
  .sort((a, b) => a.isTime - b.isTime);
const chosenView = {};

// A menu that keeps its choice from one drawing to the next.
function menu(controls, name, options, usual = 0) {
  const at = Math.min(chosenView[name] ?? usual, options.length - 1);
  if (options.length > 1) {
    const select = html("select", {}, ...options.map(option => html("option", {}, option.label)));
    select.selectedIndex = at;
    select.onchange = () => {
      chosenView[name] = select.selectedIndex;
      drawMaps(chosenEquation);
      [...find("#maps .controls").children].find(label => label.firstChild.data === name + " ")?.lastChild.focus();
    };
    controls.push(html("label", {}, name + " ", select));
  }
  return options[at];
}

// The levels of a coordinate where it has few, and otherwise slabs with equally many points.
function slices(values, rows) {
  const sorted = Float64Array.from(rows, row => values[row]).sort(), levels = [...new Set(sorted)];
  const slabs = Math.max(1, Math.min(10, Math.floor(rows.length / 500)));
  const bounds = data.averaged || levels.length <= Math.max(2, rows.length / 100) ? levels.map(level => [level, level])
    : indices(slabs).map(i => [i, i + 1].map(end => sorted[Math.round(end / slabs * (sorted.length - 1))]));
  return bounds.map(([low, high]) => ({
    label: low === high ? format(low, 4) : `${format(low)} to ${format(high)}`,
    rows: () => rows.filter(row => values[row] >= low && values[row] <= high),
  }));
}

function chooseView(controls) {
  const c = menu(controls, "Component", data.target.components.map((label, index) => ({ label, index }))).index;
  let rows = indices(data.shown), plane = axes;
  if (data.cases !== null) {
    const cases = column(data.cases);
    const { index } = menu(controls, "Case", [...new Set(cases)].map((index, place) => ({ label: String(place + 1), index })));
    rows = rows.filter(row => cases[row] === index);
  }
  if (axes.length > 2) {
    const planes = axes.flatMap((a, i) => axes.slice(i + 1).map(b => ({ label: `${a.name}, ${b.name}`, pair: [a, b] })));
    plane = menu(controls, "Plane", planes).pair;
    for (const axis of axes.filter(other => !plane.includes(other))) {
      const options = slices(axis.values, rows);
      rows = menu(controls, withUnit(axis.name, axis.unit), options, options.length >> 1).rows();
    }
  }
  return { c, rows, plane };
}

function profileDrawer([axis], rows) {
  const x = linearScale(extent(rows.map(row => axis.values[row])));
  return { least: 280, draw(values) {
    const plot = chart(230, 140, x, linearScale(extent(values)), withUnit(axis.name, axis.unit), data.target.unit);
    plot.dots(thinned(rows.map((row, i) => [axis.values[row], values[i]]), 3000), "line");
    return [plot.root];
  } };
}

function mapDrawer([across, up], rows) {
  // To scale, unless the domain is so thin that nothing would be seen.
  const ratio = across.unit === up.unit && !up.isTime ? up.length / across.length : 0.7;
  const shape = Math.min(1.5, Math.max(0.15, ratio));
  const width = shape < 0.5 ? 400 : 230, height = Math.round(width * shape);
  const margin = rows.length >= 250 ? 0.005 : data.averaged ? 0.1 : 0.04;
  const x = linearScale(across.range, { margin }), y = linearScale(up.range, { margin, steps: shape < 0.5 ? 2.5 : 4 });
  const owner = owners(rows.map(row => 2 * width * x.at(across.values[row])),
    rows.map(row => 2 * height * (1 - y.at(up.values[row]))), 2 * width, 2 * height);
  return { least: width + 50, isStretched: shape !== ratio, draw(values, signed, marked = []) {
    const plot = chart(width, height, x, y, withUnit(across.name, across.unit), withUnit(up.name, up.unit), false);
    const { colour, legend } = colourScale(values, signed), canvas = paint(owner, 2 * width, 2 * height, values, colour);
    const share = (length, side) => `${100 * length / plot.whole[side]}%`;
    Object.assign(
      canvas.style, { left: share(plot.left, 0), top: share(plot.top, 1), width: share(width, 0), height: share(height, 1) });
    for (const kind of ["sampled halo", "sampled"]) plot.dots(marked.map(row => [across.values[row], up.values[row]]), kind);
    return [html("div", { class: "plot" }, canvas, plot.root),
      html("div", { style: `margin-left:${share(plot.left, 0)};width:${share(width, 0)}` }, ...legend)];
  } };
}

// Under the weak form the rows are boxes, so the fields themselves come as one plane of their grid.
function drawPicture() {
  const section = find("#picture");
  if (data.picture.length === 0 || !section.hidden) return;
  const [across, up, ...fields] = data.picture.map(field => {
    const values = decoded(field.values), range = extent(values);
    return { ...field, values, range, length: range[1] - range[0], isTime: field.name === data.time };
  });
  const drawer = mapDrawer([across, up], indices(across.values.length)), grid = section.querySelector(".grid");
  grid.style.setProperty("--least", drawer.least + "px");
  grid.replaceChildren(...fields.map(field => figure([field.name], "", ...drawer.draw([...field.values]))));
  section.querySelector(".note").textContent = `The stored fields${data.cases === null ? "" : " of the first case"}, in SI, `
    + `on the weak form's grid${axes.length > 2 ? ", at the middle of the other axes" : ""}.`;
  section.hidden = false;
}

function drawMaps(index) {
  if (axes.length === 0) return;
  drawPicture();
  const equation = data.equations[index], section = find("#maps"), controls = [], { c, rows, plane } = chooseView(controls);
  const drawer = (plane.length === 1 ? profileDrawer : mapDrawer)(plane, rows);
  const panel = (name, all, signed, marked) => {
    const values = rows.map(row => all[row]);
    return figure(name, `mean size ${format(meanSize(values))}`, ...drawer.draw(values, signed, marked));
  };
  const searched = new Set(data.searched), marked = plane.length > 1 ? rows.filter(row => searched.has(row)) : [];
  const figures = [panel([targetName(c)], truth(c))];
  if (equation) {
    equation.terms.forEach((term, t) => {
      const name = termName(index, t), isSum = name.querySelectorAll(".term").length > 1;
      const whole = html("span", { class: "math" }, format(term.coefficient, 5) + (isSum ? " (" : " × "), name, isSum ? ")" : "");
      figures.push(panel([whole], termOf(term, c)));
    });
    figures.push(panel(["Predicted − true"], residualOf(equation, c), true));
  }
  for (const field of data.fields) {
    field.components.forEach((component, i) =>
      figures.push(panel([component ? `${field.name}_${component}` : field.name], column(field.nodes[field.indices[i]]))));
  }
  if (marked.length) figures.push(panel(["Sampled points"], truth(c), false, marked));
  section.querySelector("h2").textContent = plane.length === 1 ? "Profiles" : "Maps";
  section.querySelector(".controls").replaceChildren(...controls);
  section.querySelector(".grid").style.setProperty("--least", drawer.least + "px");
  section.querySelector(".grid").replaceChildren(...figures);
  section.querySelector(".note").textContent =
    `${equation ? "The target, each term and the residual" : "The target"}${data.target.unit && ", in " + data.target.unit}.`
    + (equation ? " Each has its own scale. A pattern in the residual is a missing term, or an error in the data." : "")
    + (data.fields.length ? " The inputs follow, in their SI units." : "")
    + (data.averaged ? " Each value is the weak form's average over the box around that place." : "")
    + (drawer.isStretched ? " The axes are not to scale." : "") + sampleNote(data.shown)
    + (marked.length ? ` The form was searched on ${count(data.searched_points)} points; the dots are `
      + (marked.length < data.searched_points ? `${count(marked.length)} of them.` : "those points.") : "");
  section.hidden = false;
}
