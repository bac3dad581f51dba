// What one reading of a text leaves for the next, so that an edit costs by its own size.

/** It forgets what a whole turn had no use for. */
export class Recent<Value> {
  private earlier = new Map<string, Value>();
  private current = new Map<string, Value>();

  get(key: string): Value | undefined {
    const value = this.current.get(key) ?? this.earlier.get(key);
    if (value !== undefined) this.current.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    this.current.set(key, value);
  }

  endTurn(): void {
    this.earlier = this.current;
    this.current = new Map();
  }
}

/** A slice keeps the whole of its text in memory, and a copy does not. */
export function copyOf(text: string): string {
  return structuredClone(text);
}
