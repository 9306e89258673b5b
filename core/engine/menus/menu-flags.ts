export const MenuFlags = {
  /** Going back skips this menu. */
  NoHistory: 'noHistory',
  /** The menu's own flags and those passed to `gotoMenu` both apply. They always do, so this is implied. */
  MergeFlags: 'mergeFlags',
  /** The next menu gets this menu's `extraArgs`. */
  ForwardArgs: 'forwardArgs',
} as const;

/** Going back from this menu skips the one that led here. The package does not export it. */
export const POP_PARENT = 'popParent';
