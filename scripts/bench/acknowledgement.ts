import { setTimeout as sleep } from "node:timers/promises";
import { type Figure, percentile, spread, timeMs } from "./figures.ts";
import { type Bench, Stage, succeed } from "./stage.ts";

const WARM_UP = 200;
const ACKNOWLEDGEMENTS = 1000;

/** The two Workers take turns, so that a slow moment of the machine hits both alike. */
export async function acknowledgement(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const { discord } = stage;
  const bellman = await stage.start(bench.builds.bellman);
  const peer = await stage.start(bench.builds.signatureOnly, { isPeer: true });
  discord.latencyMs = 0;

  const times = { bellman: [] as number[], peer: [] as number[] };
  let earlyQueries = 0;
  discord.interactionsUrl = async (request) => {
    const init = { method: "POST", headers: request.headers, body: await request.text() };
    let answer = "";
    const ask = async (url: string): Promise<void> => {
      answer = await (await fetch(`${url}/interactions`, init)).text();
    };
    times.peer.push(await timeMs(() => ask(peer.url)));
    await sleep(5);
    const before = stage.queries;
    times.bellman.push(await timeMs(() => ask(bellman.url)));
    if (stage.queries > before) earlyQueries++;
    return new Response(answer, { headers: { "content-type": "application/json" } });
  };
  const guild = discord.addGuild();
  for (let n = 0; n < WARM_UP + ACKNOWLEDGEMENTS; n++) {
    await succeed(guild, "/announce-settings show");
    await sleep(5);
  }

  const [ours, theirs] = [times.bellman.slice(WARM_UP), times.peer.slice(WARM_UP)];
  const ratio = percentile(ours, 99) / percentile(theirs, 99);
  return [
    {
      measure: `Acknowledging a command (${ACKNOWLEDGEMENTS} times)`,
      result: `${spread(ours)}: ${ratio.toFixed(2)} times the baseline's p99; ${earlyQueries} had a query before it`,
      baseline: `Only checking the signature: ${spread(theirs)}`,
      target: { text: "1.5 times, no query", isMet: ratio <= 1.5 && earlyQueries === 0 },
    },
  ];
}
