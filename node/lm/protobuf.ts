// As much of Protocol Buffers as it takes to write an ONNX file, and to tell whether one is whole.

/** A number is a varint, and an array a nested message. */
export type Message = [field: number, value: number | string | Uint8Array | { float: number } | Message][];

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return Uint8Array.of(...bytes, Number(rest));
}

/** In pieces, so that no weight is copied. */
export function encoded(message: Message): Uint8Array[] {
  return message.flatMap(([field, value]) => {
    if (typeof value === 'number') return [varint(field << 3), varint(value)];
    if (typeof value === 'object' && 'float' in value)
      return [varint((field << 3) | 5), new Uint8Array(Float32Array.of(value.float).buffer)];
    const pieces = Array.isArray(value) ? encoded(value) : [typeof value === 'string' ? Buffer.from(value) : value];
    return [varint((field << 3) | 2), varint(pieces.reduce((sum, { length }) => sum + length, 0)), ...pieces];
  });
}

/** Whether a message's fields end just where its bytes do. `bytesAt` gives at least 20, or all that are left. */
export function isWhole(size: number, bytesAt: (offset: number) => Uint8Array): boolean {
  let offset = 0;
  let fields = 0;
  for (; offset < size && fields < 10_000; fields++) {
    const bytes = bytesAt(offset);
    let at = 0;
    const next = () => {
      let value = 0;
      for (let scale = 1; at < bytes.length; scale *= 0x80)
        if (((value += (bytes[at] & 0x7f) * scale), bytes[at++] < 0x80)) return value;
      return Infinity;
    };
    const wireType = next() % 8;
    const value = next();
    if (wireType !== 0 && wireType !== 2) return false;
    offset += at + (wireType === 2 ? value : 0);
  }
  return offset === size && fields > 1;
}
