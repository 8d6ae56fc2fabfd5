// The page of many groups. A frame is parsed only when it is shown.

const days = blocks('day').map(parse), fitted = days.filter(day => day.facts);
const failed = days.filter(day => day.cause !== null), framed = days.filter(day => day.framed);
const frames = blocks('frame'), pooled = document.getElementById('periods');
// Days may differ in their covariates, so effects and maps are matched by name.
const effects = [...new Map(fitted.flatMap(day => day.facts.tables).map(each => [effectName(each), each])).values()]
    .sort((a, b) => a.intercept - b.intercept);
const effectIn = (facts, effect) => facts.tables.find(each => effectName(each) === effectName(effect));
const word = days.every(day => groupWord(day.group) === 'day') ? 'day' : 'group';
const heading = word[0].toUpperCase() + word.slice(1);
const pageOf = day => encodeURIComponent(day.stem) + '.html';
const median = values => (values.sort((a, b) => a - b)[values.length >> 1] + values[(values.length - 1) >> 1]) / 2;
const slider = html('input', {type: 'range', min: 0, max: frames.length - 1, value: 0, 'aria-label': heading});
const current = html('a', {}), frameNote = note(''), stepped = new Map(), charts = [];
let steppedGrid;

/** A frame without an outline has that of the last frame with one. */
function frame(index) {
  const scene = parse(frames[index]);
  let owner = index;
  while (!frames[owner].classList.contains('outlined')) owner--;
  if (owner < index) scene.outline = parse(frames[owner]).outline;
  return scene;
}

function show(wanted) {
  const index = clamp(wanted, 0, frames.length - 1), scene = frame(index), day = framed[index];
  slider.value = index;
  current.textContent = day.group;
  current.href = pageOf(day);
  frameNote.textContent = omissions(scene);
  scene.layers.filter(layer => !stepped.has(layer.key)).forEach(layer => {
    stepped.set(layer.key, new MapPanel(scene, layer));
    steppedGrid.append(stepped.get(layer.key).node);
  });
  stepped.forEach((panel, key) => {
    const layer = scene.layers.find(each => each.key === key);
    panel.node.style.visibility = layer ? '' : 'hidden';
    if (layer) Object.assign(panel, {scene, layer}).draw();
  });
  charts.forEach(chart => chart.mark(days.indexOf(day)));
}

function button(label, action) {
  const node = html('button', {}, label);
  node.addEventListener('click', () => action(node));
  return node;
}

function stepper() {
  let playing = 0;
  const play = node => {
    clearInterval(playing);
    playing = playing ? 0 : setInterval(() => show((slider.valueAsNumber + 1) % frames.length), 600);
    node.textContent = playing ? 'Pause' : 'Play';
  };
  slider.addEventListener('input', () => show(slider.valueAsNumber));
  const first = frame(0);
  first.layers.forEach(layer => stepped.set(layer.key, new MapPanel(first, layer)));
  steppedGrid = grid(mapColumns(first, stepped.size), [...stepped.values()].map(panel => panel.node));
  return html('section', {}, html('h2', {}, `Each ${word} on one colour scale`),
      html('div', {class: 'stepper'}, button('Previous', () => show(slider.valueAsNumber - 1)),
          button('Next', () => show(slider.valueAsNumber + 1)), button('Play', play), slider, current),
      steppedGrid, note(MAP_HELP), frameNote,
      framed.length < fitted.length
          ? note(`To bound the page, ${whole(framed.length)} of the ${word}s are shown here; each has its own page.`) : null);
}

function timeChart(title, value, counts = false) {
  const y = days.map(day => (day.facts && value(day.facts)) ?? null);
  const shortened = text => text.length > 14 ? text.slice(0, 13) + '…' : text;
  const gap = Math.ceil((days.length - 1) / 3.4), marks = [0, 1, 2, 3].map(i => i * gap).filter(i => i < days.length);
  charts.push(lineChart({
    title, y, counts, x: days.map((unused, i) => i), xLabel: '',
    xTicks: () => marks.map(i => [i, shortened(days[i].group)]),
    describe: i => [days[i].group, y[i] === null ? days[i].cause ?? 'It lacks this covariate.' : `${title}: ${brief(y[i], 4)}`],
    pick: i => days[i].framed && show(framed.indexOf(days[i])),
  }));
  return charts.at(-1).node;
}

/** A count that is always 1 gets no chart, and a slope that may drift gets one of its extent. */
function effectCharts(effect) {
  const {covariate, kind, intercept} = effect;
  const jumps = !kind || fitted.some(day => effectIn(day.facts, effect)?.count > 1), sloped = kind && !intercept;
  return [jumps ? timeChart('Clusters of ' + covariate, facts => effectIn(facts, effect)?.count, true) : null,
    sloped ? timeChart('Least slope of ' + covariate, facts => effectIn(facts, effect)?.low) : null,
    sloped ? timeChart('Greatest slope of ' + covariate, facts => effectIn(facts, effect)?.high) : null];
}

/** On how many days each slope is of each kind. */
function kindsInWords() {
  const words = {constant: 'constant', smooth: 'smooth', clustered: 'clustered', both: 'both smooth and clustered'};
  return effects.map(effect => {
    const {covariate, kind, intercept} = effect;
    const tally = Object.entries(words).map(([each, text]) =>
        [text, fitted.filter(day => effectIn(day.facts, effect)?.kind === each).length]).filter(([, count]) => count);
    return !kind || intercept ? null : html('p', {},
        `The effect of ${covariate} is ${tally.map(([text, count]) => `${text} for ${plural(count, word)}`).join(', ')}.`);
  });
}

