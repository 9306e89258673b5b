import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../support/board.ts';
import { launch } from '../support/cli.ts';
import { needPrograms } from '../support/programs.ts';

const UNIT = join(CHECKOUT, 'misc/lightbar.service');

test('systemd finds no fault in the unit', async (context) => {
  needPrograms(context, 'systemd-analyze');
  const { code, err } = await launch('systemd-analyze', ['verify', UNIT]).finished;
  // A misspelt setting is only a warning, and the machine's other units may have their own.
  expect(err).not.toContain('lightbar.service');
  expect(code).toBe(0);
});

test("the unit's exposure is at most 2.5 of 10", async (context) => {
  needPrograms(context, 'systemd-analyze');
  const args = ['security', '--offline=true', '--threshold=25', UNIT];
  const { code, out, err } = await launch('systemd-analyze', args).finished;
  expect(code, out + err).toBe(0);
});
