/** A fixed-width line, with each value set to the right so that it ends at its column. */
export function row(...fields: [end: number, value: string | number][]): string {
  return fields.reduce((line, [end, value]) => line + String(value).padStart(end - line.length), "");
}
