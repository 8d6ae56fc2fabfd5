// Draws maps on canvases. All maps of a page zoom and pan together.

const MARGIN = {left: 44, bottom: 18};
const CROWDED = 1000; // So many dots would hide the outline, so it goes on top.
const FADE = 0.7; // How much of a remote place's colour gives way to white.
const FAINT = '66'; // The opacity of a faint line, as the end of a colour.
const HATCH = 7; // Pixels across from one line of hatching to the next.
const panels = [];
const camera = {zoom: 1, x: 0.5, y: 0.5};
const reset = document.body.appendChild(html('button', {id: 'reset', hidden: ''}, 'Reset zoom'));
const MAP_HELP = 'Hover for values. Double-click to zoom, then drag to pan. '
    + 'A pointed legend end marks values beyond the scale.';
let pending = 0;

/** Draws one map per turn, so that the page answers meanwhile. */
function redraw(list = panels) {
  list.forEach(panel => { panel.stale = true; });
  clearTimeout(pending);
  const next = () => {
    const stale = panels.filter(panel => panel.stale);
    (stale.find(panel => panel.isVisible()) ?? stale[0])?.draw();
    if (stale.length) pending = setTimeout(next);
    else document.body.dataset.drawn = panels.length;
  };
  pending = setTimeout(next);
}

function moveCamera(zoom, x, y) {
  const half = 0.5 / zoom;
  Object.assign(camera, {zoom, x: clamp(x, half, 1 - half), y: clamp(y, half, 1 - half)});
  reset.hidden = zoom === 1;
  panels.forEach(panel => panel.canvas.classList.toggle('zoomed', zoom > 1));
  redraw();
}

reset.addEventListener('click', () => moveCamera(1, 0.5, 0.5));
addEventListener('resize', () => redraw());

const css = rgb => '#' + rgb.toString(16).padStart(6, '0');
const mapColumns = ({view}, count) => view.width > 1.25 * view.height ? 2 : count === 4 ? 4 : 3;
const level = (scale, value) => Math.round(255 * clamp((value - scale.low) / (scale.high - scale.low), 0, 1));

/** A scale's 256 levels as 0xRRGGBB. */
function ramp(scale) {
  return scale.ramp ??= Array.from({length: 256}, (unused, i) => {
    const place = i / 255 * (scale.stops.length - 1), stop = Math.min(place | 0, scale.stops.length - 2);
    const channel = shift => {
      const from = scale.stops[stop] >> shift & 255, to = scale.stops[stop + 1] >> shift & 255;
      return Math.round(from + (to - from) * (place - stop)) << shift;
    };
    return channel(16) | channel(8) | channel(0);
  });
}

function legend(scale) {
  const left = 30, width = 340, colours = ramp(scale), id = 'ramp' + panels.length;
  const at = value => left + width * (value - scale.low) / (scale.high - scale.low);
  const point = (x, way, rgb) => svg('path', {d: `M${x} 2l${9 * way} 5.5L${x} 13z`, fill: css(rgb)});
  return svg('svg', {class: 'legend', viewBox: '0 0 400 32'},
      svg('linearGradient', {id}, scale.stops.map((stop, i) =>
          svg('stop', {offset: i / (scale.stops.length - 1), 'stop-color': css(stop)}))),
      svg('rect', {x: left, y: 2, width, height: 11, fill: `url(#${id})`, stroke: '#0003', 'stroke-width': 0.5}),
      scale.below ? point(left, -1, colours[0]) : null,
      scale.above ? point(left + width, 1, colours[255]) : null,
      scale.ticks.map(tick => [
        svg('path', {d: `M${at(tick.value)} 13v4`, stroke: '#1c2430'}),
        svg('text', {x: at(tick.value), y: 29, 'text-anchor': 'middle'}, tick.label)]));
}

function caption(scene, {role, kind, tiling, values, unit}) {
  if (role === 'CLUSTER') return plural(scene.facts.tables[tiling].count, 'cluster');
  if (role === 'BETA' && kind === 'SURFACE') {
    return `${unit}; drifts ${scene.facts.tables[tiling].count > 1 ? 'and jumps' : 'smoothly'}`;
  }
  return role === 'BETA' && values.low === values.high ? `${brief(values.low, 4)} ${unit} everywhere` : unit;
}

const borderedBy = (scene, layer) => (layer.tiling >= 0 ? [layer] : layer.grid?.steps ?? []).map(each => scene.tilings[each.tiling]);

/** What the marks on a map mean. */
const keyOf = (scene, layer) => [layer.interval?.zero && `hatched: ${layer.interval.name} holds 0`,
  borderedBy(scene, layer).some(each => each.doubtful?.lengths.length) && 'faint borders are doubtful'].filter(Boolean).join('; ');

