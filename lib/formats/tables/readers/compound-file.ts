// An .xls workbook is an OLE compound file: chains of sectors, and a tree of named streams.
const HEADER = { sectorShift: 30, firstDirectorySector: 48, firstIndexSector: 68, tableSectors: 76, end: 512 };
const ENTRY = { bytes: 128, links: [68, 72, 76] };

/** The library follows a damaged link round a loop until memory runs out, so loops are looked for first. */
export function checkCompoundFile(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = bytes[HEADER.sectorShift] === 12 ? 4096 : 512;
  const sectors = Math.ceil(bytes.length / size) - 1;
  const isSector = (sector: number) => sector >= 0 && sector < sectors;
  const linkAt = (offset: number) => (offset + 4 <= bytes.length ? view.getInt32(offset, true) : -1);
  const linksAt = (offset: number, length: number) =>
    Array.from({ length: length / 4 }, (_, index) => linkAt(offset + 4 * index));

  // The header lists the first sectors of the table of chains, and a chain of its own lists the rest.
  const table = linksAt(HEADER.tableSectors, HEADER.end - HEADER.tableSectors);
  for (let at = linkAt(HEADER.firstIndexSector); isSector(at) && table.length < sectors; ) {
    table.push(...linksAt((at + 1) * size, size));
    at = table.pop() ?? -1;
  }
  const next = Array.from({ length: sectors }, (_, sector) => {
    const holder = table[Math.floor((4 * sector) / size)];
    return isSector(holder) ? linkAt((holder + 1) * size + ((4 * sector) % size)) : -1;
  });
  if (hasLoop(next.map((sector) => [sector]))) throw new Error("a chain of its sectors runs in a loop");

  const entries: number[][] = [];
  for (let at = linkAt(HEADER.firstDirectorySector); isSector(at); at = next[at]) {
    for (let offset = (at + 1) * size; offset < (at + 2) * size; offset += ENTRY.bytes) {
      // Some programs fill unused links with zeros.
      entries.push(ENTRY.links.map((link) => linkAt(offset + link) || -1));
    }
  }
  if (hasLoop(entries)) throw new Error("its directory runs in a loop");
}

/** Removes the nodes that nothing links to, for as long as there are any. What is left lies on a loop, or past one. */
function hasLoop(links: readonly number[][]): boolean {
  const targetsOf = (node: number) => links[node].filter((target) => target >= 0 && target < links.length);
  const arriving = new Int32Array(links.length);
  for (const node of links.keys()) for (const target of targetsOf(node)) arriving[target]++;
  const removed = [...links.keys()].filter((node) => arriving[node] === 0);
  for (const node of removed) for (const target of targetsOf(node)) if (--arriving[target] === 0) removed.push(target);
  return removed.length < links.length;
}
