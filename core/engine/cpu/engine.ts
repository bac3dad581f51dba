import { decodeBestFirst } from '../decoding/best-first.ts';
import { roomFor } from '../decoding/decoded.ts';
import { compactForm } from '../../grammar/compact.ts';
import { Chart } from './chart.ts';
import { borrowKernel, returnKernel } from './kernel.ts';
import { OUT_OF_TIME, takeWords, type Engine } from '../engine.ts';

const answerer = { backend: 'cpu' } as const;

export const cpuEngine: Engine = {
  identify: async () => answerer,
  async search(query, budget) {
    const { grammar, lattice } = query;
    const kernel = borrowKernel();
    try {
      const chart = await budget.run('chart', new Chart(compactForm(grammar), lattice, kernel).fill());
      if (!chart) return { answerer, ...OUT_OF_TIME };
      return {
        answerer,
        distance: chart.distance(),
        ...(await takeWords(decodeBestFirst(chart, roomFor(query.count)), query, budget)),
      };
    } finally {
      returnKernel(kernel);
    }
  },
};
