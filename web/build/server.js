import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";
import { DIST } from "./paths.js";

const LOOPBACK = "127.0.0.1";
const ANY_FREE_PORT = 0;

/** Serves dist/ under the path `base`, on `port` if that can be had and otherwise on a free one. */
export async function serveDist({ port = ANY_FREE_PORT, base = "/" }) {
  // `dev` looks files up afresh and forbids caching, so a rebuild shows on reload.
  const serveFile = sirv(DIST, { dev: true });
  const server = createServer((request, response) => {
    if (request.url.startsWith(base)) {
      request.url = request.url.slice(base.length - 1);
      serveFile(request, response);
    } else {
      response.writeHead(404).end();
    }
  });

  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    if (error.code !== "EADDRINUSE" && error.code !== "EACCES") throw error;
    await once(server.listen(ANY_FREE_PORT, LOOPBACK), "listening");
  }
  return { server, url: `http://${LOOPBACK}:${server.address().port}${base}` };
}
