import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeSchedule } from '../../core/scheduler/when/describe.ts';
import { ScheduleError } from '../../core/scheduler/when/schedule-error.ts';
import { scheduleWord } from '../fuzz/generators.ts';

const later = createRequire(import.meta.url)('@breejs/later');

// A Tuesday.
const FROM = '2030-01-01T12:10:00Z';
const next = (text, count, from = FROM, timezone = 'UTC') =>
  describeSchedule(text, { from, timezone, count }).next.map((time) => time.slice(5, 16).replace('T', ' '));

test.each([
  ['every hour', 3600, '1 hour'],
  ['hourly', 3600, '1 hour'],
  ['every other hour', 7200, '2 hours'],
  ['twice hourly', 1800, '30 minutes'],
  ['twice every 100 years', 1451520000, '50 years'],
  ['89 times per month', 27182, '7 hours'],
  ['309 times per week', 1957, '32 minutes'],
  ['twice per day', 43200, '12 hours'],
  ['Every Other DAY', 172800, '2 days'],
  ['every five seconds', 5, '5 seconds'],
  ['three times a minute', 20, '20 seconds'],
  ['monthly', 28 * 86400, '1 month'],
  ['every year', 336 * 86400, '1 year'],
  ['300', 300, '5 minutes'],
  ['1 hour and 30 minutes', 5400, '1 hour'],
  ['10m after finish', 600, '10 minutes'],
])('"%s" is %d seconds, listed as %s', (text, intervalSeconds, listedAs) => {
  expect(describeSchedule(text)).toMatchObject({
    intervalSeconds,
    listedAs,
    parsedAs: `${intervalSeconds} seconds`,
  });
});

test.each([
  ['every 2 hours', '01-01 14:00', '01-01 16:00'],
  ['every 24 hours', '01-02 00:00', '01-03 00:00'],
  ['every day', '01-02 00:00', '01-03 00:00'],
  ['every 45 minutes', '01-01 12:55', '01-01 13:40'],
  ['every 90 minutes', '01-01 13:40', '01-01 15:10'],
  ['every 48 hours', '01-03 12:10', '01-05 12:10'],
  ['every 24 hours or @watch:/Some/file or other', '01-02 00:00', '01-03 00:00'],
  ['on the last day of the week', '01-05 00:00', '01-12 00:00'],
  ['after 12th hour', '01-01 13:00', '01-01 14:00'],
  ['at 10:35 pm on Mon', '01-07 22:35', '01-14 22:35'],
  ['at 11:59pm', '01-01 23:59', '01-02 23:59'],
  ['at 12:30 am', '01-02 00:30', '01-03 00:30'],
  ['Daily at 4AM', '01-02 04:00', '01-03 04:00'],
  ['every Monday at noon', '01-07 12:00', '01-14 12:00'],
  ['at 1:00 on sat-sun', '01-05 01:00', '01-06 01:00'],
  ['at 1:00 on Fridays', '01-04 01:00', '01-11 01:00'],
  ['every other day at 4:00', '01-02 04:00', '01-04 04:00'],
  ['every 2 weeks on Mon at 9:00', '01-07 09:00', '01-21 09:00'],
  ['on the last Friday of the month at 18:00', '01-25 18:00', '02-22 18:00'],
  ['on the 15th at 3:00', '01-15 03:00', '02-15 03:00'],
  ['on the 31st day of the month', '01-31 00:00', '03-31 00:00'],
  ['every 2 hours between 9am and 1pm on weekdays', '01-02 10:00', '01-02 12:00'],
  ['every 6 hours after 10:00 pm and before 7:00 am', '01-02 00:00', '01-02 06:00'],
  ['every 20 mins between the 1st and 30th minute', '01-01 12:21', '01-01 13:01'],
  ['at 10:15 am also at 5:15 pm except on Tuesday', '01-02 10:15', '01-02 17:15'],
  ['at 13:00 except on tue except on wed', '01-03 13:00', '01-04 13:00'],
  ['monthly', '02-01 00:00', '03-01 00:00'],
  ['once a month', '02-01 00:00', '03-01 00:00'],
  ['every other month', '03-01 00:00', '05-01 00:00'],
  ['quarterly', '04-01 00:00', '07-01 00:00'],
  ['twice a year', '07-01 00:00', '01-01 00:00'],
  ['annually', '01-01 00:00', '01-01 00:00'],
  ['twice a month', '01-15 00:00', '02-01 00:00'],
  ['3 times per month', '01-10 00:00', '01-19 00:00'],
  ['every 4 weeks', '01-29 12:10', '02-26 12:10'],
  ['every 28 days', '01-29 12:10', '02-26 12:10'],
  ['nightly', '01-02 00:00', '01-03 00:00'],
  ['midnight', '01-02 00:00', '01-03 00:00'],
  ['every night at 3 a.m.', '01-02 03:00', '01-03 03:00'],
  ['weeknights at 11', '01-01 23:00', '01-02 23:00'],
  ['monthly at 3am', '02-01 03:00', '03-01 03:00'],
  ['every quarter', '04-01 00:00', '07-01 00:00'],
  ['Every Night', '01-02 00:00', '01-03 00:00'],
  ['once a night', '01-02 00:00', '01-03 00:00'],
  ['nightly except on wed', '01-03 00:00', '01-04 00:00'],
  ['every other night', '01-02 00:00', '01-04 00:00'],
  ['every night at 3am', '01-02 03:00', '01-03 03:00'],
  ['each day at 3am', '01-02 03:00', '01-03 03:00'],
  ['each night at 3', '01-02 03:00', '01-03 03:00'],
  ['nightly at 2:30 am', '01-02 02:30', '01-03 02:30'],
  ['at 3am every night', '01-02 03:00', '01-03 03:00'],
  ['at 23:15 nightly', '01-01 23:15', '01-02 23:15'],
  ['every night at midnight', '01-02 00:00', '01-03 00:00'],
  ['every night at 11:30', '01-01 23:30', '01-02 23:30'],
  ['every night at 12', '01-02 00:00', '01-03 00:00'],
  ['every morning at 6', '01-02 06:00', '01-03 06:00'],
  ['every evening at 6 and 9', '01-01 18:00', '01-01 21:00'],
  ['daily at 3 in the morning', '01-02 03:00', '01-03 03:00'],
  ['every Monday night at 10:35', '01-07 22:35', '01-14 22:35'],
  ['on Friday nights at 11pm', '01-04 23:00', '01-11 23:00'],
  ['every weeknight at 10pm', '01-01 22:00', '01-02 22:00'],
  ['0 4 * * 7', '01-06 04:00', '01-13 04:00'],
  ['*/45 * * * *', '01-01 12:45', '01-01 13:00'],
  ['0 0 3 * FRI', '01-03 00:00', '01-04 00:00'],
  ['0 0 * * sat-sun', '01-05 00:00', '01-06 00:00'],
  ['0 0 L * ?', '01-31 00:00', '02-28 00:00'],
  ['0 0 5W * *', '01-04 00:00', '02-05 00:00'],
  ['0 0 * * 1#2,5L', '01-14 00:00', '01-25 00:00'],
  ['0 30 8 1 feb,jun *', '02-01 08:30', '06-01 08:30'],
  ['@weekly', '01-06 00:00', '01-13 00:00'],
])('"%s" comes at %s and %s', (text, ...times) => {
  expect(next(text, 2)).toEqual(times);
});

