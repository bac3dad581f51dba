// What a command does to each of its files, in this process or in another.
import { fixFile } from './fix-file.ts';
import { testFile } from './test-file.ts';

export const JOBS = { fix: fixFile, test: testFile };

export type JobName = keyof typeof JOBS;
export type Item<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobFlags<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[2];
export type Answer<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
