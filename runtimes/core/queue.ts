/** First in, first out, in constant time. An array's `shift` takes time in proportion to a long array. */
export class Queue<Item> {
  #newest: Item[] = [];
  /** In reverse. */
  #oldest: Item[] = [];

  get isEmpty(): boolean {
    return this.#newest.length + this.#oldest.length === 0;
  }

  add(item: Item): void {
    this.#newest.push(item);
  }

  take(): Item | undefined {
    if (this.#oldest.length === 0 && this.#newest.length > 0) {
      this.#oldest = this.#newest.reverse();
      this.#newest = [];
    }
    return this.#oldest.pop();
  }
}
