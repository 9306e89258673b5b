// Where a ticker's text stands at each tick. Every motion is a pure function of the tick.

export interface Stage {
  /** In columns, as is `width`. */
  readonly length: number;
  readonly width: number;
  readonly holdTicks: number;
}

export interface Placement {
  /** The window's column for the character at `offset` in the text. Outside the window it is not shown. */
  readonly columnOf: (offset: number) => number;
  /** A text that loops shows again this many columns on. */
  readonly repeatsEvery?: number;
}

type Motion = (tick: number, stage: Stage) => Placement;

const HIDDEN = -1;
const MAX_GAP = 10;

const scroll =
  (direction: 1 | -1): Motion =>
  (tick, { length, width }) => {
    const loop = length + Math.min(width, MAX_GAP);
    return { columnOf: (offset) => (((offset + direction * tick) % loop) + loop) % loop, repeatsEvery: loop };
  };

const bounce: Motion = (tick, { length, width }) => {
  const travel = Math.max(0, length - width);
  const shift = travel && travel - Math.abs((tick % (2 * travel)) - travel);
  return { columnOf: (offset) => offset - shift };
};

const reveal: Motion = (tick, { width, holdTicks }) => {
  const moment = tick % (2 * width + holdTicks);
  const indent = Math.max(width - moment, 0, moment - width - holdTicks);
  return { columnOf: (offset) => offset + indent };
};

const typewriter: Motion = (tick, { length, width, holdTicks }) => {
  const typed = tick % (Math.min(length, width) + holdTicks + 1);
  return { columnOf: (offset) => (offset < typed ? offset : HIDDEN) };
};

/** The characters start further apart the further they are from the edge, and each moves a column a tick. */
const fall =
  (edge: 'left' | 'right'): Motion =>
  (tick, { length, width, holdTicks }) => {
    const shown = Math.min(length, width);
    const farthest = width - shown;
    const nearest = Math.min(farthest, Math.max(1, Math.round(farthest / 4)));
    const moment = tick % (farthest + holdTicks + 2);
    const columnOf = (offset: number): number => {
      if (offset >= shown) return HIDDEN;
      const rank = shown > 1 ? (edge === 'left' ? offset : shown - 1 - offset) / (shown - 1) : 1;
      const toGo = Math.max(0, nearest + Math.round((farthest - nearest) * rank ** 2) - moment);
      return edge === 'left' ? offset + toGo : farthest + offset - toGo;
    };
    return { columnOf };
  };

export const MOTIONS = {
  left: scroll(-1),
  right: scroll(1),
  bounce,
  reveal,
  typewriter,
  fallLeft: fall('left'),
  fallRight: fall('right'),
} as const satisfies Record<string, Motion>;

export type MotionName = keyof typeof MOTIONS;
