// Starts a component of the resources contract under Wasmtime, in wasmtime_bridge.py, and gives it the shapes of
// gims's bindings. Calls go both ways as lines of JSON, through named pipes, which Node can wait on.
import { spawn } from 'node:child_process';
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mustRun, scratch } from '../../support/project.js';
import { tool } from '../../support/toolchains.js';
import { resourceOf, withMaps, type Host } from './judge.js';

const BRIDGE = fileURLToPath(new URL('../wasmtime_bridge.py', import.meta.url));

const camel = (name: string) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const pascal = (name: string) => camel(`-${name}`);

function openPipe() {
  const path = join(scratch(), 'pipe');
  mustRun(tool('mkfifo'), [path]);
  // Opening one end waits for the other, unless this is open.
  const both = openSync(path, 'r+');
  const ends = { read: openSync(path, 'r'), write: openSync(path, 'w') };
  closeSync(both);
  return ends;
}

/** The program ends when its input does. */
function converseWith(args: string[]) {
  const [input, output] = [openPipe(), openPipe()];
  spawn(tool('python with wasmtime'), args, { stdio: [input.read, output.write, 'inherit'] });
  [input.read, output.write].forEach(closeSync);
  const buffer = Buffer.alloc(1 << 16);
  return {
    say: (line: string) => void writeSync(input.write, `${line}\n`),
    hear() {
      let line = '';
      while (!line.endsWith('\n')) {
        const length = readSync(output.read, buffer);
        if (length === 0) throw new Error('the bridge to Wasmtime has ended');
        line += buffer.toString('ascii', 0, length);
      }
      return line;
    },
    end: () => [input.write, output.read].forEach(closeSync),
  };
}

/** Takes apart a name such as `[method]counter.add`. */
function parseName(link: string) {
  const [, role, resource = '', name = ''] = /^(?:\[(\w+)\]([\w-]+)\.?)?(.*)$/.exec(link)!;
  return { role, className: pascal(resource), key: camel(name) };
}

export function startUnderWasmtime(component: string, host: Host) {
  const bridge = converseWith(['-B', BRIDGE, component]);
  const hostObjects: object[] = [];
  const guestObjects = new WeakMap<object, number>();
  const exports = {};

  function send(message: object) {
    const encode = (_, value) => {
      const resource = resourceOf(host, value);
      if (resource) return { host: hostObjects.push(value) - 1, resource };
      if (guestObjects.has(value)) return { guest: guestObjects.get(value) };
      return typeof value === 'bigint' ? String(value) : (value ?? null);
    };
    bridge.say(JSON.stringify(message, encode));
  }

  function decode(_, value) {
    if (value?.bigint !== undefined) return BigInt(value.bigint);
    if (value?.host !== undefined) return hostObjects[value.host];
    if (value?.guest === undefined) return value ?? undefined;
    const object = Object.create(exports[pascal(value.resource)].prototype);
    guestObjects.set(object, value.guest);
    return object;
  }

  function callImport(link: string, args) {
    const { role, className, key } = parseName(link);
    const Class = host.imports.host[className];
    if (role === 'constructor') return Class.create ? Class.create(...args) : new Class(...args);
    if (role === 'method') return args[0][key](...args.slice(1));
    return (role === 'static' ? Class : host.imports.host)[key](...args);
  }

  /** Serves the guest until the answer comes. */
  function answer() {
    for (;;) {
      const message = JSON.parse(bridge.hear(), decode);
      if (message.error) throw new Error(message.error);
      if (message.call) send({ result: callImport(message.call, message.args) });
      else if (message.drop) send({ result: message.drop[Symbol.dispose]?.() });
      else return message.result;
    }
  }

  function request(message: object) {
    send(message);
    return answer();
  }

  for (const link of answer()) {
    const { role, className, key } = parseName(link);
    const call = (...args) => request({ call: link, args });
    if (role === 'constructor') {
      exports[className] = Object.assign(
        function (...args) {
          return call(...args);
        },
        { create: call },
      );
      exports[className].prototype.close = function () {
        request({ drop: this });
      };
    } else if (role === 'method') {
      exports[className].prototype[key] = function (...args) {
        return call(this, ...args);
      };
    } else (role === 'static' ? exports[className] : exports)[key] = call;
  }
  return { exports: withMaps(exports), stop: bridge.end };
}
