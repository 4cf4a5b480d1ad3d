// AssemblyScript. These come from JavaScript's Math, because AssemblyScript's own versions need static data. The file's
// name is the name of the import.

export declare function log(value: f64): f64;
export declare function pow(base: f64, exponent: f64): f64;
