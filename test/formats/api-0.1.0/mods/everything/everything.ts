// A mod as it could be written for release 0.1.0, with every export of `lightbar-bbs`.
import type { EventEmitter } from 'node:events';
import {
  type BoardAccess, type Client, type EventContext, type FormData, type ListView, type MciCodes, type MciData,
  MenuFlags, MenuModule, type MenuModuleOptions, type ModContext, type ModDatabase, type ModuleInfo,
  type MultiLineView, SystemEvents, type TextView, type User, type ValidationError, type View,
  type ViewController, verbatim,
} from 'lightbar-bbs';
import { requireMembers } from './members.mjs';

export const moduleInfo: ModuleInfo = { name: 'All', desc: 'All', author: 'Test', packageName: 'org.example.all' };

const heard: string[] = [];
let drawn = 0;
const open = (board: BoardAccess): Promise<ModDatabase> => board.openDatabase(moduleInfo, ['CREATE TABLE words (word)']);

export const mciCodes: MciCodes = { QQ: (client: Client) => verbatim(`${client.user.username} drew ${++drawn}`) };

export function moduleInitialize(context: ModContext): void {
  requireMembers({ ModContext: context, BoardAccess: context.board });
  const { events } = context;
  const emitter: EventEmitter = events;
  const onLogin = ({ user }: { user: User; ofMyOwn: boolean }): void => void heard.push(`in:${user.username}`);
  events.on(SystemEvents.UserLogin, onLogin).once('word', (word: string, times: number) => heard.push(word.repeat(times)));
  events.on(SystemEvents.UserLogoff, ({ user, minutesOnline }) => heard.push(user.username + minutesOnline));
  events.on(SystemEvents.ClientConnected, ({ client }) => heard.push(`node:${client.node}`));
  for (const name of Object.values(SystemEvents)) events.on(name, () => {}).off(name, onLogin).on(name, () => {});
  events.addListener(SystemEvents.UserLogin, onLogin);
  emitter.emit('word', 'ho', 2);
}

export async function tally(_args: unknown[], context: EventContext): Promise<void> {
  requireMembers({ EventContext: context, ModDatabase: await open(context.board) });
}

export default class Everything extends MenuModule {
  override menuMethods = {
    refuseNo(word: string): void {
      if (word === 'no') throw new Error('Not that');
    },
    viewValidationListener: (error: ValidationError | null): void => this.setViewText('menu', 1, error?.message ?? ''),
    take: async (data: FormData): Promise<void> => {
      requireMembers({ FormData: data });
      await (await open(this.client.board)).run('INSERT INTO words VALUES (?)', [String(data.value.word)]);
      this.setViewText('menu', 1, `took ${data.value.word}`);
    },
  };

  constructor(options: MenuModuleOptions) {
    super(options);
    requireMembers({ MenuModuleOptions: options });
  }

  override async mciReady({ menu }: MciData): Promise<void> {
    const { client } = this;
    const form: ViewController = await this.prepViewController('menu', 0, menu);
    const [label, list, box] = [form.getView<TextView>(1), form.getView<ListView>(3), form.getView<MultiLineView>(4)];
    requireMembers({ MenuModule: this, Client: client, User: client.user, BoardAccess: client.board });
    requireMembers({ ViewController: form, TextView: label, ListView: list, MultiLineView: box });
    const field: View | undefined = form.getFocusedView();
    const { general, messageConferences, sysopChat } = client.board.config;
    label?.setText(`${general.boardName} ${field?.getId()} ${Object.keys(messageConferences).length} ${typeof sysopChat}`);
    list?.setItems([MenuFlags.NoHistory]);
    box?.setText(heard.join(' '));
  }
}
