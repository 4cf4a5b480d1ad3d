// AssemblyScript. Every module shares one workspace's memory, so none may have static data or use `new`.

/** Where the first free byte's address is kept. */
const TOP: usize = 0;
/** Past the messages that the compiler leaves at 1024 for checks that are switched off. */
const FIRST_FREE: usize = 4096;
const PAGE: u64 = 65536;

/** Throws. */
export declare function outOfMemory(): void;

/** Zeroed, aligned for SIMD, and padded so that a pair may be read at the last element. */
export function allocate(bytes: usize): usize {
  const address = max(load<usize>(TOP), FIRST_FREE);
  const top = (u64(address) + u64(bytes) + 31) & ~15;
  const missing = i64(top / PAGE) + 1 - memory.size();
  // Growing is slow, and pages that are never touched cost nothing.
  if (missing > 0 && memory.grow(i32(max(missing, memory.size() / 4))) < 0 && memory.grow(i32(missing)) < 0)
    outOfMemory();
  store<usize>(TOP, usize(top));
  return address;
}

export function allocateElements(count: i32, width: u32): usize {
  if (u32(count) > u32.MAX_VALUE / width) outOfMemory();
  return allocate(usize(count) * width);
}

/** A mark to hand to `freeSince`. */
export function mark(): usize {
  return max(load<usize>(TOP), FIRST_FREE);
}

/** Takes back all that was allocated after a mark. */
export function freeSince(address: usize): void {
  memory.fill(address, 0, mark() - address);
  store<usize>(TOP, address);
}

export function freeAll(): void {
  freeSince(FIRST_FREE);
}
