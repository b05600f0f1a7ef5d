import { CRAB, ENABLED, GREETING, host, LEAST, MOST, TENTH, type Label } from '#gims';
import { list, option, pass, text } from './steps.js';

const label = (value: Label): Label => ({ text: text(value.text), notes: list(text)(value.notes) });

export const passCstring = pass(text, host.passCstring);
export const passLabel = pass(option(label), host.passLabel);
export const passLinked = pass(text, host.passLinked);
export const passPresent = pass(text, host.passPresent);

export const constants = () => [LEAST, MOST, TENTH, ENABLED, CRAB, GREETING] as const;
