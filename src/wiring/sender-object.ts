import { DurableObject } from "cloudflare:workers";
import { type Carry, type DiscordRequest, exchange } from "../discord/rest.ts";
import { configOf, type Env } from "./env.ts";

/**
 * Lends the Dispatcher its connections, and holds nothing. It is a Durable Object because a Worker called
 * through a service binding shares the six connections of its caller.
 */
export class Sender extends DurableObject<Env> {
  carry(request: DiscordRequest): ReturnType<Carry> {
    return exchange(configOf(this.env).discord, request);
  }
}
