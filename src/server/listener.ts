/** The app's sockets: listening on the addresses of the host, and closing them without cutting a response short. */
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { type AddressInfo, createServer, Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance } from "fastify";
import { SettingError, type Settings } from "../api/settings.js";

type Place = Pick<Settings, "port" | "host">;

const SWEEP_MILLISECONDS = 50;

/** A client may reach localhost by IPv4 or by IPv6. */
async function addressesOf(host: string): Promise<string[]> {
  if (host !== "localhost") return [host];
  return [...new Set((await lookup(host, { all: true })).map(({ address }) => address))];
}

function refusal(error: NodeJS.ErrnoException, { port, host }: Place): Error {
  const { code, syscall } = error;
  if (syscall === undefined) return error;
  const anotherPort = "It accepts a free port, or 0 for any.";
  if (code === "EADDRINUSE") return new SettingError("port", `= ${port} is already in use on ${host}. ${anotherPort}`);
  if (code === "EACCES") return new SettingError("port", `= ${port} is not open to this user. ${anotherPort}`);
  const accepted = "It accepts an address or name of this machine, or 0.0.0.0 for all.";
  return new SettingError("host", `= ${host} cannot be listened on (${code}). ${accepted}`);
}

export class Listener {
  private readonly servers: Server[];
  private readonly sockets = new Set<Socket>();

  constructor(private readonly app: FastifyInstance) {
    this.servers = [app.server];
    app.server.on("connection", (socket: Socket) => {
      this.sockets.add(socket.once("close", () => this.sockets.delete(socket)));
    });
  }

  /** Returns the URL of the first address. */
  async listen(place: Place): Promise<string> {
    try {
      const [first, ...others] = await addressesOf(place.host);
      const url = await this.app.listen({ port: place.port, host: first });
      for (const address of others) await this.listenAlsoOn(address);
      return url;
    } catch (error) {
      throw refusal(error as Error, place);
    }
  }

  /** Hands its connections to the app's own server. A second one, as Fastify would make, has none of our handlers. */
  private async listenAlsoOn(address: string): Promise<void> {
    const http = this.app.server;
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => http.emit("connection", socket));
    try {
      await once(server.listen((http.address() as AddressInfo).port, address), "listening");
      this.servers.push(server);
    } catch {
      // Many hosts name ::1 without having IPv6. The first address serves.
    }
  }

  /** Takes no more connections, and resolves when each has sent its last response and closed. */
  async drain(): Promise<void> {
    const { server: http } = this.app;
    http.prependListener("request", (_, response: ServerResponse) => response.setHeader("connection", "close"));
    // Node counts a connection as idle once its response is written, even if most of that is still to be sent. HTTP's
    // own `close` would end such connections at once, and the sweep must wait until there is none.
    for (const server of this.servers) Server.prototype.close.call(server);
    for (; this.sockets.size > 0; await sleep(SWEEP_MILLISECONDS)) {
      const sockets = [...this.sockets];
      if (sockets.every(({ writableLength }) => writableLength === 0)) http.closeIdleConnections();
      // It does not count a connection that has never spoken, and browsers open such ones in advance.
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }
  }
}
