/** One way of doing a job. An async one returns a promise. */
export type Contender = () => unknown;

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const SAMPLE_MS = 40;

/**
 * The median milliseconds for one call of each contender. They take turns within each round, in an
 * order that rotates, so that a change in the machine's speed reaches them all alike.
 */
export async function measure<K extends string>(
  contenders: Record<K, Contender>,
  rounds = ROUNDS,
): Promise<Record<K, number>> {
  const entries = Object.entries<Contender>(contenders).map(([name, run]) => ({
    name,
    run,
    calls: 1,
    times: [] as number[],
  }));
  for (const entry of entries) {
    while ((await time(entry.run, entry.calls)) < SAMPLE_MS) entry.calls *= 2;
  }
  for (let round = 0; round < rounds; round++) {
    const turn = round % entries.length;
    for (const { run, calls, times } of [...entries.slice(turn), ...entries.slice(0, turn)]) {
      times.push((await time(run, calls)) / calls);
    }
  }
  const medians = entries.map(({ name, times }) => [
    name,
    times.sort((a, b) => a - b)[rounds >> 1],
  ]);
  return Object.fromEntries(medians);
}

async function time(run: Contender, calls: number): Promise<number> {
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    const result = run();
    if (result instanceof Promise) await result;
  }
  return performance.now() - start;
}
