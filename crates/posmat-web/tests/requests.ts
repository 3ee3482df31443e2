// Seeded requests for every question.

import { readFileSync } from "node:fs";

export interface Request {
  question: string;
  input: string;
  options: Record<string, unknown>;
  reading: Record<string, unknown>;
}

type Rows<T> = T[][];

let seed = 20260101n;
function below(bound: number) {
  seed = BigInt.asUintN(64, seed * 6364136223846793005n + 1442695040888963407n);
  return Number(seed >> 33n) % bound;
}

export const table = <T>(rows: number, cols: number, entry: (i: number, j: number) => T) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));
export const text = (a: Rows<unknown>) => a.map((row) => row.join(" ")).join("\n") + "\n";
const transposed = <T>(a: Rows<T>) => table(a[0].length, a.length, (i, j) => a[j][i]);
const product = (a: Rows<bigint>, b: Rows<bigint>) =>
  table(a.length, b[0].length, (i, j) => a[i].reduce((sum, x, k) => sum + x * b[k][j], 0n));
const integers = (rows: number, cols: number, low: number, high: number) =>
  table(rows, cols, () => BigInt(low + below(high - low + 1)));
const hilbert = (n: number) => table(n, n, (i, j) => `1/${i + j + 1}`);
/** With its last entry moved by this many parts in 10^digits. */
const nudged = (a: Rows<bigint>, parts: bigint, digits: number) => {
  const [n, scale] = [a.length - 1, 10n ** BigInt(digits)];
  const moved = `${a[n][n] * scale + parts}/${scale}`;
  return table(n + 1, n + 1, (i, j) => (i === n && j === n ? moved : a[i][j]));
};

export function eulerian(n: number) {
  const a = table(n, n, (i, j) => BigInt(i + j === 0));
  for (let i = 1; i < n; i++)
    for (let j = 0; j <= i; j++)
      a[i][j] = BigInt(j + 1) * a[i - 1][j] + BigInt(i - j + 1) * (a[i - 1][j - 1] ?? 0n);
  return a;
}

/** Symmetric with a unit diagonal, and far from semidefinite. */
export function correlations(n: number) {
  const a = table(n, n, () => (below(1401) - 700) / 1000);
  return table(n, n, (i, j) => (i === j ? 1 : a[Math.min(i, j)][Math.max(i, j)]));
}

/** A product of bidiagonal factors, with weights of so many digits, of which some are zero. */
function totallyNonnegative(n: number, digits: number, isSingular: boolean) {
  let a = table(n, n, (i, j) => BigInt(i === j && !(isSingular && i === 1)));
  for (let side = 0; side < 2; side++, a = transposed(a))
    for (let round = 0; round < n; round++)
      for (let i = n - 1; i > 0; i--) {
        const weight = BigInt(below(9)) * 10n ** BigInt(below(digits));
        a[i] = a[i].map((x, j) => x + weight * a[i - 1][j]);
      }
  return a;
}

function bell(count: number) {
  let row = [1n];
  return Array.from({ length: count }, () => {
    const [first, next] = [row[0], [row[row.length - 1]]];
    row.forEach((x, k) => next.push(next[k] + x));
    row = next;
    return first;
  });
}

