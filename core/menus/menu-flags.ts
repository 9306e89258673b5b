export const MenuFlags = {
  /** Going back skips this menu. */
  NoHistory: 'noHistory',
  /** The menu's own flags and those passed to `gotoMenu` both apply. They always do, so this is implied. */
  MergeFlags: 'mergeFlags',
  /** The next menu gets this menu's `extraArgs`. */
  ForwardArgs: 'forwardArgs',
} as const;
