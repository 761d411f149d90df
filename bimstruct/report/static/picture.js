// A still picture of the solids, drawn without WebGL: for print, and for browsers that have none.

// Each of `shown` has a `place`, a `solid` and a `colour`. The result's `owners` holds the place at each pixel.
function pictureOf(shown, turn, tilt, width, height) {
  const [cosT, sinT, cosU, sinU] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  const projected = shown.map(({ solid: [corners] }) => {
    const points = new Float64Array(corners.length);
    for (let n = 0; n < corners.length; n += 3) {
      const near = corners[n] * cosT + corners[n + 1] * sinT;
      points[n] = corners[n + 1] * cosT - corners[n] * sinT;
      points[n + 1] = near * sinU - corners[n + 2] * cosU;
      points[n + 2] = near * cosU + corners[n + 2] * sinU;
      for (const axis of [0, 1]) {
        low[axis] = Math.min(low[axis], points[n + axis]);
        high[axis] = Math.max(high[axis], points[n + axis]);
      }
    }
    return points;
  });
  const scale = 0.96 * Math.min(width / (high[0] - low[0]), height / (high[1] - low[1]));
  const shift = [(width - scale * (low[0] + high[0])) / 2, (height - scale * (low[1] + high[1])) / 2, 0];
  const depths = new Float32Array(width * height).fill(-Infinity);
  const owners = new Int32Array(width * height).fill(-1), shades = new Uint8Array(width * height);

  function fill(points, a, b, c, owner) {
    const [x, y, z] = [points[a], points[a + 1], points[a + 2]];
    const [ux, uy, uz] = [points[b] - x, points[b + 1] - y, points[b + 2] - z];
    const [vx, vy, vz] = [points[c] - x, points[c + 1] - y, points[c + 2] - z];
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
    if (Math.abs(nz) < 1e-6) return;
    const light = (Math.sign(nz) * (-0.35 * nx - 0.7 * ny + 0.62 * nz)) / Math.hypot(nx, ny, nz);
    const shade = 190 + 65 * Math.max(light, -0.3), bias = owner * 1e-4;
    const edges = [[x, y, ux, uy], [x, y, vx, vy], [x + ux, y + uy, vx - ux, vy - uy]];
    for (let row = Math.ceil(y + Math.min(0, uy, vy)); row <= y + Math.max(0, uy, vy); row++) {
      let left = Infinity, right = -Infinity;
      for (const [ex, ey, dx, dy] of edges) {
        const along = (row - ey) / dy;
        if (!(along >= -1e-9 && along <= 1 + 1e-9)) continue;
        left = Math.min(left, ex + along * dx);
        right = Math.max(right, ex + along * dx);
      }
      for (let column = Math.ceil(left); column <= right; column++) {
        const pixel = row * width + column, depth = z - (nx * (column - x) + ny * (row - y)) / nz + bias;
        if (depth <= depths[pixel]) continue;
        depths[pixel] = depth;
        owners[pixel] = owner;
        shades[pixel] = shade;
      }
    }
  }

  shown.forEach(({ solid: [, faces], place }, n) => {
    const points = projected[n].map((value, k) => value * scale + shift[k % 3]);
    for (let k = 0; k < faces.length; k += 3) fill(points, 3 * faces[k], 3 * faces[k + 1], 3 * faces[k + 2], place);
  });
  const colours = new Map(shown.map(({ place, colour }) => [place, parseInt(colour.slice(1), 16)]));
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let pixel = 0; pixel < owners.length - width; pixel++) {
    if (owners[pixel] < 0) continue;
    const differs = (other) => owners[other] !== owners[pixel] || Math.abs(shades[other] - shades[pixel]) > 12;
    const edge = differs(pixel + 1) || differs(pixel + width) || owners[pixel - 1] < 0 || owners[pixel - width] < 0;
    const colour = colours.get(owners[pixel]), shade = (shades[pixel] / 255) * (edge ? 0.62 : 1);
    for (let k = 0; k < 3; k++) image.data[4 * pixel + k] = ((colour >> (16 - 8 * k)) & 255) * shade;
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d", { willReadFrequently: true }).putImageData(image, 0, 0);
  return { canvas, owners };
}
