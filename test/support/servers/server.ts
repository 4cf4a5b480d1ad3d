/** A real server, which keeps its port and its data from one start to the next. */
export interface Server {
  port: number;
  start(): Promise<void>;
  /** As kill -9 does. */
  kill(): Promise<unknown>;
  /** Kills it and starts it again. */
  restart(): Promise<void>;
  /** Kills it, deletes its data and starts it again. */
  wipe(): Promise<void>;
  freeze(): Promise<void> | void;
  thaw(): Promise<void> | void;
}
