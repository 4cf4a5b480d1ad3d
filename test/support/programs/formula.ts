/** A hyper-dual number: a value, its slopes along two directions, and the mixed second derivative. */
export type Jet = readonly [value: number, first: number, second: number, mixed: number];
export type Formula = (variables: readonly Jet[]) => Jet;

const constant = (value: number): Jet => [value, 0, 0, 0];
const add = (a: Jet, b: Jet): Jet => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];
const negate = (a: Jet): Jet => [-a[0], -a[1], -a[2], -a[3]];

function multiply(a: Jet, b: Jet): Jet {
  const mixed = a[3] * b[0] + a[1] * b[2] + a[2] * b[1] + a[0] * b[3];
  return [a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + a[0] * b[2], mixed];
}

function chain(a: Jet, value: number, slope: number, curvature: number): Jet {
  return [value, slope * a[1], slope * a[2], slope * a[3] + curvature * a[1] * a[2]];
}

const power = (a: Jet, n: number) => chain(a, a[0] ** n, n * a[0] ** (n - 1), n * (n - 1) * a[0] ** (n - 2));

const FUNCTIONS: Record<string, (a: Jet) => Jet> = {
  sin: (a) => chain(a, Math.sin(a[0]), Math.cos(a[0]), -Math.sin(a[0])),
  log: (a) => chain(a, Math.log(a[0]), 1 / a[0], -1 / a[0] ** 2),
  sqrt: (a) => power(a, 0.5),
};

/** Reads a formula as a textbook prints it, such as "100 (x2 - x1^2)^2 + sin(x1) / 2". */
export function parseFormula(text: string): Formula {
  const tokens: string[] = text.match(/x\d+|[a-z]+|[\d.]+|\S/g) ?? [];
  const take = (token: string) => tokens[0] === token && tokens.shift() !== undefined;
  const join = (operation: (a: Jet, b: Jet) => Jet, left: Formula, right: Formula): Formula => {
    return (x) => operation(left(x), right(x));
  };
  const apply = (operation: (a: Jet) => Jet, argument: Formula): Formula => {
    return (x) => operation(argument(x));
  };
  const raise = (base: Formula, exponent: number) => apply((a) => power(a, exponent), base);

  function sum(): Formula {
    let total = take("-") ? apply(negate, product()) : product();
    while (tokens[0] === "+" || tokens[0] === "-") {
      total = join(add, total, tokens.shift() === "+" ? product() : apply(negate, product()));
    }
    return total;
  }

  function product(): Formula {
    let total = factor();
    while (tokens.length > 0 && !"+-)".includes(tokens[0])) {
      total = join(multiply, total, take("/") ? raise(factor(), -1) : factor());
    }
    return total;
  }

  function factor(): Formula {
    const base = atom();
    return take("^") ? raise(base, Number(tokens.shift())) : base;
  }

  function atom(): Formula {
    const token = tokens.shift() ?? "";
    if (token in FUNCTIONS) return apply(FUNCTIONS[token], atom());
    if (token.startsWith("x")) return (x) => x[Number(token.slice(1)) - 1];
    if (/^\d/.test(token)) return () => constant(Number(token));
    const inner = token === "(" ? sum() : undefined;
    if (!inner || !take(")")) throw new Error(`cannot read "${text}"`);
    return inner;
  }

  return sum();
}
