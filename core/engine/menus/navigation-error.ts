export type NavigationFault = 'unknownMenu' | 'accessDenied' | 'alreadyThere' | 'noNext' | 'noPrevious';

/** A move between menus that cannot be made. The caller stays where they are. */
export class NavigationError extends Error {
  override readonly name = 'NavigationError';
  readonly fault: NavigationFault;

  constructor(fault: NavigationFault, message: string) {
    super(message);
    this.fault = fault;
  }
}
