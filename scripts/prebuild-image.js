import { writePrebuilt } from "#src/service/prebuilt.js";

await writePrebuilt();
