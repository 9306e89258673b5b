import { resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';

export interface BoardOption {
  /** Absolute. */
  readonly board: string;
}

export interface ReportOptions extends BoardOption {
  readonly json?: boolean;
}

export function boardOption(): Option {
  return new Option('--board <dir>', "the board's folder")
    .default(process.cwd(), 'the current folder')
    .argParser((dir) => resolve(dir));
}

export function portOption(flag: string, server: string): Option {
  return new Option(`${flag} <n>`, `take ${server} calls on this port; 0 takes any free one`).argParser(
    (text) => {
      if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
      throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
    },
  );
}
