// What a call with two i32 arguments costs in each embedding style.
import * as gims from 'gims';
import * as go from 'gims/go';
import * as java from 'gims/java';
import * as perl from 'gims/perl';
import * as ruby from 'gims/ruby';
import * as wasmi from 'gims/wasmi';
import { loopOver, race, verify } from './measure.js';

const bytes = await gims.wat2wasm(`(module
  (func (export "sum") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))
  (func (export "scale") (param f64 f64) (result f64) (f64.mul (local.get 0) (local.get 1))))`);

/**
 * `{ median, spread }` in nanoseconds for `raw` and each style. All styles share one process, and with it the
 * type feedback of the code beneath them, which is the slower case for gims.
 */
export async function measureStyles(options) {
  const { exports } = new gims.Instance(new gims.Module(new gims.Store(), bytes));
  const linked = wasmi.ModuleInstance.new(wasmi.Module.from_buffer(bytes), wasmi.ImportsBuilder.new());
  const loops = {
    raw: loopOver('sum(i, 2)', { sum: new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.sum }),
    store: loopOver('sum.call(i, 2)', { sum: exports.getFunction('sum') }),
    go: loopOver('instance.Exports.sum(i, 2)[0].ToI32()', { instance: go.NewInstance(bytes)[0] }),
    java: loopOver('sum.apply(i, 2)[0]', { sum: new java.Instance(bytes).exports.getFunction('sum') }),
    ruby: loopOver('instance.exports.sum(i, 2)', { instance: ruby.Instance.new(bytes) }),
    perl: loopOver("instance.call('sum', i, 2)", { instance: perl.Module.new(bytes).create_instance() }),
    wasmi: loopOver("instance.invoke_export('sum', [I32(i), I32(2)], externals).value", {
      instance: linked.assert_no_start(),
      I32: wasmi.RuntimeValue.I32,
      externals: wasmi.NopExternals,
    }),
  };
  // A real program calls functions of other types too.
  verify('scale', loopOver('scale.call(i, 0.5)', { scale: exports.getFunction('scale') })(10_000), 4999.5);
  for (const [name, loop] of Object.entries(loops)) verify(name, loop(3), 4);
  return race(loops, options);
}
