// The page of one fit.

const scene = parse(blocks('scene')[0]), facts = scene.facts;
const withRole = (...roles) => scene.layers.filter(layer => roles.includes(layer.role) && !layer.spare);

/** What kind of effect it is, in plain words. */
function inWords({covariate, unit, count, kind, low, high, intercept, tested}) {
  const span = `from ${number(low)} to ${number(high)} ${unit} at the sites`, regions = plural(count, 'region');
  if (intercept) {
    const shared = facts.tables.some(each => !each.intercept && each.count > 1);
    return `The intercept changes gradually, ${span}.` + (count > 1 ? ` It also jumps between ${regions} of its own.` : '')
        + (shared ? ' It may jump wherever a slope does.' : '')
        + (facts.tables.length > 1 ? ' It is the response where every covariate is 0, so it mirrors the slope of a'
            + ' covariate that lies far from 0.' : '');
  }
  return `The effect of ${covariate} is ` + {
    constant: `constant: ${number(low)} ${unit} everywhere. No change from place to place was found.`,
    smooth: `smooth: it changes gradually, ${span}. No sharp boundary was found.`,
    clustered: `clustered: it jumps between ${regions} and is constant within each, ${span}.`,
    both: `both smooth and clustered: it jumps between ${regions} and also changes gradually, ${span}.`,
  }[kind] + (count > 1 && tested?.jumps > 0.05 ? ` The test does not confirm the jump (p = ${chance(tested.jumps)}).` : '');
}

const intervalOf = ({lower, upper}) => lower === null || upper === null ? number(null) : `${number(lower)} to ${number(upper)}`;
const percent = share => share === null ? number(null) : whole(100 * share) + '%';

function clusterTable({unit, count, rows, kind, intercept, tested}, tiling) {
  const colour = id => css(tiling.regions.find(region => region.id === id)?.colour ?? 0xffffff);
  const area = scene.plane.geographic || isWorld(scene.plane) ? 'Area (km²)' : 'Area (coordinate units²)';
  const value = intercept ? 'Step from cluster 1' : {smooth: 'Mean over the sites', both: 'Level'}[kind] ?? 'Coefficient';
  const afterTest = row => {
    const own = tested.clusters.find(each => each.id === row.id);
    return own ? [intervalOf(own), percent(own.stability)] : ['', ''];
  };
  return [
    table(['Cluster', 'Sites', area, `${value} (${unit})`, ...tested ? ['95% interval', 'Stability'] : [],
      ...intercept ? [] : ['Standard error*', '95% interval*']],
        rows.map(row => tableRow([
          [html('span', {class: 'swatch', style: 'background:' + colour(row.id)}), row.id],
          whole(row.sites), number(row.area), number(row.coefficient), ...tested ? afterTest(row) : [],
          ...intercept ? [] : [number(row.error, 3), intervalOf(row)]]))),
    note([tested && 'The first interval allows for the search, and stability is the share of the test’s splits that found'
        + ' the cluster again.',
      intercept ? 'The intercept’s own borders have neither a certainty nor a test, so all are drawn faint.'
          : '* These standard errors and intervals are conditional on the clusters found: they leave out the'
          + ' uncertainty of the boundaries.',
      !intercept && kind === 'both' && 'The map shows each level plus the drift, which averages zero over all sites.',
      count > rows.length && `These are the largest ${rows.length} of ${whole(count)} clusters; the GeoJSON has them all.`,
    ].filter(Boolean).join(' '))];
}

function contrastTable({unit, tested: {pairs, contrasts}}) {
  return [table(['Adjacent clusters', `Difference (${unit})`, '95% interval', 'Adjusted p', 'Kept apart'],
      contrasts.map(pair => tableRow([`${pair.first} less ${pair.second}`, number(pair.difference), intervalOf(pair),
        chance(pair.p), percent(pair.stability)]))),
    note('The p-values allow for the search and for the number of pairs. The last column is the share of the splits that'
        + ' kept the two apart.'
        + (pairs > contrasts.length ? ` These are the first ${contrasts.length} of ${whole(pairs)} pairs; contrasts.csv has them all.` : ''))];
}

