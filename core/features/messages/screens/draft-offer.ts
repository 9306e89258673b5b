// Asks a caller who opens the editor whether to go on with a message that they did not finish.

import { moment } from '../../../base/runtime/moment.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { MultiLineView } from '../../../engine/api.ts';
import { describeAddressee } from '../addressing.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import type { Draft } from '../drafts.ts';
import type { EditorRequest } from './editor-request.ts';
import { FORM_IDS } from './form-ids.ts';
import type { FramedScreen } from './framed-screen.ts';

/** What the editor was opened to write. */
export interface Purpose {
  readonly areaTag: string;
  readonly replyToId: number | undefined;
  readonly toUserId: number | undefined;
  readonly request: EditorRequest | undefined;
}

type Answer = 'resume' | 'keep' | 'delete' | 'keepAll';

const ANSWERS: ReadonlyMap<unknown, Answer> = new Map([
  ['y', 'resume'],
  ['return', 'resume'],
  ['n', 'keep'],
  ['d', 'delete'],
  ['escape', 'keepAll'],
]);
const VIEW = { area: 1, to: 2, subject: 3, time: 4, body: 5 } as const;
const PLAIN_BODY = { width: 76, height: 10 };

// For boards whose menus know nothing of drafts.
const PLAIN_ART = Buffer.from(
  [
    '',
    '  \x1b[1mYou have an unfinished message. Go on with it?\x1b[0m',
    '',
    '  Area     %TL1',
    '  To       %TL2',
    '  Subject  %TL3',
    '  Saved    %TL4',
    '',
    `  %MT5${'\r\n'.repeat(PLAIN_BODY.height)}`,
    '  \x1b[1mY\x1b[0m go on with it   \x1b[1mN\x1b[0m not now   \x1b[1mD\x1b[0m delete it',
  ].join('\r\n'),
);

/** The form may have cut the subject short. */
function isAsRequested(draft: Draft, { addressee, subject }: EditorRequest): boolean {
  const hasSubject = !subject || (draft.subject !== '' && subject.startsWith(draft.subject));
  return hasSubject && (!addressee || describeAddressee(addressee) === describeAddressee(draft));
}

/** Mail and posts are written on different forms, so each kind of editor offers only its own. */
function suits(draft: Draft, { areaTag, replyToId, toUserId, request }: Purpose): boolean {
  if (request && !(draft.areaTag === areaTag && isAsRequested(draft, request))) return false;
  if ((draft.areaTag === PRIVATE_AREA) !== (areaTag === PRIVATE_AREA)) return false;
  if (replyToId !== undefined) return draft.replyToId === replyToId;
  return toUserId === undefined || draft.toUserId === toUserId;
}

async function ask(screen: FramedScreen, draft: Draft): Promise<Answer> {
  const art = screen.artOf('draft');
  const { mciMap } = await screen.displayAsset(art ?? PLAIN_ART, { clearScreen: true, trailingLF: false });
  const form = await screen.prepViewController('draft', FORM_IDS.draft, mciMap);
  form.suspend();
  const area = screen.messages.area(draft.areaTag);
  screen.setViewText('draft', VIEW.area, area?.name ?? draft.areaTag);
  screen.setViewText('draft', VIEW.to, verbatim(describeAddressee(draft)));
  screen.setViewText('draft', VIEW.subject, verbatim(draft.subject));
  screen.setViewText('draft', VIEW.time, moment(draft.savedAt).format(screen.getDateTimeFormat()));
  const body = form.getView(VIEW.body);
  if (body instanceof MultiLineView) {
    if (art === undefined) body.setDimension(PLAIN_BODY);
    body.setText(verbatim(draft.body), { scrollMode: 'start' });
  }
  screen.ui.screen.showCursor(false);
  for (;;) {
    const { ch, key } = await screen.readKey();
    const answer = ANSWERS.get(ch?.toLowerCase()) ?? ANSWERS.get(key?.name);
    if (!answer) continue;
    screen.removeViewController('draft');
    return answer;
  }
}

/** The draft that the caller wants to go on with, if any. */
export async function offerDrafts(screen: FramedScreen, purpose: Purpose): Promise<Draft | undefined> {
  const { reader } = screen;
  for (const draft of await reader.drafts.list()) {
    if (!suits(draft, purpose) || !screen.messages.canPost(draft.areaTag)) continue;
    const answer = await ask(screen, draft);
    if (answer === 'resume') return draft;
    if (answer === 'keepAll') break;
    if (answer === 'delete') await reader.drafts.discard(draft.draftId);
  }
  return undefined;
}
