import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Hjson from 'hjson';
import { expect, onTestFinished, vi } from 'vitest';
import { Board } from '../../../core/host/board/board.ts';
import { openLogFile } from '../../../core/host/board/log-file.ts';
import { CHECKOUT, copyShippedBoard, startBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { enter } from '../community/calling.ts';

/** As `startBoard`, with a real log file, whose last lines the console shows. */
export async function startLoggingBoard(description) {
  const open = Board.open.bind(Board);
  const spy = vi.spyOn(Board, 'open').mockImplementationOnce((options) => {
    const { log, close } = openLogFile(() => options.setup.config);
    onTestFinished(close);
    return open({ ...options, log });
  });
  const running = await startBoard(description);
  spy.mockRestore();
  const errors = () => running.board.log.recent.last(9, 'error').map(({ json }) => JSON.parse(json).msg);
  return { ...running, errors };
}

/** The shipped board, with Ada the sysop at its console and Bo at the main menu. */
export async function atConsole({ settings = {}, theme, ada: adaOptions, bo: boOptions } = {}) {
  const config = Hjson.parse(readFileSync(join(CHECKOUT, 'config/config.hjson'), 'utf8'));
  config.loginServers = { telnet: config.loginServers.telnet };
  config.theme.default = theme ?? config.theme.default;
  const files = { 'config/config.hjson': JSON.stringify({ ...config, ...settings }) };
  const running = await startLoggingBoard(copyShippedBoard(files));
  const [ada, bo] = [await enter(running, 'Ada', adaOptions), await enter(running, 'Bo', boOptions)];
  await ada.open('wfc', /2 +Bo/);
  return { ...running, running, ada, bo };
}

/** Waits until every key sent so far has been dealt with. */
export async function isCalm({ session }) {
  await eventually(() => expect(session.program.current.isAtRest).toBe(true));
}

export function cellsOf({ screen }, rows, cols) {
  return Array.from({ length: rows }, (_, y) =>
    Array.from({ length: cols }, (_, x) => {
      const { char, fg, bg } = screen.cell(y + 1, x + 1);
      return `${char} ${char === ' ' ? '' : fg} ${bg}`;
    }).join(),
  );
}
