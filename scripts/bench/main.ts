// `npm run bench` measures everything, and `npm run bench -- burst cpu` only what is named.

import { mkdtempDisposable } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres } from "../stand-ins/neon/server.ts";
import { type Build, buildWorker } from "../stand-ins/workerd.ts";
import { acknowledgement } from "./acknowledgement.ts";
import { agenda } from "./agenda.ts";
import { calendar } from "./calendar.ts";
import { cpu } from "./cpu.ts";
import { burst, distant, hanging, lateness, opening, replies } from "./delivery.ts";
import { row } from "./figures.ts";
import { many } from "./many.ts";
import { memory } from "./memory.ts";
import { scale } from "./scale.ts";
import { DISCORD_MS, POSTGRES_MS } from "./stage.ts";

const MEASURES = [
  burst,
  distant,
  opening,
  hanging,
  lateness,
  replies,
  acknowledgement,
  scale,
  cpu,
  memory,
  agenda,
  many,
  calendar,
];

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !MEASURES.some((measure) => measure.name === name));
  if (unknown)
    throw new Error(
      `There is no measure "${unknown}". There are: ${MEASURES.map(({ name }) => name).join(", ")}.`,
    );

  await using folder = await mkdtempDisposable(join(tmpdir(), "bellman-bench-"));
  const peer = (name: string): Promise<Build> =>
    buildWorker(join(folder.path, name), join(import.meta.dirname, "peers", `${name}.ts`));
  const builds = {
    bellman: await buildWorker(join(folder.path, "bellman")),
    oneByOne: await peer("one-by-one"),
    signatureOnly: await peer("signature-only"),
  };
  await using parts = new AsyncDisposableStack();
  const postgres = parts.adopt(await startPostgres({}), (postgres) => postgres.stop());

  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model}; Discord ${DISCORD_MS} ms and Postgres ${POSTGRES_MS} ms away\n`,
  );
  console.log("| Measure | Result | Baseline | Target |\n|---|---|---|---|");
  for (const measure of MEASURES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    for (const figure of await measure({ postgresUrl: postgres.url, builds })) console.log(row(figure));
  }
}

await main(process.argv.slice(2));
