// Where a learned model is stored, and which files it learns from. The command line and the window share these rules.
const SUFFIX = '.model.json';

export function modelFileOf(grammarFile: string): string {
  return grammarFile + SUFFIX;
}

export function isModelFile(name: string): boolean {
  return name.toLowerCase().endsWith(SUFFIX);
}

/** Whether to skip a file or subfolder when learning from a folder. */
export function isPassedOver(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || isModelFile(name);
}
