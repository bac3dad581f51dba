declare module '*?raw' {
  const text: string;
  export default text;
}

declare module '*?file' {
  const address: URL;
  export default address;
}

/** Assembled at build time by scripts/plugins.ts. */
declare module '*.wat' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
