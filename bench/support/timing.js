function quantile(samples, share) {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
}

export const median = (samples) => quantile(samples, 0.5);
export const p99 = (samples) => quantile(samples, 0.99);

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Calls each of `measures` in turn, `rounds` times, so that a noisy spell falls on all of them alike.
 * Each gets the round's number and gives one sample. The result has a list of samples for each.
 */
export async function inTurns(rounds, measures) {
  const samples = measures.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure(round));
  }
  return samples;
}

export async function medians(rounds, measures) {
  return (await inTurns(rounds, measures)).map(median);
}
