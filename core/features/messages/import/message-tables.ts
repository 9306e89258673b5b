// The tables of ENiGMA½'s message base.
import type { Table } from '../../../engine/import/layout.ts';
import { MESSAGE_FILE } from '../../../engine/import/originals.ts';

export const MESSAGES = {
  file: MESSAGE_FILE,
  name: 'message',
  columns: {
    message_id: 'number',
    area_tag: 'text',
    message_uuid: 'text',
    reply_to_message_id: 'number',
    to_user_name: 'text',
    from_user_name: 'text',
    subject: 'text',
    message: 'text',
    modified_timestamp: 'text',
    // No release counts views.
    view_count: 'number',
  },
  isRequired: true,
} as const satisfies Table;

export const META = {
  file: MESSAGE_FILE,
  name: 'message_meta',
  columns: { message_id: 'number', meta_category: 'text', meta_name: 'text', meta_value: 'text' },
  isRequired: true,
} as const satisfies Table;

export const READ_POINTERS = {
  file: MESSAGE_FILE,
  name: 'user_message_area_last_read',
  columns: { user_id: 'number', area_tag: 'text', message_id: 'number' },
} as const satisfies Table;

export const SCAN_MARKS = {
  file: MESSAGE_FILE,
  name: 'message_area_last_scan',
  columns: { scan_toss: 'text', area_tag: 'text', message_id: 'number' },
} as const satisfies Table;
