/** https://discord.com/developers/docs/topics/rate-limits */
import { HOUR_MS, type Instant, SECOND_MS } from "../../../src/base/instant.ts";

type Limit = { name: string; most: number; windowMs: number };
type Window = { openedAt: Instant; used: number };

const MOST_A_SECOND = 50;

/** Each route's group is the channel or webhook that has a bucket of its own. */
const BUCKETS: (Limit & { route: RegExp })[] = [
  { name: "post", route: /^POST \/channels\/(\d+)\/messages$/, most: 5, windowMs: 5 * SECOND_MS },
  { name: "forum-post", route: /^POST \/channels\/(\d+)\/threads$/, most: 5, windowMs: 5 * SECOND_MS },
  {
    name: "pin",
    route: /^(?:PUT|DELETE) \/channels\/(\d+)\/messages\/pins\/\d+$/,
    most: 5,
    windowMs: 5 * SECOND_MS,
  },
  { name: "edit", route: /^PATCH \/channels\/(\d+)\/messages\/\d+$/, most: 5, windowMs: 5 * SECOND_MS },
  { name: "react", route: /^PUT \/channels\/(\d+)\/messages\/\d+\/reactions\/.+$/, most: 1, windowMs: 250 },
  { name: "delete", route: /^DELETE \/channels\/(\d+)\/messages\/\d+$/, most: 5, windowMs: 5 * SECOND_MS },
  {
    name: "publish",
    route: /^POST \/channels\/(\d+)\/messages\/\d+\/crosspost$/,
    most: 10,
    windowMs: HOUR_MS,
  },
  { name: "webhook", route: /^POST \/webhooks\/(\d+)\/[^/]+$/, most: 5, windowMs: 2 * SECOND_MS },
];

export class RateLimits {
  /** A test that holds the clock still across many calls turns this off. */
  enforced: boolean;
  readonly #windows = new Map<string, Window>();
  /** When each request of the last second came. No second holds more than 50, wherever it starts. */
  #recent: Instant[] = [];

  constructor(enforced: boolean) {
    this.enforced = enforced;
  }

  /** Forgets what has been used. */
  reset(): void {
    this.#windows.clear();
    this.#recent = [];
  }

  /** Counts a request such as "POST /channels/1/messages", and answers it unless it is over a limit. */
  async apply(request: string, now: Instant, answer: () => Promise<Response>): Promise<Response> {
    if (!this.enforced) return answer();
    this.#recent = this.#recent.filter((at) => at <= now && at > now - SECOND_MS);
    const [oldest = now] = this.#recent;
    if (this.#recent.length >= MOST_A_SECOND) {
      return tooMany(oldest + SECOND_MS - now, {
        "x-ratelimit-global": "true",
        "x-ratelimit-scope": "global",
      });
    }
    this.#recent.push(now);
    const bucket = BUCKETS.find(({ route }) => route.test(request));
    if (!bucket) return answer();

    const { left, waitMs } = this.#use(bucket, request.replace(bucket.route, "$1"), now);
    const response = left < 0 ? tooMany(waitMs, { "x-ratelimit-scope": "user" }) : await answer();
    response.headers.set("x-ratelimit-bucket", bucket.name);
    response.headers.set("x-ratelimit-limit", String(bucket.most));
    response.headers.set("x-ratelimit-remaining", String(Math.max(left, 0)));
    response.headers.set("x-ratelimit-reset", ((now + waitMs) / SECOND_MS).toFixed(3));
    response.headers.set("x-ratelimit-reset-after", (waitMs / SECOND_MS).toFixed(3));
    return response;
  }

  #use({ name, most, windowMs }: Limit, owner: string, now: Instant): { left: number; waitMs: number } {
    const last = this.#windows.get(name + owner);
    const isOpen = last && now >= last.openedAt && now < last.openedAt + windowMs;
    const window = isOpen ? last : { openedAt: now, used: 0 };
    this.#windows.set(name + owner, window);
    return { left: most - ++window.used, waitMs: window.openedAt + windowMs - now };
  }
}

function tooMany(waitMs: number, headers: Record<string, string>): Response {
  const seconds = waitMs / SECOND_MS;
  return Response.json(
    { message: "You are being rate limited.", retry_after: seconds, global: "x-ratelimit-global" in headers },
    { status: 429, headers: { ...headers, "retry-after": String(Math.ceil(seconds)) } },
  );
}
