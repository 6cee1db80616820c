// Looking into workerd, which reports neither CPU time nor memory by itself.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import * as v from "valibot";
import type { Workerd } from "../workerd.ts";

/** The CPU time of the one workerd that this process has running, all threads together. Linux only. */
export function workerdCpuMs(): number {
  const tasksOf = (pid: string): string[] =>
    readdirSync(`/proc/${pid}/task`).map((task) => `/proc/${pid}/task/${task}`);
  const children = tasksOf("self").flatMap(
    (task) => readFileSync(`${task}/children`, "utf8").match(/\d+/g) ?? [],
  );
  const workerds = children.filter((pid) => readFileSync(`/proc/${pid}/comm`, "utf8").trim() === "workerd");
  const nanoseconds = workerds
    .flatMap(tasksOf)
    .map((task) => Number.parseInt(readFileSync(`${task}/schedstat`, "utf8"), 10));
  return nanoseconds.reduce((sum, ns) => sum + ns, 0) / 1e6;
}

const heapUsage = v.object({
  result: v.object({
    usedSize: v.number(),
    embedderHeapUsedSize: v.number(),
    backingStorageSize: v.number(),
  }),
});

/** The most that the Worker's isolate holds while `work` runs: its heap and its buffers, garbage included. */
export async function peakMemoryMiB({ miniflare }: Workerd, work: () => Promise<unknown>): Promise<number> {
  const socket = new WebSocket(new URL("/core:user:bellman", await miniflare.getInspectorURL()));
  await once(socket, "open");
  const samples: number[] = [];
  socket.addEventListener("message", ({ data }) => {
    const answer = v.safeParse(heapUsage, JSON.parse(String(data)));
    if (answer.success) samples.push(Object.values(answer.output.result).reduce((sum, bytes) => sum + bytes));
  });
  let id = 0;
  const sampling = setInterval(
    () => socket.send(JSON.stringify({ id: ++id, method: "Runtime.getHeapUsage" })),
    10,
  );
  await work().finally(() => {
    clearInterval(sampling);
    socket.close();
  });
  if (samples.length === 0) throw new Error("The inspector gave no memory figures.");
  return Math.max(...samples) / 2 ** 20;
}
