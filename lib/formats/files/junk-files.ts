/** What NEWAVE writes beside its inputs: cuts, scenarios and reports, which run to gigabytes. */
const NEWAVE_OUTPUT =
  /^(cortes|forwar|energia|enavaz|vazao[fbsx]|vazx|parp|pmo\.|newdesp|nwlistcf).*dat$|\.(out|rel)$/i;

/** Whether a path is one that operating systems and editors leave behind: hidden files, __MACOSX and Office's locks. */
export function isJunkFile(path: string): boolean {
  return /(^|\/)(__MACOSX(\/|$)|\.[^./]|~\$)/.test(path);
}

/** Whether to leave a folder's entry unread, by its name. */
export function isPassedOver(name: string): boolean {
  return isJunkFile(name) || NEWAVE_OUTPUT.test(name);
}
