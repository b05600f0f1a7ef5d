// Starts a component of the resources contract under jco, and gives its exports the shapes of gims's bindings.
import { readFileSync } from 'node:fs';
import { catchingErr, throwingErr, transpiled, wasiImports } from '../support.js';
import { resourceOf, withMaps, type Host } from './judge.js';

/** The objects in a list that jco 1.42 lifts share their variables, so that disposing of any disposes of the last. */
const withOwnVariables = (script: string) =>
  script.replace(/var (handle\d+ = dataView.*\s+)var (rsc\d+ = new\.target)/g, 'let $1let $2');

export async function startUnderJco(component: string, host: Host) {
  const { Token, Lock, echoResult } = host.imports.host;
  /** jco wants a class for each resource, and takes only its instances. */
  const classOf = (resource: string, construct = () => {}) =>
    Object.defineProperty(construct, Symbol.hasInstance, {
      value: (value) => resourceOf(host, value) === resource,
    });
  const instantiate = await transpiled(readFileSync(component), withOwnVariables);
  const { guest, ...inWorld } = instantiate({
    ...wasiImports(),
    'gims:resources/host': {
      ...host.imports.host,
      Token: Object.assign(
        classOf('token', function (id) {
          return new Token(id);
        }),
        { parse: throwingErr(Token.parse) },
      ),
      Lock: classOf('lock', throwingErr(Lock.create)),
      echoResult: throwingErr(echoResult),
    },
    'gims:resources/markers': { Marker: classOf('marker') },
    'gims:resources/back': host.imports.back,
  });

  for (const { prototype } of [guest.Counter, guest.Holder]) {
    prototype.close = function () {
      this[Symbol.dispose]();
    };
  }
  const exports = withMaps({
    ...inWorld,
    ...guest,
    Holder: { create: catchingErr((token) => new guest.Holder(token)) },
    parseToken: catchingErr(inWorld.parseToken),
    tryLock: catchingErr(inWorld.tryLock),
    relayResult: catchingErr(inWorld.relayResult),
  });
  return { exports };
}
