import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandsFor, jobRunner } from '../../host/control/job-runner.ts';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';
import { isAlive } from '../../support/processes.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';

const parse = (...args) => lightbar(['events', 'parse', ...args], { cwd: scratchFolder() });

test('parse gives the figures of the seven documented intervals', async () => {
  const examples = [
    ['every hour', 3600, '1 hour'],
    ['hourly', 3600, '1 hour'],
    ['every other hour', 7200, '2 hours'],
    ['twice hourly', 1800, '30 minutes'],
    ['twice every 100 years', 1451520000, '50 years'],
    ['89 times per month', 27182, '7 hours'],
    ['309 times per week', 1957, '32 minutes'],
  ];
  const results = await Promise.all(examples.map(([text]) => parse(...text.split(' '))));
  expect(results.map(({ out }) => out.split('\n').slice(0, 2))).toEqual(
    examples.map(([, seconds, listed]) => [`parsed as: ${seconds} seconds`, `listed as: ${listed}`]),
  );
});

test('parse lists the next times in a zone, as text or JSON, and exits 1 on a refusal', async () => {
  const spring = [
    'at 2:30 am',
    '--from',
    '2030-03-09T12:00',
    '--timezone',
    'America/New_York',
    '--count',
    '2',
  ];
  const [text, json, badWord, badZone] = await Promise.all([
    parse(...spring),
    parse(...spring, '--json'),
    parse('every blue\x1b[2J moon'),
    parse('hourly', '--timezone', 'Mars/Olympus'),
  ]);
  expect(text.out).toMatch(
    /^next: Sun 2030-03-10 03:\d\d:00 -04:00\nnext: Mon 2030-03-11 02:30:00 -04:00\n$/,
  );
  expect(JSON.parse(json.out)).toEqual({
    intervalSeconds: null,
    listedAs: 'at 2:30 am',
    next: [expect.stringMatching(/^2030-03-10T07:/), '2030-03-11T06:30:00.000Z'],
  });
  expect(badWord).toMatchObject({ code: 1, out: '', err: expect.stringMatching(/^"blue[^\n\x1b]*\n$/) });
  expect(badZone).toMatchObject({ code: 1, err: expect.stringContaining('Mars/Olympus') });
});

const HOME_CHORES = `
loginServers: { telnet: { enabled: false } }
eventScheduler: {
  events: {
    notes-fetch: {
      action: [
        cd config
        pwd > ../fetched
      ]
      interval: twice per day
      require: network
    }
    copy-my-things: {
      action: [
        echo letters > letters
        echo photos > photos
        echo music > music
      ]
      parallel: true
      interval: every other day
      require: network
    }
  }
  services: {
    syncer: {
      action: echo $$ > syncer.pid; exec sleep 60
    }
  }
  requirements: {
    network: test -d config
  }
}`;

test('a folder with nothing but a config passes check and runs its jobs and services', async () => {
  const { run, json, read, daemon, pidIn, folder } = commandsFor(
    scratchFolder({ 'config/config.hjson': HOME_CHORES }),
  );
  expect(await run('check', '--strict')).toEqual({ code: 0, out: 'No problems found.\n', err: '' });
  expect(readdirSync(folder)).toEqual(['config']);
  expect(await daemon()).toMatchObject({
    code: 0,
    err: '',
    out: expect.stringContaining('No login server is on'),
  });
  const service = await pidIn('syncer.pid');
  await eventually(() =>
    expect(['fetched', 'letters', 'photos', 'music'].map(read).join('')).toMatch(
      /config\nletters\nphotos\nmusic\n$/,
    ),
  );

  const [list, table, events, services] = await Promise.all([
    run('events', 'list'),
    run('events', 'table'),
    json('events', 'list'),
    json('events', 'list', '--services'),
  ]);
  expect(list.out).toMatch(
    /\nnotes-fetch\n {4}cd config\n {4}pwd > \.\.\/fetched\n {2}every 12 hours, took .*, requires network, next in 1[12] hours\n/,
  );
  expect(list.out).toMatch(/\nservice: syncer\n.*\n {2}uptime \d+ seconds?\n$/);
  expect(table.out).toMatch(/^events +\| every +\| next +\| last +\| require \| options\n/);
  expect(table.out).toMatch(/\ncopy-my-things +\| 2 days +\| [12] days? +\| \d+ \w+ +\| network \| P\n/);
  expect(table.out).toMatch(/\nservices \| uptime +\| action\nsyncer +\| \d+ seconds? +\| echo/);
  expect(events.filter(({ runs }) => runs > 0)).toMatchObject([
    { name: 'notes-fetch', next: expect.stringMatching(/Z$/), runs: 1, failures: 0 },
    { name: 'copy-my-things', runs: 1, failures: 0 },
  ]);
  expect(services).toMatchObject([{ name: 'syncer', pid: service }]);
  await run('stop');
  expect(isAlive(service)).toBe(false);
});

const STEERED = {
  events: {
    good: { schedule: 'at 4:00 am', action: '@method:mods/counter.js:report' },
    bad: { interval: 'never', action: 'echo no luck; exit 3' },
  },
};
const COUNTER = `let word = 'not started';
  exports.moduleInitialize = (_, cb) => { setInterval(() => {}, 50); setTimeout(() => cb(null, word = 'started'), 20); };
  exports.report = (args, cb) => cb(null, word);`;

test.each(['running', 'stopped'])(
  'run, pause, resume and history work on a %s board',
  async (state) => {
    const { run, json, daemon } = jobRunner(STEERED, { 'mods/counter.js': COUNTER });
    if (state === 'running') await daemon();
    const [good, bad, unknown] = await Promise.all(
      ['good', 'bad', 'god'].map((name) => run('events', 'run', name)),
    );
    expect(good).toMatchObject({ code: 0, out: expect.stringMatching(/^started\ngood took .*, ok\n$/) });
    expect(bad).toMatchObject({
      code: 1,
      out: expect.stringMatching(/^no luck\nbad took .*, failed: .*3\n$/),
    });
    expect(unknown).toMatchObject({ code: 1, err: expect.stringMatching(/no event named "god".*"good"/) });
    expect((await run('events', 'pause', 'good')).out).toBe('good is paused.\n');
    expect((await json('events', 'list')).slice(-2)).toMatchObject([
      { name: 'good', status: 'paused', runs: 1, failures: 0 },
      { name: 'bad', runs: 1, failures: 1 },
    ]);
    expect((await run('events', 'resume', 'good')).out).toMatch(
      /^good is resumed\. It is next due at .* 04:00:00\.\n$/,
    );
    expect((await run('events', 'history', 'bad')).out).toMatch(
      /^started .*\n.* bad +manual .* failed: .*\n {2}> no luck\n$/,
    );
  },
  60_000,
);

test('Ctrl-C ends what a run on a stopped board has started', async () => {
  const { begin, pidIn, json } = jobRunner({
    events: { hang: { interval: 'never', action: 'sleep 60 & echo $! > pid; wait' } },
  });
  const command = begin('events', 'run', 'hang');
  const grandchild = await pidIn('pid');
  command.child.kill('SIGINT');
  expect(await command.finished).toMatchObject({ code: 1, out: expect.stringContaining('stopped') });
  expect(isAlive(grandchild)).toBe(false);
  expect(await json('events', 'history')).toMatchObject([{ result: 'stopped' }]);
});

test('on a terminal failures are red unless NO_COLOR is set, and no output can drive it', async (context) => {
  needPrograms(context, 'script');
  const noise = 'a\x1b]0;title\x07b\x1b[2Jc\x9b1md\u202ee\x1bc';
  const events = {
    noisy: { interval: 'never', action: '@execute:sh', args: ['-c', 'echo "$0"; exit 1', noise] },
  };
  const { folder } = jobRunner({ events });
  const onTerminal = async (commands, NO_COLOR) => {
    const lines = commands.map((words) => `'${process.execPath}' '${LIGHTBAR}' events ${words}`);
    const options = { cwd: folder, env: { NO_COLOR } };
    return (await launch('script', ['-qec', lines.join('; '), '/dev/null'], options).finished).out;
  };
  const plain = await onTerminal(['run noisy', 'list', 'list --json', 'history noisy'], '1');
  expect(plain).toMatch(/> abc/);
  expect(plain).not.toMatch(/[^\P{Cc}\r\n]|\u202e/u);
  const coloured = await onTerminal(['table'], '');
  expect(coloured.split('\r\n').filter((line) => line.includes('\x1b'))).toEqual([
    expect.stringMatching(/^\x1b\[31mnoisy [^\x1b]*failed[^\x1b]*\x1b\[39m$/),
  ]);
});
