// What a language model is to the engine.
/** Gives each text's log-likelihood, in nats. Only their differences count. */

export type TextScorer = (texts: string[], signal?: AbortSignal) => number[] | Promise<number[]>;

/** What a host does for the models that are in folders. */
export interface ModelHost {
  /** Throws if the folder has none. */
  open(folder: string): TextScorer;
  /** Fetches the default model, and gives its folder. */
  download(onProgress: (share: number) => void, signal?: AbortSignal, folder?: string): Promise<string>;
}
