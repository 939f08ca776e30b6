import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import type { FolderCalls } from "../../viewer/studio/protocol.ts";
import { reason } from "../errors.ts";

const LOOPBACK = "127.0.0.1";
const MOST_BYTES = 16e6;
const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** A page, or else data. */
type Reply = readonly [status: number, body: string | object];

const refuse = (status: number, refusal: string): Reply => [status, { refusal }];

/** Another Host is a name that was pointed at this machine, and another Origin a page that is not ours. */
function isOurs({ headers: { host, origin }, method, socket }: IncomingMessage): boolean {
  const own = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!own.includes(host ?? "")) return false;
  return origin === `http://${host}` || (origin === undefined && method === "GET");
}

/** A file that cannot be had is an ordinary answer, since the editor asks for names that are half typed. */
function perform(folder: FolderCalls, route: string, body: unknown): Reply {
  const { name, text, version } = Object(body) as Record<string, unknown>;
  if (typeof name !== "string" || name.includes("\0")) return refuse(400, "send JSON with the name of a file");
  try {
    if (route === "/open") return [200, folder.open({ name })];
    if (route === "/read") return [200, folder.read({ name })];
    if (typeof text === "string" && (typeof version === "string" || version === null))
      return [200, folder.save({ name, text, version })];
    return refuse(400, "send the text, and the version that was opened");
  } catch (error) {
    return refuse(200, reason(error));
  }
}

async function replyTo(request: IncomingMessage, folder: FolderCalls, page: () => string): Promise<Reply> {
  const { method, url = "", headers } = request;
  const [route] = url.split("?");
  if (!isOurs(request)) return refuse(403, "the studio answers only its own page, at the address that it printed");
  if (method === "GET" && route === "/") return [200, page()];
  if (method !== "POST" || !["/open", "/read", "/save"].includes(route)) return refuse(404, "there is no such page");
  if (!(Number(headers["content-length"]) <= MOST_BYTES)) return refuse(413, "the text is too long for the studio");
  return perform(folder, route, await json(request).catch(() => undefined));
}

function send(response: ServerResponse, [status, body]: Reply): void {
  const type = typeof body === "string" ? "text/html; charset=utf-8" : "application/json";
  response.writeHead(status, { ...HEADERS, "Content-Type": type });
  response.end(typeof body === "string" ? body : JSON.stringify(body));
}

/** Serves the page and the folder on loopback. Gives the page's address. */
export async function serve(folder: FolderCalls, page: () => string, port: number): Promise<string> {
  const server: Server = createServer((request, response) => {
    void replyTo(request, folder, page)
      .catch((error: unknown) => refuse(500, reason(error)))
      .then((reply) => send(response, reply));
  });
  await once(server.listen(port, LOOPBACK), "listening");
  const bound = server.address() as AddressInfo;
  return `http://${bound.address}:${bound.port}/`;
}