/** Each day's p-values and false discovery rates, and in how many days each test finds something. */
function discoveries() {
  const tests = effects.filter(effect => !effect.intercept).flatMap(effect => ['varies', 'jumps'].map(verb => ({
    name: `${effect.covariate} ${verb}`,
    p: day => effectIn(day.facts, effect)?.tested?.[verb],
    q: day => day.rates[`q_${verb}_${effect.covariate}`],
  }))).filter(test => fitted.some(day => Number.isFinite(test.q(day))));
  if (!tests.length) return null;
  const found = (test, day) => test.q(day) <= 0.05, rated = test => days.filter(day => Number.isFinite(test.q(day)));
  const cells = (test, day) => !Number.isFinite(test.q(day)) ? ['', '']
      : [chance(test.p(day)), html(found(test, day) ? 'strong' : 'span', {}, chance(test.q(day)))];
  return [html('h2', {}, 'Tests'),
    pooled ? note(`The ${word}s of a period share its p-values, so they are not separate evidence.`)
        : tests.map(test => html('p', {}, `At a false discovery rate of 5%, the slope of ${test.name} in`
            + ` ${whole(rated(test).filter(day => found(test, day)).length)} of ${plural(rated(test).length, word)}.`)),
    table([heading, ...tests.flatMap(({name}) => [name + ': p', 'q'])],
        fitted.map(day => tableRow([html('a', {href: pageOf(day)}, day.group), ...tests.flatMap(test => cells(test, day))]))),
    note('“Varies” is tested against a constant slope, and “jumps” against one that only drifts. q is the least false'
        + ` discovery rate, across the ${pooled ? 'period' : word}s, at which a result counts; it is bold up to 0.05.`)];
}

function overTime() {
  return [html('h2', {}, `Fit and effects by ${word}`),
    grid(3, timeChart('R²', facts => facts.quality.r2), timeChart('RMSE', facts => facts.quality.rmse),
        effects.map(effectCharts),
        timeChart('Moran’s I of the residuals', facts => facts.quality.moransI),
        timeChart('Rows', facts => facts.rows, true)),
    note(`Click a chart to show that ${word}’s maps.` + (failed.length ? ` Red ticks mark ${word}s without a fit.` : ''))];
}

function boundaries() {
  const scene = parse(blocks('boundaries')[0]);
  if (!scene.layers.length) return null;
  scene.layers.forEach(layer => { layer.unit = `% of ${word}s`; });
  const {view, columns} = scene.layers[0].grid.lattice, cell = brief(view.width / columns * scene.plane.scale, 2);
  return [html('h2', {}, 'How often a place lies on a cluster boundary'), mapsOf(scene, scene.layers),
    note(`The share of ${word}s in which a boundary crosses a cell about ${cell}`
        + ` ${scene.plane.geographic ? 'km' : isWorld(scene.plane) ? 'degrees' : 'coordinate units'} wide, among those whose domain reaches the cell.`)];
}

function dayRow(day) {
  const {facts} = day;
  if (!facts) {
    return html('tr', {class: day.cause === null ? '' : 'failed'}, html('td', {}, day.group),
        html('td', {}, day.cause === null ? 'fitted' : 'failed'),
        html('td', {colspan: 7 + effects.length}, day.cause ?? 'It was fitted without a report.'));
  }
  return tableRow([html('a', {href: pageOf(day)}, day.group), 'fitted', whole(facts.rows),
    ...QUALITY.map(([, text]) => text(facts)),
    ...effects.map(effect => effectIn(facts, effect)).map(each => each ? kindText(each) : ''),
    html('span', {title: facts.warnings.join('\n')}, facts.warnings.length || '')]);
}

/** A year of days would repeat one warning with other numbers in it. */
function groupWarnings() {
  const kinds = new Map();
  let count = 0;
  fitted.forEach(day => day.facts.warnings.forEach(text => {
    const kind = text.replace(/-?\d[\d.,]*/g, '');
    count++;
    if (kinds.size < 5 && !kinds.has(kind)) kinds.set(kind, `${day.group}: ${text}`);
  }));
  return [[...kinds.values()].map(text => html('p', {class: 'warning'}, text)),
    count > kinds.size ? note(`The table below counts each ${word}’s warnings, and its page shows them.`) : null];
}

const model = fitted[0]?.facts;
add(html('h1', {}, model ? `${model.method}: ${model.formula}` : 'SHAPLM'),
    keyFigures([[heading + 's', whole(days.length)], ['Fitted', whole(days.length - failed.length)],
      ['Failed', whole(failed.length)], ...(model ? [
        ['Median R²', median(fitted.map(day => day.facts.quality.r2)).toFixed(3)],
        ['Median RMSE', number(median(fitted.map(day => day.facts.quality.rmse)), 3)]] : [])]),
    blocks('caution').map(block => html('p', {class: 'warning'}, parse(block))),
    failed.slice(0, 3).map(day => html('p', {class: 'warning'}, `${day.group}: ${day.cause}`)),
    failed.length > 3 ? note(`${whole(failed.length - 3)} more failures are in the table below.`) : null,
    groupWarnings(), kindsInWords(), pooled?.content ?? null,
    model ? [discoveries(), days.length > 1 ? overTime() : null, stepper(), boundaries()] : null,
    html('h2', {}, `All ${word}s`),
    table([heading, 'Status', 'Rows', ...QUALITY.map(([name]) => name),
      ...effects.map(effectName), 'Warnings'], days.map(dayRow)));
if (model) show(0);
redraw();
