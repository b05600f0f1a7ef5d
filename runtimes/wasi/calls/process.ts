import { fail } from '../errno.js';
import { WasiExit } from '../exit.js';
import { totalLength } from '../memory.js';
import { fillRandom } from '../random.js';
import { clockResolution, readClock } from '../time.js';
import { call, type Call } from './call.js';

function sizesOf(list: 'args' | 'env'): Call {
  return call('ii', ({ memory, settings }, countOut, sizeOut) => {
    memory.setU32(countOut, settings[list].length);
    memory.setU32(sizeOut, totalLength(settings[list]));
  });
}

function contentsOf(list: 'args' | 'env'): Call {
  return call('ii', ({ memory, settings }, pointers, buffer) => {
    for (const [index, text] of settings[list].entries()) {
      memory.setU32(pointers + index * 4, buffer);
      memory.bytes(buffer, text.length).set(text);
      buffer += text.length;
    }
  });
}

export const processCalls = {
  args_get: contentsOf('args'),
  args_sizes_get: sizesOf('args'),
  environ_get: contentsOf('env'),
  environ_sizes_get: sizesOf('env'),

  clock_res_get: call('ii', ({ memory }, id, out) => memory.setU64(out, clockResolution(id))),
  clock_time_get: call('iIi', ({ memory, startedMs }, id, _precision, out) =>
    memory.setU64(out, readClock(id, startedMs)),
  ),

  random_get: call('ii', ({ memory, host }, pointer, length) =>
    fillRandom(host, memory.bytes(pointer, length)),
  ),

  proc_exit: call(
    'i',
    (_guest, code) => {
      throw new WasiExit(code);
    },
    [],
  ),
  proc_raise: call('i', () => fail('nosys')),
  sched_yield: call('', () => {}),
};
