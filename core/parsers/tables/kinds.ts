export const TABLE_KINDS = { ll1: 'LL(1)', lr0: 'LR(0)', slr1: 'SLR(1)', lalr1: 'LALR(1)', lr1: 'LR(1)' } as const;
export type TableKind = keyof typeof TABLE_KINDS;
