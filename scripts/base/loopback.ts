import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { connect } from "node:net";
import { getRequestListener } from "@hono/node-server";

export const LOOPBACK = "127.0.0.1";

export interface LoopbackServer {
  origin: string;
  close(): Promise<void>;
}

/** On the preferred port where it is free, else on any free one. */
async function listen(server: Server, preferred: number): Promise<number> {
  const tryPort = (port: number): Promise<unknown> => once(server.listen(port, LOOPBACK), "listening");
  await tryPort(preferred).catch(() => tryPort(0));
  const address = server.address();
  if (address === null || typeof address === "string") throw new Error("The server has no TCP port.");
  return address.port;
}

export async function freePort(preferred = 0): Promise<number> {
  const probe = createServer();
  const port = await listen(probe, preferred);
  await once(probe.close(), "close");
  return port;
}

export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

export async function serveOnLoopback(
  handle: Parameters<typeof getRequestListener>[0],
  preferredPort = 0,
): Promise<LoopbackServer> {
  const server = createServer(getRequestListener(handle, { overrideGlobalObjects: false }));
  // Closing idle connections would race with a client that is about to reuse one.
  server.keepAliveTimeout = 0;
  return {
    origin: `http://${LOOPBACK}:${await listen(server, preferredPort)}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
