// For `npm run test:quick`, which leaves out the test files that start a process. One that does so anyway fails here.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';

for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork']) {
  childProcess[name] = () => {
    throw new Error('This test starts a process. Put "// Starts processes." at the top of its file.');
  };
}
syncBuiltinESMExports();
