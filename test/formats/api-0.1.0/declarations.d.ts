// What release 0.1.0 declared, without comments or private and protected members. It is frozen: never edit it.
// A type parameter can only be compared under the same constraint.
import type { View as TodaysView } from 'lightbar-bbs';
import { Duplex } from 'node:stream';
import { EventEmitter } from 'node:events';
import * as z from 'zod';
declare type Action = Method | Command;
declare interface Activity {
    readonly status: 'queued' | 'running' | 'waiting';
    readonly waitingFor?: string;
}
declare interface Alert {
    readonly event: string;
    readonly kind: 'failing' | 'recovered';
    readonly to: string;
    readonly subject: string;
    readonly text: string;
}
declare interface AlertChannel {
    accepts(recipient: string): boolean;
    send(alert: Alert): Promise<void>;
}
declare interface AlertPolicy {
    readonly after: number;
    readonly repeatMs: number;
    readonly to: readonly string[];
}
declare interface ArtOptions {
    readonly clearScreen?: boolean | undefined;
    readonly encoding?: string | undefined;
    readonly encodedAs?: string | undefined;
    readonly font?: string | undefined;
    readonly trailingLF?: boolean | string | undefined;
    readonly startRow?: number | undefined;
    readonly baudRate?: number | string | undefined;
}
declare interface Backoff {
    readonly delayMs: number;
    readonly maxDelayMs: number;
}
export declare interface BoardAccess {
    readonly config: BoardConfig;
    now(): number;
    onlineCallers(): OnlineCaller[];
    recentCalls(limit: number): Promise<RecentCall[]>;
    interruptAll(interruption: Interruption, except?: readonly number[]): void;
    incrementUserStat(user: User, name: string, by?: number): Promise<void>;
    openDatabase(info: ModuleInfo, migrations?: readonly string[], suffix?: string): Promise<ModDatabase>;
}
declare type BoardConfig = BoardSettings & {
    readonly paths: {
        readonly board: string;
        readonly formerHome?: string;
    };
};
declare const boardConfigSchema: z.ZodObject<{
    includes: z.ZodOptional<z.ZodArray<z.ZodString>>;
    general: z.ZodPrefault<z.ZodObject<{
        boardName: Defaulted<string>;
        menuFile: Defaulted<string>;
        promptFile: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        achievementFile: z.ZodDefault<z.ZodPreprocess<z.ZodString, unknown>>;
        closedSystem: Defaulted<boolean>;
        maxConnections: Defaulted<number>;
        prettyBoardName: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        telnetHostname: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        sshHostname: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        website: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        description: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        loginAttempts: z.ZodOptional<z.ZodUnknown>;
        sysOp: z.ZodOptional<z.ZodUnknown>;
    }, z.core.$strip>>;
    menus: z.ZodPrefault<z.ZodObject<{
        cls: Defaulted<boolean>;
    }, z.core.$strip>>;
    term: z.ZodPrefault<z.ZodObject<{
        checkUtf8Encoding: Defaulted<boolean>;
        probeUtf8Encoding: Defaulted<boolean>;
        forceOutputEncoding: z.ZodDefault<z.ZodPreprocess<z.ZodNullable<z.ZodEnum<{
            cp437: "cp437";
            utf8: "utf8";
        }>>, unknown>>;
        utf8TermList: Defaulted<string[]>;
        cp437TermList: Defaulted<string[]>;
        checkAnsiHomePosition: z.ZodOptional<z.ZodUnknown>;
    }, z.core.$strip>>;
    paths: z.ZodPrefault<z.ZodObject<{
        config: Defaulted<string>;
        security: Defaulted<string>;
        mods: Defaulted<string>;
        art: Defaulted<string>;
        themes: Defaulted<string>;
        logs: Defaulted<string>;
        db: Defaulted<string>;
        modsDb: Defaulted<string>;
        backups: Defaulted<string>;
        dropFiles: z.ZodDefault<z.ZodPreprocess<z.ZodString, unknown>>;
        chatServers: z.ZodOptional<z.ZodUnknown>;
        contentServers: z.ZodOptional<z.ZodUnknown>;
        emailInbound: z.ZodOptional<z.ZodUnknown>;
        loginServers: z.ZodOptional<z.ZodUnknown>;
        mailers: z.ZodOptional<z.ZodUnknown>;
        misc: z.ZodOptional<z.ZodUnknown>;
        scannerTossers: z.ZodOptional<z.ZodUnknown>;
        webHandlers: z.ZodOptional<z.ZodUnknown>;
    }, z.core.$strip>>;
    logging: z.ZodPrefault<z.ZodObject<{
        rotatingFile: z.ZodPrefault<z.ZodObject<{
            level: z.ZodDefault<z.ZodEnum<{
                debug: "debug";
                error: "error";
                fatal: "fatal";
                info: "info";
                trace: "trace";
                warn: "warn";
            }>>;
            fileName: Defaulted<string>;
            period: z.ZodDefault<z.ZodString>;
            count: Defaulted<number>;
            maxMegabytes: z.ZodDefault<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
            path: z.ZodOptional<z.ZodUnknown>;
            type: z.ZodOptional<z.ZodUnknown>;
        }, z.core.$strip>>;
        console: z.ZodOptional<z.ZodUnknown>;
        debugConsole: z.ZodOptional<z.ZodUnknown>;
        level: z.ZodOptional<z.ZodUnknown>;
        traceUserKeyboardInput: z.ZodOptional<z.ZodUnknown>;
    }, z.core.$strip>>;
    loginServers: z.ZodPrefault<z.ZodObject<{
        telnet: z.ZodPrefault<z.ZodObject<{
            enabled: Defaulted<boolean>;
            port: Defaulted<number>;
            address: z.ZodOptional<z.ZodString>;
            proxyProtocol: Defaulted<boolean>;
            firstMenu: Defaulted<string>;
            traceConnections: z.ZodOptional<z.ZodUnknown>;
        }, z.core.$strip>>;
        ssh: z.ZodPrefault<z.ZodObject<{
            enabled: Defaulted<boolean>;
            port: Defaulted<number>;
            address: z.ZodOptional<z.ZodString>;
            proxyProtocol: Defaulted<boolean>;
            firstMenu: Defaulted<string>;
            firstMenuNewUser: Defaulted<string>;
            privateKeyPem: Defaulted<string>;
            privateKeyPass: z.ZodOptional<z.ZodString>;
            algorithms: z.ZodOptional<z.ZodObject<{
                kex: z.ZodOptional<z.ZodArray<z.ZodString>>;
                cipher: z.ZodOptional<z.ZodArray<z.ZodString>>;
                hmac: z.ZodOptional<z.ZodArray<z.ZodString>>;
                compress: z.ZodOptional<z.ZodArray<z.ZodString>>;
                serverHostKey: z.ZodOptional<z.ZodArray<z.ZodString>>;
            }, z.core.$strip>>;
            traceConnections: z.ZodOptional<z.ZodUnknown>;
        }, z.core.$strip>>;
        webSocket: z.ZodPrefault<z.ZodObject<{
            proxied: Defaulted<boolean>;
            proxyProtocol: Defaulted<boolean>;
            firstMenu: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
            ws: z.ZodPrefault<z.ZodObject<{
                enabled: Defaulted<boolean>;
                port: Defaulted<number>;
                address: z.ZodOptional<z.ZodString>;
            }, z.core.$strip>>;
            wss: z.ZodPrefault<z.ZodObject<{
                enabled: Defaulted<boolean>;
                port: Defaulted<number>;
                address: z.ZodOptional<z.ZodString>;
                certPem: Defaulted<string>;
                keyPem: Defaulted<string>;
            }, z.core.$strip>>;
            certPem: z.ZodOptional<z.ZodUnknown>;
            enabled: z.ZodOptional<z.ZodUnknown>;
            keyPem: z.ZodOptional<z.ZodUnknown>;
            port: z.ZodOptional<z.ZodUnknown>;
            securePort: z.ZodOptional<z.ZodUnknown>;
        }, z.core.$strip>>;
    }, z.core.$strip>>;
    security: z.ZodPrefault<z.ZodObject<{
        exemptLoopback: Defaulted<boolean>;
        allow: Defaulted<string[]>;
        deny: Defaulted<string[]>;
        trustedProxies: Defaulted<string[]>;
        loginSeconds: Defaulted<number>;
        banMinutes: Defaulted<number>;
        perAddress: z.ZodPrefault<z.ZodObject<{
            connections: Defaulted<number>;
            connectionsPerMinute: Defaulted<number>;
            failedLoginsPerHour: Defaulted<number>;
            applicationsPerDay: Defaulted<number>;
        }, z.core.$strip>>;
        inAll: z.ZodPrefault<z.ZodObject<{
            connections: Defaulted<number>;
            connectionsPerSecond: Defaulted<number>;
        }, z.core.$strip>>;
    }, z.core.$strip>>;
    users: z.ZodPrefault<z.ZodObject<{
        usernameMin: Defaulted<number>;
        usernameMax: Defaulted<number>;
        usernamePattern: z.ZodDefault<z.ZodString>;
        passwordMin: Defaulted<number>;
        passwordMax: Defaulted<number>;
        badPassFile: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        realNameMax: Defaulted<number>;
        locationMax: Defaulted<number>;
        affilsMax: Defaulted<number>;
        emailMax: Defaulted<number>;
        webMax: Defaulted<number>;
        requireActivation: Defaulted<boolean>;
        groups: z.ZodDefault<z.ZodArray<z.ZodPreprocess<z.ZodString, unknown>>>;
        defaultGroups: Defaulted<string[]>;
        newUserNames: Defaulted<string[]>;
        badUserNames: Defaulted<string[]>;
        preAuthIdleLogoutSeconds: Defaulted<number>;
        idleLogoutSeconds: Defaulted<number>;
        failedLogin: z.ZodPrefault<z.ZodObject<{
            disconnect: Defaulted<number>;
            lockAccount: Defaulted<number>;
            autoUnlockMinutes: Defaulted<number>;
        }, z.core.$strip>>;
        activityPub: z.ZodOptional<z.ZodUnknown>;
        avatars: z.ZodOptional<z.ZodUnknown>;
        invalidUsernames: z.ZodOptional<z.ZodUnknown>;
        twoFactorAuth: z.ZodOptional<z.ZodUnknown>;
        unlockAtEmailPwReset: z.ZodOptional<z.ZodUnknown>;
    }, z.core.$strip>>;
    theme: z.ZodPrefault<z.ZodObject<{
        default: Defaulted<string>;
        preLogin: Defaulted<string>;
        passwordChar: Defaulted<string>;
        dateFormat: z.ZodPrefault<z.ZodType<{
            short: string;
            long: string;
        }, unknown, z.core.$ZodTypeInternals<{
            short: string;
            long: string;
        }, unknown>>>;
        timeFormat: z.ZodPrefault<z.ZodType<{
            short: string;
            long: string;
        }, unknown, z.core.$ZodTypeInternals<{
            short: string;
            long: string;
        }, unknown>>>;
        dateTimeFormat: z.ZodPrefault<z.ZodType<{
            short: string;
            long: string;
        }, unknown, z.core.$ZodTypeInternals<{
            short: string;
            long: string;
        }, unknown>>>;
        statusAvailableIndicators: z.ZodOptional<z.ZodArray<z.ZodPreprocess<z.ZodString, unknown>>>;
        statusVisibleIndicators: z.ZodOptional<z.ZodArray<z.ZodPreprocess<z.ZodString, unknown>>>;
    }, z.core.$strip>>;
    messageConferences: z.ZodPrefault<z.ZodRecord<z.ZodString, z.ZodObject<{
        name: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        desc: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        sort: z.ZodOptional<z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>>;
        default: z.ZodOptional<z.ZodBoolean>;
        art: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
        acs: z.ZodOptional<z.ZodObject<{
            read: z.ZodOptional<z.ZodString>;
            write: z.ZodOptional<z.ZodString>;
        }, z.core.$strip>>;
        hideFromBrowse: z.ZodOptional<z.ZodBoolean>;
        areas: z.ZodPrefault<z.ZodRecord<z.ZodString, z.ZodObject<{
            name: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
            desc: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
            sort: z.ZodOptional<z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>>;
            default: z.ZodOptional<z.ZodBoolean>;
            art: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
            acs: z.ZodOptional<z.ZodObject<{
                read: z.ZodOptional<z.ZodString>;
                write: z.ZodOptional<z.ZodString>;
            }, z.core.$strip>>;
            hideFromBrowse: z.ZodOptional<z.ZodBoolean>;
            maxMessages: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
            maxAgeDays: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
            realNames: z.ZodOptional<z.ZodBoolean>;
            autoSignatures: z.ZodOptional<z.ZodBoolean>;
            addressFlavor: z.ZodOptional<z.ZodUnknown>;
            alwaysExportExternal: z.ZodOptional<z.ZodUnknown>;
            maxExternalSentAgeDays: z.ZodOptional<z.ZodUnknown>;
            options: z.ZodOptional<z.ZodUnknown>;
            subjectOptional: z.ZodOptional<z.ZodUnknown>;
        }, z.core.$strip>>>;
        options: z.ZodOptional<z.ZodUnknown>;
    }, z.core.$strip>>>;
    statLog: z.ZodPrefault<z.ZodObject<{
        systemEvents: z.ZodPrefault<z.ZodObject<{
            loginHistoryMax: z.ZodDefault<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
        }, z.core.$strip>>;
    }, z.core.$strip>>;
    email: z.ZodPrefault<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
    eventScheduler: z.ZodPrefault<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
    sysopChat: z.ZodPrefault<z.ZodObject<{
        pageCooldownMinutes: z.ZodDefault<z.ZodNumber>;
        pageAlert: z.ZodDefault<z.ZodEnum<{
            bel: "bel";
            command: "command";
            none: "none";
        }>>;
        pageAlertCommand: z.ZodOptional<z.ZodNullable<z.ZodString>>;
    }, z.core.$loose>>;
    activityPub: z.ZodOptional<z.ZodUnknown>;
    archives: z.ZodOptional<z.ZodUnknown>;
    chatServers: z.ZodOptional<z.ZodUnknown>;
    contentServers: z.ZodOptional<z.ZodUnknown>;
    debug: z.ZodOptional<z.ZodUnknown>;
    defaults: z.ZodOptional<z.ZodUnknown>;
    fileBase: z.ZodOptional<z.ZodUnknown>;
    fileTransferProtocols: z.ZodOptional<z.ZodUnknown>;
    fileTypes: z.ZodOptional<z.ZodUnknown>;
    infoExtractUtils: z.ZodOptional<z.ZodUnknown>;
    messageAreaDefaults: z.ZodOptional<z.ZodUnknown>;
    messageNetworks: z.ZodOptional<z.ZodUnknown>;
    preLoginTheme: z.ZodOptional<z.ZodUnknown>;
    scannerTossers: z.ZodOptional<z.ZodUnknown>;
}, z.core.$loose>;
declare type BoardSettings = DeepReadonly<z.output<typeof boardConfigSchema>>;
declare type Cadence = 
    {
    readonly kind: 'calendar';
    readonly calendar: Calendar;
    readonly ms?: number;
}
| {
    readonly kind: 'steady' | 'sinceStart' | 'sinceFinish';
    readonly ms: number;
} | {
    readonly kind: 'never';
    readonly ms?: undefined;
};
declare class Calendar {
    constructor(rules: readonly Rule[], exceptions?: readonly Exception[]);
    static every(ms: number): Calendar | undefined;
    everComes(): boolean;
    next(instant: number, zone: Zone): number | undefined;
}
declare interface CalendarDay {
    readonly number: number;
    readonly year: number;
    readonly month: number;
    readonly date: number;
    readonly weekday: number;
    readonly daysInMonth: number;
    readonly dayOfYear: number;
    readonly daysInYear: number;
}
declare type Callback<T = void> = (error?: Error | null, result?: T) => void;
declare interface CallOptions {
    readonly user?: string;
    readonly menu?: string;
    readonly extraArgs?: unknown;
    readonly terminal?: string;
    readonly width?: number;
    readonly height?: number;
}
declare interface Cell {
    readonly char: string;
    readonly fg: number;
    readonly bg: number;
}
declare type Cell_2 = number;
declare type Change = {
    readonly kind: 'event' | 'service';
    readonly name: string;
} | {
    readonly kind: 'plan';
};
declare interface Changes {
    readonly states: ReadonlyMap<string, EventState>;
    readonly runs: readonly RunRecord[];
    readonly processes: ReadonlyMap<string, ProcessRecord | null>;
    readonly maxHistory: number;
}
export declare class Client extends EventEmitter {
    get node(): number;
    get user(): User;
    get log(): Log;
    get remoteAddress(): string;
    get session(): ClientSession;
    get currentTheme(): ClientTheme;
    get currentMenuModule(): MenuModule | undefined;
    get term(): Term;
    get board(): BoardAccess;
    get acs(): {
        check(acs: string): boolean;
    };
    get interruptQueue(): {
        queueItem(interruption: Interruption): void;
    };
    get menuStack(): ClientMenuStack;
    isLocal(): boolean;
    waitForKeyPress(listener: (ch: string | undefined, key: Key | undefined) => void): void;
    end(): void;
    on(event: string | symbol, listener: Parameters<EventEmitter['on']>[1]): this;
    [EventEmitter.captureRejectionSymbol](error: Error): void;
}
declare interface ClientMenuStack {
    goto(name: string, options?: GotoOptions | Callback, cb?: Callback): Promise<void>;
    next(cb?: Callback): Promise<void>;
    prev(cb?: Callback): Promise<void>;
}
declare interface ClientSession {
    readonly uniqueId: string;
    readonly serverName: string;
    readonly isSecure: boolean;
}
declare interface ClientTheme {
    readonly id: string;
    readonly info: {
        readonly name: string;
        readonly author: string;
    };
    readonly helpers: ThemeHelpers;
}
declare interface Clock {
    now(): number;
    elapsed(): number;
    after(delayMs: number, action: () => void): Timer;
}
declare type CodeLookup = (code: string) => string | Verbatim | undefined;
declare interface ColourChange {
    readonly sgr: readonly number[];
}
declare type Command = {
    readonly kind: 'execute';
    readonly program: string;
    readonly args: readonly string[];
} | {
    readonly kind: 'shell';
    readonly lines: readonly string[];
    readonly parallel: boolean;
};
declare type ConfigFields = Readonly<Record<string, 'string' | 'object' | 'array' | 'number' | ((key: string, config: Settings) => boolean)>>;
declare function createScheduler(settings: SchedulerSettings, options?: SchedulerOptions): Promise<Scheduler_2>;
declare interface CursorMove {
    readonly right: number;
    readonly down: number;
}
declare class Database implements Queries {
    readonly path: string;
    static open(path: string): Promise<Database>;
    get isIdle(): boolean;
    run(sql: string, params?: readonly SqlValue[]): Promise<RunResult_2>;
    get<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row | undefined>;
    all<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]>;
    exec(sql: string): Promise<void>;
    transaction<T>(work: (transaction: Queries) => Promise<T>): Promise<T>;
    readAside<T>(work: (queries: Queries) => Promise<T>): Promise<T>;
    inBulk<T>(work: () => Promise<T>): Promise<T>;
    flush(): Promise<void>;
    close(): Promise<void>;
}
declare type DeepReadonly<T> = T extends object ? {
    readonly [Key in keyof T]: DeepReadonly<T[Key]>;
} : T;
declare type Defaulted<T> = z.ZodDefault<z.ZodType<T>>;
declare interface DescribeOptions {
    readonly from?: Date | number | string;
    readonly timezone?: string;
    readonly count?: number;
}
declare function describeSchedule(text: string, options?: DescribeOptions): ScheduleDescription;
declare class Editor {
    readonly text: WrappedText;
    top: number;
    isOvertyping: boolean;
    maxLength: number;
    constructor(window: {
        readonly height: number;
    });
    get caret(): number;
    get row(): number;
    moveTo(offset: number): void;
    scrollToCaret(): void;
    moveByRows(count: number): void;
    scrollTo(top: number): void;
    turnPage(direction: 1 | -1): void;
    moveHome(): void;
    get previousWord(): number;
    get nextWord(): number;
    insert(cells: readonly Cell_2[], end?: number): boolean;
    type(cell: Cell_2): boolean;
    deleteTo(offset: number): void;
    deleteRow(row?: number): void;
    cutRow(): void;
    paste(): boolean;
}
declare interface EditPosition {
    readonly row: number;
    readonly col: number;
    readonly percent: number;
    readonly below: number;
}
declare interface EmailSettings {
    readonly transport: object | string;
    readonly from: string | undefined;
}
declare interface Encoding {
    readonly name: string;
    readonly bufferEncoding: 'utf8' | 'latin1';
    represent(codePoint: number): string;
    createDecoder(): (bytes: Buffer) => string;
}
export declare interface EventContext extends EventContext_2 {
    readonly board: BoardAccess;
}
declare interface EventContext_2 {
    readonly event: string;
    readonly dueAt: Date;
    readonly attempt: number;
    readonly trigger: Trigger;
    readonly last: Run | null;
    readonly log: Log;
    readonly signal: AbortSignal;
    readonly params: Record<string, unknown>;
    state: Record<string, unknown>;
    save(): Promise<void>;
}
declare type EventFunction = (args: unknown[], context: EventContext_2 & Callback<unknown>) => unknown;
declare interface EventPlan extends Timing {
    readonly name: string;
    readonly when: string;
    readonly watches: readonly string[];
    readonly runOnStart: boolean;
    readonly action: Action;
    readonly args: readonly unknown[];
    readonly params: Record<string, unknown>;
    readonly requirements: readonly Requirement[];
    readonly timeoutMs: number | undefined;
    readonly alert: AlertPolicy | undefined;
}
declare interface EventSettings extends When {
    readonly action: string | readonly string[] | EventFunction;
    readonly reschedule?: string | EventFunction;
    readonly [key: string]: unknown;
}
declare interface EventState {
    readonly key: string;
    readonly start: string | null;
    readonly due: number | null;
    readonly asOf: number;
    readonly named: boolean;
    readonly spent: readonly (readonly [number, number])[];
    readonly asking: boolean;
    readonly retry: PendingRetry | null;
    readonly backoffMs: number;
    readonly paused: boolean;
    readonly counted: number;
    readonly runs: number;
    readonly failures: number;
    readonly failuresInARow: number;
    readonly last: RunRecord | null;
    readonly alertedAt: number | null;
    readonly alertOpen: boolean;
    readonly data: string;
}
declare interface EventStatus {
    readonly name: string;
    readonly status: Activity['status'] | 'idle' | 'retrying' | 'paused' | 'disabled' | 'done';
    readonly paused: boolean;
    readonly waitingFor: string | null;
    readonly next: string | null;
    readonly runs: number;
    readonly failures: number;
    readonly failuresInARow: number;
    readonly last: Run | null;
    readonly schedule: string;
    readonly intervalSeconds: number | null;
    readonly listedAs: string;
    readonly timezone: string;
    readonly action: string[];
    readonly parallel: boolean;
    readonly require: string[];
}
declare type Exception = Pick<Rule, 'onDay' | 'atTime'>;
declare type ForeignFunction = (...args: never[]) => unknown;
declare type FormatLength = 'short' | 'long';
declare interface FormData_2 {
    readonly id: number;
    readonly submitId: number | undefined;
    readonly value: Record<string, unknown>;
    readonly key?: Key | undefined;
    readonly ch?: string | undefined;
}
export { FormData_2 as FormData }
declare interface FormEntry extends FormLayout {
    readonly [mciKey: Uppercase<string>]: FormLayout | undefined;
}
declare type FormLayout = Parsed<typeof formLayout>;
declare const formLayout: z.ZodObject<{
    mci: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodRecord<z.ZodString, z.ZodUnknown>>>;
    submit: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodArray<z.ZodObject<{
        value: z.ZodOptional<z.ZodUnion<readonly [z.ZodRecord<z.ZodString, z.ZodUnknown>, z.ZodString, z.ZodNumber, z.ZodNull]>>;
        action: z.ZodUnion<readonly [z.ZodString, z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodObject<{
            acs: z.ZodOptional<z.ZodString>;
            action: z.ZodString;
        }, z.core.$strip>]>>]>;
        extraArgs: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
    }, z.core.$strip>>>>;
    actionKeys: z.ZodOptional<z.ZodArray<z.ZodObject<{
        keys: z.ZodArray<z.ZodPreprocess<z.ZodString, unknown>>;
        action: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodObject<{
            acs: z.ZodOptional<z.ZodString>;
            action: z.ZodString;
        }, z.core.$strip>]>>]>>;
        viewId: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
        extraArgs: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
    }, z.core.$strip>>>;
}, z.core.$strip>;
declare interface GotoOptions {
    readonly extraArgs?: unknown;
    readonly menuFlags?: readonly string[];
}
declare interface Interruption {
    readonly text?: string | readonly Styled[] | undefined;
    readonly contents?: string | undefined;
    readonly header?: string | undefined;
    readonly footer?: string | undefined;
    readonly pause?: boolean | undefined;
}
declare interface ItemLook {
    readonly text: Styled;
    readonly pen: Pen;
}
declare interface ItemSource {
    readonly length: number;
    at(index: number): unknown;
}
declare type Justify = 'left' | 'center' | 'right';
declare interface Key {
    readonly name: string;
    readonly ctrl: boolean;
    readonly meta: boolean;
    readonly shift: boolean;
}
declare interface KeyBinding {
    readonly keys: readonly string[];
    readonly about: string;
    readonly run: (editor: Editor) => void;
}
declare interface KeyPress {
    readonly ch: string | undefined;
    readonly key: Key | undefined;
}
declare const KEYS_BY_MODE: {
    edit: readonly KeyBinding[];
    preview: readonly KeyBinding[];
    'read-only': readonly KeyBinding[];
};
declare type LineColours = (firstRow: string) => string | undefined;
declare interface ListItem {
    text?: unknown;
    data?: unknown;
    [field: string]: unknown;
}
export declare abstract class ListView extends View {
    items: ListItem[];
    focusedItemIndex: number;
    constructor(host: ViewHost, mci: MciEntry);
    setItems(items: readonly unknown[]): void;
    setFocusItems(items: readonly unknown[]): void;
    setHotKeys(hotKeys: Readonly<Record<string, number>>): void;
    setSort(sort: boolean | string): void;
    setItemSpacing(spacing: number): void;
    getItems(): unknown[];
    getItem(index: number): unknown;
    getCount(): number;
    removeItem(index: number): void;
    getFocusItemIndex(): number;
    setFocusItemIndex(index: number): void;
    focusNext(): void;
    focusPrevious(): void;
    focusFirst(): void;
    focusLast(): void;
    drawItem(_index: number): void;
    invalidateRenderCache(): void;
    getData(): string | number;
    setPropertyValue(name: string, value: unknown): void;
    onKeyPress(ch: string | undefined, key: Key | undefined): ViewAction | undefined;
}
declare interface LoadFormOptions {
    readonly mciMap: MciMap | undefined;
    readonly formId?: number;
}
declare interface LoadPromptOptions {
    readonly mciMap: MciMap;
    readonly config?: FormLayout | undefined;
    readonly submitNotify?: (() => void) | undefined;
}
declare interface Log {
    trace: LogMethod;
    debug: LogMethod;
    info: LogMethod;
    warn: LogMethod;
    error: LogMethod;
    child(fields: object): Log;
}
declare interface LogMethod {
    (message: string): void;
    (fields: object, message?: string): void;
}
declare function makeSchedule<Command>(events: readonly ScheduleEvent<Command>[], now?: Date): Schedule<Command>;
export declare type MciCodes = Readonly<Record<string, (client: Client) => string | number | Verbatim>>;
export declare interface MciData {
    menu?: MciMap;
    prompt?: MciMap;
}
declare interface MciEntry {
    code: string;
    id: number;
    position: [number, number];
    args: readonly string[];
    SGR: string;
    focusSGR?: string;
    focusArgs?: readonly string[];
}
declare type MciMap = Record<string, MciEntry>;
declare type MenuEntry = Parsed<typeof menuEntry>;
declare const menuEntry: z.ZodObject<{
    config: z.ZodPrefault<z.ZodObject<{
        acs: z.ZodOptional<z.ZodString>;
        cls: z.ZodOptional<z.ZodBoolean>;
        pause: z.ZodOptional<z.ZodUnion<readonly [z.ZodBoolean, z.ZodString]>>;
        pausePrompt: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodObject<{
            end: z.ZodOptional<z.ZodString>;
            page: z.ZodOptional<z.ZodString>;
        }, z.core.$strip>]>>;
        pausePosition: z.ZodOptional<z.ZodObject<{
            row: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
            col: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
        }, z.core.$strip>>;
        nextTimeout: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
        baudRate: z.ZodOptional<z.ZodUnion<readonly [z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>, z.ZodEnum<{
            off: "off";
            unlimited: "unlimited";
        }>]>>;
        font: z.ZodOptional<z.ZodString>;
        encodedAs: z.ZodOptional<z.ZodString>;
        trailingLF: z.ZodOptional<z.ZodUnion<readonly [z.ZodBoolean, z.ZodString]>>;
        menuFlags: z.ZodOptional<z.ZodPreprocess<z.ZodArray<z.ZodString>, unknown>>;
        interrupt: z.ZodOptional<z.ZodEnum<{
            never: "never";
            queued: "queued";
            realtime: "realtime";
        }>>;
    }, z.core.$loose>>;
    options: z.ZodOptional<z.ZodObject<{
        acs: z.ZodOptional<z.ZodString>;
        cls: z.ZodOptional<z.ZodBoolean>;
        pause: z.ZodOptional<z.ZodUnion<readonly [z.ZodBoolean, z.ZodString]>>;
        pausePrompt: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodObject<{
            end: z.ZodOptional<z.ZodString>;
            page: z.ZodOptional<z.ZodString>;
        }, z.core.$strip>]>>;
        pausePosition: z.ZodOptional<z.ZodObject<{
            row: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
            col: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
        }, z.core.$strip>>;
        nextTimeout: z.ZodOptional<z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>>;
        baudRate: z.ZodOptional<z.ZodUnion<readonly [z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>, z.ZodEnum<{
            off: "off";
            unlimited: "unlimited";
        }>]>>;
        font: z.ZodOptional<z.ZodString>;
        encodedAs: z.ZodOptional<z.ZodString>;
        trailingLF: z.ZodOptional<z.ZodUnion<readonly [z.ZodBoolean, z.ZodString]>>;
        menuFlags: z.ZodOptional<z.ZodPreprocess<z.ZodArray<z.ZodString>, unknown>>;
        interrupt: z.ZodOptional<z.ZodEnum<{
            never: "never";
            queued: "queued";
            realtime: "realtime";
        }>>;
    }, z.core.$loose>>;
    desc: z.ZodOptional<z.ZodPreprocess<z.ZodString, unknown>>;
    art: z.ZodOptional<z.ZodUnion<readonly [z.ZodPreprocess<z.ZodString, unknown>, z.ZodArray<z.ZodObject<{
        acs: z.ZodOptional<z.ZodString>;
        art: z.ZodPreprocess<z.ZodString, unknown>;
    }, z.core.$strip>>]>>;
    module: z.ZodOptional<z.ZodPipe<z.ZodString, z.ZodTransform<string | undefined, string>>>;
    prompt: z.ZodOptional<z.ZodString>;
    form: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodType<FormEntry, unknown, z.core.$ZodTypeInternals<FormEntry, unknown>>>>;
    submit: z.ZodOptional<z.ZodArray<z.ZodObject<{
        value: z.ZodOptional<z.ZodUnion<readonly [z.ZodRecord<z.ZodString, z.ZodUnknown>, z.ZodString, z.ZodNumber, z.ZodNull]>>;
        action: z.ZodUnion<readonly [z.ZodString, z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodObject<{
            acs: z.ZodOptional<z.ZodString>;
            action: z.ZodString;
        }, z.core.$strip>]>>]>;
        extraArgs: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodUnknown>>;
    }, z.core.$strip>>>;
    action: z.ZodOptional<z.ZodUnion<readonly [z.ZodString, z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodObject<{
        acs: z.ZodOptional<z.ZodString>;
        action: z.ZodString;
    }, z.core.$strip>]>>]>>;
    next: z.ZodOptional<z.ZodUnion<readonly [z.ZodPreprocess<z.ZodString, unknown>, z.ZodArray<z.ZodUnion<readonly [z.ZodPreprocess<z.ZodString, unknown>, z.ZodObject<{
        acs: z.ZodOptional<z.ZodString>;
        next: z.ZodPreprocess<z.ZodString, unknown>;
    }, z.core.$strip>]>>]>>;
    fallback: z.ZodOptional<z.ZodUnknown>;
}, z.core.$strip>;
export declare const MenuFlags: {
    readonly NoHistory: 'noHistory';
    readonly MergeFlags: 'mergeFlags';
    readonly ForwardArgs: 'forwardArgs';
};
export declare class MenuModule {
    readonly menuName: string;
    menuConfig: MenuEntry;
    readonly client: Client;
    menuMethods: Record<string, ForeignFunction>;
    viewControllers: Record<string, ViewController>;
    cls: boolean;
    submitFormData: FormData_2 | undefined;
    constructor({ menuName, menuConfig, client }: MenuModuleOptions);
    enter(): void | Promise<void>;
    initSequence(): void | Promise<void>;
    displayQueuedInterruptions(...[cb]: [cb?: Callback]): void | Promise<void>;
    beforeArt(...[cb]: [cb?: Callback]): void | Promise<void>;
    mciReady(_mciData: MciData, ...[cb]: [cb?: Callback]): void | Promise<void>;
    finishedLoading(): void | Promise<void>;
    leave(): void | Promise<void>;
    getSaveState(): unknown;
    restoreSavedState(_state: unknown): void;
    getMenuResult(): unknown;
    gotoMenu(name: string, options?: GotoOptions | Callback, cb?: Callback): Promise<void>;
    nextMenu(cb?: Callback): Promise<void>;
    prevMenu(cb?: Callback): Promise<void>;
    haveNext(): boolean;
    reload(cb?: Callback): Promise<void>;
    displayAsset(art: unknown, options?: ArtOptions | Callback<ShownArt>, cb?: Callback<ShownArt>): Promise<ShownArt>;
    pausePrompt(position?: Position | Callback | null, cb?: Callback): Promise<void>;
    readKey(): Promise<KeyPress>;
    setTimer(delayMs: number, action: () => unknown): Timer;
    standardMCIReadyHandler({ menu, prompt }: MciData, cb?: Callback): Promise<void>;
    prepViewController(name: string, formId: number, mciMap: MciMap | undefined, cb?: (error: Error | null | undefined, form?: ViewController, wasCreated?: boolean) => void): Promise<ViewController>;
    prepViewControllerWithArt(name: string, formId: number, options?: ArtOptions, cb?: (error: Error | null | undefined, form?: ViewController, wasCreated?: boolean) => void): Promise<ViewController>;
    displayArtAndPrepViewController(name: string, formId: number, options?: ArtOptions, cb?: Callback): Promise<void>;
    promptForInput(request: PromptRequest, options?: PromptOptions | Callback<ShownArt>, cb?: Callback<ShownArt>): Promise<ShownArt>;
    addViewController(name: string, form: ViewController): ViewController;
    removeViewController(name: string): void;
    detachViewControllers(): void;
    getView<Kind extends TodaysView = TodaysView>(formName: string, id: number): Kind | undefined;
    setViewText(formName: string, id: number, text: unknown): void;
    updateCustomViewTextsWithFilter(formName: string, startId: number, values: object, { filter, appendMultiLine, }?: {
        readonly filter?: readonly string[];
        readonly appendMultiLine?: boolean;
    }): void;
    refreshPredefinedMciViewsByCode(formName: string, codes: string | readonly string[]): void;
    validateMCIByViewIds(formName: string, ids: number | readonly number[], cb?: Callback): Promise<void>;
    validateConfigFields(fields: ConfigFields, cb?: Callback): Promise<void>;
    getDateFormat(length?: FormatLength): string;
    getTimeFormat(length?: FormatLength): string;
    getDateTimeFormat(length?: FormatLength): string;
}
export declare interface MenuModuleOptions {
    readonly menuName: string;
    readonly menuConfig: MenuEntry;
    readonly client: Client;
    readonly extraArgs: unknown;
    readonly lastMenuResult: unknown;
}
declare interface Method {
    readonly kind: 'method';
    readonly path: string;
    readonly name: string;
    readonly at: SourceLocation | undefined;
}
export declare interface ModContext {
    readonly events: EventEmitter;
    readonly board: BoardAccess;
    readonly log: Log;
    readonly signal: AbortSignal;
}
export declare type ModDatabase = Pick<Database, 'run' | 'get' | 'all' | 'exec' | 'transaction'>;
export declare interface ModuleInfo {
    readonly name: string;
    readonly desc?: string;
    readonly author?: string;
    readonly packageName?: string;
}
declare type MultiLineMode = keyof typeof KEYS_BY_MODE;
export declare class MultiLineView extends TextWindow {
    constructor(host: ViewHost, mci: MciEntry);
    get mode(): MultiLineMode;
    get maxLength(): number;
    set maxLength(length: number);
    setWidth(width: number): void;
    setPropertyValue(name: string, value: unknown): void;
    setText(text: unknown, options?: ScrollOptions_2): boolean;
    setLines(lines: readonly unknown[], options?: ScrollOptions_2): boolean;
    setFormatted(template: string, values: object, { append }?: {
        append?: boolean | undefined;
    }): void;
    clearText(): void;
    setAnsi(ansi: unknown, options?: {
        readonly termWidth?: number;
    }, cb?: (error: null) => void): void;
    addText(added: unknown, options?: ScrollOptions_2): boolean;
    insertText(text: unknown): boolean;
    deleteLine(row: number): void;
    getData({ forceLineTerms }?: {
        readonly forceLineTerms?: boolean;
    }): string;
    getLines(): string[];
    getLineCount(): number;
    getCharacterLength(): number;
    isEditMode(): boolean;
    isPreviewMode(): boolean;
}
declare interface OnlineCaller {
    readonly node: number;
    readonly user: User;
    readonly activity: string;
    readonly serverName: string;
    readonly connectedAt: number;
}
declare class Palette {
    bitsOf(pen: Pen): number;
    penOf(style: number): Pen | undefined;
}
declare type Parsed<Schema> = DeepReadonly<z.output<Schema>>;
declare class Pen {
    static readonly DEFAULT: Pen;
    readonly ink: number;
    readonly paper: number;
    withIce(isIce: boolean): Pen;
    withSgr(params: readonly number[]): Pen;
    toSgr(): string;
}
declare interface PendingRetry {
    readonly at: number;
    readonly dueAt: number;
    readonly attempt: number;
    readonly holds: boolean;
}
declare type Piece = string | ColourChange | CursorMove;
declare type PipeCodes = 'shown' | 'hidden' | 'ignored';
declare interface PipeColours {
    readonly ink?: number;
    readonly paper?: number;
}
declare interface Plan {
    readonly events: readonly EventPlan[];
    readonly services: readonly ServicePlan[];
    readonly maxConcurrent: number;
    readonly maxHistory: number;
    readonly email: EmailSettings | undefined;
}
declare interface Position {
    readonly row?: number | undefined;
    readonly col?: number | undefined;
}
declare interface ProcessIdentity {
    readonly pid: number;
    readonly birth: string;
}
declare interface ProcessRecord {
    readonly token: string;
    readonly owner: ProcessIdentity | undefined;
    readonly leader: ProcessIdentity | undefined;
}
declare interface Profile {
    readonly id: string;
    readonly encoding: Encoding;
    readonly isAnsiBbs: boolean;
    readonly isSyncTerm: boolean;
}
declare interface PromptOptions {
    readonly clearAtSubmit?: boolean;
    readonly submitNotify?: () => void;
}
declare interface PromptRequest {
    readonly formName: string;
    readonly formId: number;
    readonly promptName: string;
    readonly prevFormName?: string | undefined;
    readonly position?: Position | undefined;
}
declare type PropertyInput = PropertyValue | boolean | null | undefined;
declare type PropertyValue = string | number;
declare interface Queries {
    run(sql: string, params?: readonly SqlValue[]): Promise<RunResult_2>;
    get<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row | undefined>;
    all<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]>;
    exec(sql: string): Promise<void>;
}
declare interface RecentCall {
    readonly user: User;
    readonly at: number;
    readonly actions: ReadonlySet<string>;
}
declare interface Recording extends Snapshot {
    readonly output: string;
    readonly shown: readonly Row[];
    readonly state: Readonly<TerminalState>;
    readonly scrolled: number;
    readonly font: number | undefined;
}
declare interface Requirement {
    readonly name: string;
    readonly command: Command;
}
declare type ResolveMethod = (path: string, name: string) => Promise<ForeignFunction>;
declare interface RetryPolicy extends Backoff {
    readonly attempts: number;
    readonly interrupted: boolean;
}
declare class Row {
    readonly cells: Uint32Array;
    marks: Map<number, string> | undefined;
    isFrozen: boolean;
    constructor(cells: Uint32Array, marks?: Map<number, string>);
    get width(): number;
    copy(): Row;
    resized(width: number): Row;
    glyphAt(column: number): number;
    textAt(column: number): string;
    get text(): string;
    put(column: number, glyph: number, ink: number, paper: number): void;
    combine(column: number, mark: string): void;
    erase(start: number, end: number, paper: number): void;
    copyCells(source: Row, from: number, to: number, count: number): void;
}
declare type RowVisitor = (offset: number, column: number, columns: number, colours: PipeColours) => void;
declare interface Rule {
    onDay(day: CalendarDay): boolean;
    readonly hours: readonly number[];
    readonly minutes: readonly number[];
    readonly seconds: readonly number[];
    atTime(second: number): boolean;
}
declare interface Run extends Omit<RunRecord, 'dueAt' | 'startedAt'> {
    readonly dueAt: string;
    readonly startedAt: string;
    readonly finishedAt: string | null;
}
declare interface RunRecord {
    readonly event: string;
    readonly number: number;
    readonly trigger: Trigger;
    readonly dueAt: number;
    readonly attempt: number;
    readonly startedAt: number;
    readonly durationMs: number | null;
    readonly result: RunResult;
    readonly error: string | null;
    readonly output: string;
}
declare type RunResult = 'running' | 'ok' | 'failed' | 'timeout' | 'interrupted' | 'stopped';
declare interface RunResult_2 {
    readonly lastId: number;
    readonly changes: number;
}
declare interface Schedule<Command = unknown> {
    events(): ScheduleEvent<Command>[];
    event(name: string): ScheduleEvent<Command> | undefined;
    command(name: string): Command | undefined;
    adjust(event: ScheduleEvent<Command>): Schedule<Command>;
    nextDue(name: string): Date | undefined;
    couldStart(name: string, now?: Date): boolean;
    dueFirst(now?: Date): ScheduleEvent<Command> | undefined;
}
declare interface ScheduleDescription {
    readonly intervalSeconds: number | null;
    readonly parsedAs: string | null;
    readonly listedAs: string;
    readonly next: string[];
}
declare interface ScheduleEvent<Command = unknown> extends When {
    readonly name: string;
    readonly command?: Command;
    readonly lastStarted?: Date;
    readonly lastFinished?: Date;
    readonly runs?: number;
}
declare interface Scheduler_2 extends Pick<Scheduler_3, 'start' | 'stop' | 'list' | 'event' | 'services' | 'history' | 'runNow' | 'pause' | 'resume' | 'subscribe'> {
    update(settings: SchedulerSettings): Promise<void>;
}
declare namespace scheduler_2 {
    export {
        createScheduler,
        EventContext_2 as EventContext,
        makeSchedule,
        Schedule,
        ScheduleEvent,
        Change,
        EventStatus,
        Run,
        ServiceStatus,
        describeSchedule,
        ScheduleDescription,
        EventFunction,
        EventSettings,
        SchedulerSettings,
        SchedulerOptions,
        Scheduler_2 as Scheduler
    }
}
export { scheduler_2 as scheduler }
declare class Scheduler_3 {
    constructor({ store, clock, log, folder: given, resolveMethod, alertChannels }: SchedulerOptions_2);
    apply(plan: Plan): Promise<void>;
    start(): Promise<void>;
    stop(): Promise<void>;
    list(): EventStatus[];
    event(name: string): EventStatus;
    services(): ServiceStatus[];
    history(name?: string, limit?: number): Promise<Run[]>;
    runNow(name: string): Promise<Run>;
    trigger(name: string): void;
    pause(name: string): Promise<EventStatus>;
    resume(name: string): Promise<EventStatus>;
    subscribe(listener: (change: Change) => void): () => void;
}
declare interface SchedulerOptions {
    readonly folder?: string;
    readonly clock?: Clock;
    readonly log?: Log;
    readonly email?: {
        readonly transport: object | string;
        readonly defaultFrom?: string;
    };
}
declare interface SchedulerOptions_2 {
    readonly store: SchedulerStore;
    readonly clock: Clock;
    readonly log: Log;
    readonly folder: string;
    readonly resolveMethod: ResolveMethod;
    readonly alertChannels?: readonly AlertChannel[];
}
declare interface SchedulerSettings {
    readonly events?: Readonly<Record<string, EventSettings>>;
    readonly [key: string]: unknown;
}
declare interface SchedulerStore {
    load(): Promise<Stored>;
    write(changes: Changes): Promise<void>;
    history(event: string | undefined, limit: number): Promise<RunRecord[]>;
}
declare class Screen_2 {
    row: number;
    col: number;
    pen: Pen;
    scrolled: number;
    clears: number;
    constructor(profile: Profile, width: number, height: number, onChange?: () => void);
    get profile(): Profile;
    get width(): number;
    get height(): number;
    get font(): number | undefined;
    get isFresh(): boolean;
    paint(row: number, col: number, text: string, pen: Pen): number;
    editRow(row: number): Row | undefined;
    eraseRows(first: number, last: number, paper?: number): void;
    shiftRows(first: number, last: number, count: number): void;
    moveTo(row: number, col: number): void;
    newLine(): void;
    scroll(): void;
    clear(): void;
    showCursor(isVisible: boolean): void;
    setFont(font: number): void;
    send(text: string): void;
    snapshot(): Snapshot;
    restore(snapshot: Snapshot): void;
    restoreRows({ rows }: Snapshot, first: number, last: number): void;
    record(draw: (screen: Screen_2) => void): Recording;
    replay(recording: Recording): void;
    adapt(profile: Profile, width: number, height: number): void;
    repaint(): void;
    takeOutput(): Buffer | undefined;
}
declare interface ScrollOptions_2 {
    readonly scrollMode?: 'default' | 'start' | 'top' | 'end' | 'bottom';
}
declare interface ServicePlan {
    readonly name: string;
    readonly command: Command;
    readonly backoff: Backoff;
}
declare interface ServiceStatus {
    readonly name: string;
    readonly status: 'running' | 'restarting' | 'stopped';
    readonly action: string[];
    readonly pid: number | null;
    readonly since: string | null;
    readonly next: string | null;
    readonly restarts: number;
    readonly error: string | null;
    readonly output: string;
}
declare type Settings = Readonly<Record<string, unknown>>;
declare interface ShownArt {
    readonly mciMap: MciMap;
    readonly height: number;
}
declare interface Snapshot {
    readonly rows: readonly Row[];
    readonly row: number;
    readonly col: number;
    readonly pen: Pen;
    readonly isCursorVisible: boolean;
}
declare interface SourceLocation {
    readonly file: string;
    readonly line: number;
}
declare type SqlValue = string | number | boolean | Buffer | null;
declare interface Start {
    readonly text: string;
    readonly dateOnly: boolean;
    at(now: number): number | undefined;
}
declare function startTestBoard({ folder, now }?: TestBoardOptions): Promise<TestBoard>;
declare interface Stored {
    readonly states: Map<string, EventState>;
    readonly processes: readonly ProcessRecord[];
}
declare type Styled = readonly Piece[];
export declare const SystemEvents: {
    readonly ClientConnected: "codes.l33t.enigma.system.connected";
    readonly ClientDisconnected: "codes.l33t.enigma.system.disconnected";
    readonly TermDetected: "codes.l33t.enigma.system.term_detected";
    readonly ConfigChanged: "codes.l33t.enigma.system.config_changed";
    readonly MenusChanged: "codes.l33t.enigma.system.menus_changed";
    readonly ThemeChanged: "codes.l33t.enigma.system.theme_changed";
    readonly NewUser: "codes.l33t.enigma.system.user_new";
    readonly UserLogin: "codes.l33t.enigma.system.user_login";
    readonly UserLogoff: "codes.l33t.enigma.system.user_logoff";
    readonly UserStatSet: "codes.l33t.enigma.system.user_stat_set";
    readonly UserStatIncrement: "codes.l33t.enigma.system.user_stat_increment";
    readonly UserAchievementEarned: "codes.l33t.enigma.system.user_achievement_earned";
    readonly UserPostMessage: "codes.l33t.enigma.system.user_post_msg";
    readonly UserSendMail: "codes.l33t.enigma.system.user_send_mail";
    readonly UserSendNodeMsg: "codes.l33t.enigma.system.user_send_node_msg";
    readonly UserPagedSysop: "codes.l33t.enigma.system.user_paged_sysop";
    readonly UserUpload: "codes.l33t.enigma.system.user_upload";
    readonly UserDownload: "codes.l33t.enigma.system.user_download";
    readonly UserRunDoor: "codes.l33t.enigma.system.user_run_door";
};
declare class Term {
    get termWidth(): number;
    set termWidth(width: number);
    get termHeight(): number;
    set termHeight(height: number);
    get termType(): string;
    get env(): {
        readonly TERM: string;
    };
    get outputEncoding(): string;
    set outputEncoding(name: string);
    get output(): Duplex;
    write(text: string | Buffer, convertsLineFeeds?: boolean | null, done?: () => void): void;
    pipeWrite(markup: string, done?: () => void): void;
    rawWrite(data: string | Buffer, done?: () => void): void;
}
declare interface TerminalState {
    row: number;
    column: number;
    ink: number;
    paper: number;
    isIce: boolean;
}
declare class TestBoard {
    readonly errors: readonly string[];
    get access(): BoardAccess;
    addUser(username: string, properties?: Readonly<Record<string, string | number>>): Promise<User>;
    call({ user: name, menu, extraArgs, terminal, width, height, }?: CallOptions): Promise<TestCaller>;
    advance(ms: number): Promise<void>;
    runEvent(name: string): Promise<void>;
    stop(): Promise<void>;
}
declare interface TestBoardOptions {
    readonly folder?: string;
    readonly now?: string;
}
declare class TestCaller {
    get menu(): string;
    get isConnected(): boolean;
    get rows(): string[];
    get text(): string;
    get output(): Buffer;
    cell(row: number, col: number): Cell;
    press(keys: string): Promise<void>;
    sees(wanted: string | RegExp): Promise<void>;
    settle(): Promise<void>;
    hangUp(): Promise<void>;
}
declare namespace testing {
    export {
        CallOptions,
        startTestBoard,
        TestBoard,
        TestBoardOptions,
        Cell,
        TestCaller
    }
}
export { testing }
declare interface TextStyle {
    readonly name: string;
    readonly letter: string;
    readonly transform: string;
    readonly apply: (text: string) => string;
}
export declare class TextView extends View {
    setText(text: unknown, redraw?: boolean): void;
    setStyledText(content: Styled, redraw?: boolean): void;
    clearText(): void;
    getData(): unknown;
    setPropertyValue(name: string, value: unknown): void;
    redraw(): void;
}
declare abstract class TextWindow extends View {
    abstract isEditMode(): boolean;
    setPropertyValue(name: string, value: unknown): void;
    getTextEditMode(): 'insert' | 'overtype';
    getEditPosition(): EditPosition;
    setEditPosition({ row, col }: Pick<EditPosition, 'row' | 'col'>): void;
    setLineColours(lineColours: LineColours | undefined): void;
    scrollBy(rows: number): void;
    scrollDocumentUp(): void;
    scrollDocumentDown(): void;
    keyPressPageUp(): void;
    keyPressPageDown(): void;
    cursorStartOfDocument(): void;
    cursorEndOfDocument(): void;
    setFindQuery(query: string): void;
    gotoFirstMatch(query: string): void;
    findNext(): void;
    findPrev(): void;
    clearFind(): void;
    getFindMatchCount(): number;
    redraw(): void;
}
declare interface ThemeHelpers {
    getPasswordChar(): string;
    getDateFormat(length?: FormatLength): string;
    getTimeFormat(length?: FormatLength): string;
    getDateTimeFormat(length?: FormatLength): string;
    getStatusAvailIndicators(): readonly string[];
    getStatusVisibleIndicators(): readonly string[];
}
declare interface Timer {
    cancel(): void;
}
declare interface Timing {
    readonly enabled: boolean;
    readonly cadence: Cadence;
    readonly zone: Zone;
    readonly start: Start | undefined;
    readonly count: number;
    readonly skipFirst: boolean;
    readonly catchUp: 'once' | 'skip';
    readonly retry: RetryPolicy | undefined;
    readonly reschedule: Method | undefined;
    readonly key: string;
}
declare type Trigger = 'schedule' | 'retry' | 'watch' | 'start' | 'manual';
export declare class User {
    readonly userId: number;
    readonly username: string;
    readonly groups: string[];
    readonly properties: Record<string, PropertyValue>;
    constructor(userId: number, username: string, services: UserServices);
    static anonymous(log?: Log): User;
    isAuthenticated(): boolean;
    isSysOp(): boolean;
    isGroupMember(nameOrNames: string | readonly string[]): boolean;
    getProperty(name: string): string | undefined;
    getPropertyAsNumber(name: string): number;
    getAge(now?: number): number | undefined;
    getAccountDays(now?: number): number | undefined;
    persistProperty(name: string, value: PropertyInput, callback?: Callback): Promise<void>;
    removeProperty(name: string, callback?: Callback): Promise<void>;
    persistProperties(values: Readonly<Record<string, PropertyInput>>, callback?: Callback): Promise<void>;
    incrementProperty(name: string, amount: number): Promise<number>;
    toJSON(): object;
}
declare interface UserServices {
    readonly database?: Database;
    readonly clock: Clock;
    readonly log: Log;
}
export declare interface ValidationError extends Error {
    view: View;
    friendlyText: string;
}
declare class Verbatim {
    readonly text: string;
    constructor(text: string);
    get original(): string;
    toString(): string;
}
export declare function verbatim(text: unknown): Verbatim;
export declare class View extends EventEmitter {
    readonly id: number;
    readonly mciCode: string;
    readonly position: {
        row: number;
        col: number;
    };
    readonly dimens: {
        width: number;
        height: number;
    };
    acceptsFocus: boolean;
    acceptsInput: boolean;
    hasFocus: boolean;
    submit: boolean;
    submitArgName: string | undefined;
    omitFromSubmission: boolean;
    constructor(host: ViewHost, mci: MciEntry);
    getId(): number;
    getWidth(): number;
    getHeight(): number;
    getSGR(): string;
    getFocusSGR(): string;
    setPosition(position: {
        row: number;
        col: number;
    } | readonly [row: number, col: number]): void;
    setDimension({ width, height }: {
        width: number;
        height: number;
    }): void;
    setWidth(width: number): void;
    setHeight(height: number): void;
    setPropertyValue(name: string, value: unknown): void;
    getData(): unknown;
    redraw(): void;
    setFocus(hasFocus: boolean): void;
    onKeyPress(ch: string | undefined, key: Key | undefined): ViewAction | undefined;
    start(): void;
    stop(): void;
}
declare type ViewAction = 'accept' | 'next' | 'previous';
export declare class ViewController extends EventEmitter {
    readonly client: Client;
    readonly formId: number;
    constructor({ client, formId, noInput }: ViewControllerOptions);
    loadFromMenuConfig({ mciMap, formId }: LoadFormOptions, cb?: Callback): Promise<void>;
    loadFromPromptConfig({ mciMap, config, submitNotify }: LoadPromptOptions, cb?: Callback): Promise<void>;
    getView<Kind extends TodaysView = TodaysView>(id: number | string): Kind | undefined;
    hasView(id: number | string): boolean;
    getViewsByMciCode(codes: string | readonly string[]): View[];
    getFocusedView(): View | undefined;
    getFormData(key?: Key): FormData_2;
    setFocus(hasFocus: boolean): void;
    suspend(): void;
    attachClientEvents(): void;
    detachClientEvents(): void;
    switchFocus(id: number): void;
    resetInitialFocus(): void;
    nextFocus(): void;
    redrawAll(): void;
    submitForm(key?: Key): void;
}
declare interface ViewControllerOptions {
    readonly client: Client;
    readonly formId?: number;
    readonly noInput?: boolean;
}
declare interface ViewHost {
    readonly screen: Screen_2;
    readonly lookUpCode: CodeLookup;
    readonly passwordChar: string;
    after(delayMs: number, action: () => void): Timer;
}
declare interface When {
    readonly schedule?: string;
    readonly interval?: string | number;
    readonly timezone?: string;
    readonly runOnStart?: boolean;
    readonly skipFirst?: boolean;
    readonly start?: string | Date;
    readonly count?: number;
    readonly enabled?: boolean;
}
declare interface Wrappable {
    readonly length: number;
    codePointAt(offset: number): number;
    hiddenAt(offset: number): number;
}
declare class WrappedText implements Wrappable {
    readonly palette: Palette;
    firstChangedRow: number;
    get length(): number;
    get rowCount(): number;
    setLook(width: number, pipeCodes: PipeCodes): void;
    cellAt(offset: number): Cell_2;
    codePointAt(offset: number): number;
    hiddenAt(offset: number): number;
    slice(from: number, to: number): Cell_2[];
    replace(from: number, to: number, cells: readonly Cell_2[]): void;
    after(offset: number): number;
    before(offset: number): number;
    nearestRow(row: number): number;
    rowOf(offset: number): number;
    startOf(row: number): number;
    limitOf(row: number): number;
    endOf(row: number): number;
    headOf(row: number): number;
    cellsOf(row: number): Cell_2[];
    textOf(row: number): string;
    columnOf(offset: number): number;
    offsetAt(row: number, column: number): number;
    visitRow(row: number, visit: RowVisitor): void;
}
declare class Zone {
    constructor(name: string | undefined);
    get name(): string;
    get signature(): string;
    offsetAt(instant: number): number;
    changeBetween(from: number, to: number): number | undefined;
    instantOf(wall: number): number;
}
export { }
