// Opens the board's editor for a mod, whatever the board calls that menu.
import { z } from 'zod';
import { checkAcs } from '../../base/acs/acs.ts';
import { checkArgument } from '../../base/runtime/arguments.ts';
import type { MenuEntry } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec, runSubMenu, type SubMenu } from '../../engine/for-features.ts';
import type { Caller } from '../../engine/session/caller.ts';
import type { Theme } from '../../engine/themes/themes.ts';
import type { Reader } from '../../engine/users/reader.ts';
import type { EditorContents, SentMessage } from './access.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { type Addressee, MESSAGE_LIMITS, MessageError } from './message.ts';
import { bodyText, headerText } from './message-rules.ts';
import type { Messages } from './open.ts';
import { EditorRequest } from './screens/editor-request.ts';
import { addresseeOf, RECIPIENT } from './sending.ts';

const EDITORS: readonly string[] = ['msg_area_post_fse', 'msg_area_reply_fse'];
const CONTENTS = z.strictObject({
  areaTag: z.string().optional(),
  to: RECIPIENT.optional(),
  subject: z.string().default(''),
  body: z.string().default(''),
  replyToId: z.int().optional(),
});

const isCaller = (reader: Reader | undefined): reader is Caller => reader !== undefined && 'node' in reader;

function ownAreaOf({ config }: MenuEntry): unknown {
  return config.messageAreaTag ?? (config.editorType === 'email' ? PRIVATE_AREA : undefined);
}

/** The board's editor for this very area, or else its editor for any. Feedback forms have a fixed addressee. */
function chooseEditor(theme: Theme, caller: Caller, areaTag: string, isReply: boolean): SubMenu {
  const editors = [...theme.menus]
    .filter(
      ([, { module = '', config }]) => EDITORS.includes(parseAssetSpec(module).name) && !config.toUserId,
    )
    .map(([name, entry]) => ({ name, entry }));
  const suiting = [areaTag, undefined]
    .map((tag) => editors.filter(({ entry }) => ownAreaOf(entry) === tag))
    .find((found) => found.length > 0);
  if (!suiting) return defaultEditor(theme, areaTag);
  const open = suiting.filter(
    ({ entry: { config } }) => config.acs === undefined || checkAcs(String(config.acs), caller.acsSubject),
  );
  const chosen = open.find(({ entry }) => isReply && Object(entry.config.art).quote !== undefined) ?? open[0];
  if (!chosen) throw new MessageError('access', 'You may not use the editor');
  return chosen;
}

function defaultEditor(theme: Theme, areaTag: string): SubMenu {
  const name = areaTag === PRIVATE_AREA ? 'writeMail' : 'postMessage';
  return { name, entry: theme.defaultMenu(name) as MenuEntry };
}

async function publicAddressee(
  messages: Messages,
  to: NonNullable<EditorContents['to']>,
): Promise<Addressee> {
  const name = typeof to === 'string' ? to : (await addresseeOf(messages, { to })).to;
  return { to: headerText(name, "addressee's name", MESSAGE_LIMITS.name) };
}

export async function compose(
  messages: Messages,
  caller: Reader | undefined,
  contents: EditorContents,
): Promise<SentMessage | undefined> {
  const {
    to,
    subject,
    body,
    replyToId,
    areaTag: asked,
  } = checkArgument('board.messages.compose', CONTENTS, contents);
  if (!isCaller(caller)) throw new TypeError('board.messages.compose needs a caller: use client.board');
  const view = messages.base.for(caller);
  const parent = replyToId === undefined ? undefined : await view.get(replyToId);
  if (replyToId !== undefined && !parent) throw new MessageError('access', 'That message is not there');
  if (asked !== undefined && !view.canWrite(asked)) view.requireKnown(asked);
  const { tag: areaTag, isPrivate } = view.requireWritable(asked ?? parent?.areaTag ?? PRIVATE_AREA);
  const request = new EditorRequest(
    to === undefined
      ? undefined
      : await (isPrivate ? addresseeOf(messages, { to }) : publicAddressee(messages, to)),
    headerText(subject, 'subject', MESSAGE_LIMITS.subject),
    bodyText(body),
  );
  const extraArgs = { request, messageAreaTag: areaTag, replyToMessage: { messageId: replyToId } };
  await runSubMenu(caller, (theme) => chooseEditor(theme, caller, areaTag, parent !== undefined), extraArgs);
  return request.sent;
}
