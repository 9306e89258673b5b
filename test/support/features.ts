// The parts of a board's features that tests look into.
import { community } from '../../core/features/community/index.ts';
import { files } from '../../core/features/files/index.ts';
import { ftn } from '../../core/features/ftn/index.ts';
import { messages } from '../../core/features/messages/index.ts';
import { settingsOf } from '../../core/host/features/settings.ts';

export const messagesOf = (board) => board.features.get(messages).base;
export const filesOf = (board) => board.features.get(files).base;
export const mailOf = (board) => board.features.get(ftn);
export const chatsOf = (board) => board.features.get(community).chats;
export const ftnConfigOf = (setup) => settingsOf(setup, ftn);