test.each(['never', 'always', '@watch:inbox', 'in 2020'])('"%s" has no times to list', (text) => {
  expect(next(text, 2)).toEqual([]);
});

test.each([
  ['every 5 minuts', 'minuts'],
  ['every morning at 6pm', '6pm'],
  ['twice per dya', 'dya'],
  ['every 0 minutes', '0'],
  ['100 times per minute', '100'],
  ['every 2 hours sharp', 'sharp'],
  ['every 2 hours 5', '5'],
  ['at 4:00 am sharp', 'sharp'],
  ['at 25:00', '25:00'],
  ['every 5 starting on the 2nd minute', '5'],
  ['at 10:00 and', 'and'],
  ['at 10:00 except', 'except'],
  ['at 4:00 on Mondey', 'mondey'],
  ['on the 45th day', '45th'],
  ['on the 20-10 day', '20-10'],
  ['on the 1-99999999999 day', '99999999999'],
  ['on the 30th day of feb', 'on the 30th day of feb'],
  ['every 90 minutes on Mon', '90'],
  ['every 5 mins between 9 and 17', '9 and 17'],
  ['every 5 mins between the 9th and 17th hour', 'hour'],
  ['every 2 hours at 4:30', 'at 4:30'],
  ['weekly at 4:00', 'every 1 week'],
  ['every morning', 'morning'],
  ['every Monday night', 'night'],
  ['after 10:00', 'after 10:00'],
  ['at 9:00 on mon and at 17:00 on fri', 'at 17:00'],
  ['at 1:00 except on sat also at 2:00', 'also'],
  ['every 1 second except every 1 second', 'every 1 second except every 1 second'],
  ['61 * * * *', '61'],
  ['*/90 * * * *', '*/90'],
  ['0 22-2 * * *', '22-2'],
  ['0 0 * *', '0 0 * *'],
  ['@watch:', '@watch:'],
  ['every hour @watch:file', '@watch'],
  ['@watch:file or every hour', 'every hour'],
  ['', ''],
])('"%s" is refused for "%s"', (text, word) => {
  expect(() => describeSchedule(text)).toThrow(expect.objectContaining({ name: 'ScheduleError', word }));
});

