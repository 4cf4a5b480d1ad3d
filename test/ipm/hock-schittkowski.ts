import type { TextbookProblem } from "../support/programs/textbook-program.js";

/** From W. Hock and K. Schittkowski, Test Examples for Nonlinear Programming Codes (1981), by problem number. */
export const HOCK_SCHITTKOWSKI: Record<number, TextbookProblem & { optimum: number }> = {
  1: { minimise: "100 (x2 - x1^2)^2 + (1 - x1)^2", lower: [-Infinity, -1.5], start: [-2, 1], optimum: 0 },
  5: {
    minimise: "sin(x1 + x2) + (x1 - x2)^2 - 1.5 x1 + 2.5 x2 + 1",
    lower: [-1.5, -3],
    upper: [4, 3],
    start: [0, 0],
    optimum: -Math.sqrt(3) / 2 - Math.PI / 3,
  },
  6: { minimise: "(1 - x1)^2", subjectTo: ["10 (x2 - x1^2) = 0"], start: [-1.2, 1], optimum: 0 },
  7: { minimise: "log(1 + x1^2) - x2", subjectTo: ["(1 + x1^2)^2 + x2^2 = 4"], start: [2, 2], optimum: -Math.sqrt(3) },
  10: { minimise: "x1 - x2", subjectTo: ["3 x1^2 - 2 x1 x2 + x2^2 <= 1"], start: [-10, 10], optimum: -1 },
  14: {
    minimise: "(x1 - 2)^2 + (x2 - 1)^2",
    subjectTo: ["x1^2 / 4 + x2^2 <= 1", "x1 - 2 x2 + 1 = 0"],
    start: [2, 2],
    optimum: 9 - 2.875 * Math.sqrt(7),
  },
  21: {
    minimise: "0.01 x1^2 + x2^2 - 100",
    subjectTo: ["10 x1 - x2 >= 10"],
    lower: [2, -50],
    upper: [50, 50],
    start: [-1, -1],
    optimum: -99.96,
  },
  26: {
    minimise: "(x1 - x2)^2 + (x2 - x3)^4",
    subjectTo: ["(1 + x2^2) x1 + x3^4 = 3"],
    start: [-2.6, 2, 2],
    optimum: 0,
  },
  27: {
    minimise: "0.01 (x1 - 1)^2 + (x2 - x1^2)^2",
    subjectTo: ["x1 + x3^2 + 1 = 0"],
    start: [2, 2, 2],
    optimum: 0.04,
  },
  35: {
    minimise: "9 - 8 x1 - 6 x2 - 4 x3 + 2 x1^2 + 2 x2^2 + x3^2 + 2 x1 x2 + 2 x1 x3",
    subjectTo: ["x1 + x2 + 2 x3 <= 3"],
    lower: [0, 0, 0],
    start: [0.5, 0.5, 0.5],
    optimum: 1 / 9,
  },
  38: {
    minimise: `100 (x2 - x1^2)^2 + (1 - x1)^2 + 90 (x4 - x3^2)^2 + (1 - x3)^2
      + 10.1 ((x2 - 1)^2 + (x4 - 1)^2) + 19.8 (x2 - 1) (x4 - 1)`,
    lower: [-10, -10, -10, -10],
    upper: [10, 10, 10, 10],
    start: [-3, -1, -3, -1],
    optimum: 0,
  },
  39: { minimise: "-x1", subjectTo: ["x2 = x1^3 + x3^2", "x1^2 = x2 + x4^2"], start: [2, 2, 2, 2], optimum: -1 },
  40: {
    minimise: "-x1 x2 x3 x4",
    subjectTo: ["x1^3 + x2^2 = 1", "x1^2 x4 = x3", "x4^2 = x2"],
    start: [0.8, 0.8, 0.8, 0.8],
    optimum: -0.25,
  },
  43: {
    minimise: "x1^2 + x2^2 + 2 x3^2 + x4^2 - 5 x1 - 5 x2 - 21 x3 + 7 x4",
    subjectTo: [
      "x1^2 + x2^2 + x3^2 + x4^2 + x1 - x2 + x3 - x4 <= 8",
      "x1^2 + 2 x2^2 + x3^2 + 2 x4^2 - x1 - x4 <= 10",
      "2 x1^2 + x2^2 + x3^2 + 2 x1 - x2 - x4 <= 5",
    ],
    start: [0, 0, 0, 0],
    optimum: -44,
  },
  61: {
    minimise: "4 x1^2 + 2 x2^2 + 2 x3^2 - 33 x1 + 16 x2 - 24 x3",
    subjectTo: ["3 x1 - 2 x2^2 = 7", "4 x1 - x3^2 = 11"],
    start: [0, 0, 0],
    optimum: -143.6461422,
  },
  65: {
    minimise: "(x1 - x2)^2 + (x1 + x2 - 10)^2 / 9 + (x3 - 5)^2",
    subjectTo: ["x1^2 + x2^2 + x3^2 <= 48"],
    lower: [-4.5, -4.5, -5],
    upper: [4.5, 4.5, 5],
    start: [-5, 5, 0],
    optimum: 0.9535288567,
  },
  71: {
    minimise: "x1 x4 (x1 + x2 + x3) + x3",
    subjectTo: ["x1 x2 x3 x4 >= 25", "x1^2 + x2^2 + x3^2 + x4^2 = 40"],
    lower: [1, 1, 1, 1],
    upper: [5, 5, 5, 5],
    start: [1, 5, 5, 1],
    optimum: 17.0140173,
  },
  77: {
    minimise: "(x1 - 1)^2 + (x1 - x2)^2 + (x3 - 1)^2 + (x4 - 1)^4 + (x5 - 1)^6",
    subjectTo: ["x1^2 x4 + sin(x4 - x5) = 2 sqrt(2)", "x2 + x3^4 x4^2 = 8 + sqrt(2)"],
    start: [2, 2, 2, 2, 2],
    optimum: 0.24150513,
  },
  78: {
    minimise: "x1 x2 x3 x4 x5",
    subjectTo: ["x1^2 + x2^2 + x3^2 + x4^2 + x5^2 = 10", "x2 x3 = 5 x4 x5", "x1^3 + x2^3 + 1 = 0"],
    start: [-2, 1.5, 2, -1, -1],
    optimum: -2.91970041,
  },
  100: {
    minimise: `(x1 - 10)^2 + 5 (x2 - 12)^2 + x3^4 + 3 (x4 - 11)^2 + 10 x5^6 + 7 x6^2 + x7^4
      - 4 x6 x7 - 10 x6 - 8 x7`,
    subjectTo: [
      "2 x1^2 + 3 x2^4 + x3 + 4 x4^2 + 5 x5 <= 127",
      "7 x1 + 3 x2 + 10 x3^2 + x4 - x5 <= 282",
      "23 x1 + x2^2 + 6 x6^2 - 8 x7 <= 196",
      "4 x1^2 + x2^2 - 3 x1 x2 + 2 x3^2 + 5 x6 - 11 x7 <= 0",
    ],
    start: [1, 2, 0, 4, 0, 1, 1],
    optimum: 680.6300573,
  },
};
