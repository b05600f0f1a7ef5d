import { duration, table, times, timing } from '../format.js';

/** gims beside the case's baseline or, if it has none, beside the fastest jco. */
function comparison({ baseline, times: measured }) {
  const { median } = measured.gims;
  if (!baseline) return `${times(measured['jco 1.10.2'].median / median)} as fast as jco 1.10.2`;
  const base = measured[baseline].median;
  return `${times(median / base)} ${baseline} (${duration(base)})`;
}

export const contendersIn = (cases) =>
  [...new Set(cases.flatMap((each) => Object.keys(each.times)))].filter(
    (name) => !cases.some((each) => each.baseline === name),
  );

export function reportCalls({ engine, cases }) {
  const names = contendersIn(cases);
  const versusHand = (each) => times(each.times['hand-written'].median / each.times.gims.median);
  return [
    table(
      [engine, ...names],
      cases.map((each) => [each.name, ...names.map((name) => timing(each.times[name]))]),
    ),
    table(
      [engine, 'speed beside hand-written', 'gims'],
      cases.map((each) => [each.name, versusHand(each), comparison(each)]),
    ),
    table(
      [`${engine}, Rust guests`, 'gims', 'wasm-bindgen', 'speed beside wasm-bindgen'],
      cases.map(({ name, inRust: { gims, 'wasm-bindgen': bindgen } }) => [
        name,
        timing(gims),
        timing(bindgen),
        times(bindgen.median / gims.median),
      ]),
    ),
  ].join('\n\n');
}
