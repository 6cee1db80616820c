// Looking into workerd, which reports neither CPU time nor memory by itself.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import * as v from "valibot";
import type { Workerd } from "../stand-ins/workerd.ts";
import { percentile } from "./figures.ts";

/** The CPU time of the one workerd that this process has running, all threads together. NaN except on Linux. */
export function workerdCpuMs(): number {
  if (process.platform !== "linux") return Number.NaN;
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

const SAMPLING_MICROSECONDS = 100;

const heapUsage = v.object({
  usedSize: v.number(),
  embedderHeapUsedSize: v.number(),
  backingStorageSize: v.number(),
});
const profile = v.object({
  profile: v.object({
    nodes: v.array(v.object({ id: v.number(), callFrame: v.object({ functionName: v.string() }) })),
    samples: v.array(v.number()),
    timeDeltas: v.array(v.number()),
  }),
});

/** V8's inspector on the isolate, which locally holds both the Worker and its Durable Objects. */
export class Inspector implements Disposable {
  readonly #socket: WebSocket;
  readonly #waiting = new Map<unknown, (result: unknown) => void>();
  #calls = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.addEventListener("message", ({ data }) => {
      const { id, result } = JSON.parse(String(data));
      this.#waiting.get(id)?.(result);
      this.#waiting.delete(id);
    });
  }

  static async attach({ miniflare }: Workerd): Promise<Inspector> {
    const socket = new WebSocket(new URL("/core:user:bellman", await miniflare.getInspectorURL()));
    await once(socket, "open");
    return new Inspector(socket);
  }

  /** The time that the isolate is busy during `work`, with its calls into the runtime and its garbage. */
  async cpuMs(work: () => Promise<unknown>): Promise<number> {
    await this.#call("Profiler.enable");
    await this.#call("Profiler.setSamplingInterval", { interval: SAMPLING_MICROSECONDS });
    await this.#call("Profiler.start");
    await work();
    const { nodes, samples, timeDeltas } = v.parse(profile, await this.#call("Profiler.stop")).profile;
    const idle = nodes.find(({ callFrame }) => callFrame.functionName === "(idle)")?.id;
    // Samples are counted, not timed: the one after a wait for I/O would be charged with the wait.
    return (samples.filter((id) => id !== idle).length * percentile(timeDeltas, 50)) / 1000;
  }

  /** The most that the isolate holds during `work`, in its heap and its buffers. */
  async peakMemoryMiB(work: Promise<unknown>, { withGarbage }: { withGarbage: boolean }): Promise<number> {
    const done = work.then(() => true);
    let peak = 0;
    do {
      if (!withGarbage) await this.#call("HeapProfiler.collectGarbage");
      const usage = v.parse(heapUsage, await this.#call("Runtime.getHeapUsage"));
      peak = Math.max(peak, usage.usedSize + usage.embedderHeapUsedSize + usage.backingStorageSize);
    } while (!(await Promise.race([done, sleep(withGarbage ? 2 : 300, false)])));
    return peak / 2 ** 20;
  }

  [Symbol.dispose](): void {
    this.#socket.close();
  }

  #call(method: string, params: object = {}): Promise<unknown> {
    const id = ++this.#calls;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }
}
