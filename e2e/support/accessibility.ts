import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** It looks again if it has to, since a pane is dimmed while it waits for the engine. */
export const expectAccessible = (page) =>
  expect.poll(async () => (await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
