/** One line of the report. */
export interface Figure {
  measure: string;
  result: string;
  baseline?: string;
  target?: { text: string; isMet: boolean };
}

/** By the nearest rank. */
export function percentile(samples: readonly number[], rank: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil((rank / 100) * samples.length) - 1] ?? Number.NaN;
}

export function spread(samplesMs: readonly number[]): string {
  return `median ${percentile(samplesMs, 50).toFixed(1)} ms, p99 ${percentile(samplesMs, 99).toFixed(1)} ms`;
}

export async function timeMs(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function row({ measure, result, baseline = "", target }: Figure): string {
  return `| ${measure} | ${result} | ${baseline} | ${target ? `${target.text}: ${target.isMet ? "met" : "**missed**"}` : ""} |`;
}
