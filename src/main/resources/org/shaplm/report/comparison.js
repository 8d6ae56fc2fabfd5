// Several fits of one group, a column each.

const scenes = blocks('scene').map(parse), {names, keys} = parse(blocks('layout')[0]);
const layerOf = (scene, key) => scene.layers.find(layer => layer.key === key);
const effects = [...new Set(scenes.flatMap(scene => scene.facts.tables.map(effectName)))];

function factsRow({facts}, i) {
  const kind = name => facts.tables.filter(each => effectName(each) === name).map(kindText)[0] ?? 'no clusters';
  return tableRow([names[i], whole(facts.rows), ...QUALITY.map(([, text]) => text(facts)), ...effects.map(kind)]);
}

function sideBySide(key) {
  const layers = scenes.map(scene => layerOf(scene, key));
  return [html('h2', {}, layers.find(Boolean).title), grid(scenes.length, layers.map((layer, i) =>
      layer ? new MapPanel(scenes[i], layer, names[i]).node : html('div', {class: 'absent'}, 'None for ' + names[i])))];
}

add(html('h1', {}, `${scenes[0].facts.group}: ${names.join(', ')}`),
    html('p', {}, [...new Set(scenes.map(scene => scene.facts.formula))].join('; ')),
    table(['Fit', 'Rows', ...QUALITY.map(([name]) => name), ...effects],
        scenes.map(factsRow)),
    note('These figures describe the rows that were fitted; fit with --cv for held-out errors.'),
    scenes.map((scene, i) => scene.facts.warnings.map(text => html('p', {class: 'warning'}, `${names[i]}: ${text}`))),
    note(`The maps of a row share one colour scale. ${MAP_HELP} ${[...new Set(scenes.map(omissions))].join(' ')}`),
    keys.map(sideBySide),
    html('h2', {}, 'Data'), mapsOf(scenes[0], scenes[0].layers.filter(layer => ['RESPONSE', 'COVARIATE'].includes(layer.role))));
redraw();