function covariateSection({covariate: name, text, advice}, index) {
  const found = facts.tables[index], layers = withRole('BETA', 'CLUSTER', 'AVERAGED', 'CERTAINTY', 'SE')
      .filter(layer => layer.key === layer.role.toLowerCase() + '_' + name);
  return [html('h2', {}, 'Effect of ' + name), found?.kind ? html('p', {}, inWords(found)) : null, mapsOf(scene, layers),
    found ? clusterTable(found, scene.tilings[index]) : null, found?.tested?.pairs ? contrastTable(found) : null,
    html('h3', {}, 'For a paper'), html('blockquote', {}, text), note(advice || 'These p-values do not allow for other groups; the index has false discovery rates that do.')];
}

function interceptSection() {
  const index = facts.tables.findIndex(each => each.intercept), found = facts.tables[index];
  const clusters = withRole('CLUSTER').filter(layer => layer.tiling === index);
  return [html('h2', {}, 'Intercept and residuals'), found ? html('p', {}, inWords(found)) : null,
    mapsOf(scene, [...withRole('INTERCEPT'), ...clusters, ...withRole('LOCAL_R_SQUARED', 'RESIDUAL')]),
    found?.count > 1 ? clusterTable(found, scene.tilings[index]) : null];
}

function tuningChart({parameter, criterion, values, scores, chosen}) {
  const order = values.map((unused, i) => i).sort((a, b) => values[a] - values[b]);
  const least = values[order[0]], logarithmic = least > 0 && values[order.at(-1)] > 30 * least;
  const place = value => logarithmic ? Math.log10(value) : value;
  const chart = lineChart({
    title: `${criterion} against ${parameter}`,
    x: order.map(i => place(values[i])),
    y: order.map(i => scores[i]),
    xLabel: `${parameter}; ${brief(chosen, 3)} was chosen`,
    xTicks: (low, high) => roundTicks(low, high, 6, logarithmic ? 1 : 0)
        .map(tick => [tick, brief(logarithmic ? Number('1e' + tick) : tick, 6)]),
    describe: i => [`${parameter}: ${number(values[order[i]])}`, `${criterion}: ${number(scores[order[i]], 6)}`],
  });
  if (Number.isFinite(place(chosen))) chart.mark(place(chosen));
  return chart.node;
}

const pairsText = pairs => Object.entries(pairs).map(([name, value]) =>
    `${name} = ${typeof value === 'number' ? brief(value, 4) : value || 'none'}`).join('; ');

add(html('header', {}, html('a', {href: 'index.html'}, 'All ' + groupWord(facts.group) + 's'), html('h1', {}, facts.group)),
    html('p', {}, `${facts.method}: ${facts.formula}. ${plural(facts.rows, 'row')} at ${plural(facts.sites, 'site')}`
        + (facts.outside ? `, with ${plural(facts.outside, 'row')} beyond the outline.` : '.')),
    keyFigures([...QUALITY.map(([name, text]) => [name, text(facts)]),
      ...facts.tables.map(each => [effectName(each), kindText(each)])]),
    [...blocks('caution').map(parse), ...facts.warnings].map(warning => html('p', {class: 'warning'}, warning)),
    note(`${MAP_HELP} ${omissions(scene)}`),
    html('h2', {}, 'Data'), mapsOf(scene, withRole('RESPONSE', 'COVARIATE')),
    facts.statements.map(covariateSection),
    interceptSection(),
    html('h2', {}, withRole('MESH').length ? 'Mesh and tuning' : 'Tuning'),
    grid(3, withRole('MESH').map(layer => new MapPanel(scene, layer).node), facts.curves.map(tuningChart)),
    note(facts.curves.length ? 'Lower is better; the dashed line marks the choice.' : 'No value was searched for.'),
    note('Result: ' + pairsText(facts.tuning)), note('Settings: ' + pairsText(facts.options)));
redraw();