export function requests() {
  const all: Request[] = [];
  const ask = (question: string, a: Rows<unknown> | string, options = {}, reading = {}) =>
    all.push({ question, input: typeof a === "string" ? a : text(a), options, reading });

  for (const n of [3, 6, 11, 24]) {
    // On the boundary, and on either side of it by far less than a double or a first ball resolves.
    const [full, singular] = [totallyNonnegative(n, 4, false), totallyNonnegative(n, 12, true)];
    const factor = integers(n, n - 1, -99999, 99999);
    const gram = product(factor, transposed(factor));
    for (const parts of [-1n, 0n, 1n]) {
      for (const digits of [25, 400]) {
        ask("tn check", nudged(singular, parts, digits));
        ask(
          "psd",
          nudged(gram, parts, digits),
          parts === 0n ? { certificate: true } : { inertia: true },
        );
        if (n < 20) ask("minors check", nudged(gram, parts, digits), { exhaustive: true });
      }
      const counts = integers(n, n, 1, 9);
      const sums = counts.map((row) => row.reduce((x, y) => x + y) * 10n ** 30n + parts);
      ask(
        "leontief",
        table(n, n, (i, j) => `${counts[i][j] * 10n ** 30n}/${sums[i]}`),
      );
    }
    const side = text(table(n, 1, (i) => (i % 2 ? 1 + i : -1 - i)));
    for (const question of ["classify", "cauchon", "bidiagonal", "lu", "eig", "svd", "inverse"]) {
      ask(`tn ${question}`, n < 20 ? full : hilbert(n));
    }
    ask("tn eig", hilbert(n), { vectors: true });
    ask("tn grassmannian", full.slice(0, n >> 1));
    ask(
      "tn grassmannian",
      table(2, n, (i, j) => (j === 0 ? 0 : (j % 5) ** i)).map((row) => [...row, 1]),
    );
    ask(
      "dynkin",
      table(n, n, (i, j) => (j === i ? 1 : j === i + 1 ? -1 : 0)),
      { weak: true },
    );
    ask("tn solve", hilbert(n), { b: side });
    ask("tn check", hilbert(2 * n), { strict: true, method: "neville" });
    ask("tn check", full, { order: 3 });
    ask("tn restore", integers(4, 5, 1, n));
    ask("tn moments", [bell(4 * n)]);
    ask("tn check", [bell(4 * n + 1)], { hankel: true, strict: true });
    ask("tn polya", [eulerian(n)[n - 1]]);
    ask("tn polya", integers(1, n, 1, 9));

    const sparse = table(n, n, (i, j) => (below(3) === 0 || j === i + 1 ? 1 + below(50) : 0));
    ask("perron", sparse, { start: text(table(n, 1, () => 1)) });
    ask(
      "perron",
      table(n, n, () => `${1 + below(9)}e-${below(40)}`),
      { left: true },
    );
    const stiff = table(n, n, (i, j) => (i === j ? 0 : `${1 + below(9)}e-${below(60)}`));
    ask("markov", stiff, { rates: true, hit: ["1", "2"], reward: text(integers(n, 1, 0, 9)) });
    ask("markov", integers(n, n, 1, 9), {
      normalize: true,
      ...(n < 20 && { exact: true }),
      at: "7",
      start: "2",
    });
    ask(
      "leontief",
      table(n, n, () => `${below(9)}/${9 * n}`),
      { b: side, left: true },
    );
    ask("psd", correlations(n), { bounds: true, dependencies: true });
    ask("psd", hilbert(n), { strict: true, bounds: true, tolerance: "1e-40" });
    ask("repair", correlations(n), n % 2 ? { decimals: 4, floor: 0.001 } : {});
    const path = table(n, n, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0));
    ask("dynkin", path, { certificate: true, coxeter: true });
    ask(
      "dynkin",
      table(n, n, (i, j) => Number(j >= i && j < i + 3)),
      n < 8 ? { roots: true } : {},
    );
    ask("show", correlations(n));
  }
  for (const n of [3, 5, 9]) {
    const a = integers(n, n, -9, 9);
    ask("minors all", a);
    ask(
      "minors all",
      table(n, n, (i, j) => (i === j ? 3 : below(100) / 300)),
      { float: true },
    );
    ask("minors summary", a);
    ask("minors check", a, { p0: true });
    ask(
      "minors check",
      table(2 * n, 2 * n, (i, j) => (i === j ? 5 * n : below(21) - 10)),
      { shard: [0, 2] },
    );
    ask("minors same", a, { b: text(transposed(a)) });
  }
  ask("minors solve", "2 2 0 -1 -37 7 -64");
  ask("minors solve", "1 1 0 1 0 0 5", { symmetric: true });
  const narayana = "1, q, q+q^2, q+3*q^2+q^3, q+6*q^2+6*q^3+q^4, q+10*q^2+20*q^3+10*q^4+q^5, 1";
  ask("tn coefficientwise", narayana.slice(0, -3), { hankel: true });
  ask("tn coefficientwise", narayana, { hankel: true });
  ask("tn coefficientwise", "[[a+b, c], [b, a+c]]");
  ask("tn coefficientwise", eulerian(7), { row_polynomials: true, hankel: true });
  ask("tn check", eulerian(64));
  ask("psd", "[2 1i; -1i 1]");
  ask("psd", "1\n0,5;1\n", {}, { mirror: true, separator: ";", decimal: "comma" });
  ask("perron", "a a 2\na b 1\nb b 1\n", {}, { edges: "undirected" });
  ask("markov", "3 1\n1 3\n", { normalize: true, hit: ["3"] }, { edges: "directed" });
  ask("psd", "1 4/3\n4/3 1", { tolerance: "1/3" });
  ask("markov", "a b\nb c\nc a\nc b\n", { normalize: true }, { edges: "directed" });
  ask("dynkin", "a b\nb c +\n", {}, { edges: "signed" });
  ask("perron", "1\t2\n3\t4\n5\t6\n", { epsilon: "1/4" }, { header: true, separator: "tab" });
  ask("verify", readFileSync("../../fixtures/proofs/psd-yes.json", "utf8"), { a: "[1 2; 2 4]" });
  return all;
}
