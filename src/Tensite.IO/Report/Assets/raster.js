// Turns scattered points into a picture in which each pixel takes the value of the nearest point.

// A point reaches about as far as its eighth neighbour, so graded meshes are filled and holes in the domain stay empty.
function reaches(xs, ys) {
  const order = indices(xs.length).sort((a, b) => xs[a] - xs[b]), reach = [];
  order.forEach((point, place) => {
    const nearest = new Array(8).fill(Infinity);
    for (let step = 1, open = true; open; step++) {
      open = false;
      for (const other of [order[place - step], order[place + step]]) {
        if (other === undefined || Math.abs(xs[other] - xs[point]) >= nearest[7]) continue;
        open = true;
        const distance = Math.sqrt((xs[other] - xs[point]) ** 2 + (ys[other] - ys[point]) ** 2);
        if (distance > 0 && distance < nearest[7]) {
          nearest[7] = distance;
          nearest.sort((a, b) => a - b);
        }
      }
    }
    reach[point] = 0.85 * nearest[7];
  });
  return reach;
}

// For each pixel the index of its point, or -1. Few points stay dots, since a filled map would invent a field. Averages over
// boxes do stand for their surroundings.
function owners(xs, ys, width, height) {
  const owner = new Int32Array(width * height).fill(-1), best = new Float32Array(width * height).fill(Infinity);
  const reach = xs.length < 250 && !data.averaged ? [] : reaches(xs, ys);
  xs.forEach((x, point) => {
    const y = ys[point], radius = Math.max(1, Math.min(reach[point] ?? 8, width / 8));
    for (let j = Math.max(0, Math.floor(y - radius)); j < Math.min(height, y + radius); j++) {
      for (let i = Math.max(0, Math.floor(x - radius)); i < Math.min(width, x + radius); i++) {
        const squared = (i + 0.5 - x) ** 2 + (j + 0.5 - y) ** 2, pixel = j * width + i;
        if (squared <= radius * radius && squared < best[pixel]) {
          best[pixel] = squared;
          owner[pixel] = point;
        }
      }
    }
  });
  return owner;
}

const sequential = [[38, 24, 95], [44, 86, 150], [36, 146, 148], [110, 196, 104], [247, 232, 84]];
const diverging = [[28, 76, 150], [116, 164, 212], [238, 238, 236], [232, 146, 112], [164, 28, 44]];

// Values of both signs get colours that meet at zero. A few outliers do not take the whole scale.
function colourScale(values, signed) {
  const finite = values.filter(Number.isFinite), [least, most] = extent(finite);
  let [low, high] = [quantile(finite, 0.01) ?? 0, quantile(finite, 0.99) ?? 0];
  if (high - low > 0.6 * (most - least) || low === high) [low, high] = [least, most];
  const centred = signed || (low < 0 && high > 0) || (low === 0 && high === 0), stops = centred ? diverging : sequential;
  if (centred) [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  const isLog = low > 0 && quantile(finite, 0.5) < high / 30, warp = value => isLog ? Math.log(Math.max(value, low)) : value;
  const colour = value => {
    const share = high > low ? (warp(value) - warp(low)) / (warp(high) - warp(low)) : 0.5;
    const at = 4 * Math.min(1, Math.max(0, share)), stop = Math.min(3, Math.floor(at));
    return stops[stop].map((channel, k) => channel + (at - stop) * (stops[stop + 1][k] - channel));
  };
  const digits = Math.min(12, 2 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / (high - low)))) || 3);
  const legend = [
    html("div", { class: "ramp", style: `background:linear-gradient(90deg,${stops.map(stop => `rgb(${stop})`)})` }),
    html("div", { class: "ends" }, html("span", {}, (least < low ? "≤ " : "") + format(low, digits)),
      isLog ? "logarithmic" : "",
      html("span", {}, (most > high ? "≥ " : "") + format(high, digits))),
  ];
  return { colour, legend };
}

function paint(owner, width, height, values, colour) {
  const canvas = html("canvas", { width, height }), image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colours = new Uint32Array(Uint8ClampedArray.from(
    values.flatMap(value => Number.isFinite(value) ? [...colour(value), 255] : [0, 0, 0, 0])).buffer);
  owner.forEach((point, pixel) => { pixels[pixel] = point < 0 ? 0 : colours[point]; });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
