/** The pages in Chromium, through the shipped nginx, behind a site that serves it under a path. */
import t from "tap";
import { launch, press, shows, visit } from "../support/browser.js";
import { startService } from "../support/service-process.js";
import { requireTool } from "../support/tools.js";
import { startNginx, startSite } from "./nginx.js";

const nginx = requireTool(t, "nginx", "apt-get install nginx");
const browser = nginx && (await launch(t));

if (browser) {
  const replica = await startService({ RAM_N: "1e5", RAM_D: "2", RAM_OPS: "mult" });
  t.teardown(() => replica.stop());
  const root = `${(await startSite(t, nginx, await startNginx(t, nginx, [replica]))).url}/cstpp/`;

  for (const path of ["docs", "docs/"]) {
    await t.test(`"Try it out" on /${path} keeps the prefix`, async (t) => {
      const page = await visit(t, browser, root + path);
      await page.getByText("Run one operation on the RAM").click();
      await press(page, "Try it out");
      await press(page, "Execute");
      await shows(t, page.locator(".request-url pre"), `${root}op/mult?x=123456789&y=987654321`);
      await shows(t, page.locator(".live-responses-table"), /"result": "121932631112635269"/);
    });
  }

  await t.test("so does the explorer", async (t) => {
    const page = await visit(t, browser, root);
    await press(page, "Send to the service");
    await shows(t, page.getByRole("status"), /The service agrees/);
  });
}
