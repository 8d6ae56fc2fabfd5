// Unpacks a fit's scene and answers questions about places in it.

const DIGIT = new Uint8Array(128);
[...'0123456789ABCDEFGHJKLMOPQRSTUVWXYZabcdefghjklmopqrstuvwxyz-_.~*!']
    .forEach((letter, value) => { DIGIT[letter.charCodeAt(0)] = value; });

const stepOf = packed => (packed.high - packed.low) / (64 ** packed.digits - 1);

function unpack(packed) {
  if (!packed.numbers) {
    const {digits, text, low} = packed, step = stepOf(packed);
    packed.numbers = new Float64Array(text.length / digits);
    for (let i = 0, at = 0; at < text.length; i++) {
      let level = 0;
      for (let d = 0; d < digits; d++) level = 64 * level + DIGIT[text.charCodeAt(at++)];
      packed.numbers[i] = low + level * step;
    }
  }
  return packed.numbers;
}

/** A packed value, without the digits that packing made up. */
function packedText(packed, value, digits = 5) {
  const unit = 10 ** Math.ceil(Math.log10(2 * stepOf(packed)));
  return brief(unit > 0 ? Math.round(value / unit) * unit : value, digits);
}

function unpackLines(lines) {
  const all = unpack(lines.xy);
  let at = 0;
  return lines.lengths.map(length => all.subarray(at, at += 2 * length));
}

/** Whether a place is inside closed rings, by the even-odd rule. */
function encloses(lines, x, y) {
  let inside = false;
  for (const ring of unpackLines(lines)) {
    for (let i = 0; i + 3 < ring.length; i += 2) {
      const share = (y - ring[i + 1]) / (ring[i + 3] - ring[i + 1]);
      if (ring[i + 1] > y !== ring[i + 3] > y && x < ring[i] + share * (ring[i + 2] - ring[i])) inside = !inside;
    }
  }
  return inside;
}

/** A surface as a function of place, interpolated between the centres of its cells. */
function surfaceOf(grid) {
  const values = unpack(grid.values), {view, columns, rows} = grid.lattice;
  return (x, y) => {
    const across = clamp((x - view.left) / view.width * columns - 0.5, 0, columns - 1);
    const up = clamp((y - view.bottom) / view.height * rows - 0.5, 0, rows - 1);
    const column = Math.min(across | 0, columns - 2), row = Math.min(up | 0, rows - 2);
    const cell = row * columns + column, s = across - column, t = up - row;
    return (1 - t) * ((1 - s) * values[cell] + s * values[cell + 1])
        + t * ((1 - s) * values[cell + columns] + s * values[cell + columns + 1]);
  };
}

/** Whether the plane is that of a world map, which is longitude and latitude as they are. */
const isWorld = plane => !plane.geographic && plane.lon0 === 180;

/** The user's coordinates of a place, by the inverse of Lambert's azimuthal projection if need be. */
function placeText(plane, u, v) {
  const x = plane.originX + u * plane.scale, y = plane.originY + v * plane.scale;
  const decimals = span => clamp(3 - Math.floor(Math.log10(span)), 0, 12);
  const degrees = (angle, sides) => Math.abs(angle).toFixed(isWorld(plane) ? 1 : decimals(plane.scale / 111)) + '°' + sides[+(angle < 0)];
  if (isWorld(plane)) return degrees(y, 'NS') + ' ' + degrees(x, 'EW');
  if (!plane.geographic) return [x, y].map(value => value.toFixed(decimals(plane.scale))).join(', ');
  const east = x / 6371.0088, north = y / 6371.0088, degree = Math.PI / 180;
  const squared = Math.min(4, east * east + north * north);
  const up = 1 - squared / 2, shrink = Math.sqrt(1 - squared / 4);
  const sin = Math.sin(plane.lat0 * degree), cos = Math.cos(plane.lat0 * degree);
  const along = up * cos - north * shrink * sin;
  const lon = (plane.lon0 + Math.atan2(east * shrink, along) / degree + 540) % 360 - 180;
  const lat = Math.atan2(up * sin + north * shrink * cos, Math.hypot(east * shrink, along)) / degree;
  return degrees(lat, 'NS') + ' ' + degrees(lon, 'EW');
}

/** A k-d tree whose ranges split at their middles, by x and y in turn. */
class SiteTree {
  constructor(xy) {
    this.xy = xy;
    this.order = new Int32Array(xy.length / 2).map((unused, i) => i);
    this.best = 0;
    this.build(0, this.order.length, 0);
  }

