// Holds today's declarations to the release's, member by member. A failure names the members that broke.
import type * as api from 'lightbar-bbs';
import type * as scheduler from 'lightbar-bbs/scheduler';
import type * as testing from 'lightbar-bbs/testing';
import type * as was from './declarations.js';

type None<Broken extends never> = Broken;
/** For what the board gives: each member is still there, and is still what it was. */
type Lost<Was, Now> = {
  [Key in keyof Was]-?: Key extends keyof Now ? ([Now[Key]] extends [Was[Key]] ? never : Key) : Key;
}[keyof Was];
/** For what the board is given: whatever would do then will still do. */
type Refused<Was, Now> = [Was] extends [Now] ? Exclude<keyof Was, keyof Now> : 'refused';

export type Kept = [
  None<Lost<was.BoardAccess, api.BoardAccess>>,
  None<Lost<was.Client, api.Client>>,
  None<Lost<was.EventContext, api.EventContext>>,
  None<Lost<was.FormData, api.FormData>>,
  None<Lost<was.ListView, api.ListView>>,
  None<Lost<was.MciData, api.MciData>>,
  None<Lost<was.MenuModule, api.MenuModule>>,
  None<Lost<was.MenuModuleOptions, api.MenuModuleOptions>>,
  None<Lost<was.ModContext, api.ModContext>>,
  None<Lost<was.ModDatabase, api.ModDatabase>>,
  None<Lost<was.ModuleInfo, api.ModuleInfo>>,
  None<Lost<was.MultiLineView, api.MultiLineView>>,
  None<Lost<was.TextView, api.TextView>>,
  None<Lost<was.User, api.User>>,
  None<Lost<was.ValidationError, api.ValidationError>>,
  None<Lost<was.View, api.View>>,
  None<Lost<was.ViewController, api.ViewController>>,
  None<Refused<scheduler.Change, was.scheduler.Change>>,
  None<Lost<was.scheduler.EventContext, scheduler.EventContext>>,
  None<Lost<was.scheduler.EventStatus, scheduler.EventStatus>>,
  None<Lost<was.scheduler.Run, scheduler.Run>>,
  None<Lost<was.scheduler.Schedule, scheduler.Schedule>>,
  None<Lost<was.scheduler.ScheduleDescription, scheduler.ScheduleDescription>>,
  None<Lost<was.scheduler.ScheduleEvent, scheduler.ScheduleEvent>>,
  None<Lost<was.scheduler.Scheduler, scheduler.Scheduler>>,
  None<Lost<was.scheduler.ServiceStatus, scheduler.ServiceStatus>>,
  None<Lost<was.testing.Cell, testing.Cell>>,
  None<Lost<was.testing.TestBoard, testing.TestBoard>>,
  None<Lost<was.testing.TestCaller, testing.TestCaller>>,
  None<Refused<was.FormData, api.FormData>>,
  None<Refused<was.MciData, api.MciData>>,
  None<Refused<was.ModuleInfo, api.ModuleInfo>>,
  None<Refused<was.scheduler.EventFunction, scheduler.EventFunction>>,
  None<Refused<was.scheduler.EventSettings, scheduler.EventSettings>>,
  None<Refused<was.scheduler.ScheduleEvent, scheduler.ScheduleEvent>>,
  None<Refused<was.scheduler.SchedulerOptions, scheduler.SchedulerOptions>>,
  None<Refused<was.scheduler.SchedulerSettings, scheduler.SchedulerSettings>>,
  None<Refused<was.testing.CallOptions, testing.CallOptions>>,
  None<Refused<was.testing.TestBoardOptions, testing.TestBoardOptions>>,
  None<Lost<Pick<typeof was, 'MenuFlags' | 'SystemEvents' | 'verbatim'>, typeof api>>,
  None<Lost<typeof was.scheduler, typeof scheduler>>,
  None<Lost<Pick<typeof was.testing, 'startTestBoard'>, typeof testing>>,
];
