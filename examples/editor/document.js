/** The editor's text. The plug-in gets a handle to it, and can call only the methods that the contract names. */
export class Document {
  #lines;
  /** How many lines the plug-in has asked for. */
  linesRead = 0;

  constructor(lines) {
    this.#lines = [...lines];
  }

  find(text, start) {
    for (let index = start; index < this.#lines.length; index++) {
      if (this.#lines[index].includes(text)) return index;
    }
    return undefined;
  }

  line(index) {
    this.#check(index);
    this.linesRead++;
    return this.#lines[index];
  }

  setLine(index, text) {
    this.#check(index);
    this.#lines[index] = text;
  }

  /** Each line that is not as in `original`, with its number. */
  changesFrom(original) {
    return this.#lines.flatMap((text, index) =>
      text === original[index] ? [] : { number: index + 1, text },
    );
  }

  /** The index comes from the plug-in, so it could be anything. */
  #check(index) {
    if (index >= this.#lines.length) throw new RangeError(`the document has no line ${index}`);
  }
}