/** The interval of the site nearest to a place, where the page has it. */
function intervalText(scene, {interval}, x, y) {
  if (!interval?.lower.text) return null;
  const site = treeOf(scene).nearest(x, y), ends = [interval.lower, interval.upper];
  const [lower, upper] = ends.map(end => unpack(end)[site]);
  return `Nearest site’s ${interval.name}: ` + (lower > upper ? 'none'
      : ends.map(end => packedText(end, unpack(end)[site], 3)).join(' to '));
}

class MapPanel {
  constructor(scene, layer, title = layer.title) {
    Object.assign(this, {scene, layer, scale: atlas.scales[layer.scaleKey], stale: true});
    this.canvas = html('canvas', {role: 'img', 'aria-label': title});
    this.canvas.style.aspectRatio = scene.view.width / scene.view.height;
    this.caption = html('div', {class: 'unit'}, layer.unit);
    this.key = html('div', {class: 'unit'});
    this.node = html('figure', {}, html('figcaption', {}, title), this.canvas,
        html('div', {}, this.scale.ticks.length ? legend(this.scale) : null, this.caption, this.key));
    panels.push(this);
    onHover(this.canvas, (px, py) => this.size ? this.describe(px, py) : null);
    this.canvas.addEventListener('dblclick', event => {
      const [x, y] = this.place(event.offsetX, event.offsetY), view = this.scene.view;
      moveCamera(Math.min(64, 2 * camera.zoom), (x - view.left) / view.width, (y - view.bottom) / view.height);
    });
    this.canvas.addEventListener('pointermove', event => {
      if (event.buttons !== 1 || camera.zoom === 1) return;
      moveCamera(camera.zoom, camera.x - event.movementX / this.size.width / camera.zoom,
          camera.y + event.movementY / this.size.height / camera.zoom);
      this.draw();
    });
  }

  isVisible() {
    const box = this.canvas.getBoundingClientRect();
    return box.bottom > 0 && box.top < innerHeight;
  }

  place(px, py) {
    return [this.left + (px - MARGIN.left) / this.unit, this.top - py / this.unit];
  }

  px(x) { return MARGIN.left + (x - this.left) * this.unit; }

  py(y) { return (this.top - y) * this.unit; }

  path(lines) {
    const path = new Path2D();
    for (const line of lines) {
      path.moveTo(this.px(line[0]), this.py(line[1]));
      for (let i = 2; i < line.length; i += 2) path.lineTo(this.px(line[i]), this.py(line[i + 1]));
    }
    return path;
  }

  stroke(path, colour, width) {
    Object.assign(this.pen, {strokeStyle: colour, lineWidth: width, lineJoin: 'round'});
    this.pen.stroke(path);
  }

  paint(path, colour) {
    this.pen.fillStyle = colour;
    this.pen.fill(path, 'evenodd');
  }

  /** Sizes the canvas so that a unit is as long across as up. */
  layOut() {
    const view = this.scene.view, outer = Math.max(120, this.node.clientWidth), ratio = devicePixelRatio;
    const width = outer - MARGIN.left, height = Math.round(width * view.height / view.width);
    this.size = {width, height};
    this.unit = width / view.width * camera.zoom;
    this.left = view.left + view.width * (camera.x - 0.5 / camera.zoom);
    this.top = view.bottom + view.height * (camera.y + 0.5 / camera.zoom);
    this.canvas.style.aspectRatio = '';
    this.canvas.width = Math.round(outer * ratio);
    this.canvas.height = Math.round((height + MARGIN.bottom) * ratio);
    this.pen = this.canvas.getContext('2d');
    this.pen.scale(ratio, ratio);
  }

