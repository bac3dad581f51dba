/** Symbols are numbered from 0, terminals first. */
export type SymbolId = number;

/** A sequence of terminals, one UTF-16 unit each, so that it can be sliced, joined and used as a key. */
export type Word = string;
