/** What NEWAVE writes beside its inputs: cuts, scenarios and reports, which run to gigabytes. */
const NEWAVE_OUTPUT =
  /^(cortes|forwar|energia|enavaz|vazao[fbsx]|vazx|parp|pmo\.|newdesp|nwlistcf).*dat$|\.(out|rel)$/i;

/** What operating systems and editors leave beside people's files. */
export function isLitter(path: string): boolean {
  return /(^|\/)(__MACOSX(\/|$)|\.[^./]|~\$)/.test(path);
}

/** Whether to leave a folder's entry unread, by its name. */
export function isPassedOver(name: string): boolean {
  return isLitter(name) || NEWAVE_OUTPUT.test(name);
}
