export const EXIT = { clean: 0, finding: 1, failure: 2 } as const;

/** Ends the command with a failure that has been printed already. */
export class ReportedError extends Error {}
