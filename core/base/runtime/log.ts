export interface LogMethod {
  (message: string): void;
  /** An `err` field is written with its stack. */
  (fields: object, message?: string): void;
}

export interface Log {
  trace: LogMethod;
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  child(fields: object): Log;
}

const ignore = (): void => {};

export const silentLog: Log = {
  trace: ignore,
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  child: (): Log => silentLog,
};
