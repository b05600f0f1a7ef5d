// Each section measures one thing and returns its Markdown. `chart` is given the SVG that goes with it.
import { drawChart } from './calls/chart.js';
import { reportCalls } from './calls/report.js';
import { duration, figure, table, times, timing } from './format.js';
import { peer } from './project.js';

const milliseconds = (ms) => duration(ms * 1e6);

async function calls(run) {
  const { bundleCalls } = await import('./calls/prepare.js');
  return run(await import('./calls/engines.js'), await bundleCalls());
}

export const SECTIONS = {
  async calls({ only, chart }) {
    const result = await calls(({ inNode }, bundles) => inNode(process.execPath, bundles, { only }));
    chart(drawChart(result));
    return reportCalls(result);
  },

  async node24({ only }) {
    return reportCalls(await calls(({ inNode, node24 }, bundles) => inNode(node24(), bundles, { only })));
  },

  async chromium({ only }) {
    return reportCalls(await calls(({ inChromium }, bundles) => inChromium(bundles, { only })));
  },

  async guests() {
    const rows = await (await import('./guests/index.js')).measureGuests();
    return table(
      ['guest', '1,000 number records', '100 records with strings', 'module'],
      rows.map(({ name, points, users, bytes }) => [
        name,
        timing(points),
        timing(users),
        `${(bytes / 1000).toFixed(1)} KB`,
      ]),
    );
  },

  async styles() {
    const measured = await (await import('./styles.js')).measureStyles();
    const rows = Object.entries(measured).map(([name, time]) => [
      name,
      timing(time),
      name === 'raw' ? '' : duration(time.median - measured.raw.median),
    ]);
    return table(['API', 'add two i32', 'more than raw'], rows);
  },

  async resources() {
    const rows = await (await import('./objects/index.js')).measureObjects();
    const names = Object.keys(rows[0].times);
    return table(
      ['case', ...names],
      rows.map((row) => [row.name, ...names.map((name) => timing(row.times[name]))]),
    );
  },

  async waiting() {
    const { measureCrowds, measureWaitingCalls } = await import('./waiting/index.js');
    const { engine, cases } = await measureWaitingCalls();
    const rows = cases.map(({ name, times: { gims, floor, Extism } }) => [
      name,
      timing(gims),
      timing(floor),
      times(gims.median / floor.median),
      timing(Extism),
    ]);
    const crowdRows = (await measureCrowds()).map(({ count, ms, bytes }) => [
      count.toLocaleString('en'),
      milliseconds(ms),
      `${figure(bytes / 1e6)} MB`,
    ]);
    return `${table([engine, 'gims', 'no glue', 'ratio', 'Extism'], rows)}

${table(['plug-ins waiting at once', 'time', 'memory'], crowdRows)}`;
  },

  async components() {
    const { node24 } = await import('./calls/engines.js');
    const { measureComponentCalls, measureFirstResult } = await import('./components.js');
    const { bytes, gims, jco } = await measureFirstResult(node24());
    const rows = (await measureComponentCalls()).map(({ name, core, component }) => [
      name,
      timing(core),
      timing(component),
      times(component.median / core.median),
    ]);
    const start = [`${figure(bytes / 1e6)} MB`, timing(gims), timing(jco), times(jco.median / gims.median)];
    return `${table(['component', 'gims, with limits', 'jco', 'jco ÷ gims'], [start])}

${table(['call', 'core module', 'component', 'ratio'], rows)}`;
  },

  async limits() {
    const measured = await (await import('./host.js')).measureLimitedCalls();
    return table(
      ['limit', 'add two i32'],
      Object.entries(measured).map(([name, time]) => [name, timing(time)]),
    );
  },

  async gas({ only }) {
    const { measureGas, measureRewrite } = await import('./gas/index.js');
    const rows = (await measureGas(only)).map(({ name, gims, wasmtime }) => [
      name,
      milliseconds(gims.ms),
      times(gims.gas),
      times(gims.timeout),
      milliseconds(wasmtime.ms),
      times(wasmtime.fuel),
      times(wasmtime.epochs),
    ]);
    const rewrite = measureRewrite(peer('@ruby/3.3-wasm-wasi/dist/ruby.wasm'));
    return `${table(['program', 'no limits', 'gas', 'timeoutMs', 'Wasmtime', 'its fuel', 'its epochs'], rows)}

Validating, rewriting and compiling \`${rewrite.name}\` (${(rewrite.bytes / 1e6).toFixed(0)} MB) with gas takes ${milliseconds(rewrite.meteredMs)}.`;
  },

  async instances() {
    const rows = (await (await import('./host.js')).measureInstances()).map(({ name, raw, gims }) => [
      name,
      timing(raw),
      timing(gims),
      times(gims.median / raw.median),
    ]);
    return table(['module', 'new WebAssembly.Instance', 'loadSync(compiled)', 'ratio'], rows);
  },

  async scaling() {
    const { points, users } = await (await import('./host.js')).measureScaling();
    const report = (title, series) => {
      const rows = series.map(({ count, gims, hand, collecting }, row) => {
        const [step, handStep] = [
          gims.median / series[row - 1]?.gims.median,
          hand.median / series[row - 1]?.hand.median,
        ];
        const steps = row === 0 ? ['', ''] : [`${step.toFixed(1)}×`, `${handStep.toFixed(1)}×`];
        const share = `${Math.round(collecting * 100)}%`;
        return [count.toLocaleString('en'), timing(gims), steps[0], share, timing(hand), steps[1]];
      });
      return table([title, 'gims', 'step', 'in the collector', 'hand-written', 'step'], rows);
    };
    return `${report('number records', points)}\n\n${report('records with strings', users)}`;
  },

  async neighbours() {
    const { alone, together } = await (await import('./host.js')).measureNeighbours();
    const names = {
      add: 'add two i32',
      text: '12-byte string',
      points: '1,000 number records',
      users: '100 records with strings',
    };
    return table(
      ['case', 'alone', 'after a second contract has run', 'ratio'],
      Object.entries(names).map(([key, name]) => [
        name,
        times(alone[key]),
        times(together[key]),
        times(together[key] / alone[key]),
      ]),
    );
  },

  async wasi({ only }) {
    const rows = await (await import('./wasi.js')).measureWasi(only);
    return table(
      ['case', 'node:wasi', 'gims', 'ratio'],
      rows.map(({ name, node, gims }) => [
        name,
        timing(node),
        timing(gims),
        times(gims.median / node.median),
      ]),
    );
  },

  async reload() {
    const rows = await (await import('./reload.js')).measureReload();
    return table(
      ['the file changes by', 'median', 'slowest'],
      rows.map(({ name, medianMs, slowestMs }) => [name, milliseconds(medianMs), milliseconds(slowestMs)]),
    );
  },

  async generator() {
    const rows = (await import('./tooling.js')).measureGenerator();
    return table(
      ['contract', 'gims-gen'],
      rows.map((row) => [row.name, timing(row)]),
    );
  },

  async size() {
    const bytes = (await import('./tooling.js')).measureBundle();
    return `\`gims/indicator\`, with all the runtime that it imports, is ${bytes.toLocaleString('en')} bytes minified and gzipped.`;
  },
};
