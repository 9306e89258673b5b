import { expect, test } from 'vitest';
import { blankResult } from '../../../core/features/ftn/binkp/session-result.ts';
import { describeCall } from '../../../core/features/ftn/commands/reports.ts';

test.each(['Go away', 'Go away.'])('a call refused with "%s" is told with one full stop', (reason) => {
  expect(describeCall({ ...blankResult('called', 'hub', 0), reason })).toEqual([
    'The call to hub failed: Go away.',
  ]);
});
