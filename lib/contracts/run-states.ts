/** Kept apart from the generated code, so that the command line can list the states without loading it. */
export const RUN_STATES = ["accepted", "queued", "solving", "finished", "rejected", "failed", "cancelled"] as const;

export const RUN_KINDS = ["plan", "hedge", "study", "backtest"] as const;
