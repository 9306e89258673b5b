// For .ci/test-package: calls a board on each port that `lightbar start` named in the given file, and logs in.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';

const [startOutput, name, password] = process.argv.slice(2);
const printed = readFileSync(startOutput, 'utf8');
const signal = AbortSignal.timeout(60_000);

/** Each step waits for some text, and then types its keys. */
async function talk(portPattern, ...steps) {
  const socket = connect({ host: '127.0.0.1', port: portPattern.exec(printed)[1], signal });
  let heard = '';
  for await (const bytes of socket) {
    heard += bytes.toString('latin1');
    const [wanted, keys = ''] = steps[0];
    if (!heard.includes(wanted)) continue;
    steps.shift();
    if (steps.length === 0) return;
    socket.write(keys);
    heard = '';
  }
  assert.fail(`The board hung up before "${steps[0][0]}": ${JSON.stringify(heard)}`);
}

async function download(url) {
  const response = await fetch(url, { signal });
  assert.equal(response.status, 200, `${url}`);
  return response.text();
}

async function loadsPage() {
  const page = /http:\/\/[^/\s]+/.exec(printed)[0];
  const parts = [...(await download(page)).matchAll(/(?:src|href)="([^":]+)"/g)];
  assert.ok(parts.length > 0);
  for (const [, path] of parts) await download(new URL(path, page));
}

await Promise.all([
  talk(/telnet \S+ (\d+)/, ['Apply', `l${name}\r${password}\r`], ['Welcome']),
  talk(/ssh -p (\d+)/, ['SSH-2.0']),
  loadsPage(),
]);
console.log(`${name} logged in by Telnet, and SSH and the browser terminal answer.`);
