// Serves dist/ until stopped: `node web/build/serve.js [PORT]`.

import { serveDist } from "./server.js";

const port = Number(process.argv[2] ?? 0);
const { server, url } = await serveDist({ port });
if (port !== 0 && server.address().port !== port) console.log(`\nPort ${port} is not free.`);
console.log(`\nStability Explorer is at ${url} (Ctrl+C stops it)`);
