// Real Gopher clients judge the server.
import { execFile, spawn } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { Emulator } from '../../support/emulator.ts';
import { needPrograms } from '../../support/programs.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';
import { startGopher } from './rig.ts';

async function startHole() {
  const running = await startGopher({}, { 'gopher/gophermap': 'iWelcome in\n1Message areas\t/msgarea\n' });
  await running.post('general', 'Modems for sale', '|12Two of them.\n.\nStill here.');
  return running;
}

const environment = (home) => ({ PATH: process.env.PATH, HOME: home, TERM: 'xterm' });

test('lynx follows the links from the first menu to a message', async (context) => {
  needPrograms(context, 'lynx');
  const { portOf, folder } = await startHole();
  let address = `gopher://127.0.0.1:${portOf()}/`;
  for (const words of [
    'Welcome in',
    'Local - Talk of the town',
    'General',
    'Modems for sale',
    'Still here.',
  ]) {
    const { stdout } = await promisify(execFile)('lynx', ['-dump', address], { env: environment(folder) });
    expect(stdout).toContain(words);
    address = /1\. (gopher:\/\/127\.0\.0\.1:\S+)/.exec(stdout)?.[1];
  }
});

test('so does gopher', async (context) => {
  needPrograms(context, 'gopher', 'script');
  const { portOf } = await startHole();
  const home = scratchFolder();
  // Without this file it opens with a page about itself.
  writeFiles(home, { '.gopherrc': '' });
  const command = `stty cols 80 rows 25; gopher 127.0.0.1 ${portOf()}`;
  const client = spawn('script', ['-qec', command, '/dev/null'], { env: environment(home) });
  onTestFinished(() => client.kill('SIGKILL'));
  const screen = new Emulator();
  client.stdout.on('data', (bytes) => screen.write(bytes));
  const sees = (words) => eventually(() => expect(screen.text()).toContain(words));
  for (const words of ['Welcome in', 'Local - Talk of the town', 'General/', 'Modems for sale']) {
    await sees(words);
    client.stdin.write('\r');
  }
  await sees('Two of them.');
  await sees('Still here.');
});
