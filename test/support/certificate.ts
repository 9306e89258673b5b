import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A self-signed certificate for 127.0.0.1. It needs `openssl`. */
export function writeCertificate(folder) {
  const [certPem, keyPem] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', certPem, '-keyout', keyPem], { stdio: 'ignore' });
  return { certPem, keyPem, ca: readFileSync(certPem) };
}
