// `lightbar-bbs/testing`. Whatever is exported here has to keep working in every release.
export { type CallOptions, startTestBoard, type TestBoard, type TestBoardOptions } from './test-board.ts';
export type { Cell, TestCaller } from './test-caller.ts';
export type { TestFile, TestMessage } from './test-data.ts';
