// The browser of the tests and the benchmarks: CHROMIUM, or the one on the PATH, or Playwright's own.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { env } from "node:process";

const onPath = (env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));

export const executablePath = env.CHROMIUM ?? onPath.find(existsSync);