  draw() {
    this.stale = false;
    this.caption.textContent = caption(this.scene, this.layer);
    this.key.textContent = keyOf(this.scene, this.layer);
    this.layOut();
    const {pen, scene, layer} = this, outline = this.path(unpackLines(scene.outline)), frame = new Path2D();
    const tiling = scene.tilings[layer.tiling];
    frame.rect(MARGIN.left + 0.5, 0.5, this.size.width - 1, this.size.height - 1);
    this.drawAxes();
    pen.save();
    pen.clip(frame);
    this.stroke(this.path(atlas.graticule.map(line => line.xy)), '#e6eaee', 1);
    this.paint(outline, layer.role === 'RESIDUAL' ? '#dfe3e7' : '#f1f3f5');
    pen.save();
    pen.clip(outline, 'evenodd');
    if (layer.kind === 'REGIONS') this.drawRegions(tiling, outline);
    if (layer.kind === 'CELLS' || layer.kind === 'SURFACE') this.drawField();
    if (layer.interval?.zero) this.drawHatching(surfaceOf(layer.interval.zero));
    for (const {borders, doubtful} of borderedBy(scene, layer)) {
      if (doubtful) this.stroke(this.path(unpackLines(doubtful)), '#1c2430' + FAINT, 0.8);
      this.stroke(this.path(unpackLines(borders)), '#1c2430', doubtful ? 1.6 : 0.8);
    }
    if (scene.remote && layer.kind !== 'DOTS' && layer.kind !== 'MESH') this.drawFade();
    pen.restore();
    if (layer.kind === 'MESH') this.stroke(this.path(unpackLines(scene.mesh)), '#2f6db0', 0.6);
    const dotted = layer.kind === 'DOTS' || layer.kind === 'MESH', crowded = siteCount(scene) > CROWDED;
    if (dotted && crowded) this.drawDots();
    this.stroke(outline, '#39434f', 0.8);
    if (dotted && !crowded) this.drawDots();
    if (layer.role === 'CLUSTER') this.drawNumbers(tiling);
    pen.restore();
    this.stroke(frame, '#c3cad2', 1);
  }

  /** Labels each line of the graticule where it crosses the bottom or the left of the frame. */
  drawAxes() {
    const {pen, size} = this;
    Object.assign(pen, {fillStyle: '#5a6573', font: '10.5px sans-serif', textBaseline: 'middle'});
    let taken = 0;
    for (const {label, vertical, xy} of atlas.graticule) {
      const beyond = i => vertical ? size.height - this.py(xy[i + 1]) : this.px(xy[i]) - MARGIN.left;
      const along = i => vertical ? this.px(xy[i]) : this.py(xy[i + 1]);
      const i = xy.findIndex((unused, j) => j % 2 === 0 && beyond(j) <= 0 && beyond(j + 2) > 0);
      if (i < 0) continue;
      const at = along(i) + (along(i + 2) - along(i)) * beyond(i) / (beyond(i) - beyond(i + 2));
      const half = pen.measureText(label).width / 2;
      pen.textAlign = vertical ? 'center' : 'right';
      if (vertical && at - half > taken && at >= MARGIN.left && at + half < MARGIN.left + size.width) {
        pen.fillText(label, at, size.height + 10);
        taken = at + half + 6;
      } else if (!vertical && at > 5 && at < size.height) {
        pen.fillText(label, MARGIN.left - 4, at, MARGIN.left - 4);
      }
    }
  }

  drawRegions(tiling, outline) {
    for (const region of tiling.regions) {
      const colour = this.layer.role === 'CLUSTER' ? region.colour
          : ramp(this.scale)[level(this.scale, region.coefficient)];
      this.paint(region.id === 1 ? outline : this.path(unpackLines(region.rings)), css(colour));
    }
  }

  drawNumbers(tiling) {
    Object.assign(this.pen, {fillStyle: '#1c2430', font: '600 13px sans-serif', textAlign: 'center'});
    for (const {id, label: [x, y, radius]} of tiling.regions) {
      if (radius * this.unit > 5) this.pen.fillText(id, this.px(x), this.py(y));
    }
  }

  /** The nearest site to each pixel, which the scene's maps share. */
  nearestSites(width, height, pixel) {
    const key = [width, this.left, this.top, this.unit].join();
    if (this.scene.pixels?.key !== key) {
      const tree = treeOf(this.scene), sites = new Int32Array(width * height);
      for (let i = 0; i < sites.length; i++) {
        sites[i] = tree.nearest(this.left + (i % width + 0.5) * pixel, this.top - ((i / width | 0) + 0.5) * pixel);
      }
      this.scene.pixels = {key, sites};
    }
    return this.scene.pixels.sites;
  }

  /** Covers the map with an image; colours(width, height, pixel) gives a function to 0xRRGGBBAA. */
  drawImage(density, colours) {
    const {size} = this, width = Math.ceil(size.width * density), height = Math.ceil(size.height * density);
    const pixel = size.width / width / this.unit, image = new ImageData(width, height);
    const colourAt = colours(width, height, pixel), words = new DataView(image.data.buffer);
    for (let i = 0; i < width * height; i++) {
      words.setUint32(4 * i, colourAt(i, this.left + (i % width + 0.5) * pixel, this.top - ((i / width | 0) + 0.5) * pixel));
    }
    const buffer = html('canvas', {width, height});
    buffer.getContext('2d').putImageData(image, 0, 0);
    this.pen.drawImage(buffer, MARGIN.left, 0, size.width, height * size.width / width);
  }

