/** How often the costly steps have run in this process. Unlike times, these are the same on every machine, so tests can bound them. */
export const EFFORT = { lexings: 0, parses: 0, searches: 0 };
