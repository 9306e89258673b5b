// For .ci/test-package: calls a board on each port that `lightbar start` named in the given file.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';

const printed = readFileSync(process.argv[2], 'utf8');
const signal = AbortSignal.timeout(30_000);

async function hears(portPattern, wanted) {
  let heard = '';
  for await (const bytes of connect({ host: '127.0.0.1', port: portPattern.exec(printed)[1], signal })) {
    heard += bytes.toString('latin1');
    if (heard.includes(wanted)) return;
  }
  assert.fail(`The board hung up before "${wanted}": ${JSON.stringify(heard)}`);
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

await Promise.all([hears(/telnet \S+ (\d+)/, 'moment'), hears(/ssh -p (\d+)/, 'SSH-2.0'), loadsPage()]);
console.log('Telnet, SSH and the browser terminal answer.');
