// What each stack does with the plug-in. It uses nothing but the `load` that it is given.

export async function failureOf(action) {
  try {
    return { returned: String(await action()) };
  } catch ({ code, message }) {
    return { code, message };
  }
}

export async function exercise(load, source, options = {}, double = (value) => 2 * value) {
  const start = (limits) => load(source, { env: { double } }, { ...options, ...limits });
  const counted = await start({ gas: 1e6, maxMemoryBytes: 4 << 16 });
  const timed = await start({ timeoutMs: 500 });
  const report = {
    echo: await counted.exports.echo('Grüße, 語'),
    sum: await counted.exports.sum(10),
    gasUsed: counted.gasUsed,
    growth: [await counted.exports.grow(4), await counted.exports.grow(3)],
    gas: (await failureOf(() => counted.exports.spin())).code,
    time: (await failureOf(() => timed.exports.spin())).code,
  };
  counted.close();
  timed.close();
  return report;
}

/** With an import that waits. Where there is no worker to be had, it gives the error. */
export function exerciseAsync(load, source, options) {
  const double = (value) => new Promise((resolve) => setTimeout(resolve, 1, 2 * value));
  return exercise(load, source, options, double).catch(({ code, message }) => ({ code, message }));
}
