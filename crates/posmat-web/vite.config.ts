import { resolve } from "node:path";
import { defineConfig } from "vite";

export default defineConfig({
  root: `${import.meta.dirname}/page`,
  // Relative addresses, so that the page works in any folder of any host.
  base: "./",
  build: {
    outDir: resolve(import.meta.dirname, "../..", process.env.CARGO_TARGET_DIR ?? "target", "web"),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    modulePreload: false,
  },
  worker: { format: "es" },
  preview: { host: "127.0.0.1" },
});