  build(from, to, axis) {
    if (to - from < 2) return;
    const {order, xy} = this, middle = (from + to) >> 1;
    for (let low = from, high = to - 1; low < high;) {
      const pivot = xy[2 * order[low + (Math.imul(low + high, 0x9e3779b1) >>> 0) % (high - low + 1)] + axis];
      let i = low, j = high;
      while (i <= j) {
        while (xy[2 * order[i] + axis] < pivot) i++;
        while (xy[2 * order[j] + axis] > pivot) j--;
        if (i <= j) {
          const swapped = order[i];
          order[i++] = order[j];
          order[j--] = swapped;
        }
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
    this.build(from, middle, 1 - axis);
    this.build(middle + 1, to, 1 - axis);
  }

  /** Starts from the last answer, which is nearly right for the next pixel. */
  nearest(x, y) {
    this.squared = (this.xy[2 * this.best] - x) ** 2 + (this.xy[2 * this.best + 1] - y) ** 2;
    this.visit(0, this.order.length, 0, x, y, 0, 0);
    return this.best;
  }

  visit(from, to, axis, x, y, gapX, gapY) {
    if (from >= to || gapX * gapX + gapY * gapY >= this.squared) return;
    const middle = (from + to) >> 1, site = this.order[middle];
    const dx = x - this.xy[2 * site], dy = y - this.xy[2 * site + 1], squared = dx * dx + dy * dy;
    if (squared < this.squared) {
      this.squared = squared;
      this.best = site;
    }
    const low = (axis ? dy : dx) < 0;
    this.visit(low ? from : middle + 1, low ? middle : to, 1 - axis, x, y, gapX, gapY);
    this.visit(low ? middle + 1 : from, low ? to : middle, 1 - axis, x, y, axis ? gapX : dx, axis ? dy : gapY);
  }
}

const treeOf = scene => scene.tree ??= new SiteTree(unpack(scene.sites));
const siteCount = scene => scene.sites.text.length / scene.sites.digits / 2;

function regionAt(tiling, x, y) {
  return tiling.regions.findLast(region => encloses(region.rings, x, y)) ?? tiling.regions[0];
}

/** A grid's value at a place, with its jumps. */
function valueAt(scene, grid, x, y) {
  return grid.steps.reduce((sum, {tiling, rises}) => sum + rises[regionAt(scene.tilings[tiling], x, y).id - 1],
      surfaceOf(grid)(x, y));
}

/** The cluster at each pixel of an image, whose top left corner and pixel size are given. */
function idsOver(tiling, width, height, left, top, pixel) {
  const ids = new Int32Array(width * height).fill(1);
  for (const region of tiling.regions) {
    const crossings = [];
    for (const ring of unpackLines(region.rings)) {
      for (let i = 0; i + 3 < ring.length; i += 2) {
        const from = (top - ring[i + 1]) / pixel - 0.5, to = (top - ring[i + 3]) / pixel - 0.5;
        const end = Math.min(height, Math.ceil(Math.max(from, to)));
        for (let row = Math.max(0, Math.ceil(Math.min(from, to))); row < end; row++) {
          const x = ring[i] + (ring[i + 2] - ring[i]) * (row - from) / (to - from);
          crossings.push(row * width + clamp(Math.ceil((x - left) / pixel - 0.5), 0, width));
        }
      }
    }
    crossings.sort((a, b) => a - b);
    for (let i = 0; i + 1 < crossings.length; i += 2) ids.fill(region.id, crossings[i], crossings[i + 1]);
  }
  return ids;
}

/** What a reader must be told about anything left out of a scene's maps. */
function omissions(scene) {
  const {sites, offMap} = scene.facts, shown = siteCount(scene), lines = [];
  if (shown < sites - offMap) {
    lines.push(`Values at sites are drawn from an even sample of ${whole(shown)} of the ${whole(sites)} sites;`
        + ' the clusters and all statistics come from every site.');
  }
  if (scene.facts.borderRule) lines.push(scene.facts.borderRule);
  if (scene.remote) lines.push('Faded parts are far from any site, so the data say little about them.');
  if (offMap) lines.push(`Too far beyond the outline to be drawn: ${plural(offMap, 'site')}.`);
  if (scene.tilings.some(tiling => tiling.tolerance > 1.5e-3)) {
    lines.push('The clusters’ outlines are simplified and the smallest left out; the GeoJSON has them all.');
  }
  return lines.join(' ');
}
