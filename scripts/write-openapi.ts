// Writes openapi.yaml from the routes' zod schemas.
import { writeFile } from "node:fs/promises";
import { pino } from "pino";
import { buildApp } from "#src/server/http/app.js";
import { Service } from "#src/server/service.js";
import { readSettings } from "#src/host/environment.js";
import { Startup } from "#src/server/startup/startup.js";

const startup = new Startup(readSettings({ RAM_N: "2", RAM_D: "1", RAM_OPS: "add" }));
const app = await buildApp(new Service(startup), pino());
await writeFile(new URL("../openapi.yaml", import.meta.url), (await app.inject("/openapi.yaml")).body);
await app.close();
