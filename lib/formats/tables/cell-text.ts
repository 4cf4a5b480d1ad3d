/** What a spreadsheet would run as a formula, even after splitting a CSV line at semicolons. */
const FORMULA = /(^|;)[\s"]*[=+\-@]/;
/** Text that a spreadsheet would trim, drop or decode, or that looks as if it were quoted already. */
const FRAGILE = /^$|^["'\s]|\s$|[\p{C}\u2028\u2029]|_x[\da-f]{4}_/iu;

/** Text that a spreadsheet would run or change is written as a JSON string, quotes included. */
export function protectText(text: string): string {
  // The xlsx writer keeps its strings as an object's keys, and so writes a broken cell for "constructor".
  if (!FORMULA.test(text) && !FRAGILE.test(text) && !(text in Object.prototype)) return text;
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\p{C}\u2028\u2029;]|_(?=x)/giu, (found) =>
    found.split("").map(escaped).join(""),
  );
}

export function restoreText(text: string): string {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
