/** The sector's other models, each with the names of files that only it has. Several have a caso.dat, as NEWAVE does. */
const MODELS: [what: string, mark: RegExp][] = [
  ["a DESSEM deck", /^(dessem\.(arq|dat)|(entdados|operuh|operut|dadvaz)\.(dat|txt))$/i],
  ["a DECOMP deck", /^(dadger|dadgnl)(\.\w+)?$/i],
  ["a SUISHI deck", /^(suishi.*\.dat|.*\.eas)$/i],
  ["an SDDP case", /^(sddp\w*|sistem|(chidro|ctermi)\w\w)\.dat$/i],
  ["an OptGen case", /^optgen\.dat$/i],
  ["a GEVAZP deck", /^gevazp\.(dat|arq)$/i],
  ["a PREVIVAZ deck", /^(previvaz.*\.(dat|inp)|\d+_str\.dat)$/i],
  ["an ANAREDE power flow case", /\.pwf$/i],
  ["an ANATEM stability case", /\.stb$/i],
];
const NEWAVE_SETTINGS = /^dger\.(?!eas$)/i;

/** Why the files of one folder are refused, if they are another model's. A NEWAVE deck may have such files beside it. */
export function otherModelIn(names: readonly string[]): string | undefined {
  if (names.some((name) => NEWAVE_SETTINGS.test(name))) return undefined;
  for (const [what, mark] of MODELS) {
    const name = names.find((each) => mark.test(each));
    if (name) return `${name} shows that this is ${what}, which Jusante does not read; a NEWAVE deck is needed`;
  }
  return undefined;
}
