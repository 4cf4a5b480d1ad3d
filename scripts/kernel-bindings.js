const ARRAYS = { Floats: "Float64Array", Integers: "Int32Array" };

function bindingOf(name, source) {
  const [, list, result] = source.match(new RegExp(`export function ${name}\\(([^)]*)\\): (\\w+)`));
  const parameters = [...list.matchAll(/(\w+): (\w+)/g)];
  const declared = parameters.map(([, parameter, type]) => `${parameter}: ${ARRAYS[type] ?? "number"}`);
  const passed = parameters.map(([, parameter, type]) => (type in ARRAYS ? `${parameter}.byteOffset` : parameter));
  const call = `kernels.${name}(${passed.join(", ")})`;
  const tail = result === "void" ? `void => void ${call}` : `number => ${call}`;
  return `    ${name}: (${declared.join(", ")}): ${tail},\n`;
}

/** TypeScript for a module's exports: each takes typed arrays for Floats and Integers, and numbers for all else. */
export function bindingsOf(layer, source, binary) {
  const names = WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => name);
  return `// Generated from kernels/. Every array must lie in the workspace.
export const ${layer}Module = {
  name: "${layer}",
  bind: (kernels: Record<string, (...values: number[]) => number>) => ({
${names.map((name) => bindingOf(name, source)).join("")}  }),
};

export type Kernels = ReturnType<typeof ${layer}Module.bind>;
`;
}
