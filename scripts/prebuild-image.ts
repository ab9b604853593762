import { writePrebuilt } from "#src/server/startup/prebuilt.js";

await writePrebuilt();
