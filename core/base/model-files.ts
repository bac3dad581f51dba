// Where a learned model is kept, and what is learned from. The command line and the window agree on both.
const SUFFIX = '.model.json';

export function modelFileOf(grammarFile: string): string {
  return grammarFile + SUFFIX;
}

export function isModelFile(name: string): boolean {
  return name.toLowerCase().endsWith(SUFFIX);
}

/** Whether a file or a folder that is found inside a folder is passed over. */
export function isPassedOver(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || isModelFile(name);
}
