import type { Instant } from "../../../src/base/instant.ts";

/** `path` is without the API's prefix and the query. `status` is 0 until, and unless, there is an answer. */
export type Call = {
  method: string;
  path: string;
  query: Record<string, string>;
  /** Its `X-Audit-Log-Reason`, decoded. */
  reason: string | undefined;
  status: number;
  at: Instant;
};

export type FaultScript = {
  method?: string;
  path?: string | RegExp;
  when?: (call: Call) => boolean;
  /** How many calls it hits. Without this, all until it is removed. */
  times?: number;
  /** Takes the place of Discord's answer. "reset" drops the connection. */
  answer?: "reset" | { status: number; json?: unknown; html?: string; headers?: Record<string, string> };
  /** Discord acts on the request first, so that `answer` or `hang` loses only the reply. */
  process?: boolean;
  /** Holds the call until the fault is released or the caller gives up. */
  hang?: boolean;
  before?: (call: Call) => unknown;
  after?: (call: Call) => unknown;
};

export class Fault {
  hits = 0;
  readonly #script: FaultScript;
  readonly #reached = Promise.withResolvers<Call>();
  readonly #released = Promise.withResolvers<void>();
  #removed = false;

  constructor(script: FaultScript) {
    this.#script = script;
  }

  /** Resolves when the first call has got as far as the fault lets it. */
  get reached(): Promise<Call> {
    return this.#reached.promise;
  }

  get isSpent(): boolean {
    return this.#removed || this.hits >= (this.#script.times ?? Infinity);
  }

  /** Lets hanging calls go on. */
  release(): void {
    this.#released.resolve();
  }

  remove(): void {
    this.#removed = true;
    this.release();
  }

  matches(call: Call): boolean {
    const { method = call.method, path = call.path, when } = this.#script;
    const onPath = typeof path === "string" ? path === call.path : path.test(call.path);
    return !this.isSpent && method === call.method && onPath && (when?.(call) ?? true);
  }

  async play(call: Call, signal: AbortSignal, act: () => Promise<Response>): Promise<Response> {
    const { answer, process, hang, before, after } = this.#script;
    const actThenTell = async (): Promise<Response> => {
      const response = await act();
      await after?.(call);
      return response;
    };
    this.hits++;
    await before?.(call);
    const real = process ? await actThenTell() : undefined;
    this.#reached.resolve(call);
    if (hang) await this.#hang(signal);

    if (!answer) return real ?? actThenTell();
    if (answer === "reset") throw new TypeError("fetch failed", { cause: new Error("read ECONNRESET") });
    const { status, json, html, headers } = answer;
    if (json !== undefined) return Response.json(json, { status, headers: { ...headers } });
    return new Response(html, { status, headers: { "content-type": "text/html", ...headers } });
  }

  async #hang(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve, { once: true }));
    await Promise.race([this.#released.promise, aborted]);
    signal.throwIfAborted();
  }
}
