class EnigError extends Error {
  override readonly name = 'EnigError';
  readonly code: number | undefined;
  readonly reason: string | undefined;
  readonly reasonCode: string | undefined;

  constructor(summary: string, code?: number, reason?: string, reasonCode?: string) {
    super(reason ? `${summary}: ${reason}` : summary);
    this.code = code;
    this.reason = reason;
    this.reasonCode = reasonCode;
  }
}

const ErrorCodes = {
  General: -33000,
  MenuStack: -33001,
  DoesNotExist: -33002,
  AccessDenied: -32003,
  Invalid: -32004,
  ExternalProcess: -32005,
  MissingConfig: -32006,
  UnexpectedState: -32007,
  MissingParam: -32008,
  MissingMci: -32009,
  UserInterrupt: -32011,
  NothingToDo: -32012,
  Timeout: -32014,
  Duplicate: -32017,
  ValidationFailed: -32018,
} as const;

const inWords = (kind: string): string => kind.replace(/\B[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

const Errors = Object.fromEntries(
  Object.entries(ErrorCodes).map(([kind, code]) => [
    kind,
    // Not an arrow function, because some mods call it with `new`.
    function create(reason?: string, reasonCode?: string): EnigError {
      return new EnigError(inWords(kind), code, reason, reasonCode);
    },
  ]),
);

const ErrorReasons = {
  NotEnabled: 'NOTENABLED',
  NotAllowed: 'NOTALLOWED',
  NotAvailable: 'NOT_AVAILABLE',
  TooMany: 'TOOMANY',
  ValueInvalid: 'VALUE_INVALID',
  ValueTooLong: 'VALUE_TOO_LONG',
  ValueTooShort: 'VALUE_TOO_SHORT',
} as const;

export const enigError: object = { EnigError, ErrorCodes, ErrorReasons, Errors };
