// Each test's measured curve with the law's, and the law's curves for the standard tests that were not run.

// A flow curve spans decades, and is read on logarithmic axes.
function curveScale(...lists) {
  const [low, high] = extent(...lists);
  return low > 0 && high > 100 * low ? logScale([low, high]) : linearScale([low, high], { steps: 5 });
}

function measuredCurve(curve, equation) {
  const x = column(curve.node), y = truth(curve.component);
  const rows = indices(data.shown).filter(i => Number.isFinite(x[i])).sort((a, b) => x[a] - x[b]);
  const law = equation ? componentOf(equation, curve.component) : [];
  const across = curveScale(x), spansDecades = extent(x)[1] > 100 * extent(x)[0] && extent(x)[0] > 0;
  const up = spansDecades ? curveScale(y, law) : linearScale(extent(y, law), { steps: 5 });
  const plot = chart(260, 200, across, up, withUnit(curve.abscissa, curve.abscissa_unit), curve.unit);
  if (equation) plot.line(thinned(rows, 2000).map(i => [x[i], law[i]]), "line second");
  plot.dots(thinned(rows, 2000).map(i => [x[i], y[i]]));
  const error = equation?.components.find(one => one.name === data.target.components[curve.component])?.error;
  return figure([targetName(curve.component)], error === undefined ? "" : `error ${percent(+error)}`, plot.root);
}

function predictedCurve({ name, abscissa, x, y }) {
  const stresses = y.map(Number), scale = values => linearScale(extent(values), { steps: 5 });
  const plot = chart(260, 200, scale(x), scale(stresses), abscissa, withUnit("nominal stress", data.target.unit));
  plot.line(x.map((amount, i) => [amount, stresses[i]]), "line second dashed");
  return figure([name], "predicted", plot.root);
}

function drawCurves(index) {
  const equation = data.equations[index], section = find("#curves"), others = equation?.other_tests ?? [];
  if (!section) return;
  const figures = [...(data.target.curves ?? []).map(curve => measuredCurve(curve, equation)), ...others.map(predictedCurve)];
  section.hidden = figures.length === 0;
  section.querySelector(".grid").replaceChildren(...figures);
  section.querySelector(".note").textContent = "The dots were measured, and the lines are the law's."
    + (others.length ? " A dashed line is a test that was not run, taken as far as the data distorts the material." : "");
}
