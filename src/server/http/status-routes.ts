import { describeMachine } from "../../api/queries.js";
import type { Context } from "./context.js";
import { Alive, MachineDescription, problems, Ready, success } from "./schemas.js";

export function registerStatus({ app, service }: Context): void {
  app.get(
    "/healthz",
    { schema: { operationId: "alive", summary: "Whether the process is alive", response: success("It is.", Alive) } },
    () => ({ status: "ok" }),
  );

  app.get(
    "/readyz",
    {
      schema: {
        operationId: "ready",
        summary: "Whether the tables are built, or else how far they are",
        response: { ...success("They are.", Ready), ...problems("not_ready") },
      },
    },
    () => {
      service.checkReady();
      return { status: "ready" };
    },
  );

  app.get(
    "/machine",
    {
      schema: {
        operationId: "machine",
        summary: "The machine and its tables",
        response: { ...success("The settings and the preprocessing.", MachineDescription), ...problems("not_ready") },
      },
    },
    () => describeMachine(service.machine()),
  );
}
