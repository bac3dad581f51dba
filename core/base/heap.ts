/** A binary min-heap. Among equal keys the newest item comes first, so that ties are searched depth first. */
export class Heap<Item extends { key: number }> {
  private readonly items: Item[] = [];

  get top(): Item | undefined {
    return this.items.length > 0 ? this.items[0] : undefined;
  }

  push(item: Item): void {
    const { items } = this;
    let index = items.push(item) - 1;
    for (let parent; index > 0 && items[(parent = (index - 1) >> 1)].key >= item.key; index = parent)
      items[index] = items[parent];
    items[index] = item;
  }

  pop(): Item | undefined {
    const { top } = this;
    const last = this.items.pop();
    if (last && last !== top) this.sink(last);
    return top;
  }

  /** Gives the top item a larger key. At Infinity it is dropped. */
  raiseTop(key: number): void {
    if (key === Infinity) return void this.pop();
    this.items[0].key = key;
    this.sink(this.items[0]);
  }

  private sink(item: Item): void {
    const { items } = this;
    let index = 0;
    for (let child; (child = 2 * index + 1) < items.length; index = child) {
      if (child + 1 < items.length && items[child + 1].key < items[child].key) child++;
      if (items[child].key >= item.key) break;
      items[index] = items[child];
    }
    items[index] = item;
  }
}
