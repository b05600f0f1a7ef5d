import { get } from 'test:tally/store@1.0.0';

export const text = {
  measure(sentence) {
    const words = sentence.split(' ');
    return { words: words.length, longest: words.reduce((a, b) => (b.length > a.length ? b : a)) };
  },
  Counter: class {
    constructor(start) {
      this.count = start;
    }
    next() {
      return ++this.count;
    }
  },
};

export function greet(key) {
  const name = get(key);
  if (!name) throw `no ${key}`;
  return `Hello, ${name}!`;
}

export const sum = (values) => [...values].reduce((a, b) => a + b, 0);

export function spin() {
  for (;;);
}

export function hoard() {
  for (const blocks = []; ;) blocks.push(new Uint8Array(1 << 20));
}
