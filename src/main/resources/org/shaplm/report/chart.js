// Line charts as SVG.

const CHART = {width: 420, height: 220, left: 56, right: 408, top: 8, bottom: 180};

function roundTicks(low, high, gaps, leastStep = 0) {
  const least = Math.max(leastStep, (high - low) / gaps), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find(round => round * power >= least * 0.999999), first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step) - first + 1}, (unused, i) => (first + i) * step);
}

function paddedRange(values, share) {
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  const pad = high - low > 1e-9 * Math.abs(high) ? share * (high - low) : Math.abs(high) / 10 || 1;
  return [low - pad, high + pad];
}

/**
 * Plots y against x, with gaps where y is null. Returns the figure and mark(x), which moves a
 * vertical line. xTicks(low, high) gives pairs of a place and its label.
 */
function lineChart({title, x, y, xLabel, xTicks, counts, describe, pick}) {
  const {left, right, top, bottom} = CHART, known = y.filter(value => value !== null);
  const [x0, x1] = paddedRange(x, 0.03), [y0, y1] = paddedRange(counts ? [0, ...known] : known, 0.07);
  const px = value => (left + (right - left) * (value - x0) / (x1 - x0)).toFixed(1);
  const py = value => (bottom - (bottom - top) * (value - y0) / (y1 - y0)).toFixed(1);
  const line = y.map((value, i) => value === null ? '' : `${i && y[i - 1] !== null ? 'L' : 'M'}${px(x[i])} ${py(value)}`);
  const dots = y.map((value, i) => value === null ? '' : `M${px(x[i])} ${py(value)}h0`);
  const gaps = y.map((value, i) => value === null ? `M${px(x[i])} ${bottom}v-8` : '');
  const marker = svg('path', {stroke: '#d55e00', 'stroke-width': 1.5, 'stroke-dasharray': '4 3'});
  const plot = svg('svg', {viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: 'img', 'aria-label': title},
      roundTicks(y0, y1, 6, counts ? 1 : 0).map(tick => [
        svg('path', {d: `M${left} ${py(tick)}H${right}`, stroke: '#e6eaee'}),
        svg('text', {x: left - 6, y: py(tick), dy: 4, 'text-anchor': 'end'}, brief(tick, 6))]),
      xTicks(x0, x1).map(([tick, label]) => [
        svg('path', {d: `M${px(tick)} ${bottom}v4`, stroke: '#5a6573'}),
        svg('text', {x: Math.min(px(tick), CHART.width - 3.6 * label.length), y: bottom + 17, 'text-anchor': 'middle'}, label)]),
      svg('path', {d: `M${left} ${bottom}H${right}`, stroke: '#5a6573'}),
      svg('text', {x: (left + right) / 2, y: bottom + 35, 'text-anchor': 'middle'}, xLabel),
      svg('path', {d: line.join(''), fill: 'none', stroke: '#0072b2', 'stroke-width': x.length > 100 ? 0.8 : 1.5}),
      svg('path', {d: dots.join(''), stroke: '#0072b2', 'stroke-linecap': 'round', 'stroke-width': x.length > 100 ? 1.8 : 4.5}),
      svg('path', {d: gaps.join(''), stroke: '#b2182b', 'stroke-width': 1.5}), marker);
  const closest = (offset, box) => {
    const wanted = x0 + (x1 - x0) * (offset / box.width * CHART.width - left) / (right - left);
    return x.reduce((best, value, i) => Math.abs(value - wanted) < Math.abs(x[best] - wanted) ? i : best, 0);
  };
  onHover(plot, (offset, unused, box) => describe(closest(offset, box)));
  plot.addEventListener('click', event => {
    const box = plot.getBoundingClientRect();
    pick?.(closest(event.clientX - box.left, box));
  });
  return {
    node: html('figure', {}, html('figcaption', {}, title), plot),
    mark: value => marker.setAttribute('d', `M${px(value)} ${top}V${bottom}`),
  };
}