test('the options are checked', () => {
  expect(() => describeSchedule('hourly', { timezone: 'Mars/Olympus' })).toThrow(
    '"Mars/Olympus" is not an IANA',
  );
  expect(() => describeSchedule('hourly', { from: '2030-02-30' })).toThrow('"2030-02-30" is not a date');
  expect(() => describeSchedule('hourly', { count: 1e9 })).toThrow('is not a count');
  expect(next('hourly', 1, '2030-01-01 12:10', 'Asia/Kolkata')).toEqual(['01-01 07:30']);
});

describe('when the clocks change', () => {
  const inNewYork = (text, count, from) => next(text, count, from, 'America/New_York');

  test('a skipped time runs just after the jump, once', () => {
    const times = ['03-10 07:00', '03-11 06:15'];
    expect(inNewYork('at 2:15 am and 2:30 am', 2, '2030-03-10T00:00Z')).toEqual(times);
    expect(inNewYork('15 2 * * *', 2, '2030-03-10T06:59:59.500Z')).toEqual(times);
  });

  test('a repeated time runs once', () => {
    expect(inNewYork('at 1:30 am', 2, '2030-11-03T00:00Z')).toEqual(['11-03 05:30', '11-04 06:30']);
    expect(inNewYork('at 1:30 am', 1, '2030-11-03T06:10Z')).toEqual(['11-04 06:30']);
  });

  test('a schedule for every hour keeps its pace', () => {
    expect(inNewYork('every 30 minutes', 3, '2030-11-03T05:10Z')).toEqual([
      '11-03 05:30',
      '11-03 06:00',
      '11-03 06:30',
    ]);
    expect(inNewYork('30 * * * *', 2, '2030-03-10T06:00Z')).toEqual(['03-10 06:30', '03-10 07:30']);
  });

  test('a skipped midnight and a skipped day are not lost', () => {
    expect(next('every 24 hours', 2, '2018-11-03T12:00Z', 'America/Sao_Paulo')).toEqual([
      '11-04 03:00',
      '11-05 02:00',
    ]);
    expect(next('at 9:00 on Fri', 1, '2011-12-29T00:00Z', 'Pacific/Apia')).toEqual(['12-30 10:00']);
  });
});

test.each([
  'every 5 mins every weekend',
  'every 20 mins starting on the 7th min',
  'every 15 seconds on the 3rd minute',
  'every 2 hours on the first day of the month',
  'every 30 mins after 9:00 am before 5:00 pm',
  'before 6th hour',
  'at 5:00 pm on Wed,Thurs and Fri',
  'at 5:00 pm every 1 day of March',
  'on the last day of the month',
  'on the last day of the year',
  'on the 15-20 day of the month',
  'on the 100th day of the year',
  'on the 2nd day instance on Mon',
  'on the last day instance on Sun at 3:00',
  'on the first week of the month',
  'on the 2nd week of the month on Tue',
  'on the 20th week of the year',
  'every 2 days of the week',
  'every 3 months on the 1st day',
  'every 1 month',
  'every 2 months',
  'every 6 months',
  'every 12 months',
  'every 1 year',
  'every 2 years',
  'of june and dec',
  'every 4 hours except on sat and sun',
])('"%s" means what it does to Later', (text) => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 3 * 365 * 86400 }), (seconds) => {
      const [first] = describeSchedule(text, {
        from: Date.parse(FROM) + seconds * 1000,
        timezone: 'UTC',
        count: 1,
      }).next;
      // Later counts a period that has begun, so both start from a due time.
      const expected = later.schedule(later.parse.text(text)).next(8, new Date(first));
      const found = describeSchedule(text, { from: first, timezone: 'UTC', count: 7 }).next;
      expect([first, ...found]).toEqual(expected.map((date) => date.toISOString()));
    }),
    { seed: 4, numRuns: 15 },
  );
});

test('any text is refused by name, or gives times that rise', () => {
  const words = fc.array(scheduleWord, { minLength: 1, maxLength: 7 });
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.oneof({ arbitrary: words.map((list) => list.join(' ')), weight: 9 }, fc.string()),
      (text) => {
        let times = [];
        try {
          times = describeSchedule(text, { from: FROM, timezone: 'Europe/Berlin', count: 3 }).next;
        } catch (error) {
          if (error instanceof ScheduleError) return;
          throw error;
        }
        accepted++;
        const all = [new Date(FROM).toISOString(), ...times];
        expect(all).toEqual([...new Set(all)].sort());
      },
    ),
    { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 5000) },
  );
  expect(accepted).toBeGreaterThan(100);
});
