export * from "./barrier";
export * from "./bounds";
export * from "./newton-system";
export * from "./slack-reset";
export * from "./steps";
export * from "./vectors";
