// What `import … from 'lightbar-bbs'` gives. Whatever is exported here has to keep working in every release.

export * from '../../engine/api.ts';
export { type Html, html } from '../../engine/servers/web/html.ts';
export type { FileAccess, FileAreaInfo } from '../../features/files/access.ts';
export { type FileEntry, FileError } from '../../features/files/file-entry.ts';
export type { FileList } from '../../features/files/lists.ts';
export type { FileQuery } from '../../features/files/query.ts';
export type {
  EditorContents,
  MessageAccess,
  MessageArea,
  MessageCount,
  NewMail,
  NewPost,
  SentMessage,
} from '../../features/messages/access.ts';
export type { MessageList } from '../../features/messages/lists.ts';
export { MessageError } from '../../features/messages/message.ts';
export type { ListedMessage } from '../../features/messages/reader-scope.ts';
export type { ReadMessage } from '../../features/messages/reader-view.ts';
export type { Search as MessageSearch } from '../../features/messages/search.ts';
export type { BoardEvents, EventContext, MciCodes, ModContext } from './mod-context.ts';
export type { WebReply, WebRequest, WebRoutes } from './web.ts';
