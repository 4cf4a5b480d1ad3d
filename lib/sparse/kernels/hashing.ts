// AssemblyScript.

/** 2³² over the golden ratio: the high bits of a key times this make a good hash. */
export const GOLDEN_RATIO: u32 = 0x9e3779b1;
