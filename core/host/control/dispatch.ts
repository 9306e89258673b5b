// Finds and runs the answer to a request, in whichever process has the board open.
import { SysopError } from '../../base/runtime/errors.ts';
import type { Answer, Asked } from '../../engine/commands/request.ts';
import { FEATURES } from '../../features/index.ts';
// Loaded now, so that a board can still be stopped after an upgrade has replaced its files.
import './answers.ts';
import type { Host } from './host.ts';
import { HOST_REQUESTS } from './requests.ts';
import { UNKNOWN_REQUEST } from './wire.ts';

/** The way back to the command that asks. */
export type Asker = Pick<Asked<unknown, unknown>, 'signal' | 'tell' | 'show'>;

export const REQUESTS = [
  ...Object.values(HOST_REQUESTS).map((request) => ({ request, feature: undefined })),
  ...FEATURES.flatMap((feature) =>
    Object.values(feature.requests ?? {}).map((request) => ({ request, feature })),
  ),
];

export async function handleRequest(host: Host, message: unknown, asker: Asker): Promise<unknown> {
  const type = (message as { readonly type?: unknown } | null)?.type;
  const found = REQUESTS.find(({ request }) => request.name === type);
  if (!found) throw new SysopError(UNKNOWN_REQUEST);
  const { request, feature } = found;
  const { fields, handle } = (await request.load()) as Answer<Host | Asked<unknown>>;
  const parsed = fields.safeParse(message);
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
    throw new SysopError(`The request "${type}" is refused. ${faults.join('; ')}`);
  }
  if (!feature) return handle(host, parsed.data);
  const state = await host.board.features.open(feature);
  return handle({ ...asker, state, isRunning: host.isRunning }, parsed.data);
}
