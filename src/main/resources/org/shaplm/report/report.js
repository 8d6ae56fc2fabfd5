'use strict';
// What all pages share. Text enters the document only as text nodes, never as markup.

const main = document.querySelector('main');
const blocks = name => [...document.querySelectorAll('script.' + name)];
const parse = block => JSON.parse(block.textContent);
const atlas = blocks('atlas').map(parse)[0];
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) {
    if (Array.isArray(child)) fill(node, {}, child);
    else if (child !== null) node.append(child);
  }
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

// The parser knows SVG's namespace, so the page need not hold an address.
const SVG = new DOMParser().parseFromString('<svg>', 'text/html').body.firstChild.namespaceURI;
const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

const add = (...nodes) => fill(main, {}, nodes);
const note = text => html('p', {class: 'note'}, text);
const grid = (columns, ...cells) => html('div', {class: 'grid', style: '--columns:' + columns}, ...cells);
const whole = value => Math.round(value).toLocaleString('en-US');
const plural = (count, word) => whole(count) + ' ' + word + (count === 1 ? '' : 's');
const groupWord = name => /^\d{4}-\d\d-\d\d$/.test(name) ? 'day' : 'group';

/** A number to so many significant digits; whole numbers of ordinary size keep all theirs. */
function number(value, digits = 4) {
  if (!Number.isFinite(value)) return 'not determined';
  const size = Math.abs(value);
  let text = value.toPrecision(digits);
  if (size === 0) text = '0';
  else if (size < 1e-5 || size >= 1e10) text = value.toExponential(digits - 1).replace('+', '');
  else if (size >= 10 ** (digits - 1)) text = whole(value);
  return text.replaceAll('-', '−');
}

/** The same without trailing zeros. */
const brief = (value, digits) => number(value, digits).replace(/(\.\d*?)0+(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');

/** A p-value or a false discovery rate, rounded up so that none seems to pass a level that it missed. */
function chance(value) {
  if (!Number.isFinite(value)) return 'not determined';
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return value < 0.001 ? '< 0.001' : brief(Math.ceil(value / unit - 1e-9) * unit, 2);
}

const QUALITY = [
  ['R²', facts => facts.quality.r2.toFixed(3).replace('-', '−')],
  ['RMSE', facts => number(facts.quality.rmse, 3)],
  ['Effective df', facts => facts.quality.effectiveDf.toFixed(1)],
  ['AICc', facts => number(facts.quality.aicc, 5)],
  ['Moran’s I', facts => facts.quality.moransI.toFixed(3).replace('-', '−')],
];

/** A coefficient's kind in a word or two; without a kind, the number of its clusters. */
function kindText({kind, count}) {
  const clusters = plural(count, 'cluster');
  return {constant: 'constant', smooth: 'smooth', clustered: clusters, both: 'smooth + ' + clusters}[kind] ?? clusters;
}

const effectName = ({covariate, intercept}) => intercept ? 'Intercept' : 'Effect of ' + covariate;

const keyFigures = pairs => html('dl', {class: 'figures'},
    pairs.map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value))));

const tableRow = cells => html('tr', {}, cells.map(cell => html('td', {}, cell)));

const table = (header, rows) => html('div', {class: 'scroll'}, html('table', {},
    html('thead', {}, html('tr', {}, header.map(name => html('th', {}, name)))), html('tbody', {}, rows)));

const tip = document.body.appendChild(html('div', {id: 'tip', hidden: ''}));

/** Shows by the pointer the lines that describe gives for a place in the node, if it gives any. */
function onHover(node, describe) {
  node.addEventListener('pointermove', event => {
    const box = node.getBoundingClientRect();
    const lines = describe(event.clientX - box.left, event.clientY - box.top, box);
    tip.hidden = !lines;
    if (!lines) return;
    tip.textContent = lines.filter(Boolean).join('\n');
    tip.style.left = Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20) + 'px';
    tip.style.top = Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4) + 'px';
  });
  node.addEventListener('pointerleave', () => { tip.hidden = true; });
}
