// The neural ranker's parts, as a host hands them over.

export interface Tensor {
  data: Int32Array | Float32Array;
  dims: readonly number[];
}

/** Runs one ONNX file. */
export type Network = (inputs: Record<string, Tensor>) => Promise<Record<string, Tensor>>;

/** What the networks' numbers stand for. It goes by names, so it outlives changes to its grammar. */
export interface Legend {
  terminals: string[];
  /** By feature, the values that have an embedding of their own. The features are in the networks' order. */
  features: Record<string, string[]>;
}

/** The file beside the two networks. */
export interface NeuralCard extends Legend {
  format: 1;
}

export interface NeuralModel {
  card: NeuralCard;
  localizer: Network;
  reranker: Network;
}
