// Choosing an equation, and the first drawing.
let chosenEquation;

function choose(index) {
  chosenEquation = index;
  known.clear();
  for (const panel of document.querySelectorAll("[data-equation]")) panel.hidden = +panel.dataset.equation !== index;
  for (const radio of document.querySelectorAll("#front input")) {
    radio.checked = +radio.value === index;
    radio.closest("tr").classList.toggle("chosen", radio.checked);
  }
  fitOnOneLine(find(".panel:not([hidden]) .equation"));
  [drawFront, drawCurves, drawParity, drawSizes, drawMaps].forEach(draw => draw(index));
}

// Smaller type is better than a sum on two lines, down to a point.
function fitOnOneLine(line) {
  line.style.whiteSpace = "nowrap";
  line.querySelectorAll("wbr").forEach(gap => { gap.hidden = true; });
  const size = parseFloat(getComputedStyle(line).fontSize) * line.clientWidth / line.scrollWidth;
  if (line.scrollWidth > line.clientWidth) line.style.fontSize = Math.max(18, Math.floor(size) - 1) + "px";
  line.querySelectorAll("wbr").forEach(gap => { gap.hidden = false; });
  line.style.whiteSpace = "";
}

function settingsText({ seed, evolution, ...others }) {
  return Object.entries({ ...others, ...evolution })
    .filter(([key, value]) => value !== null && (value.length !== 0 || key === "functions"))
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}`).join(", ");
}

for (const radio of document.querySelectorAll("#front input")) radio.closest("tr").onclick = () => choose(+radio.value);
for (const button of document.querySelectorAll(".back")) button.onclick = () => choose(data.recommended);
find("#settings").textContent = settingsText(data.settings);
drawConvergence();
choose(data.recommended);
