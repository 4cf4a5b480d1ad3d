// AssemblyScript. Every module shares one workspace's memory, so none may have static data or use `new`.

/** Where the first free byte's address is kept. */
const TOP: usize = 0;
/** Leaves room for the error messages that the compiler writes at address 1024 even when its checks are off. */
const FIRST_FREE: usize = 4096;
const PAGE: u64 = 65536;

/** Imported from ../instance.ts, where it throws an OutOfMemoryError. */
export declare function outOfMemory(): void;

/** Zeroed, aligned for SIMD, and padded so that a pair may be read at the last element. */
export function allocate(bytes: usize): usize {
  const address = max(load<usize>(TOP), FIRST_FREE);
  const top = (u64(address) + u64(bytes) + 31) & ~15;
  const missing = i64(top / PAGE) + 1 - memory.size();
  // Growing is slow and untouched pages cost nothing, so grow by at least a quarter if there is room.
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
