declare module '*?raw' {
  const text: string;
  export default text;
}

/** Assembled at build time by scripts/wat-plugin.ts. */
declare module '*.wat' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
