/** A list of 32-bit integers. Millions of them cost the garbage collector nothing. */
export class IntList {
  length = 0;
  /** It is longer than the list, and is replaced as that grows. */
  values = new Int32Array(64);

  /** Gives its index. */
  push(value: number): number {
    if (this.length === this.values.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length] = value;
    return this.length++;
  }
}