  drawField() {
    const {scene, layer, scale} = this;
    if (!layer.grid && !siteCount(scene)) return;
    this.drawImage(Math.min(1.5, devicePixelRatio), (width, height, pixel) => {
      const colours = ramp(scale), colour = value => colours[level(scale, value)] << 8 | 255;
      if (!layer.grid) {
        const values = unpack(layer.values), sites = this.nearestSites(width, height, pixel);
        return i => colour(values[sites[i]]);
      }
      const surface = surfaceOf(layer.grid), jumps = new Float64Array(width * height);
      for (const {tiling, rises} of layer.grid.steps) {
        idsOver(scene.tilings[tiling], width, height, this.left, this.top, pixel)
            .forEach((id, i) => { jumps[i] += rises[id - 1]; });
      }
      return (i, x, y) => colour(surface(x, y) + jumps[i]);
    });
  }

  /** Rising lines over the places where a surface exceeds one half, light beside dark to show on any colour. */
  drawHatching(mask) {
    const {width, height} = this.size;
    for (const [shift, colour] of [[1, '#ffffff'], [0, '#1c2430']]) {
      const path = new Path2D();
      for (let start = MARGIN.left + shift - height; start < MARGIN.left + width; start += HATCH) {
        for (let up = 0, drawing = false; drawing || up <= height; up++) {
          const covered = up <= height && mask(...this.place(start + up, height - up)) > 0.5;
          if (covered !== drawing) path[covered ? 'moveTo' : 'lineTo'](start + up, height - up);
          drawing = covered;
        }
      }
      this.stroke(path, colour + FAINT, 0.8);
    }
  }

  drawFade() {
    const remote = surfaceOf(this.scene.remote);
    this.drawImage(0.5, () => (i, x, y) => 0xffffff00 | Math.round(255 * FADE * remote(x, y)));
  }

  drawDots() {
    const {pen, size} = this, xy = unpack(this.scene.sites), values = unpack(this.layer.values);
    const spacing = camera.zoom * Math.sqrt(size.width * size.height / (xy.length / 2)), plain = !values.length;
    const radius = plain ? clamp(0.1 * spacing, 0.3, 1.6) : clamp(0.36 * spacing, 0.8, 4.5);
    const colours = ramp(this.scale).map(css);
    Object.assign(pen, {fillStyle: '#1c243099', strokeStyle: '#1c2430aa', lineWidth: 0.6});
    for (let site = 0; 2 * site < xy.length; site++) {
      const x = this.px(xy[2 * site]), y = this.py(xy[2 * site + 1]);
      if (x < 0 || y < -radius || x > size.width + 2 * MARGIN.left || y > size.height + radius) continue;
      if (!plain) pen.fillStyle = colours[level(this.scale, values[site])];
      if (spacing < 3.5) {
        pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        pen.beginPath();
        pen.arc(x, y, radius, 0, 2 * Math.PI);
        pen.fill();
        if (radius > 3) pen.stroke();
      }
    }
  }

  describe(px, py) {
    const {scene, layer} = this, [x, y] = this.place(px, py), atSites = ['DOTS', 'MESH'].includes(layer.kind);
    if (px < MARGIN.left || py > this.size.height || !(atSites || encloses(scene.outline, x, y))) return null;
    const valued = text => `${layer.title}: ${text}` + ((' ' + layer.title).endsWith(' ' + layer.unit) ? '' : ' ' + layer.unit);
    const interval = intervalText(scene, layer, x, y);
    if (layer.grid) return [valued(brief(valueAt(scene, layer.grid, x, y), 3)), interval, placeText(scene.plane, x, y)];
    if (layer.kind === 'REGIONS') {
      const region = regionAt(scene.tilings[layer.tiling], x, y), unit = scene.facts.tables[layer.tiling].unit;
      return [`Cluster ${region.id}: ${number(region.coefficient)} ${unit}`, interval, placeText(scene.plane, x, y)];
    }
    const tree = treeOf(scene), site = tree.nearest(x, y), values = unpack(layer.values);
    if (!siteCount(scene) || (atSites && Math.sqrt(tree.squared) * this.unit > 14)) return null;
    return [values.length && valued(packedText(layer.values, values[site])), interval, scene.names[site],
      (atSites ? '' : 'Nearest site: ') + placeText(scene.plane, tree.xy[2 * site], tree.xy[2 * site + 1])];
  }
}

const mapsOf = (scene, layers) => grid(mapColumns(scene, layers.length), layers.map(layer => new MapPanel(scene, layer).node));
